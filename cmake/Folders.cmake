# No solve spends its time in these folders, and optimizing them fully would take twice as long.
set(EMNET_COLD_FOLDERS
  materials/readers networks/description formats/charts formats/fem formats/getdp formats/html formats/ngsolve
  formats/spice formats/verify interfaces/cli)

# emnet_compile_by_folder(TARGET [TOP_LEVEL]): compiles the C++ sources of each folder as one file. Most of a small file's
# time goes into the library templates that it instantiates, which its neighbours instantiate too. With TOP_LEVEL, each
# folder under the current one takes in its subfolders.
function(emnet_compile_by_folder target)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
    if(TOP_LEVEL IN_LIST ARGN)
      string(REGEX MATCH "^[^/]+(/[^/]+)?" folder ${folder})
    endif()
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
    if(folder IN_LIST EMNET_COLD_FOLDERS)
      # A source with options of its own would be left out of its group, so they go on the file that CMake writes.
      if(EMNET_UNITY_BUILD)
        set(source ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${group}_cxx.cxx)
      endif()
      set_property(SOURCE ${source} PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release,RelWithDebInfo>:-O1>)
    endif()
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${EMNET_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
endfunction()

# emnet_add_folder(NAME): the static library emnet_NAME, of the sources in the current folder's subfolders.
function(emnet_add_folder name)
  file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
  add_library(emnet_${name} STATIC ${sources})
  target_include_directories(emnet_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  emnet_compile_by_folder(emnet_${name})
endfunction()
