# emnet_compile_by_folder(TARGET): compiles the C++ sources of each folder as one file. Most of a small file's time goes
# into the library templates that it instantiates, which its neighbours instantiate too.
function(emnet_compile_by_folder target)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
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
