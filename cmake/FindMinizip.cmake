# zlib's minizip ships no CMake files.
find_path(MINIZIP_INCLUDE_DIR minizip/zip.h)
find_library(MINIZIP_LIBRARY minizip)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Minizip REQUIRED_VARS MINIZIP_LIBRARY MINIZIP_INCLUDE_DIR)
if(Minizip_FOUND AND NOT TARGET Minizip::Minizip)
  add_library(Minizip::Minizip INTERFACE IMPORTED)
  target_include_directories(Minizip::Minizip INTERFACE ${MINIZIP_INCLUDE_DIR})
  target_link_libraries(Minizip::Minizip INTERFACE ${MINIZIP_LIBRARY} ZLIB::ZLIB)
endif()
