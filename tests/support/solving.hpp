#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "networks/format/model_solver.hpp"

namespace emnet::test {

using Values = std::map<std::string, double>;
using SharedModel = std::shared_ptr<const Model>;

struct Solution {
  Values values;  // by dotted path; empty unless converged
  Convergence convergence;
  std::string failure;
  std::string warnings;  // one on each line

  /// Throws if there is no such result, so that a point that has not converged fails its test.
  double operator[](const std::string& path) const;
};

/// The model "model.yaml" in millimetres: `text` follows on from its second line.
SharedModel model_from(const std::string& text);

/// A file in models/, by its name without the extension.
SharedModel shipped_model(const std::string& name);

std::vector<Setting> settings_for(const Model& model, const Values& values);

/// Solves one point after another, each starting from the last.
class Session {
 public:
  explicit Session(SharedModel model, const SolveOptions& options = {});
  Solution solve(const Values& settings = {});

 private:
  SharedModel model_;
  std::unique_ptr<ModelSolver> solver_;
};

/// From cold.
Solution solve(const SharedModel& model, const Values& settings = {}, const SolveOptions& options = {});
Solution solve(const std::string& text, const Values& settings = {});

/// The worst difference between two sets of results, each against the largest of its kind (flux, force, ...).
struct Difference {
  double size = 0;
  std::string path;
};
Difference worst_difference(const Values& actual, const Values& expected);

/// Checks that both are there, and that their worst difference is within `tolerance`.
void check_same(const Values& actual, const Values& expected, double tolerance);

/// Sweeps over `--vary` texts, and reads the CSV back: the parameters and results of each row.
std::vector<Values> sweep_rows(const SharedModel& model, const std::vector<std::string>& vary, int threads = 1);

}  // namespace emnet::test
