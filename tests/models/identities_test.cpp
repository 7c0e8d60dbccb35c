// Holds every model in models/ to the identities that any right solution obeys.

#include <fmt/core.h>

#include <filesystem>
#include <set>

#include "studies/make_solver.hpp"
#include "support/calculus.hpp"
#include "support/checks.hpp"
#include "support/circuit_laws.hpp"
#include "support/project.hpp"
#include "support/solving.hpp"

namespace emnet::test {
namespace {

/// How closely a kind of model must keep the identities, as fractions.
struct Tolerances {
  double exact;        // between the results of one solve
  double repeated;     // between two solves of one point
  double differenced;  // against a finite difference
  double sor;
  double step;  // of a finite difference: in mm, in degrees, or as a share of the current
};

/// By the key that makes a model one of that kind.
const std::map<std::string, Tolerances> kinds{{"network", {1e-8, 1e-6, 1e-5, 1e-5, 1e-5}}};

struct Coordinate {
  std::string parameter, force;
  const Formula* formula;
  Quantity quantity;
};

/// A model at one point, where every parameter that sets a current or a position is pinned.
struct Case {
  SharedModel model;
  Tolerances tolerances;
  std::vector<Coordinate> coordinates;
  std::set<std::string> current_parameters;
  double current_scale = 1;  // A
  Values point;

  Values with(const std::string& parameter, double value) const {
    Values moved = point;
    moved[parameter] = value;
    return moved;
  }

  std::vector<Dual> parameters_at(const Values& settings) const {
    std::vector<Dual> values;
    model->parameters().evaluate(settings_for(*model, settings), {}, values);
    return values;
  }

