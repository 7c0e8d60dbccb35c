# The built-in steels are compiled in, so that the program needs no data folder.
foreach(steel silicon-steel low-carbon-steel)
  set(table ${PROJECT_SOURCE_DIR}/materials/${steel}.csv)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
  file(STRINGS ${table} rows REGEX "^[0-9]")
  list(JOIN rows "},\n{" rows)
  file(CONFIGURE OUTPUT tables/${steel}.inc CONTENT "{${rows}}\n")
endforeach()

file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
list(FILTER sources EXCLUDE REGEX "/cli/[^/]*$")
add_library(emnet_core STATIC ${sources})
target_include_directories(emnet_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/tables)
target_link_libraries(emnet_core
  PUBLIC fmt::fmt Eigen3::Eigen
  PRIVATE SuiteSparse::Cholesky TBB::tbb nlohmann_json::nlohmann_json
          $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)

add_executable(emnet cli/main.cpp cli/commands.cpp cli/ac_command.cpp cli/draw.cpp cli/fem_commands.cpp)
target_sources(emnet PRIVATE cli/new_command.cpp)
include(ShippedFiles)
emnet_compile_in_shipped_files(emnet)
target_compile_definitions(emnet PRIVATE EMNET_VERSION="${PROJECT_VERSION}")
target_link_libraries(emnet PRIVATE emnet_core CLI11::CLI11)
install(TARGETS emnet)
