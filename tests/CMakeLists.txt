find_package(doctest REQUIRED)
find_package(Threads REQUIRED)
find_program(NGSPICE_PROGRAM ngspice REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
add_executable(emnet_tests ${sources})
add_dependencies(emnet_tests emnet)
target_include_directories(emnet_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(emnet_tests PRIVATE emnet_core doctest::doctest nlohmann_json::nlohmann_json Threads::Threads)
# The tests' own code takes longer to optimize than to run.
target_compile_options(emnet_tests PRIVATE $<$<CONFIG:Release,RelWithDebInfo>:-O1>)
target_compile_definitions(emnet_tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
set(facts
  EMNET_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  EMNET_PROGRAM="$<TARGET_FILE:emnet>"
  EMNET_VERSION="${PROJECT_VERSION}"
  NGSPICE_PROGRAM="${NGSPICE_PROGRAM}")
set_property(SOURCE support/project.cpp PROPERTY COMPILE_DEFINITIONS ${facts})

# Each NAME_test.cpp is one CTest test. Its label is `unit` if it is fast and stays in the process.
list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
foreach(source IN LISTS sources)
  if(source MATCHES "^cli/")
    set(label program)
  elseif(source MATCHES "(ngspice|slow)_test\\.cpp$")
    set(label ${CMAKE_MATCH_1})
  else()
    set(label unit)
  endif()
  string(REGEX REPLACE "_test\\.cpp$" "" name ${source})
  add_test(NAME ${name} COMMAND emnet_tests --source-file=*tests/${source})
  set_tests_properties(${name} PROPERTIES LABELS ${label} FAIL_REGULAR_EXPRESSION "assertions: +0 ")
endforeach()

# So is each test_NAME.py, with the label `python`.
if(EMNET_BUILD_PYTHON)
  file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
  foreach(script IN LISTS scripts)
    string(REGEX REPLACE "test_(.*)\\.py$" "\\1" name ${script})
    add_test(NAME ${name} COMMAND Python::Interpreter -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/${script})
    set_tests_properties(${name} PROPERTIES LABELS python TIMEOUT 900
      ENVIRONMENT "EMNET_PROGRAM=$<TARGET_FILE:emnet>;PYTHONPATH=${PROJECT_BINARY_DIR}/python")
  endforeach()
endif()
