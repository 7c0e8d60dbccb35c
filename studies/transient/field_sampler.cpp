#include "studies/transient/field_sampler.hpp"

#include <algorithm>
#include <numbers>

#include "base/core/constants.hpp"
#include "geometry/solid/vector3.hpp"
#include "networks/factory/make_solver.hpp"

namespace emnet {
namespace {

/// A morphing mesh's error changes with the position, and so is larger in a flux linkage's slope, which is a voltage,
/// than in the flux linkage.
constexpr double accuracy_for_morphing = 1.0 / 3;

/// All motions morph the mesh but a rotor's turning, for which it slides.
bool morphs_mesh(const Simulation& simulation) {
  const YamlNode* kind = simulation.model->root().at("geometry").find("kind");
  const bool is_rotary = kind != nullptr && kind->text == "rotary";
  return std::ranges::any_of(simulation.motions, [&](const Motion& motion) { return !(motion.turns && is_rotary); });
}

}  // namespace

FieldSampler::FieldSampler(const Simulation& simulation, SolveOptions options, Reach reach)
    : simulation_(simulation), model_(simulation.model->with_free_currents()) {
  const std::vector<std::string> needed{"coenergy", "coils.*.current", "coils.*.flux_linkage", "bodies",
                                        "inductance.incremental"};
  if (model_->is_drawn() && options.method == Method::newton && !options.tolerance) {
    // A voltage is the difference of two flux linkages over a step, which may be a microsecond long.
    options.tolerance = reach == Reach::whole_stroke ? 1e-8 : options.accuracy * 1e-3;
  }
  solver_tolerance_ = options.tolerance_or_default();
  adaptive_noise_ = model_->is_drawn() ? options.accuracy : solver_tolerance_;
  if (model_->is_drawn() && reach == Reach::whole_stroke && !simulation.feeds.empty() && morphs_mesh(simulation)) {
    options.accuracy *= accuracy_for_morphing;
  }
  if (!options.only.empty()) options.only.insert(options.only.end(), needed.begin(), needed.end());
  if (model_->is_drawn()) options.pre_refinement_points = likely_points(reach);
  full_ = make_solver(model_, options);
  if (model_->is_drawn()) return;
  options.only = needed;
  lean_ = make_solver(model_, options);
}

/// The start, and a few points at the golden section of the reach, which no period of the model falls in step with.
/// The currents to come are not known, and those that the model is written with stand in for them.
std::vector<std::vector<Setting>> FieldSampler::likely_points(Reach reach) {
  const int count = reach == Reach::whole_stroke ? 5 : 2;
  std::vector<std::vector<Setting>> points;
  FieldSample sample = initial_sample();
  for (int k = 0; k < count; ++k) {
    const double share = std::fmod(k * std::numbers::phi, 1);
    std::vector<Setting> positions;
    for (int m = 0; m < sample.positions.size(); ++m) {
      const Motion& motion = simulation_.motions[m];
      const double stop = motion.high - motion.start > motion.start - motion.low ? motion.high : motion.low;
      const double stroke = std::isfinite(stop) ? stop - motion.start : motion.turns ? 2 * pi : motion.length;
      sample.positions[m] = motion.start + share * (reach == Reach::whole_stroke ? stroke : 1e-2 * motion.length);
      positions.push_back({motion.parameter, sample.positions[m] / motion.unit});
    }
    if (reach == Reach::whole_stroke) {
      try {
        model_->parameters().evaluate(positions, {}, parameters_);
      } catch (const InputError&) {
        continue;  // the run may never get there
      }
      const size_t first_current = parameters_.size() - simulation_.feeds.size();
      for (int c = 0; c < sample.currents.size(); ++c) sample.currents[c] = parameters_[first_current + c].value;
    }
    set(sample);
    points.push_back(settings_);
  }
  return points;
}

FieldSample FieldSampler::initial_sample() const {
  const auto coils = std::ssize(simulation_.feeds);
  const auto motions = std::ssize(simulation_.motions);
  FieldSample sample{Eigen::VectorXd(coils), Eigen::VectorXd(motions), Eigen::VectorXd::Zero(coils),
                     Eigen::VectorXd::Zero(motions), Eigen::MatrixXd::Zero(coils, coils)};
  for (int c = 0; c < coils; ++c) sample.currents[c] = simulation_.initial_currents[c];
  for (int m = 0; m < motions; ++m) sample.positions[m] = simulation_.motions[m].start;
  return sample;
}

void FieldSampler::solve(FieldSample& sample) { solve_with(lean_ ? *lean_ : *full_, sample, false); }

const Results& FieldSampler::solve_in_full(FieldSample& sample) { return solve_with(*full_, sample, true); }

const Results& FieldSampler::adapt_mesh(FieldSample& sample) {
  set(sample);
  return read(full_->solve(settings_), sample);
}

void FieldSampler::set(const FieldSample& sample) {
  if (!sample.currents.allFinite() || !sample.positions.allFinite()) {
    throw SolveFailure("a current or a position exceeds the range of the arithmetic");
  }
  settings_ = simulation_.settings;
  for (int m = 0; m < sample.positions.size(); ++m) {
    const Motion& motion = simulation_.motions[m];
    // A body that leaves its stop may first stray past it by a rounding error, where it would overlap what it touches.
    const double within = std::clamp(sample.positions[m], motion.low, motion.high);
    const bool is_at_stop = std::abs(sample.positions[m] - within) <= 1e-10 * motion.length;
    settings_.push_back({motion.parameter, (is_at_stop ? within : sample.positions[m]) / motion.unit});
  }
  const auto first_current = static_cast<int>(simulation_.model->parameters().names().size());
  for (int c = 0; c < sample.currents.size(); ++c) settings_.push_back({first_current + c, sample.currents[c]});
}

const Results& FieldSampler::solve_with(ModelSolver& solver, FieldSample& sample, bool in_full) {
  set(sample);
  const Results* results = is_mesh_frozen_ ? solver.solve_on_same_mesh(settings_, in_full) : &solver.solve(settings_);
  if (results == nullptr) throw MeshOutgrown(sample, false);
  read(*results, sample);
  if (is_mesh_frozen_ && !accepts_coarse_mesh_ && !results->failure.empty()) throw MeshOutgrown(sample, true);
  return *results;
}

const Results& FieldSampler::read(const Results& results, FieldSample& sample) {
  if (!results.convergence.converged) throw SolveFailure(results.failure);
  const ResultLayout& layout = *results.layout;
  for (int c = 0; c < sample.currents.size(); ++c) {
    sample.linkages[c] = results.values[layout.flux_linkage(c)];
    for (int driven = 0; driven < sample.currents.size(); ++driven)
      sample.inductance(c, driven) = results.values[layout.incremental_inductance(c, driven)];
  }
  sample.energy = sample.currents.dot(sample.linkages) - results.values[layout.coenergy()];
  gather_forces(results, sample);
  return results;
}

/// The force along a motion is the work that the bodies' forces do for each unit of it.
void FieldSampler::gather_forces(const Results& results, FieldSample& sample) {
  constexpr size_t at_once = std::tuple_size_v<Dual::Slopes>;
  const std::vector<Motion>& motions = simulation_.motions;
  const size_t freedoms = model_->freedoms();
  for (size_t first = 0; first < motions.size(); first += at_once) {
    seeds_.assign(std::min(at_once, motions.size() - first), {});
    for (size_t k = 0; k < seeds_.size(); ++k) {
      seeds_[k].parameter = motions[first + k].parameter;
      seeds_[k].slopes[k] = 1 / motions[first + k].unit;
    }
    model_->parameters().evaluate(settings_, seeds_, parameters_);
    Dual work;
    for (size_t b = 0; b < model_->bodies().size(); ++b) {
      const auto coordinate = [&](size_t k) {
        return model_->bodies()[b].coordinates[k].evaluate(parameters_) *
               model_->to_si(Body::is_angle(k) ? Quantity::angle : Quantity::length);
      };
      std::array<double, 6> forces{};
      for (size_t k = 0; k < freedoms; ++k) forces[k] = results.values[results.layout->force(b, k)];
      if (freedoms > 3) {
        // A body turns about z, then about x, then about y, so that the later turns carry the earlier axes along.
        const Matrix3 about_y = Matrix3::rotation({0, coordinate(5).value, 0});
        const Vector3 torque{forces[4], forces[5], forces[2]};
        forces[2] = dot(torque, about_y.after(Matrix3::rotation({coordinate(4).value, 0, 0})).columns[2]);
        forces[4] = dot(torque, about_y.columns[0]);
      }
      for (const size_t k : {2, 0, 1, 3, 4, 5}) {
        if (k < freedoms) work += coordinate(k) * forces[k];
      }
    }
    for (size_t k = 0; k < seeds_.size(); ++k) sample.forces[static_cast<int>(first + k)] = work.slopes[k];
  }
}

void extrapolate(const FieldSample& solved, const FieldSlopes& slopes, FieldSample& near) {
  near.linkages = solved.linkages;
  near.forces = solved.forces;
  near.inductance = solved.inductance;
  near.energy = solved.energy;
  for (int c = 0; c < near.currents.size(); ++c) {
    const double rise = near.currents[c] - solved.currents[c];
    near.linkages += rise * solved.inductance.col(c);
    near.forces += rise * slopes.linkages.row(c).transpose();  // both are second derivatives of the co-energy
  }
  for (int m = 0; m < near.positions.size(); ++m) {
    const double shift = near.positions[m] - solved.positions[m];
    near.linkages += shift * slopes.linkages.col(m);
    near.forces += shift * slopes.forces.col(m);
    near.energy -= shift * solved.forces[m];
  }
  near.energy += solved.currents.dot(near.linkages - solved.linkages);
}

}  // namespace emnet
