add_executable(emnet_fuzzer fuzzer.cpp rough_drawings.cpp targets.cpp ../support/workbook.cpp)
target_include_directories(emnet_fuzzer PRIVATE ..)
target_link_libraries(emnet_fuzzer PRIVATE emnet_studies ZLIB::ZLIB)
target_link_options(emnet_fuzzer PRIVATE -fsanitize=fuzzer)
