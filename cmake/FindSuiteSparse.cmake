# SuiteSparse 5 ships no CMake files. This finds the two parts that emnet uses, as the target SuiteSparse::Cholesky.
find_path(SuiteSparse_INCLUDE_DIR ldl.h PATH_SUFFIXES suitesparse)
find_library(SuiteSparse_AMD_LIBRARY amd)
find_library(SuiteSparse_LDL_LIBRARY ldl)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(SuiteSparse
  REQUIRED_VARS SuiteSparse_LDL_LIBRARY SuiteSparse_AMD_LIBRARY SuiteSparse_INCLUDE_DIR)

if(SuiteSparse_FOUND AND NOT TARGET SuiteSparse::Cholesky)
  add_library(SuiteSparse::Cholesky INTERFACE IMPORTED)
  target_include_directories(SuiteSparse::Cholesky INTERFACE ${SuiteSparse_INCLUDE_DIR})
  target_link_libraries(SuiteSparse::Cholesky INTERFACE ${SuiteSparse_AMD_LIBRARY} ${SuiteSparse_LDL_LIBRARY})
endif()
