// A quick part of what benchmarks/accuracy.py measures: all rows of the small machines, and one of each large one.

#include "base/core/text.hpp"
#include "base/io/files.hpp"
#include "studies/sweep/compare.hpp"
#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/solving.hpp"

namespace emnet::test::fem_tables_test {
namespace {

double worst_error(const std::string& name, double accuracy, int only_line = 0) {
  SourceFile source = read_text_file(source_path("benchmarks/fem/" + name + ".csv"));
  const std::vector<std::string> lines = split(source.text, '\n');
  if (only_line > 0) source.text = lines[0] + '\n' + lines.at(only_line - 1);
  const Table reference(source);
  const SharedModel model = shipped_model(name);
  Points points(model->parameters());
  points.add_rows(reference);
  const Comparison comparison = compare(model, {.accuracy = accuracy}, points, reference);
  CHECK(comparison.failures.empty());
  return comparison.worst();
}

}  // namespace

TEST_CASE("the small drawn machines are within the accuracy asked for") {
  for (const std::string name : {"solenoid", "plunger", "magnet-pair", "halbach", "u-magnet", "relay", "voice-coil",
                                 "wedge-actuator", "magnetic-bearing"}) {
    CAPTURE(name);
    CHECK(worst_error(name, 0.01) < 0.01);
  }
  CHECK(worst_error("plunger", 0.003) < 0.003);
  CHECK(worst_error("magnet-pair", 0.003) < 0.003);
}

TEST_CASE("the large drawn machines are within 1% at a demanding point") {
  const std::vector<std::pair<std::string, int>> points{
      {"bsrm", 22},   {"spm", 9},       {"linear-motor", 7},  {"linear-stator", 5}, {"ipm", 5},
      {"srm-6-4", 6}, {"srm-18-12", 4}, {"magnetic-gear", 4}, {"tubular-motor", 4}};
  for (const auto& point : points) {
    CAPTURE(point.first);
    CHECK(worst_error(point.first, 0.01, point.second) < 0.01);
  }
}

}  // namespace emnet::test::fem_tables_test
