# What `cmake --install` puts in place. All paths in it are relative, so that the tree can be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS emnet_shared EXPORT emnet INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/emnet TYPE INCLUDE)
emnet_install_notices(${CMAKE_INSTALL_DOCDIR}/notices)
if(EMNET_BUILD_PROGRAM)
  install(TARGETS emnet)
  install(DIRECTORY models schema DESTINATION ${CMAKE_INSTALL_DATADIR}/emnet PATTERN *.py EXCLUDE
          PATTERN __pycache__ EXCLUDE)
  install(FILES ${material_files} DESTINATION ${CMAKE_INSTALL_DATADIR}/emnet/materials)
  install(DIRECTORY docs examples TYPE DOC PATTERN __pycache__ EXCLUDE)
  install(FILES README.md TYPE DOC)
endif()

# The library's dependencies are all private, so its target is the whole package.
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/emnet)
install(EXPORT emnet NAMESPACE emnet:: FILE emnetTargets.cmake DESTINATION ${package_folder})
file(CONFIGURE OUTPUT package/emnetConfig.cmake CONTENT [[include("${CMAKE_CURRENT_LIST_DIR}/emnetTargets.cmake")
]] @ONLY)
write_basic_package_version_file(package/emnetConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/package/emnetConfig.cmake ${PROJECT_BINARY_DIR}/package/emnetConfigVersion.cmake
        DESTINATION ${package_folder})

file(RELATIVE_PATH include_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/emnet.pc.in package/emnet.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/emnet.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
