# `cpack` in the build folder makes a Debian package and a tarball.
set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_VENDOR "The emnet developers")
set(CPACK_PACKAGE_CONTACT "${CPACK_PACKAGE_VENDOR}" CACHE STRING "The maintainer of the packages")
set(CPACK_PACKAGE_DESCRIPTION "Flux linkage, inductance, force and torque of motors, actuators and bearings,
from a lumped network or a drawing. This holds the program, the C and C++
library with its headers, and the shipped models.")
set(CPACK_PACKAGE_FILE_NAME emnet-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_SOURCE_IGNORE_FILES "/[.]git/" "^${PROJECT_SOURCE_DIR}/build")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON) # finds Depends from the binaries
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON) # so that others' packages can do the same, and ldconfig is run
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libmatio11 | libmatio13") # loaded only to write a .mat file
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gmsh, getdp")
include(CPack)
