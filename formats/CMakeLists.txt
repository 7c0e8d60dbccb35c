emnet_add_folder(formats)
target_link_libraries(emnet_formats
  PUBLIC emnet_studies
  PRIVATE nlohmann_json::nlohmann_json Minizip::Minizip TBB::tbb ZLIB::ZLIB ${CMAKE_DL_LIBS})

# The code inside an FMU, which the library runs itself and carries as source and as binary.
file(GLOB runtime_sources CONFIGURE_DEPENDS fmu/runtime/*.[ch])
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
target_compile_definitions(emnet_formats PRIVATE
  EMNET_FMU_PLATFORM="${CMAKE_SYSTEM_NAME} on ${CMAKE_SYSTEM_PROCESSOR}"
  EMNET_FMU_FOLDERS="${folders}"
  EMNET_FMU_SUFFIX="${CMAKE_SHARED_LIBRARY_SUFFIX}")

# A project that embeds the library builds without Chart.js; its library then refuses to write reports.
set(required "")
if(EMNET_BUILD_PROGRAM)
  set(required REQUIRED)
endif()
find_file(CHARTJS_FILE chart.min.js PATHS /usr/share/javascript/chart.js NO_CMAKE_FIND_ROOT_PATH ${required}
  DOC "chart.min.js of Chart.js 3, which each report carries")
file(GLOB page CONFIGURE_DEPENDS html/page/*)
if(CHARTJS_FILE)
  list(APPEND page ${CHARTJS_FILE})
endif()
add_custom_command(OUTPUT page_files.cpp DEPENDS ${page} ${embed} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DFUNCTION=page_files "-DFILES=${page}" -P ${embed})

file(GLOB ngsolve_program CONFIGURE_DEPENDS ngsolve/program/*.py)
add_custom_command(OUTPUT ngsolve_files.cpp DEPENDS ${ngsolve_program} ${embed} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DFUNCTION=ngsolve_files "-DFILES=${ngsolve_program}" -P ${embed})

target_sources(emnet_formats PRIVATE runtime_files.cpp page_files.cpp ngsolve_files.cpp $<TARGET_OBJECTS:emnet_fmu_code>)
