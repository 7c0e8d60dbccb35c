#include "studies/transient/equilibrium.hpp"

#include <fmt/core.h>

#include <Eigen/Cholesky>

namespace emnet {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

SolveOptions with_few_results(SolveOptions options) {
  options.only = {"coenergy"};
  return options;
}

/// The shortest x that brings `matrix` x nearest to `target`.
VectorXd least_solution(const MatrixXd& matrix, const VectorXd& target) {
  MatrixXd normal = matrix.transpose().lazyProduct(matrix);
  normal.diagonal().array() += 1e-12 * normal.trace();
  return normal.ldlt().solve(matrix.transpose().lazyProduct(target).eval());
}

}  // namespace

Statics::Statics(const Simulation& simulation, const SolveOptions& options)
    : simulation_(simulation),
      sampler_(simulation, with_few_results(options), FieldSampler::Reach::near_start),
      board_(simulation),
      at_rest_(VectorXd::Zero(std::ssize(simulation.motions))),
      field_(sampler_.initial_sample()) {
  for (int m = 0; m < at_rest_.size(); ++m) {
    if (simulation.motions[m].is_free()) free_.push_back(m);
  }
  std::vector<Loop> paths = simulation.loops;
  for (int c = 0; c < field_.currents.size(); ++c) {
    if (simulation.feeds[c].kind == Feed::Kind::current) paths.push_back({c});
  }
  drives_ = MatrixXd::Zero(field_.currents.size(), std::ssize(paths));
  for (int k = 0; k < drives_.cols(); ++k) {
    drives_(paths[k].coil, k) = 1;
    if (paths[k].return_coil != Loop::none) drives_(paths[k].return_coil, k) = -1;
  }
  steady_drives_ = drives_;
  for (const Capacitor& capacitor : simulation.capacitors) {
    steady_drives_.row(capacitor.coil).setZero();
    field_.currents[capacitor.coil] = 0;
  }
}

/// Sets the board, and the currents of the coils that have no source.
void Statics::follow_formulas(FieldSample& field, const VectorXd& speeds) {
  const VectorXd held = field.currents;
  VectorXd given = speeds;
  board_.set_motion(0, given, field);
  for (int c = 0; c < held.size(); ++c) {
    if (simulation_.feeds[c].kind != Feed::Kind::formula) field.currents[c] = held[c];
  }
}

VectorXd Statics::other_forces(FieldSample& field, const VectorXd& speeds) {
  follow_formulas(field, speeds);
  board_.set_coils(field);
  VectorXd forces(free_.size());
  for (int k = 0; k < forces.size(); ++k) {
    const Motion& motion = simulation_.motions[free_[k]];
    forces[k] = motion.own_force(field.positions[free_[k]], speeds[free_[k]]) - board_.read(motion.load);
  }
  return forces;
}

double Statics::load(int motion) {
  other_forces(field_, at_rest_);
  return board_.read(simulation_.motions[motion].load);
}

VectorXd Statics::solve_net_forces(FieldSample& field) {
  follow_formulas(field, at_rest_);
  sampler_.solve(field);
  return other_forces(field, at_rest_) + field.forces(free_);
}

Statics::Slopes Statics::slopes() {
  const Eigen::Index coils = field_.currents.size();
  const auto count = std::ssize(free_);
  Slopes slopes{{MatrixXd(coils, count), MatrixXd(count, count)},
                MatrixXd(coils, count),
                MatrixXd(count, count),
                MatrixXd(count, count),
                MatrixXd(count, coils)};
  // Central differences, over a distance at which their own error is about that of the solver.
  const double share = std::clamp(std::sqrt(sampler_.noise()) / 10, 3e-5, 2e-2);
  constexpr double nudge = 1e-6;
  for (int k = 0; k < count; ++k) {
    const double shift = share * simulation_.motions[free_[k]].length;
    FieldSample ahead = field_;
    FieldSample behind = field_;
    ahead.positions[free_[k]] += shift;
    behind.positions[free_[k]] -= shift;
    sampler_.solve(ahead);
    sampler_.solve(behind);
    slopes.field.linkages.col(k) = (ahead.linkages - behind.linkages) / (2 * shift);
    slopes.field.forces.col(k) = (ahead.forces - behind.forces)(free_) / (2 * shift);
    slopes.forces_by_position.col(k) = (other_forces(ahead, at_rest_) - other_forces(behind, at_rest_)) / (2 * shift);
    slopes.currents.col(k) = (ahead.currents - behind.currents) / (2 * shift);
    const VectorXd speeds = nudge * VectorXd::Unit(at_rest_.size(), free_[k]);
    slopes.forces_by_speed.col(k) = (other_forces(field_, speeds) - other_forces(field_, -speeds)) / (2 * nudge);
  }
  for (int c = 0; c < coils; ++c) {
    const auto forces_with = [&](double rise) {
      FieldSample field = field_;
      field.currents[c] += rise;
      field.linkages += rise * field.inductance.col(c);
      return other_forces(field, at_rest_);
    };
    const double rise = nudge * (1 + std::abs(field_.currents[c]));
    slopes.forces_by_current.col(c) = (forces_with(rise) - forces_with(-rise)) / (2 * rise);
  }
  return slopes;
}

