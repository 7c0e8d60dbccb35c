#include "studies/transient/linearize.hpp"

#include <fmt/core.h>

#include <Eigen/LU>

#include "studies/transient/equilibrium.hpp"
#include "studies/transient/poles.hpp"

namespace emnet {
namespace {

using Eigen::MatrixXd;

/// The states are the loops' flux linkages, the positions, the speeds and the capacitors' voltages. The inputs are the
/// sources, in the order of their coils, and the loads. Each matrix here has a column for every state and then for
/// every input.
class Linearizer {
 public:
  Linearizer(const Simulation& simulation, Statics& statics, LinearModel& model)
      : simulation_(simulation),
        statics_(statics),
        model_(model),
        field_(statics.field()),
        loops_(static_cast<int>(simulation.loops.size())),
        motions_(static_cast<int>(statics.free_motions().size())),
        states_(loops_ + 2 * motions_ + static_cast<int>(simulation.capacitors.size())),
        windings_(statics.drives().leftCols(loops_)),
        input_of_(simulation.feeds.size()) {}

  void build() {
    name_variables();
    const Statics::Slopes slopes = statics_.slopes();
    const MatrixXd currents = changes_of_currents(slopes);
    const auto inputs = std::ssize(model_.inputs);
    MatrixXd rates = MatrixXd::Zero(states_, states_ + inputs);
    add_circuits(currents, rates);
    add_motions(slopes, currents, rates);
    MatrixXd outputs = MatrixXd::Zero(std::ssize(model_.outputs), rates.cols());
    outputs.topRows(currents.rows()) = currents;
    outputs.block(currents.rows(), loops_, states_ - loops_, states_ - loops_).setIdentity();
    if (!rates.allFinite() || !outputs.allFinite()) throw SolveFailure("a slope exceeds the range of the arithmetic");

    model_.a = rates.leftCols(states_);
    model_.b = rates.rightCols(inputs);
    model_.c = outputs.leftCols(states_);
    model_.d = outputs.rightCols(inputs);
    model_.force_by_current = slopes.field.linkages.transpose();
    model_.force_by_position = slopes.field.forces;
    model_.poles = poles_of(model_.a);
  }

 private:
  double drop(int coil) const { return simulation_.feeds[coil].resistance * field_.currents[coil]; }

  /// At rest a coil's voltage is its resistance's. A star's point is at 0 V, and so is a delta's first terminal.
  std::vector<double> source_voltages() const {
    std::vector<double> voltages;
    voltages.reserve(input_of_.size());
    for (int c = 0; c < field_.currents.size(); ++c) voltages.push_back(drop(c));
    int first = Loop::none;
    for (const Loop& loop : simulation_.loops) {
      if (loop.return_terminal == loop.return_coil) continue;
      if (first == Loop::none) voltages[first = loop.coil] = 0;
      const double next = voltages[loop.coil] - drop(loop.coil);
      if (loop.return_terminal != first) {
        voltages[loop.return_terminal] = next;
        continue;
      }
      if (std::abs(next) > 1e-6 * std::abs(drop(loop.coil))) {
        throw SolveFailure("a current circulates in a delta, which no voltages at its terminals can keep up");
      }
      first = Loop::none;
    }
    return voltages;
  }

  void name_variables() {
    const std::vector<double> voltages = source_voltages();
    for (int c = 0; c < field_.currents.size(); ++c) {
      const std::string& name = model_.coils.emplace_back(simulation_.model->coils()[c].name());
      model_.outputs.push_back({fmt::format("coils.{}.current", name), field_.currents[c]});
      const Feed::Kind kind = simulation_.feeds[c].kind;
      if (kind == Feed::Kind::formula) continue;
      input_of_[c] = states_ + static_cast<int>(model_.inputs.size());
      const bool is_current = kind == Feed::Kind::current;
      model_.inputs.push_back({fmt::format("sources.{}.{}", name, is_current ? "current" : "voltage"),
                               is_current ? field_.currents[c] : voltages[c]});
    }
    for (int k = 0; k < loops_; ++k) {
      const Loop& loop = simulation_.loops[k];
      std::string name = fmt::format("coils.{}.flux_linkage", model_.coils[loop.coil]);
      if (loop.return_coil != Loop::none)
        name += fmt::format(" - coils.{}.flux_linkage", model_.coils[loop.return_coil]);
      model_.states.push_back({name, windings_.col(k).dot(field_.linkages)});
    }
    for (const int m : statics_.free_motions()) {
      const std::string& name = model_.motions.emplace_back(simulation_.motions[m].name);
      model_.states.push_back({fmt::format("motion.{}.position", name), field_.positions[m]});
      model_.inputs.push_back({fmt::format("motion.{}.load", name), statics_.load(m)});
    }
    for (const std::string& name : model_.motions) model_.states.push_back({fmt::format("motion.{}.speed", name), 0});
    for (const Capacitor& capacitor : simulation_.capacitors) {
      model_.states.push_back({fmt::format("sources.{}.capacitor.voltage", model_.coils[capacitor.coil]), 0});
    }
    model_.outputs.insert(model_.outputs.end(), model_.states.begin() + loops_, model_.states.end());
  }

