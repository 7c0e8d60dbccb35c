#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <stdexcept>

#include "benchmarks.hpp"
#include "networks/factory/make_solver.hpp"
#include "timing.hpp"

namespace emnet::benchmarks {
namespace {

// The model is a square steel plate of n by n nodes, and so 2 n (n - 1) branches. One turn passes through it a quarter
// and three quarters of the way up its middle, with enough current to take most of the plate past the knee.
constexpr int small_side = 71;
constexpr int large_side = 225;

std::string preamble(int side) {
  return fmt::format(
      "emnet: 1\n"
      "units: {{length: mm}}\n"
      "parameters: {{n: {}, h: 100/n, m: floor(n/2), q: floor(n/4)}}\n"
      "coils: {{main: {{current: 500}}}}\n"
      "network:\n",
      side);
}

std::string grid_with_repeats(int side) {
  return preamble(side) + R"(
  - material: M470-50A
    branches:
      - repeat: {index: i, count: n}
        branches:
          - {repeat: {index: j, count: n - 1}, from: "n{j}_{i}", to: "n{j + 1}_{i}",
             <<: &tube {type: rectangle, length: h, width: h, depth: 10}}
          - {repeat: {index: j, count: m}, from: "n{i}_{j}", to: "n{i}_{j + 1}", <<: *tube}
          - {repeat: {index: j, count: n - m - 2}, from: "n{i}_{m + j + 1}", to: "n{i}_{m + j + 2}", <<: *tube}
      - {repeat: {index: i, count: q}, from: "n{i}_{m}", to: "n{i}_{m + 1}", <<: *tube}
      - {repeat: {index: i, count: n - 2*q}, from: "n{q + i}_{m}", to: "n{q + i}_{m + 1}", <<: *tube, coil: main, turns: 1}
      - {repeat: {index: i, count: q}, from: "n{n - q + i}_{m}", to: "n{n - q + i}_{m + 1}", <<: *tube}
)";
}

std::string grid_written_out(int side) {
  std::string text = preamble(side);
  const auto add = [&](int row, int column, int to_row, int to_column, bool wound) {
    text += fmt::format(
        "  - {{type: rectangle, from: n{}_{}, to: n{}_{}, length: h, width: h, depth: 10, material: M470-50A{}}}\n",
        row, column, to_row, to_column, wound ? ", coil: main, turns: 1" : "");
  };
  for (int i = 0; i < side; ++i) {
    for (int j = 0; j + 1 < side; ++j) {
      add(i, j, i, j + 1, j == side / 2 && i >= side / 4 && i < side - side / 4);
      add(j, i, j + 1, i, false);
    }
  }
  return text;
}

/// Every result is computed, the inductances too.
bool load_and_solve(const std::string& text) noexcept {
  const auto model = std::make_shared<const Model>(SourceFile{"grid.yaml", text}, ".");
  return make_solver(model)->solve({}).convergence.converged;
}

struct Cost {
  double seconds, megabytes;
};

/// Solves in a process of its own, which has a fresh heap and its own peak of memory.
Cost cost_of(const std::string& text) {
  const pid_t child = fork();
  if (child == 0) _exit(load_and_solve(text) ? 0 : 1);
  int status = 0;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) throw std::runtime_error("a grid has failed");
  const auto seconds = [](timeval time) {
    return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
  };
  return {seconds(usage.ru_utime) + seconds(usage.ru_stime), static_cast<double>(usage.ru_maxrss) * 1024e-6};
}

void compare_sizes(Report& report, const std::string& style, std::string (*write)(int side)) {
  constexpr int batch = 10;  // so that both timings last about as long, and meet as much noise
  const std::string small_text = write(small_side);
  const std::string large_text = write(large_side);
  BestTime small;
  BestTime large;
  double megabytes = 0;
  for (int round = 0; round < 3; ++round) {
    double sum = 0;
    for (int run = 0; run < batch; ++run) sum += cost_of(small_text).seconds;
    small.add(sum / batch);
    const Cost cost = cost_of(large_text);
    large.add(cost.seconds);
    megabytes = std::max(megabytes, cost.megabytes);
  }
  report.add_ratio(style, large.seconds, small.seconds, at_most(20));
  report.add(style + ", the larger's memory", megabytes, "MB", at_most(1000));
}

}  // namespace

void time_grids(Report& report) {
  report.heading("Loading and solving a grid: 100,800 branches / 9,940");
  compare_sizes(report, "with repeats", grid_with_repeats);
  compare_sizes(report, "written out", grid_written_out);
}

}  // namespace emnet::benchmarks
