# A script that writes runtime_files.cpp, with the bytes of FILES; see src/maps/runtime_files.hpp.
set(arrays "")
set(entries "")
foreach(path IN LISTS FILES)
  cmake_path(GET path FILENAME name)
  string(MAKE_C_IDENTIFIER ${name} array)
  file(READ ${path} hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes ${hex})
  string(APPEND arrays "static const unsigned char ${array}[] = {${bytes}};\n")
  string(APPEND entries "{\"${name}\", {reinterpret_cast<const char*>(${array}), sizeof ${array}}},\n")
endforeach()
file(WRITE runtime_files.cpp "#include \"maps/runtime_files.hpp\"
${arrays}
std::vector<emnet::ArchivedFile> emnet::runtime_files() { return {\n${entries}}; }
")
