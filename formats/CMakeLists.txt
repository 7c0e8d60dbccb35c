# Tables and FMUs. Only the program and the benchmarks link these, so the library for embedding needs none of it.
file(GLOB runtime_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/fmu/*.[ch])
add_library(emnet_fmu_code OBJECT ${runtime_sources})
add_library(emnet_fmu_runtime MODULE ${runtime_sources})
set_target_properties(emnet_fmu_code emnet_fmu_runtime PROPERTIES
  C_STANDARD 99 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF C_VISIBILITY_PRESET hidden)
# The library runs inside other people's programs, whatever kind of build this is.
target_compile_options(emnet_fmu_runtime PRIVATE -O3 -g0 -fno-sanitize=all)
target_link_options(emnet_fmu_runtime PRIVATE -fno-sanitize=all)
target_link_libraries(emnet_fmu_runtime PRIVATE m)

set(embed ${PROJECT_SOURCE_DIR}/cmake/EmbedFiles.cmake)
add_custom_command(OUTPUT runtime_files.cpp DEPENDS emnet_fmu_runtime ${runtime_sources} ${embed} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DFUNCTION=runtime_files "-DFILES=$<TARGET_FILE:emnet_fmu_runtime>;${runtime_sources}" -P ${embed})

# FMI 2.0 names a platform by its system and word size. Since 2.0.4 those names mean x86, and ARM has FMI 3.0's name;
# older importers know only the first, so ARM's binary stands under both.
string(TOLOWER ${CMAKE_SYSTEM_NAME} system)
math(EXPR bits "8 * ${CMAKE_SIZEOF_VOID_P}")
set(folders ${system}${bits})
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  string(APPEND folders ",aarch64-${system}")
endif()
set_property(SOURCE fmu_archive.cpp PROPERTY COMPILE_DEFINITIONS
  EMNET_VERSION="${PROJECT_VERSION}"
  EMNET_FMU_PLATFORM="${CMAKE_SYSTEM_NAME} on ${CMAKE_SYSTEM_PROCESSOR}"
  EMNET_FMU_FOLDERS="${folders}"
  EMNET_FMU_SUFFIX="${CMAKE_SHARED_LIBRARY_SUFFIX}")

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(emnet_maps STATIC ${sources} runtime_files.cpp $<TARGET_OBJECTS:emnet_fmu_code>)
target_link_libraries(emnet_maps PUBLIC emnet_core PRIVATE Minizip::Minizip ${CMAKE_DL_LIBS})
