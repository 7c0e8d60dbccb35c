cmake_minimum_required(VERSION 3.22)
project(emnet_examples LANGUAGES CXX)

# With -DEMNET_GIT_URL=..., emnet is fetched and built; otherwise an installed one is used.
if(EMNET_GIT_URL)
  include(FetchContent)
  set(EMNET_GIT_TAG main CACHE STRING "The branch, tag or commit of emnet to fetch")
  FetchContent_Declare(emnet GIT_REPOSITORY ${EMNET_GIT_URL} GIT_TAG ${EMNET_GIT_TAG})
  FetchContent_MakeAvailable(emnet)
else()
  find_package(emnet 0.1 REQUIRED)
endif()

foreach(example torque_curve own_physics)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE emnet::emnet)
endforeach()