/// Damped Gauss-Newton on the net forces, each as the work that it does over its motion's length. True if they balance.
bool Statics::descend(Unknowns unknowns, double tolerance) {
  constexpr int most_iterations = 60;
  constexpr int most_halvings = 20;
  VectorXd lengths(free_.size());
  for (int k = 0; k < lengths.size(); ++k) lengths[k] = simulation_.motions[free_[k]].length;
  VectorXd miss = solve_net_forces(field_).cwiseProduct(lengths);
  // An unloaded reluctance force balances at zero current, where it is small only against what it was at first.
  const double least_size = unknowns == Unknowns::currents ? 1e-6 * miss.norm() : 0;
  for (int iteration = 0;; ++iteration) {
    const Slopes at = slopes();
    const MatrixXd by_current = at.field.linkages.transpose() + at.forces_by_current;
    const MatrixXd by_position =
        at.field.forces + at.forces_by_position + at.field.linkages.transpose().lazyProduct(at.currents);
    // Where the field's forces cancel among themselves, their slopes still show how large they are.
    const double size = least_size + field_.forces(free_).cwiseProduct(lengths).norm() +
                        1e-2 * (lengths.asDiagonal() * by_position * lengths.asDiagonal()).norm() +
                        1e-4 * std::abs(field_.currents.dot(field_.linkages));
    if (miss.norm() <= tolerance * size) return true;

    const MatrixXd slope = unknowns == Unknowns::currents ? MatrixXd(by_current.lazyProduct(steady_drives_))
                                                          : MatrixXd(by_position * lengths.asDiagonal());
    VectorXd step = least_solution(lengths.asDiagonal() * slope, -miss);
    bool has_gained = false;
    for (int halving = 0; iteration < most_iterations && halving < most_halvings && !has_gained; ++halving, step /= 2) {
      FieldSample trial = field_;
      if (unknowns == Unknowns::currents) trial.currents += steady_drives_.lazyProduct(step);
      if (unknowns == Unknowns::positions) trial.positions(free_) += step.cwiseProduct(lengths);
      try {
        const VectorXd trial_miss = solve_net_forces(trial).cwiseProduct(lengths);
        has_gained = trial_miss.norm() < (1 - 1e-6) * miss.norm();
        if (!has_gained) continue;
        field_ = trial;
        miss = trial_miss;
      } catch (const InputError&) {  // the model does not hold so far away
      } catch (const SolveFailure&) {
      }
    }
    if (!has_gained) return miss.norm() <= std::max(100 * tolerance, sampler_.noise()) * size;
  }
}

void Statics::check_stops() const {
  for (const int m : free_) {
    const Motion& motion = simulation_.motions[m];
    if (field_.positions[m] >= motion.low && field_.positions[m] <= motion.high) continue;
    throw SolveFailure(fmt::format("the forces balance at {}={:g}, outside its stops; start elsewhere with --set",
                                   motion.name, field_.positions[m] / motion.unit));
  }
}

void Statics::find_equilibrium(Unknowns unknowns) {
  const double tolerance = std::max(1e-9, sampler_.noise() / 100);
  const FieldSample first = field_;
  bool balanced = free_.empty() || descend(unknowns, tolerance);
  if (!balanced && unknowns == Unknowns::currents &&
      (steady_drives_.transpose().lazyProduct(first.currents)).isZero(0)) {
    // Without a magnet, the force has no slope at zero current.
    field_ = first;
    field_.currents += steady_drives_.rowwise().sum();
    balanced = descend(unknowns, tolerance);
  }
  if (!balanced) {
    const VectorXd forces = solve_net_forces(field_);
    std::string left;
    for (int k = 0; k < forces.size(); ++k) {
      left += fmt::format("{}{:.4g} along '{}'", k == 0 ? "" : ", ", forces[k], simulation_.motions[free_[k]].name);
    }
    const bool by_currents = unknowns == Unknowns::currents;
    throw SolveFailure(
        fmt::format("no {} balance the forces, of which {} remains (N or N m); try --find {}, or start "
                    "elsewhere with --set",
                    by_currents ? "currents" : "positions", left, by_currents ? "positions" : "currents"));
  }
  check_stops();
  follow_formulas(field_, at_rest_);
  const Results& results = sampler_.solve_in_full(field_);
  if (!results.failure.empty()) throw SolveFailure(results.failure);
  warnings_ = results.warnings;
  for (int c = 0; c < field_.currents.size(); ++c) {
    if (simulation_.feeds[c].diode != Diode::none && field_.currents[c] <= 0) {
      throw SolveFailure(fmt::format("coil '{}' has {:.4g} A at rest, and its 'diode' is linear only while it conducts",
                                     simulation_.model->coils()[c].name(), field_.currents[c]));
    }
    const double negligible = 1e-2 * field_.currents.cwiseAbs().maxCoeff();
    if (simulation_.feeds[c].kind != Feed::Kind::bridge || field_.currents[c] >= -negligible) continue;
    warnings_.push_back(fmt::format("coil '{}' needs {:.4g} A here, and its half-bridge gives no negative current",
                                    simulation_.model->coils()[c].name(), field_.currents[c]));
  }
}

}  // namespace emnet
