#include <fmt/core.h>

#include <stdexcept>

#include "benchmarks.hpp"
#include "formats/spice/spice.hpp"
#include "ngspice.hpp"
#include "shipped_model.hpp"
#include "studies/sweep/points.hpp"
#include "timing.hpp"

namespace emnet::benchmarks {
namespace {

constexpr int rounds = 3;

/// A sequence of points, and Newton's solution at each.
class Path {
 public:
  Path(std::shared_ptr<const Model> model, const std::vector<std::string>& ranges) : model_(std::move(model)) {
    Points points(model_->parameters());
    for (const std::string& range : ranges) points.vary(range);
    settings_.resize(points.size());
    NetworkSolver solver(model_, map_options());
    for (size_t point = 0; point < points.size(); ++point) {
      points.settings_at(point, settings_[point]);
      solver.solve(settings_[point]);
      fluxes_.push_back(wound_fluxes(solver));
    }
  }

  const std::shared_ptr<const Model>& model() const { return model_; }
  size_t size() const { return settings_.size(); }
  const std::vector<Setting>& settings(size_t point) const { return settings_[point]; }

  static std::vector<double> wound_fluxes(const NetworkSolver& solver) {
    std::vector<double> fluxes;
    for (const Winding& winding : solver.placed().circuit().windings) {
      fluxes.push_back(solver.state().flux()[winding.branch]);
    }
    return fluxes;
  }

  /// Throws unless the wound branches' fluxes are Newton's, to `tolerance` of the largest.
  void check(std::string_view solver, size_t point, const std::vector<double>& fluxes, double tolerance) const {
    double largest = 0;
    for (const double flux : fluxes_[point]) largest = std::max(largest, std::abs(flux));
    for (size_t k = 0; k < fluxes_[point].size(); ++k) {
      if (std::abs(fluxes[k] - fluxes_[point][k]) <= tolerance * largest) continue;
      throw std::runtime_error(
          fmt::format("at point {}, {} gives {} Wb and Newton {} Wb", point, solver, fluxes[k], fluxes_[point][k]));
    }
  }

 private:
  std::shared_ptr<const Model> model_;
  std::vector<std::vector<Setting>> settings_;
  std::vector<std::vector<double>> fluxes_;
};

/// Seconds a point. The first pass checks the results and makes the solver warm.
double time_emnet(const Path& path, Method method) {
  NetworkSolver solver(path.model(), map_options(method));
  for (size_t point = 0; point < path.size(); ++point) {
    const Results& results = solver.solve(path.settings(point));
    if (!results.failure.empty()) throw std::runtime_error(results.failure);
    path.check("emnet", point, Path::wound_fluxes(solver), method == Method::sor ? 1e-2 : 1e-6);
  }
  BestTime best;
  for (int round = 0; round < rounds; ++round) {
    best.add(seconds_of([&] {
      for (size_t point = 0; point < path.size(); ++point) solver.solve(path.settings(point));
    }));
  }
  return best.seconds / static_cast<double>(path.size());
}

/// Keeps ngspice's circuit at a point of a path.
class SpiceFollower {
 public:
  explicit SpiceFollower(const Path& path) : path_(path), solver_(path.model(), map_options()) {}

  /// Returns the `alter` commands that are left to run. Where other teeth come to face each other, it loads a new
  /// netlist, so that ngspice carries no idle resistors.
  std::vector<std::string> move_to(size_t point) {
    solver_.prepare(path_.settings(point));
    const std::vector<Branch>& branches = solver_.placed().circuit().branches;
    const auto same_link = [](const Branch& a, const Branch& b) {
      return a.from == b.from && a.to == b.to && (a.permeance.value > 0) == (b.permeance.value > 0);
    };
    std::vector<std::string> commands;
    if (std::ranges::equal(branches, branches_, same_link)) {
      commands = alterations();
    } else {
      load();
    }
    branches_ = branches;
    currents_ = solver_.currents();
    return commands;
  }

