#include <filesystem>
#include <fstream>
#include <iterator>

#include "fuzz/targets.hpp"
#include "support/checks.hpp"
#include "support/project.hpp"

namespace emnet::test::cases_test {

TEST_CASE("the fuzzers' seeds are accepted, and what they have found is refused or read without a fault") {
  for (const std::string target : {"expression", "table", "model", "mesher"}) {
    for (const auto& entry : std::filesystem::directory_iterator(source_path("tests/fuzz/cases/" + target))) {
      const std::string name = entry.path().filename().string();
      CAPTURE(name);
      std::ifstream file(entry.path(), std::ios::binary);
      const std::string bytes(std::istreambuf_iterator<char>(file), {});
      CHECK(feed_parser(target, bytes) == !name.starts_with("refused-"));
    }
  }
}

}  // namespace emnet::test::cases_test
