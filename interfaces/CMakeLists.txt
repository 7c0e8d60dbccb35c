# The public interface. Its static form is for what this project builds itself, and is not installed.
file(GLOB sources CONFIGURE_DEPENDS api/*.cpp c/*.cpp)
add_library(emnet_api OBJECT ${sources})
emnet_compile_by_folder(emnet_api)
target_include_directories(emnet_api PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(emnet_api PRIVATE emnet_formats)

add_library(emnet_shared SHARED $<TARGET_OBJECTS:emnet_api>)
add_library(emnet_static STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:emnet_api>)
add_library(emnet::emnet ALIAS emnet_shared)
foreach(library emnet_shared emnet_static)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_compile_features(${library} INTERFACE cxx_std_20)
  target_link_libraries(${library} PRIVATE emnet_formats Threads::Threads)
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
  emnet_compile_by_folder(emnet)
  include(ShippedFiles)
  emnet_compile_in_shipped_files(emnet)
  target_link_libraries(emnet PRIVATE emnet_formats CLI11::CLI11)
endif()
