#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/core/error.hpp"
#include "base/core/text.hpp"
#include "benchmarks.hpp"

namespace emnet::benchmarks {
namespace {

struct Benchmark {
  std::string_view name;
  void (*run)(Report&);
};

constexpr auto all = std::to_array<Benchmark>({
    {"points", time_points},
    {"threads", time_threads},
    {"grids", time_grids},
    {"dynamics", time_dynamics},
    {"python", time_python},
    {"fmu", time_fmu},
});

const Benchmark& named(const std::string& name) {
  std::vector<std::string> known;
  for (const Benchmark& benchmark : all) {
    if (benchmark.name == name) return benchmark;
    known.emplace_back(benchmark.name);
  }
  throw InputError(unknown_name("benchmark", name, known));
}

/// Whether every target is met.
bool run(const std::vector<std::string>& names) {
  std::vector<Benchmark> chosen(all.begin(), all.end());
  if (!names.empty()) chosen.clear();
  for (const std::string& name : names) chosen.push_back(named(name));

  Report report;
  for (const Benchmark& benchmark : chosen) {
    fmt::print(stderr, "timing {}\n", benchmark.name);
    benchmark.run(report);
  }
  fmt::print("{}", report.table());
  return report.meets_all_targets();
}

}  // namespace
}  // namespace emnet::benchmarks

int main(int argc, char** argv) {
  try {
    return emnet::benchmarks::run({argv + 1, argv + argc}) ? 0 : 1;
  } catch (const std::exception& error) {
    fmt::print(stderr, "error: {}\n", error.what());
    return 2;
  }
}
