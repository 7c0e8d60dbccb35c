emnet_add_folder(base)
target_link_libraries(emnet_base
  PUBLIC fmt::fmt
  PRIVATE Minizip::Minizip pugixml::pugixml Iconv::Iconv $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)
file(CONFIGURE OUTPUT generated/version.inc CONTENT [["@PROJECT_VERSION@"]] @ONLY)
target_include_directories(emnet_base PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
