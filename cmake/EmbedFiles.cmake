# A script that writes FUNCTION.cpp, whose function of that name gives the bytes of FILES; see base/core/embedded_file.hpp.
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
file(WRITE ${FUNCTION}.cpp "#include <vector>
#include \"base/core/embedded_file.hpp\"
${arrays}
namespace emnet {
std::vector<EmbeddedFile> ${FUNCTION}() { return {\n${entries}}; }
}
")
