find_path(NGSPICE_INCLUDE_DIR ngspice/sharedspice.h REQUIRED)
find_library(NGSPICE_LIBRARY ngspice REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(emnet_benchmarks ${sources})
target_compile_definitions(emnet_benchmarks PRIVATE EMNET_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_include_directories(emnet_benchmarks SYSTEM PRIVATE ${NGSPICE_INCLUDE_DIR})
target_link_libraries(emnet_benchmarks PRIVATE emnet_core ${NGSPICE_LIBRARY})
