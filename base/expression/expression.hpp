#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "base/core/dual.hpp"
#include "base/expression/units.hpp"

namespace emnet {

/// What is known of a value's unit.
struct Measure {
  enum class Basis {
    plain,    // it has none: a factor in a product, and of the other's unit in a sum
    implied,  // as time's is; it counts only beside a declared one, so that formulas without units stay as they are
    assumed,  // given to a plain parameter from outside; it is checked, but any product drops it
    declared
  };

  Basis basis = Basis::plain;
  Unit unit;

  static Measure implied(std::string_view unit) { return {Basis::implied, parse_unit(unit)}; }
  bool is_checked() const { return basis == Basis::assumed || basis == Basis::declared; }
};

/// What an expression's units need to know of its model.
struct UnitScope {
  double metres_per_unit = 1;
  std::function<Measure(int variable)> measure_of;
};

/// A formula over numbered variables, compiled for a small stack machine that carries exact derivatives.
class Expression {
 public:
  /// Gives a variable's number, or throws a ValueError.
  using Resolver = std::function<int(std::string_view name)>;

  /// What an operation does to dimensions.
  enum class Rule { same, product, quotient, power, root, of_number, of_angle, of_ratio };

  explicit Expression(double constant = 0);

  /// Throws a ValueError that says what is wrong with the text.
  Expression(std::string_view text, const Resolver& resolve);

  /// Checks the dimensions, and converts each value with a unit to `Dimension::plain_size`. This must come before
  /// `evaluate`, and once. Throws a ValueError.
  Measure settle_units(const UnitScope& scope);

  /// Variables from 0 up are `parameters`; -1, -2... are `indices`. The value may be NaN or infinite.
  Dual evaluate(std::span<const Dual> parameters, std::span<const int> indices = {}) const;

  /// The parameters that it names, once each.
  const std::vector<int>& parameters() const { return parameters_; }
  bool is_single_parameter() const { return code_.size() == 1 && parameters_.size() == 1; }

  /// Before they are settled.
  bool has_units() const { return !units_.empty(); }

  /// Whether pi is a factor within a sine, cosine or tangent, and nothing there turns radians into degrees.
  bool seems_in_radians() const { return seems_in_radians_; }

  /// Whether `name` can be a variable's: a letter of any script or `_`, then those or digits, and not `pi`.
  static bool is_variable_name(std::string_view name);

 private:
  friend class ExpressionParser;
  friend class UnitSettler;

  struct Instruction {
    enum class Kind { constant, variable, unary, binary, unit };
    Kind kind;
    int variable = 0;  // or the index of a unit
    double constant = 0;
    Dual (*unary)(const Dual&) = nullptr;
    Dual (*binary)(const Dual&, const Dual&) = nullptr;
    Rule rule = Rule::same;
  };

  std::vector<Instruction> code_;
  std::vector<Unit> units_;  // until they are settled
  std::vector<int> parameters_;
  size_t stack_size_ = 1;
  bool seems_in_radians_ = false;
};

}  // namespace emnet
