# The notices of the libraries that a package carries or has compiled in, where Debian's packages supply them.
function(emnet_install_notices destination)
  foreach(package IN ITEMS libcli11-dev libeigen3-dev libfmt-dev libjs-chart.js libminizip-dev libpugixml-dev
                           libsuitesparse-dev libtbb-dev libyaml-cpp-dev nlohmann-json3-dev zlib1g-dev)
    file(REAL_PATH /usr/share/doc/${package}/copyright notice)
    install(FILES ${notice} DESTINATION ${destination} RENAME ${package}.txt OPTIONAL ${ARGN})
  endforeach()
  # Debian's notices refer to these in place of quoting them.
  foreach(licence IN ITEMS Apache-2.0 LGPL-2.1 MPL-2.0)
    install(FILES /usr/share/common-licenses/${licence} DESTINATION ${destination} OPTIONAL ${ARGN})
  endforeach()
endfunction()
