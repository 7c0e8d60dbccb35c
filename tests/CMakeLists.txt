if(NOT EMNET_BUILD_PROGRAM AND NOT EMNET_UNIT_TESTS_ONLY)
  message(FATAL_ERROR "The tests need EMNET_BUILD_PROGRAM, unless EMNET_UNIT_TESTS_ONLY is set")
endif()
find_package(doctest REQUIRED)

# A test that is fast and stays in the process has the label `unit`. These are the others.
set(program_tests "^interfaces/cli/")
set(slow_tests "(ngspice|slow)_test\\.cpp$")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
if(EMNET_UNIT_TESTS_ONLY)
  list(FILTER sources EXCLUDE REGEX "${program_tests}|${slow_tests}")
else()
  find_program(NGSPICE_PROGRAM ngspice REQUIRED)
endif()

# take_sources(VARIABLE REGEX): moves those that match out of `sources`.
function(take_sources variable regex)
  set(taken ${sources})
  list(FILTER taken INCLUDE REGEX "${regex}")
  list(REMOVE_ITEM sources ${taken})
  set(${variable} ${taken} PARENT_SCOPE)
  set(sources ${sources} PARENT_SCOPE)
endfunction()

take_sources(basics "^support/(calculus|checks|main|project|scratch|workbook)\\.cpp$")
add_library(emnet_test_basics OBJECT ${basics})
emnet_compile_by_folder(emnet_test_basics)
set_property(SOURCE support/main.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON) # it must be the first to include doctest
target_include_directories(emnet_test_basics PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(emnet_test_basics
  PUBLIC emnet_base doctest::doctest nlohmann_json::nlohmann_json Threads::Threads ZLIB::ZLIB)
# The tests' own code takes longer to optimize than to run.
target_compile_options(emnet_test_basics PUBLIC $<$<CONFIG:Release,RelWithDebInfo>:-O1>)
target_compile_definitions(emnet_test_basics PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
set_property(SOURCE support/project.cpp PROPERTY COMPILE_DEFINITIONS
  EMNET_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  EMNET_PROGRAM="$<$<TARGET_EXISTS:emnet>:$<TARGET_FILE:emnet>>"
  EMNET_VERSION="${PROJECT_VERSION}"
  NGSPICE_PROGRAM="${NGSPICE_PROGRAM}")

# label_test(NAME LABEL). CTest starts the costliest tests first, so that no core waits for one at the end. A fresh
# checkout has no measured times, so it is given rough ones, in seconds.
function(label_test name label)
  set_property(TEST ${name} PROPERTY LABELS ${label})
  set(cost_python 30)
  set(cost_program 10)
  set(cost_package 10)
  set(cost_slow 10)
  if(DEFINED cost_${label})
    set_property(TEST ${name} PROPERTY COST ${cost_${label}})
  endif()
endfunction()

# add_test_program(NAME REGEX LIBRARY...): a program of the remaining sources that match. Each NAME_test.cpp among them is one
# CTest test.
function(add_test_program program regex)
  take_sources(own "${regex}")
  set(sources ${sources} PARENT_SCOPE)
  add_executable(${program} ${own})
  emnet_compile_by_folder(${program} TOP_LEVEL)
  target_link_libraries(${program} PRIVATE emnet_test_basics ${ARGN})
  list(FILTER own INCLUDE REGEX "_test\\.cpp$")
  foreach(source IN LISTS own)
    string(REPLACE "_test.cpp" "" name ${source})
    add_test(NAME ${name} COMMAND ${program} --source-file=*tests/${source})
    set_property(TEST ${name} PROPERTY FAIL_REGULAR_EXPRESSION "assertions: +0 ")
    if(source MATCHES "${program_tests}")
      label_test(${name} program)
    elseif(source MATCHES "${slow_tests}")
      label_test(${name} ${CMAKE_MATCH_1})
    else()
      label_test(${name} unit)
    endif()
  endforeach()
endfunction()

# These folders' tests build in seconds, without the rest. Those of the later folders start from a model's text.
foreach(folder base solver materials)
  add_test_program(emnet_${folder}_tests "^${folder}/" emnet_${folder})
endforeach()
# These go through the shared library, and have a program of their own because they count allocations.
add_test_program(emnet_api_tests "^interfaces/api/" emnet_formats emnet::emnet)
add_test_program(emnet_tests "." emnet_formats)
if(NOT EMNET_UNIT_TESTS_ONLY)
  add_dependencies(emnet_tests emnet)
endif()

add_executable(emnet_c_test interfaces/api/c_test.c)
set_target_properties(emnet_c_test PROPERTIES C_STANDARD 99 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF)
target_compile_options(emnet_c_test PRIVATE -pedantic-errors -Wstrict-prototypes)
target_link_libraries(emnet_c_test PRIVATE emnet::emnet m)
add_test(NAME interfaces/api/c COMMAND emnet_c_test ${PROJECT_SOURCE_DIR}/models)
label_test(interfaces/api/c unit)
if(EMNET_UNIT_TESTS_ONLY)
  return()
endif()

# The package tests build the examples; this only tells the linter how.
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/cpp/*.cpp)
add_library(emnet_examples OBJECT EXCLUDE_FROM_ALL ${examples})
target_link_libraries(emnet_examples PRIVATE emnet::emnet)

# A program that is not instrumented cannot load a library that is.
if(EMNET_INSTALL AND NOT EMNET_SANITIZE)
  add_test(NAME package/installed COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/installed_test.sh ${PROJECT_BINARY_DIR})
  add_test(NAME package/subdirectory COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/subdirectory_test.sh)
  set_tests_properties(package/installed package/subdirectory PROPERTIES
    ENVIRONMENT "CC=${CMAKE_C_COMPILER};CXX=${CMAKE_CXX_COMPILER}")
  label_test(package/installed package)
  label_test(package/subdirectory package)
endif()

# Each test_NAME.py is one test too, with the label `python`.
if(EMNET_BUILD_PYTHON)
  file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
  foreach(script IN LISTS scripts)
    string(REGEX REPLACE "test_(.*)\\.py$" "\\1" name ${script})
    add_test(NAME ${name} COMMAND Python::Interpreter -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/${script})
    label_test(${name} python)
    set_tests_properties(${name} PROPERTIES TIMEOUT 900
      ENVIRONMENT "EMNET_PROGRAM=$<TARGET_FILE:emnet>;PYTHONPATH=${PROJECT_BINARY_DIR}/python:${CMAKE_CURRENT_SOURCE_DIR}:${PROJECT_SOURCE_DIR}/benchmarks")
  endforeach()
endif()
