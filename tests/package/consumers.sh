# Sourced by the checks of the packages: builds the examples outside the checkout, and holds them to what they must print.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

refuse() {
  echo "FAILED: $*" >&2
  exit 1
}

# quietly COMMAND...: shows its output only if it fails.
quietly() {
  "$@" >"$scratch/log" 2>&1 || refuse "$*"$'\n'"$(cat "$scratch/log")"
}

# expect_output EXPECTED COMMAND...: with standard error, on which the library must print nothing.
expect_output() {
  local expected=$1 actual
  shift
  actual=$("$@" 2>&1) || refuse "$*"$'\n'"$actual"
  [[ $actual == "$expected" ]] || refuse "$* printed"$'\n'"$actual"$'\n'"and not"$'\n'"$expected"
}

# use_installed PREFIX: takes the motor, and the torques that the examples must agree with, from the program there.
use_installed() {
  motor=$1/share/emnet/models/bsrm-lumped.yaml
  local map
  map=$("$1/bin/emnet" sweep "$motor" --vary ia=2,5,8 --vary theta=1:2:7 --only bodies.rotor.torque)
  torques=$(LC_ALL=C awk -F, '$1 == 5 { printf "theta %g: torque %.6g N m\n", $2, $NF }' <<<"$map")
  strongest=$(LC_ALL=C awk -F, 'NR > 1 && $NF < least { least = $NF } END { printf "%.6g", least }' <<<"$map")
}

# The relay of own_physics.cpp: Ampere's law solved by halving, and the force (flux / P)^2 / 2 dP/dgap.
relay_forces() {
  LC_ALL=C awk 'BEGIN {
    pi = atan2(0, -1); mu0 = 4e-7 * pi; gap = 0.5e-3; radius = 5e-3 + gap / 2
    permeance = mu0 * pi * radius^2 / gap
    for (i = 1; i <= 4; i += 3) {
      low = 0; high = 500 * i / 0.2
      for (halving = 0; halving < 60; ++halving) {
        h = (low + high) / 2; linear = mu0 * 2999 * h
        drop = 80e-6 * (mu0 * h + linear / (1 + linear / 2)) / permeance
        if (drop + 0.2 * h < 500 * i) low = h; else high = h
      }
      printf "i %g: force %.4g N\n", i, drop^2 / 2 * permeance * (1 / radius - 1 / gap)
    }
  }'
}

# check_cpp_examples NAME CMAKE_OPTION...
check_cpp_examples() {
  local folder=$scratch/$1
  shift
  cp -r "$root/examples/cpp" "$folder"
  quietly cmake -S "$folder" -B "$folder/build" "$@"
  quietly cmake --build "$folder/build"
  expect_output "$torques"$'\n'"strongest of 12 points: $strongest N m" "$folder/build/torque_curve" "$motor"
  expect_output "$(relay_forces)" "$folder/build/own_physics"
}

# check_c_example: with whatever emnet pkg-config finds.
check_c_example() {
  local flags
  read -ra flags <<<"$(pkg-config --cflags --libs emnet)"
  quietly "${CC:-cc}" -std=c99 -pedantic-errors -Wall -Wextra -Werror "$root/examples/c/torque.c" "${flags[@]}" \
    -o "$scratch/torque"
  expect_output "$torques" "$scratch/torque" "$motor"
}

# check_moved_tree PREFIX: of a tree that is not where it was installed, and that the loader does not search.
check_moved_tree() {
  local libraries
  libraries=$(dirname "$(find "$1" -name libemnet.so)")
  use_installed "$1"
  check_cpp_examples moved -DCMAKE_PREFIX_PATH="$1" -DCMAKE_CXX_FLAGS="-Wall -Wextra -Wpedantic -Werror"
  PKG_CONFIG_LIBDIR=$libraries/pkgconfig LD_LIBRARY_PATH=$libraries check_c_example
}
