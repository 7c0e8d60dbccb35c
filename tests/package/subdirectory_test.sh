#!/usr/bin/env bash
# Configures a project that has emnet as a subdirectory, as FetchContent does too, and finds nothing of ours in it.
# scripts/check-packages builds such a project.
source "$(dirname "$0")/consumers.sh"

cd "$scratch"
echo 'int main() {}' >parent.cpp
cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.22)
project(parent LANGUAGES CXX)
enable_testing()
add_subdirectory("$root" emnet)
add_executable(parent parent.cpp)
target_link_libraries(parent PRIVATE emnet::emnet)
END
unset CXXFLAGS CMAKE_BUILD_TYPE CMAKE_EXPORT_COMPILE_COMMANDS
quietly cmake -S . -B build -DCMAKE_DISABLE_FIND_PACKAGE_CLI11=ON -DCMAKE_DISABLE_FIND_PACKAGE_doctest=ON

[[ ! -e build/compile_commands.json && ! -e build/CPackConfig.cmake ]] || refuse "emnet writes into the parent's folder"
grep -qx 'CMAKE_BUILD_TYPE:STRING=' build/CMakeCache.txt || refuse "emnet sets the parent's build type"
[[ $(ctest --test-dir build -N) == *"Total Tests: 0"* ]] || refuse "emnet adds tests to the parent"
quietly cmake --install build --prefix "$scratch/prefix"
[[ ! -e prefix ]] || refuse "emnet adds install rules to the parent"

quietly cmake build -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
command=$(grep '"command".*parent\.cpp' build/compile_commands.json)
[[ $command == *"-I$root/include "* ]] || refuse "the parent cannot see the headers: $command"
others=$(tr ' ' '\n' <<<"${command/-I$root\/include /}" | grep -E '^-' | grep -Evx -e '-o|-c|-std=gnu\+\+2[0a]' || true)
[[ -z $others ]] || refuse "emnet's flags reach the parent: $others"