  /// One millimetre or one degree, in the model's unit.
  double unit_of(const Coordinate& coordinate) const {
    return coordinate.quantity == Quantity::angle ? 1 : 1e-3 / model->to_si(Quantity::length);
  }
};

Case as_written(const SharedModel& model, const Tolerances& tolerances) {
  Case it{model, tolerances};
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

void for_each_case(const std::function<void(const Case&)>& check) {
  std::set<std::string> names;
  for (const auto& file : std::filesystem::directory_iterator(source_path("models"))) {
    if (file.path().extension() == ".yaml") names.insert(file.path().stem());
  }
  REQUIRE(!names.empty());
  for (const std::string& name : names) {
    const SharedModel model = shipped_model(name);
    for (const auto& [key, tolerances] : kinds) {
      if (model->root().find(key) == nullptr) continue;
      const Case written = as_written(model, tolerances);
      for (const bool is_displaced : {false, true}) {
        INFO(name, std::string(is_displaced ? ", displaced" : ", as written"));
        check(is_displaced ? displaced(written) : written);
      }
    }
  }
}

/// The derivative of every result along a parameter. Where two edges meet, the curvature jumps and a central difference
/// errs in proportion to its step, so two of them are extrapolated to a step of 0.
Values slopes_along(const Case& it, const std::string& parameter, double step) {
  Session session(it.model, {.tolerance = 1e-13});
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

TEST_CASE("flux is conserved at every node of a typed model, and every branch obeys its law") {
  for_each_case([](const Case& it) {
    if (it.model->root().find("network") == nullptr) return;
    NetworkSolver solver(it.model, {});
    REQUIRE(solver.solve(settings_for(*it.model, it.point)).convergence.converged);
    CHECK(flux_imbalance(solver) < it.tolerances.exact);
    CHECK(mmf_imbalance(solver) < it.tolerances.exact);
  });
}

TEST_CASE("both inductance matrices are symmetric, with a positive diagonal") {
  for_each_case([](const Case& it) {
    const Solution solution = solve(it.model, it.point);
    for (const std::string kind : {"incremental", "apparent"}) {
      for (const Coil& a : it.model->coils()) {
        CHECK(solution[inductance(kind, a, a)] > 0);
        for (const Coil& b : it.model->coils()) {
          const double scale = std::sqrt(solution[inductance(kind, a, a)] * solution[inductance(kind, b, b)]);
          CHECK(solution[inductance(kind, a, b)] ==
                Near{solution[inductance(kind, b, a)], 0, it.tolerances.exact * scale});
        }
      }
    }
  });
}

TEST_CASE("flux linkage is the magnets' share plus the apparent inductance times the currents") {
  for_each_case([](const Case& it) {
    const Solution solution = solve(it.model, it.point);
    for (const Coil& linked : it.model->coils()) {
      double sum = solution[of(linked, "magnet_flux_linkage")];
      for (const Coil& driven : it.model->coils()) {
        sum += solution[inductance("apparent", linked, driven)] * solution[of(driven, "current")];
      }
      CHECK(solution[of(linked, "flux_linkage")] ==
            Near{sum, 0, it.tolerances.exact * largest(solution, "flux_linkage")});
    }
  });
}

TEST_CASE("along a current, the co-energy's slope is the flux linkage, and that one's the incremental inductance") {
  for_each_case([](const Case& it) {
    const Solution solution = solve(it.model, it.point);
    const double tolerance = it.tolerances.differenced;
    for (const std::string& parameter : it.current_parameters) {
      CAPTURE(parameter);
      const Values slopes = slopes_along(it, parameter, it.tolerances.step * it.current_scale);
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
  });
}

TEST_CASE("force and torque are the co-energy's slopes at constant currents") {
  for_each_case([](const Case& it) {
    const Solution solution = solve(it.model, it.point);
    for (const Coordinate& coordinate : it.coordinates) {
      CAPTURE(coordinate.force);
      const double step = it.tolerances.step * it.unit_of(coordinate);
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
                                               it.tolerances.differenced,
                                               it.tolerances.differenced * std::abs(solution["coenergy"])});
    }
  });
}

TEST_CASE("a warm start gives what a cold one does") {
  for_each_case([](const Case& it) {
    Session session(it.model);
    REQUIRE(session.solve(displaced(displaced(it)).point).convergence.converged);
    Values reversed = it.point;
    for (const std::string& parameter : it.current_parameters) reversed[parameter] *= -3;
    REQUIRE(session.solve(reversed).convergence.converged);
    check_same(session.solve(it.point).values, solve(it.model, it.point).values, it.tolerances.repeated);
  });
}

TEST_CASE("a sweep on two threads gives what it does on one") {
  for_each_case([](const Case& it) {
    const std::string varied = it.point.empty() ? it.model->parameters().names().at(0) : it.point.rbegin()->first;
    const double start = it.parameters_at(it.point)[it.model->parameters().index_of(varied)].value;
    std::vector<std::string> vary{fmt::format("{0}={1}:0.002:{1} + 0.06", varied, start)};
    for (const auto& [parameter, value] : it.point) {
      if (parameter != varied) vary.push_back(fmt::format("{}={}", parameter, value));
    }
    const std::vector<Values> one = sweep_rows(it.model, vary, 1);
    const std::vector<Values> two = sweep_rows(it.model, vary, 2);
    REQUIRE(one.size() == 31);
    REQUIRE(two.size() == 31);
    for (size_t row = 0; row < one.size(); ++row) check_same(two[row], one[row], it.tolerances.repeated);
  });
}

TEST_CASE("over-relaxation with its stopping rule tightened gives what Newton does") {
  double worst = 0;
  for_each_case([&](const Case& it) {
    const Solution sor = solve(it.model, it.point, {.method = Method::sor, .tolerance = 1e-9});
    const Solution newton = solve(it.model, it.point);
    CAPTURE(sor.failure);
    check_same(sor.values, newton.values, it.tolerances.sor);
    worst = std::max(worst, worst_difference(sor.values, newton.values).size);
  });
  MESSAGE("worst difference between SOR and Newton: ", worst);
}

}  // namespace emnet::test
