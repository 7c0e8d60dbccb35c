# Sourced by the other scripts: installs what is missing and builds. It prints to standard error only, reads no
# standard input and stays in the caller's directory.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

build_packages=(g++ cmake ninja-build libeigen3-dev libsuitesparse-dev libtbb-dev libyaml-cpp-dev libfmt-dev
  libcli11-dev nlohmann-json3-dev libminizip-dev zlib1g-dev libpugixml-dev libjs-chart.js)
test_packages=("${build_packages[@]}" doctest-dev pkgconf ngspice gmsh getdp libmatio11 locales chromium)
benchmark_packages=("${build_packages[@]}" libngspice0-dev)
# Other versions of clang's tools format and judge differently.
lint_packages=("${test_packages[@]}" libngspice0-dev clang-format-14 clang-tidy-14)
python_packages=(python3-venv python3-dev)
python_settings=(EMNET_BUILD_PYTHON=ON Python_EXECUTABLE="$root/build/venv/bin/python")

say() { echo "emnet: $*" >&2; }

fail() {
  say "$*"
  exit 2
}

# require_packages DEBIAN_PACKAGE...
require_packages() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    packages_hint="; install your system's equivalents of these Debian packages: $*"
    return
  fi
  local installed package missing=() as_root=()
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "as root, run: apt-get update && apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  say "installing${as_root:+ with sudo}: ${missing[*]}"
  # One unreachable source fails the update, though the others may hold all that is needed.
  [[ -n ${lists_are_fresh-} ]] || "${as_root[@]}" apt-get update -qq </dev/null >&2 ||
    say "apt-get update failed; trying the lists at hand"
  lists_are_fresh=yes
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" \
    </dev/null >&2 || fail "could not install: ${missing[*]}"
}

# configure FOLDER NAME=VALUE...: runs CMake unless the folder already has these settings.
configure() {
  local folder=$1 setting options=()
  shift
  if [[ ! -f $folder/CMakeCache.txt ]]; then
    options+=(-DEMNET_BUILD_TESTS=OFF)
    if command -v ninja >/dev/null; then options+=(-G Ninja); fi
    if command -v ccache >/dev/null; then options+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache); fi
  fi
  for setting; do
    grep -qsx "${setting%%=*}:[A-Z]*=${setting#*=}" "$folder/CMakeCache.txt" || options+=("-D$setting")
  done
  if [[ -z ${options[*]-} && (-f $folder/build.ninja || -f $folder/Makefile) ]]; then return; fi
  say "configuring $folder"
  cmake -S "$root" -B "$folder" --log-level=WARNING ${options[@]+"${options[@]}"} </dev/null >&2 ||
    fail "CMake failed${packages_hint-}"
}

# build FOLDER TARGET NAME=VALUE...
build() {
  local folder=$1 target=$2
  shift 2
  mkdir -p "$folder"
  (
    if command -v flock >/dev/null; then flock 9; fi # two scripts may start at once, as in a pipe
    configure "$folder" "$@"
    cmake --build "$folder" --target "$target" --parallel "$jobs" </dev/null 2>&1 9>&- |
      { grep --line-buffered -Ev 'Re-checking globbed|no work to do|Built target' >&2 || true; } ||
      fail "the build failed${packages_hint-}"
  ) 9>"$folder/.lock"
}

# use_venv FOLDER REQUIREMENTS: puts a Python with those packages first on the PATH.
use_venv() {
  local venv=$1 requirements=$2
  require_packages "${python_packages[@]}"
  if ! cmp -s "$requirements" "$venv/requirements.txt"; then
    say "installing Python tools into $venv"
    python3 -m venv --clear "$venv" >&2
    "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$requirements" </dev/null >&2
    rm -f "$venv"/bin/{cmake,ccmake,ctest,cpack} # FMPy brings a CMake, which would hide the system's
    cp "$requirements" "$venv/requirements.txt"
  fi
  PATH=$venv/bin:$PATH
}

use_python_tools() { use_venv "$root/build/venv" "$root/scripts/requirements.txt"; }

# build_while_installing DEBIAN_PACKAGE...: builds the program, which needs none of those packages nor the Python tools,
# while they are downloaded and unpacked.
build_while_installing() {
  require_packages "${build_packages[@]}"
  {
    require_packages "$@" "${python_packages[@]}"
    use_python_tools
  } &
  local installer=$! status=0
  build "$root/build" emnet CMAKE_BUILD_TYPE=Release EMNET_WARNINGS_AS_ERRORS="${EMNET_WARNINGS_AS_ERRORS:-OFF}" ||
    status=$?
  wait "$installer" # also after a failure, since apt must not be left halfway
  return "$status"
}
