emnet_add_folder(materials)
target_link_libraries(emnet_materials PUBLIC emnet_base)

# The built-in steels are compiled in, so that the program needs no data folder.
foreach(steel silicon-steel low-carbon-steel)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${steel}.csv)
  file(STRINGS ${steel}.csv rows REGEX "^[0-9]")
  list(JOIN rows "},\n{" rows)
  file(CONFIGURE OUTPUT tables/${steel}.inc CONTENT "{${rows}}\n")
endforeach()
target_include_directories(emnet_materials PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/tables)
