#include "base/io/files.hpp"
#include "networks/description/model_yaml.hpp"
#include "support/checks.hpp"
#include "support/model_files.hpp"
#include "support/solving.hpp"

namespace emnet::test::same_results_slow_test {

TEST_CASE("every model file gives the same results, warnings and errors through its description") {
  size_t solved = 0;
  for (const std::filesystem::path& path : model_files()) {
    CAPTURE(path);
    SolveOptions coarse{.accuracy = 0.1};
    if (path.stem().string().ends_with("-solid")) coarse.only = {"coenergy", "coils.*.current", "regions"};  // quicker
    Solution direct;
    Solution described;
    const description::Model model = description::read_model(read_text_file(path));
    CHECK(refusal([&] { direct = solve(Model::from_file(path), {}, coarse); }) ==
          refusal([&] { described = solve(Model::from_description(model, path), {}, coarse); }));
    CHECK((direct.values == described.values));
    CHECK(direct.warnings == described.warnings);
    solved += direct.values.empty() ? 0 : 1;
  }
  CHECK(solved > 40);
}

}  // namespace emnet::test::same_results_slow_test
