#!/usr/bin/env bash
# Installs a build into a temporary prefix, moves it, and uses it as an embedder would.
source "$(dirname "$0")/consumers.sh"

quietly cmake --install "$1" --prefix "$scratch/installed"
prefix=$scratch/elsewhere
mv "$scratch/installed" "$prefix"
check_moved_tree "$prefix"

library=$(find "$prefix" -name libemnet.so)
[[ $(objdump -p "$library") =~ SONAME\ +libemnet\.so\.1$'\n' ]] || refuse "the library's name has lost its version"

# A symbol that leaves the list breaks the programs that use it, and one that joins it is promised for good.
nm -D --defined-only --demangle --without-symbol-versions "$library" | cut -c20- |
  sed -e 's/\[abi:cxx11\]//g' -e 's/::__cxx11::/::/g' -e 's/emnet_v1:://g' \
    -e 's/std::basic_string<char, std::char_traits<char>, std::allocator<char> > \?/std::string /g' \
    -e 's/std::basic_string_view<char, std::char_traits<char> > \?/std::string_view /g' -e 's/ \([,)>]\)/\1/g' |
  LC_ALL=C sort -u >"$scratch/symbols.txt"
diff "$root/tests/package/symbols.txt" "$scratch/symbols.txt" || refuse "the exported symbols have changed"

if grep -rh '^#include' "$prefix/include" | grep -Ev '^#include (<[a-z_]+>|<stddef\.h>|"emnet/[a-z]+\.h(pp)?")$'; then
  refuse "a public header needs more than the standard library"
fi
if grep -rlF -e "$root" -e "$scratch" "$(dirname "$library")"/{cmake,pkgconfig}; then
  refuse "an installed file names the checkout or the first prefix"
fi
