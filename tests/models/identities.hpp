#pragma once

// The identities that any right solution obeys, for every model in models/.

#include <functional>
#include <set>

#include "support/solving.hpp"

namespace emnet::test {

/// How closely a kind of model must keep the identities, as fractions.
struct Tolerances {
  double exact;        // between the results of one solve
  double repeated;     // between two solves of one point
  double differenced;  // against a finite difference
  double sor;
  double step;  // of a finite difference: in mm, in degrees, or as a share of the current
};

struct ModelKind {
  std::string key;  // that makes a model one of this kind
  Tolerances tolerances;
  SolveOptions options;
  double finest_residual;
};

struct Coordinate {
  std::string parameter, force;
  const Formula* formula;
  Quantity quantity;
};

/// A model at one point, where every parameter that sets a current or a position is pinned.
struct Case {
  SharedModel model;
  ModelKind kind;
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

/// Each model of the kind, as it is written and displaced.
void for_each_case(const ModelKind& kind, const std::function<void(const Case&)>& check);

void check_symmetric_inductances(const Case& it);
void check_apparent_inductance(const Case& it);
void check_slopes_along_currents(const Case& it);
void check_slopes_along_motion(const Case& it);
void check_warm_start(const Case& it);

}  // namespace emnet::test