  /// The imposed currents are given, and those of the loops make up the rest of the loops' flux linkages.
  MatrixXd changes_of_currents(const Statics::Slopes& slopes) const {
    MatrixXd currents = MatrixXd::Zero(field_.currents.size(), states_ + std::ssize(model_.inputs));
    currents.middleCols(loops_, motions_) = slopes.currents;
    for (int c = 0; c < currents.rows(); ++c) {
      if (simulation_.feeds[c].kind == Feed::Kind::current) currents(c, input_of_[c]) = 1;
    }
    if (loops_ == 0) return currents;
    MatrixXd linkages = field_.inductance.lazyProduct(currents);
    linkages.middleCols(loops_, motions_) += slopes.field.linkages;
    MatrixXd rest = -windings_.transpose().lazyProduct(linkages);
    rest.leftCols(loops_).setIdentity();
    const MatrixXd per_loop = field_.inductance.lazyProduct(windings_);
    Eigen::FullPivLU<MatrixXd> inductance(windings_.transpose().lazyProduct(per_loop).eval());
    if (!inductance.setThreshold(1e-10).isInvertible()) {
      throw SolveFailure("the flux linkages do not fix the currents; give the coils some leakage, or current sources");
    }
    return currents + windings_.lazyProduct(inductance.solve(rest).eval());
  }

  void add_circuits(const MatrixXd& currents, MatrixXd& rates) const {
    for (int k = 0; k < loops_; ++k) {
      for (int c = 0; c < currents.rows(); ++c) {
        rates.row(k) -= windings_(c, k) * simulation_.feeds[c].resistance * currents.row(c);
      }
      const Loop& loop = simulation_.loops[k];
      rates(k, input_of_[loop.coil]) += 1;
      if (loop.return_terminal != Loop::none) rates(k, input_of_[loop.return_terminal]) -= 1;
    }
    int state = loops_ + 2 * motions_;
    for (const Capacitor& capacitor : simulation_.capacitors) {
      rates.col(state).head(loops_) = windings_.row(capacitor.coil).transpose();
      rates.row(state++) = -currents.row(capacitor.coil) / capacitor.capacitance;
    }
  }

  void add_motions(const Statics::Slopes& slopes, const MatrixXd& currents, MatrixXd& rates) const {
    const MatrixXd by_current = slopes.field.linkages.transpose() + slopes.forces_by_current;
    MatrixXd forces = by_current.lazyProduct(currents);
    forces.middleCols(loops_, motions_) += slopes.field.forces + slopes.forces_by_position;
    forces.middleCols(loops_ + motions_, motions_) += slopes.forces_by_speed;
    forces.rightCols(motions_).diagonal().array() -= 1;
    for (int k = 0; k < motions_; ++k) {
      rates(loops_ + k, loops_ + motions_ + k) = 1;
      rates.row(loops_ + motions_ + k) = forces.row(k) / simulation_.motions[statics_.free_motions()[k]].mass;
    }
  }

  const Simulation& simulation_;
  Statics& statics_;
  LinearModel& model_;
  const FieldSample& field_;
  int loops_, motions_, states_;
  MatrixXd windings_;          // the coils' currents for each ampere of a loop
  std::vector<int> input_of_;  // each coil's source's column
};

}  // namespace

LinearModel linearize(const Simulation& simulation, const SolveOptions& options, Unknowns unknowns) {
  if (!simulation.diode_bridges.empty()) {
    throw InputError(simulation.diode_bridges.front().where,
                     "a 'diode_bridge' has no linear model, since its diodes block at rest; use 'simulate'");
  }
  LinearModel model;
  try {
    Statics statics(simulation, options);
    statics.find_equilibrium(unknowns);
    model.warnings = statics.warnings();
    Linearizer(simulation, statics, model).build();
  } catch (const SolveFailure& failure) {
    model.failure = failure.what();
  }
  return model;
}

}  // namespace emnet
