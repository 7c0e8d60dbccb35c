# Plots and the report. Only the program links these.
find_file(CHARTJS_FILE chart.min.js PATHS /usr/share/javascript/chart.js NO_CMAKE_FIND_ROOT_PATH REQUIRED
  DOC "chart.min.js of Chart.js 3, which each report carries")

file(GLOB page CONFIGURE_DEPENDS page/*)
set(embed ${PROJECT_SOURCE_DIR}/cmake/EmbedFiles.cmake)
add_custom_command(OUTPUT page_files.cpp DEPENDS ${page} ${CHARTJS_FILE} ${embed} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DFUNCTION=page_files "-DFILES=${page};${CHARTJS_FILE}" -P ${embed})

file(GLOB sources CONFIGURE_DEPENDS *.cpp ../charts/*.cpp)
add_library(emnet_report STATIC ${sources} page_files.cpp)
set_property(SOURCE report.cpp PROPERTY COMPILE_DEFINITIONS EMNET_VERSION="${PROJECT_VERSION}")
target_link_libraries(emnet_report PUBLIC emnet_core PRIVATE nlohmann_json::nlohmann_json TBB::tbb ZLIB::ZLIB)