  /// Checks row `row` of the last analysis against a point of the path.
  void check(size_t point, size_t row) const {
    std::vector<double> fluxes;
    for (const Winding& winding : solver_.placed().circuit().windings) {
      const std::span<const double> column = ngspice::result(sensor(winding));
      if (row >= column.size()) throw std::runtime_error("ngspice has stopped short");
      fluxes.push_back(column[row] / spice_amperes_per_weber);
    }
    path_.check("ngspice", point, fluxes, 1e-3);
  }

 private:
  static std::string sensor(const Winding& winding) { return fmt::format("v{}#branch", winding.branch); }

  /// ngspice gets its default tolerance, looser than the export's, and stores only what flux linkage needs.
  void load() const {
    ngspice::load(spice_netlist(*path_.model(), solver_));
    ngspice::run("option reltol=1e-3");
    for (const Winding& winding : solver_.placed().circuit().windings) ngspice::run("save " + sensor(winding));
  }

  std::vector<std::string> alterations() const {
    std::vector<std::string> commands;
    for (size_t b = 0; b < branches_.size(); ++b) {
      const Branch& branch = solver_.placed().circuit().branches[b];
      if (branch.permeance.value == branches_[b].permeance.value) continue;
      commands.push_back(fmt::format("alter r{} = {:.9g}", b, spice_resistance(branch)));
    }
    for (size_t c = 0; c < currents_.size(); ++c) {
      const double current = solver_.currents()[c];
      if (current != currents_[c]) commands.push_back(fmt::format("alter vcoil{} = {}", c, current));
    }
    return commands;
  }

  const Path& path_;
  NetworkSolver solver_;
  std::vector<Branch> branches_;
  std::vector<double> currents_;
};

/// Seconds a point.
struct SpiceTimes {
  double alter = 0, op = 0;
};

SpiceTimes time_operating_points(const Path& path) {
  SpiceFollower spice(path);
  SpiceTimes times;
  const auto count = static_cast<double>(path.size());
  for (size_t point = 0; point < path.size(); ++point) {
    const std::vector<std::string> commands = spice.move_to(point);
    BestTime alter;
    BestTime op;
    for (int round = 0; round < rounds; ++round) {
      alter.add(seconds_of([&] { std::ranges::for_each(commands, ngspice::run); }));
      op.add(seconds_of([] { ngspice::run("op"); }));
      spice.check(point, 0);
      ngspice::run("destroy all");  // old results slow ngspice down
    }
    times.alter += alter.seconds / count;
    times.op += op.seconds / count;
  }
  return times;
}

/// Seconds a point of ngspice's own sweep, `command`, which must follow the path.
double time_dc_sweep(const Path& path, const std::string& command) {
  SpiceFollower spice(path);
  spice.move_to(0);
  BestTime best;
  for (int round = 0; round < rounds; ++round) {
    best.add(seconds_of([&] { ngspice::run(command); }));
    for (size_t point = 0; point < path.size(); ++point) spice.check(point, point);
    ngspice::run("destroy all");
  }
  return best.seconds / static_cast<double>(path.size());
}

void compare_along(Report& report, const std::string& heading, const Path& path) {
  const double newton = time_emnet(path, Method::newton);
  const SpiceTimes spice = time_operating_points(path);
  report.heading(heading);
  report.add_ratio("ngspice's `alter` and `op` / Newton", spice.alter + spice.op, newton, at_least(20));
  report.add_ratio("ngspice's `op` alone / Newton", spice.op, newton);
  report.add_ratio("SOR / Newton", time_emnet(path, Method::sor), newton);
}

}  // namespace

void time_points(Report& report) {
  const std::shared_ptr<const Model> model = shipped_model("bsrm-paper");
  compare_along(report, "A point of the map", Path(model, {"theta=0:0.25:22.5", "ia=1:1:10"}));
  compare_along(report, "A new position at each point", Path(model, {"ia=2,8", "theta=0:0.25:22.5"}));

  const Path ramp(model, {"theta=3", "ia=0:0.01:10"});
  report.heading("A ramp of current at one position");
  report.add_ratio("ngspice's `dc` / Newton", time_dc_sweep(ramp, "dc vcoil0 0 10 0.01"),
                   time_emnet(ramp, Method::newton));
}

}  // namespace emnet::benchmarks
