execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# Our warnings are not for nanobind's own sources.
get_directory_property(own_options COMPILE_OPTIONS)
set_directory_properties(PROPERTIES COMPILE_OPTIONS "")
nanobind_add_module(emnet_python NB_SUPPRESS_WARNINGS core.cpp studies.cpp)
emnet_compile_by_folder(emnet_python)
target_compile_options(emnet_python PRIVATE ${own_options})
target_link_libraries(emnet_python PRIVATE emnet_static)
if(NOT APPLE)
  target_link_options(emnet_python PRIVATE LINKER:--exclude-libs,ALL)
endif()

# With the build folder's python/ on PYTHONPATH, the package imports as if it were installed.
set(package ${PROJECT_BINARY_DIR}/python/emnet)
set_target_properties(emnet_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB parts CONFIGURE_DEPENDS emnet/*.py emnet/*.pyi emnet/py.typed)
foreach(part IN LISTS parts ITEMS ${PROJECT_SOURCE_DIR}/models ${PROJECT_SOURCE_DIR}/materials)
  cmake_path(GET part FILENAME name)
  file(CREATE_LINK ${part} ${package}/${name} SYMBOLIC)
endforeach()

if(SKBUILD)
  install(TARGETS emnet_python LIBRARY DESTINATION emnet COMPONENT python)
  install(TARGETS emnet RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/models DESTINATION emnet COMPONENT python)
  install(FILES ${material_files} DESTINATION emnet/materials COMPONENT python)

  emnet_install_notices(emnet/notices COMPONENT python)
  file(GLOB nanobind_notice ${nanobind_ROOT}/../../nanobind-*.dist-info/licenses/LICENSE)
  install(FILES ${nanobind_notice} DESTINATION emnet/notices RENAME nanobind.txt COMPONENT python)
  # tsl::robin_map's notice heads this file.
  install(FILES ${nanobind_ROOT}/../ext/robin_map/include/tsl/robin_map.h DESTINATION emnet/notices OPTIONAL COMPONENT python)
endif()
