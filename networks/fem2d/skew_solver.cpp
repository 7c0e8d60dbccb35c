#include "networks/fem2d/skew_solver.hpp"

#include <fmt/core.h>

#include "base/core/warnings.hpp"
#include "networks/drawing/skew.hpp"

namespace emnet {

SkewSolver::SkewSolver(std::shared_ptr<const Model> model, SolveOptions options)
    : model_(std::move(model)), options_(std::move(options)) {}

bool SkewSolver::keep_slices(std::span<const Setting> settings) {
  model_->parameters().evaluate(settings, {}, parameters_);
  const Skews skews(*model_, parameters_);
  if (std::cmp_equal(skews.slices, slices_)) return true;
  std::vector<std::unique_ptr<DrawingSolver>> solvers;
  const auto add = [&](double share) {
    solvers.push_back(std::make_unique<DrawingSolver>(Model::slice_of(model_, share), options_));
  };
  for (int slice = 0; slice < skews.slices; ++slice) add(skews.share_of(slice));
  if (skews.slices % 2 == 0) add(0);
  solvers_ = std::move(solvers);
  slices_ = skews.slices;
  middle_ = slices_ % 2 == 0 ? slices_ : slices_ / 2;
  return false;
}

std::shared_ptr<const ResultLayout> SkewSolver::layout_at(std::span<const Setting> settings) {
  keep_slices(settings);
  results_.layout = solvers_[middle_]->layout_at(settings);
  results_.values.resize(results_.layout->names().size());
  return results_.layout;
}

std::span<const std::unique_ptr<DrawingSolver>> SkewSolver::needed_solvers(std::span<const Setting> settings) {
  layout_at(settings);
  const auto is_probe = [&](ResultHandle result) { return results_.layout->names()[result].parts[0] == "probes"; };
  return std::span(solvers_).first(std::ranges::any_of(results_.layout->wanted(), is_probe) ? solvers_.size()
                                                                                            : slices_);
}

void SkewSolver::start_results() {
  results_.convergence = {.residual = 0};
  results_.failure.clear();
  results_.errors.clear();
  results_.warnings.clear();
  solved_.clear();
}

bool SkewSolver::take(const Results& slice) {
  solved_.push_back(&slice);
  for (const std::string& warning : slice.warnings) warn_once(results_.warnings, warning);
  Convergence& all = results_.convergence;
  all.converged = slice.convergence.converged;
  all.singular = slice.convergence.singular;
  all.iterations += slice.convergence.iterations;
  all.residual = std::max(slice.convergence.residual, all.residual);
  if (results_.failure.empty() || !all.converged) results_.failure = slice.failure;
  return all.converged;
}

const Results& SkewSolver::prepare(std::span<const Setting> settings) {
  start_results();
  for (const auto& solver : needed_solvers(settings)) take(solver->prepare(settings));
  return results_;
}

const Results& SkewSolver::solve(std::span<const Setting> settings) {
  // Refining changes the values a little, and with them the accuracy that the slices need.
  constexpr int most_rounds = 3;
  constexpr double margin = 0.9;
  const std::span solvers = needed_solvers(settings);
  double of_slices = options_.accuracy;
  for (int round = 1;; ++round) {
    const int iterations = round == 1 ? 0 : results_.convergence.iterations;
    start_results();
    results_.convergence.iterations = iterations;
    for (size_t k = 0; k < solvers.size(); ++k) {
      if (!take(solvers[k]->solve_to(k < slices_ ? of_slices : options_.accuracy, settings))) return results_;
    }
    const SliceAccuracy reached = store_results();
    if (round == 1 && !results_.failure.empty()) return results_;
    const bool is_at_limit = !std::exchange(results_.failure, {}).empty();
    if (reached.estimate.worst <= options_.accuracy) return results_;
    if (is_at_limit || round == most_rounds) {
      results_.failure = fmt::format(
          "the accuracy of {:g}% is not reached: the estimate is {:.3g}%, as the slices of the skew nearly cancel; "
          "raise --max-loops, or ask for less",
          100 * options_.accuracy, 100 * reached.estimate.worst);
      return results_;
    }
    of_slices = margin * std::min(of_slices, reached.needed_of_slices(options_.accuracy));
  }
}

const Results* SkewSolver::solve_on_same_mesh(std::span<const Setting> settings, bool in_full) {
  if (!keep_slices(settings)) return nullptr;
  start_results();
  for (const auto& solver : needed_solvers(settings)) {
    const Results* slice = solver->solve_on_same_mesh(settings, in_full);
    if (slice == nullptr) return nullptr;
    if (!take(*slice)) return &results_;
  }
  if (store_results().estimate.worst > options_.accuracy) results_.failure = "the mesh is too coarse for this point";
  return &results_;
}

SliceAccuracy SkewSolver::store_results() {
  const ResultLayout& layout = *results_.layout;
  std::vector<double>& values = results_.values;
  const bool has_middle = middle_ < solved_.size();
  if (has_middle) values = solved_[middle_]->values;
  // The probes come last, and only the middle has them.
  for (size_t k = 0; k < values.size() && layout.names()[k].parts[0] != "probes"; ++k) {
    const double first = solved_[0]->values[k];
    double sum = 0;  // of the differences, so that a current stays exactly as it was given
    double largest = first;
    for (const Results* slice : std::span(solved_).first(slices_)) {
      sum += slice->values[k] - first;
      largest = std::max(largest, slice->values[k]);
    }
    const std::vector<std::string>& name = layout.names()[k].parts;
    values[k] = name[0] == "regions" && name.back() == "b_peak" ? largest : first + sum / static_cast<double>(slices_);
  }

  std::vector<const PointAccuracy*> accuracies;
  size_t loops = 0;
  size_t cells = 0;
  results_.mesh = 0;
  for (size_t k = 0; k < slices_; ++k) {
    constexpr size_t spread = 1'000'003;
    accuracies.push_back(&solvers_[k]->accuracy_of_slice());
    loops += static_cast<size_t>(solved_[k]->values[layout.handle_of({"accuracy", "loops"})]);
    cells += static_cast<size_t>(solved_[k]->values[layout.handle_of({"accuracy", "cells"})]);
    results_.mesh = spread * results_.mesh + solved_[k]->mesh;
  }
  SliceAccuracy reached(accuracies);
  const ProbeAccuracy probes = has_middle ? solvers_[middle_]->accuracy_of_slice().probes : ProbeAccuracy{};
  const AccuracyResults& packer = solvers_[0]->accuracy_results();
  packer.store(reached.estimate, std::max(reached.estimate.worst, probes.worst), loops, cells, values);
  results_.errors = packer.errors(reached.goals, reached.estimate, values[layout.coenergy()], options_.accuracy);
  std::ranges::copy_if(probes.weak, std::back_inserter(results_.errors),
                       [&](const ResultError& probe) { return probe.error > options_.accuracy * probe.scale; });
  return reached;
}

std::string SkewSolver::summary() const {
  if (solvers_.empty()) return {};
  return fmt::format("{}, in the first of {} skewed slices", solvers_[0]->summary(), slices_);
}

}  // namespace emnet
