find_path(NGSPICE_INCLUDE_DIR ngspice/sharedspice.h REQUIRED)
find_library(NGSPICE_LIBRARY ngspice REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(emnet_benchmarks ${sources})
emnet_compile_by_folder(emnet_benchmarks)
target_compile_definitions(emnet_benchmarks PRIVATE EMNET_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_include_directories(emnet_benchmarks SYSTEM PRIVATE ${NGSPICE_INCLUDE_DIR})
target_link_libraries(emnet_benchmarks PRIVATE emnet_formats ${NGSPICE_LIBRARY})

target_link_libraries(emnet_benchmarks PRIVATE emnet_static)
set_property(SOURCE python.cpp PROPERTY COMPILE_DEFINITIONS
  EMNET_PYTHON="${Python_EXECUTABLE}" EMNET_PYTHON_PATH="${PROJECT_BINARY_DIR}/python")
if(EMNET_BUILD_PYTHON)
  add_dependencies(emnet_benchmarks emnet_python)
endif()
