# The built-in steels are compiled in, so that the program needs no data folder.
foreach(steel silicon-steel low-carbon-steel)
  set(table ${PROJECT_SOURCE_DIR}/materials/${steel}.csv)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
  file(STRINGS ${table} rows REGEX "^[0-9]")
  list(JOIN rows "},\n{" rows)
  file(CONFIGURE OUTPUT tables/${steel}.inc CONTENT "{${rows}}\n")
endforeach()

file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
list(FILTER sources EXCLUDE REGEX "/(api|charts|cli|maps|report)/[^/]*$")
add_library(emnet_core STATIC ${sources})
target_include_directories(emnet_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/tables)
target_link_libraries(emnet_core
  PUBLIC fmt::fmt Eigen3::Eigen
  PRIVATE SuiteSparse::Cholesky TBB::tbb nlohmann_json::nlohmann_json Minizip::Minizip pugixml::pugixml Iconv::Iconv
          $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)

# The public interface. Its static form is for what this project builds itself, and is not installed.
file(GLOB sources CONFIGURE_DEPENDS api/*.cpp)
add_library(emnet_api OBJECT ${sources})
target_include_directories(emnet_api PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(emnet_api PRIVATE emnet_core)
set_property(SOURCE api/base.cpp PROPERTY COMPILE_DEFINITIONS EMNET_VERSION="${PROJECT_VERSION}")

add_library(emnet_shared SHARED $<TARGET_OBJECTS:emnet_api>)
add_library(emnet_static STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:emnet_api>)
add_library(emnet::emnet ALIAS emnet_shared)
foreach(library emnet_shared emnet_static)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_compile_features(${library} INTERFACE cxx_std_20)
  target_link_libraries(${library} PRIVATE emnet_core Threads::Threads)
endforeach()
# The number in the library's name rises only if the binary interface breaks, with that of the namespace emnet_v1.
set_target_properties(emnet_shared PROPERTIES
  OUTPUT_NAME emnet EXPORT_NAME emnet SOVERSION 1 VERSION 1.${PROJECT_VERSION}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/api/exports.map)
if(NOT APPLE)
  target_link_options(emnet_shared PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/api/exports.map)
endif()

if(EMNET_BUILD_PROGRAM)
  find_package(CLI11 REQUIRED)
  file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
  add_executable(emnet ${sources})
  add_subdirectory(maps)
  add_subdirectory(report)
  include(ShippedFiles)
  emnet_compile_in_shipped_files()
  set_property(SOURCE cli/command_line.cpp PROPERTY COMPILE_DEFINITIONS EMNET_VERSION="${PROJECT_VERSION}")
  target_link_libraries(emnet PRIVATE emnet_core emnet_maps emnet_report CLI11::CLI11)
endif()
