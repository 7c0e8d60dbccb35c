if(NOT EMNET_BUILD_PROGRAM)
  message(FATAL_ERROR "The tests need EMNET_BUILD_PROGRAM")
endif()
find_package(doctest REQUIRED)
find_program(NGSPICE_PROGRAM ngspice REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
set(basics support/checks.cpp support/main.cpp support/project.cpp support/scratch.cpp)
add_library(emnet_test_basics OBJECT ${basics})
target_include_directories(emnet_test_basics PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(emnet_test_basics PUBLIC emnet_formats doctest::doctest nlohmann_json::nlohmann_json Threads::Threads)
# The tests' own code takes longer to optimize than to run.
target_compile_options(emnet_test_basics PUBLIC $<$<CONFIG:Release,RelWithDebInfo>:-O1>)
target_compile_definitions(emnet_test_basics PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

# Those under interfaces/api/ go through the shared library, and have a program of their own because they count allocations.
set(api_sources ${sources})
list(FILTER api_sources INCLUDE REGEX "^interfaces/api/")
add_executable(emnet_api_tests ${api_sources})
emnet_compile_by_folder(emnet_api_tests)
target_link_libraries(emnet_api_tests PRIVATE emnet_test_basics emnet::emnet)

set(inner_sources ${sources})
list(REMOVE_ITEM inner_sources ${basics} ${api_sources})
add_executable(emnet_tests ${inner_sources})
emnet_compile_by_folder(emnet_tests)
add_dependencies(emnet_tests emnet)
target_link_libraries(emnet_tests PRIVATE emnet_test_basics ZLIB::ZLIB)
set(facts
  EMNET_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  EMNET_PROGRAM="$<TARGET_FILE:emnet>"
  EMNET_VERSION="${PROJECT_VERSION}"
  NGSPICE_PROGRAM="${NGSPICE_PROGRAM}")
set_property(SOURCE support/project.cpp PROPERTY COMPILE_DEFINITIONS ${facts})

# Each NAME_test.cpp is one CTest test. Its label is `unit` if it is fast and stays in the process.
list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
foreach(source IN LISTS sources)
  if(source MATCHES "^interfaces/cli/")
    set(label program)
  elseif(source MATCHES "(ngspice|slow)_test\\.cpp$")
    set(label ${CMAKE_MATCH_1})
  else()
    set(label unit)
  endif()
  string(REGEX REPLACE "_test\\.cpp$" "" name ${source})
  if(source IN_LIST api_sources)
    add_test(NAME ${name} COMMAND emnet_api_tests --source-file=*tests/${source})
  else()
    add_test(NAME ${name} COMMAND emnet_tests --source-file=*tests/${source})
  endif()
  set_tests_properties(${name} PROPERTIES LABELS ${label} FAIL_REGULAR_EXPRESSION "assertions: +0 ")
endforeach()

add_executable(emnet_c_test interfaces/api/c_test.c)
set_target_properties(emnet_c_test PROPERTIES C_STANDARD 99 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF)
target_compile_options(emnet_c_test PRIVATE -pedantic-errors -Wstrict-prototypes)
target_link_libraries(emnet_c_test PRIVATE emnet::emnet m)
add_test(NAME interfaces/api/c COMMAND emnet_c_test ${PROJECT_SOURCE_DIR}/models)
set_tests_properties(interfaces/api/c PROPERTIES LABELS unit)

# The package tests build the examples; this only tells the linter how.
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/cpp/*.cpp)
add_library(emnet_examples OBJECT EXCLUDE_FROM_ALL ${examples})
target_link_libraries(emnet_examples PRIVATE emnet::emnet)

# A program that is not instrumented cannot load a library that is.
if(EMNET_INSTALL AND NOT EMNET_SANITIZE)
  add_test(NAME package/installed COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/installed_test.sh ${PROJECT_BINARY_DIR})
  add_test(NAME package/subdirectory COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/subdirectory_test.sh)
  set_tests_properties(package/installed package/subdirectory PROPERTIES LABELS package
    ENVIRONMENT "CC=${CMAKE_C_COMPILER};CXX=${CMAKE_CXX_COMPILER}")
endif()

# Each test_NAME.py is one test too, with the label `python`.
if(EMNET_BUILD_PYTHON)
  file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
  foreach(script IN LISTS scripts)
    string(REGEX REPLACE "test_(.*)\\.py$" "\\1" name ${script})
    add_test(NAME ${name} COMMAND Python::Interpreter -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/${script})
    set_tests_properties(${name} PROPERTIES LABELS python TIMEOUT 900
      ENVIRONMENT "EMNET_PROGRAM=$<TARGET_FILE:emnet>;PYTHONPATH=${PROJECT_BINARY_DIR}/python:${CMAKE_CURRENT_SOURCE_DIR}:${PROJECT_SOURCE_DIR}/benchmarks")
  endforeach()
endif()
