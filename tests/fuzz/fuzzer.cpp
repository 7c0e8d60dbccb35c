#include <cstdint>
#include <cstdlib>

#include "fuzz/targets.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  static const char* const target = std::getenv("EMNET_FUZZ_TARGET");
  emnet::test::feed_parser(target != nullptr ? target : "model", {reinterpret_cast<const char*>(bytes), size});
  return 0;
}
