#include "models/identities.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "networks/factory/make_solver.hpp"
#include "support/calculus.hpp"
#include "support/checks.hpp"
#include "support/project.hpp"

namespace emnet::test {
namespace {

Case as_written(const SharedModel& model, const ModelKind& kind) {
  Case it{model, kind};
  const std::vector<Dual> values = it.parameters_at({});
  const auto pin = [&](int parameter) {
    return it.point.emplace(model->parameters().names()[parameter], values[parameter].value).first->first;
  };
  for (const Coil& coil : model->coils()) {
    for (const int parameter : coil.current.parameters()) it.current_parameters.insert(pin(parameter));
    it.current_scale = std::max(it.current_scale, std::abs(coil.current.evaluate(values).value));
  }
  for (const Body& body : model->bodies()) {
    for (size_t axis = 0; axis < 3; ++axis) {
      const Formula& formula = body.coordinates[axis];
      if (formula.parameters().size() != 1) continue;
      it.coordinates.push_back({pin(formula.parameters()[0]),
                                "bodies." + body.name() + std::array{".force_x", ".force_y", ".torque"}[axis], &formula,
                                axis == 2 ? Quantity::angle : Quantity::length});
    }
  }
  return it;
}

bool is_accepted(const Case& it, const Values& point) {
  return refusal([&] { make_solver(it.model)->prepare(settings_for(*it.model, point)); }) == "accepted";
}

/// A body that only rocks in its gap cannot turn as far as a rotor.
double turn_for(const Case& it, const std::string& parameter) {
  return is_accepted(it, it.with(parameter, it.point.at(parameter) + 3.3)) ? 3.3 : 0.33;
}

/// Off every symmetry, and with all coils driving the iron into saturation.
Case displaced(Case it) {
  double shift = 0.07;
  for (const Coordinate& coordinate : it.coordinates) {
    it.point[coordinate.parameter] += coordinate.quantity == Quantity::angle ? turn_for(it, coordinate.parameter)
                                                                             : (shift *= 0.8) * it.unit_of(coordinate);
  }
  double factor = 4.1;
  for (const std::string& parameter : it.current_parameters) {
    it.point[parameter] = factor * it.current_scale;
    factor *= -0.7;
  }
  return it;
}

/// The derivative of every result along a parameter. Where two edges meet, the curvature jumps and a central difference
/// errs in proportion to its step, so two of them are extrapolated to a step of 0.
Values slopes_along(const Case& it, const std::string& parameter, double step) {
  SolveOptions options = it.kind.options;
  options.tolerance = it.kind.finest_residual;
  Session session(it.model, options);
  Values slopes;
  for (const auto& [steps, weight] : {std::pair{1, 1.0}, {-1, -1.0}, {2, -0.25}, {-2, 0.25}}) {
    const Solution solution = session.solve(it.with(parameter, it.point.at(parameter) + steps * step));
    REQUIRE(solution.convergence.converged);
    for (const auto& [path, value] : solution.values) slopes[path] += weight * value / step;
  }
  return slopes;
}

std::string of(const Coil& coil, const std::string& result) { return "coils." + coil.name() + "." + result; }

std::string inductance(const std::string& kind, const Coil& linked, const Coil& driven) {
  return fmt::format("inductance.{}.{}.{}", kind, linked.name(), driven.name());
}

double largest(const Solution& solution, const std::string& ending) {
  double size = 0;
  for (const auto& [path, value] : solution.values) {
    if (path.ends_with(ending)) size = std::max(size, std::abs(value));
  }
  return size;
}

}  // namespace

void for_each_case(const ModelKind& kind, const std::function<void(const Case&)>& check) {
  std::set<std::string> names;
  for (const auto& file : std::filesystem::directory_iterator(source_path("models"))) {
    if (file.path().extension() == ".yaml") names.insert(file.path().stem());
  }
  REQUIRE(!names.empty());
  for (const std::string& name : names) {
    const SharedModel model = shipped_model(name);
    // A solid takes too long for these hundreds of solves, and has tests of its own.
    if (model->root().find(kind.key) == nullptr || model->is_solid()) continue;
    const Case written = as_written(model, kind);
    for (const bool is_displaced : {false, true}) {
      INFO(name, std::string(is_displaced ? ", displaced" : ", as written"));
      check(is_displaced ? displaced(written) : written);
    }
  }
}

void check_symmetric_inductances(const Case& it) {
  const Solution solution = solve(it.model, it.point, it.kind.options);
  for (const std::string kind : {"incremental", "apparent"}) {
    for (const Coil& a : it.model->coils()) {
      CHECK(solution[inductance(kind, a, a)] > 0);
      for (const Coil& b : it.model->coils()) {
        const double scale = std::sqrt(solution[inductance(kind, a, a)] * solution[inductance(kind, b, b)]);
        CHECK(solution[inductance(kind, a, b)] ==
              Near{solution[inductance(kind, b, a)], 0, it.kind.tolerances.exact * scale});
      }
    }
  }
}

void check_apparent_inductance(const Case& it) {
  const Solution solution = solve(it.model, it.point, it.kind.options);
  for (const Coil& linked : it.model->coils()) {
    double sum = solution[of(linked, "magnet_flux_linkage")];
    for (const Coil& driven : it.model->coils()) {
      sum += solution[inductance("apparent", linked, driven)] * solution[of(driven, "current")];
    }
    CHECK(solution[of(linked, "flux_linkage")] ==
          Near{sum, 0, it.kind.tolerances.exact * largest(solution, "flux_linkage")});
  }
}

void check_slopes_along_currents(const Case& it) {
  const Solution solution = solve(it.model, it.point, it.kind.options);
  for (const std::string& parameter : it.current_parameters) {
    CAPTURE(parameter);
    const Values slopes = slopes_along(it, parameter, it.kind.tolerances.step * it.current_scale);
    double amperes_per_unit = 1;  // more where the parameter is an electrical angle
    for (const Coil& coil : it.model->coils())
      amperes_per_unit = std::max(amperes_per_unit, std::abs(slopes.at(of(coil, "current"))));
    const double tolerance = it.kind.tolerances.differenced * amperes_per_unit;
    double coenergy_slope = 0;
    for (const Coil& linked : it.model->coils()) {
      coenergy_slope += solution[of(linked, "flux_linkage")] * slopes.at(of(linked, "current"));
      double linkage_slope = 0;
      for (const Coil& driven : it.model->coils()) {
        linkage_slope += solution[inductance("incremental", linked, driven)] * slopes.at(of(driven, "current"));
      }
      CHECK(slopes.at(of(linked, "flux_linkage")) ==
            Near{linkage_slope, 0, tolerance * solution[inductance("incremental", linked, linked)]});
    }
    CHECK(slopes.at("coenergy") == Near{coenergy_slope, 0, tolerance * largest(solution, "flux_linkage")});
  }
}

void check_slopes_along_motion(const Case& it) {
  const Solution solution = solve(it.model, it.point, it.kind.options);
  for (const Coordinate& coordinate : it.coordinates) {
    CAPTURE(coordinate.force);
    const double step = it.kind.tolerances.step * it.unit_of(coordinate);
    const Values slopes = slopes_along(it, coordinate.parameter, step);
    double slope = slopes.at("coenergy");
    for (const Coil& coil : it.model->coils())
      slope -= solution[of(coil, "flux_linkage")] * slopes.at(of(coil, "current"));
    const auto position = [&](double value) {
      return coordinate.formula->evaluate(it.parameters_at(it.with(coordinate.parameter, value))).value *
             it.model->to_si(coordinate.quantity);
    };
    // Where symmetry leaves no force, the scale is the co-energy for each metre or radian.
    CHECK(solution[coordinate.force] == Near{slope / derivative(position, it.point.at(coordinate.parameter), step),
                                             it.kind.tolerances.differenced,
                                             it.kind.tolerances.differenced * std::abs(solution["coenergy"])});
  }
}

void check_warm_start(const Case& it) {
  Session session(it.model, it.kind.options);
  REQUIRE(session.solve(displaced(displaced(it)).point).convergence.converged);
  Values reversed = it.point;
  for (const std::string& parameter : it.current_parameters) reversed[parameter] *= -3;
  REQUIRE(session.solve(reversed).convergence.converged);
  check_same(session.solve(it.point).values, solve(it.model, it.point, it.kind.options).values,
             it.kind.tolerances.repeated);
}

}  // namespace emnet::test
