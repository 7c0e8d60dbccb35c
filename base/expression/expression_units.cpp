#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/core/error.hpp"
#include "base/expression/expression.hpp"

namespace emnet {

/// Runs an expression's code on measures in place of values, and writes it out again with the factors that they need.
class UnitSettler {
 public:
  UnitSettler(Expression& target, const UnitScope& scope) : target_(target), scope_(scope) {}

  Measure run() {
    for (const Instruction& step : std::exchange(target_.code_, {})) {
      if (step.kind == Instruction::Kind::unit) {
        give_unit(target_.units_[step.variable]);
      } else if (step.kind == Instruction::Kind::unary) {
        unary(step);
      } else if (step.kind == Instruction::Kind::binary) {
        binary(step);
      } else {
        target_.code_.push_back(step);
        const bool is_constant = step.kind == Instruction::Kind::constant;
        stack_.push_back({is_constant || step.variable < 0 ? Measure() : scope_.measure_of(step.variable),
                          is_constant ? std::optional(step.constant) : std::nullopt});
      }
    }
    target_.units_ = {};
    ++target_.stack_size_;  // for a factor
    return stack_[0].measure;
  }

 private:
  using Instruction = Expression::Instruction;
  using Rule = Expression::Rule;
  using Basis = Measure::Basis;

  struct Operand {
    Measure measure;
    std::optional<double> constant;  // where it is known, as a power must be
  };

  static bool is_declared(const Measure& measure) { return measure.basis == Basis::declared; }
  static Measure as_factor(const Measure& measure) { return measure.basis == Basis::assumed ? Measure() : measure; }

  /// Multiplies the value on top.
  void scale(double factor) {
    if (factor == 1) return;
    target_.code_.push_back({Instruction::Kind::constant, 0, factor});
    target_.code_.push_back(
        {Instruction::Kind::binary, 0, 0, nullptr, [](const Dual& a, const Dual& b) { return a * b; }});
  }

  /// Makes the value on top one of this unit, and brings it to its plain size if that unit is declared.
  void become(Basis basis, const Unit& unit) {
    constexpr int highest_power = 100;
    if (std::ranges::any_of(unit.dimension.powers, [](int power) { return std::abs(power) > highest_power; })) {
      throw ValueError("its unit has too high a power");
    }
    Measure& measure = stack_.back().measure;
    measure = {basis, unit};
    if (basis != Basis::declared) return;
    measure.unit.size = unit.dimension.plain_size(scope_.metres_per_unit);
    scale(conversion_factor(unit.size, measure.unit.size));
    if (unit.dimension.is_none()) measure = {};
  }

  void give_unit(const Unit& unit) {
    if (is_declared(stack_.back().measure)) throw ValueError("a unit follows a value that has one");
    stack_.back().constant.reset();
    become(Basis::declared, unit);
  }

  void raise(const Measure& base, std::optional<double> exponent) {
    Unit unit{{}, std::pow(base.unit.size, exponent.value_or(1))};
    bool is_whole = exponent && std::abs(*exponent) <= 10;
    for (size_t k = 0; is_whole && k < unit.dimension.powers.size(); ++k) {
      const double power = *exponent * base.unit.dimension.powers[k];
      is_whole = std::abs(power - std::round(power)) < 1e-9;
      unit.dimension.powers[k] = static_cast<int>(std::lround(power));
    }
    if (!is_whole && is_declared(base)) {
      throw ValueError(
          fmt::format("a value that is {} cannot have this power or root", base.unit.dimension.described()));
    }
    is_whole ? become(base.basis, unit) : become(Basis::plain, {});
  }

  void unary(const Instruction& step) {
    target_.code_.push_back(step);
    Operand& operand = stack_.back();
    if (operand.constant) operand.constant = step.unary(*operand.constant).value;
    if (step.rule == Rule::same) return;
    if (step.rule == Rule::root) return raise(as_factor(operand.measure), 0.5);
    const Dimension wanted = step.rule == Rule::of_angle ? parse_unit("rad").dimension : Dimension();
    if (is_declared(operand.measure) && operand.measure.unit.dimension != wanted) {
      throw ValueError(fmt::format("a function that takes {} is given a value that is {}", wanted.described(),
                                   operand.measure.unit.dimension.described()));
    }
    operand.measure = {};
  }

  /// The measure of a sum or a choice, for which the right side is brought to the size of the left.
  Measure common_measure(const Measure& left, const Measure& right) {
    const bool alike = left.unit.dimension == right.unit.dimension;
    if (left.is_checked() && right.is_checked() && !alike) {
      throw ValueError(fmt::format("it joins a value that is {} to one that is {}", left.unit.dimension.described(),
                                   right.unit.dimension.described()));
    }
    const Basis basis = std::max(left.basis, right.basis);
    if (!alike || basis != Basis::declared) return left.basis == basis ? left : right;
    scale(conversion_factor(right.unit.size, left.unit.size));
    return {basis, left.unit};
  }

  void binary(const Instruction& step) {
    const Operand right = stack_.back();
    stack_.pop_back();
    const Operand left = stack_.back();
    stack_.back().constant.reset();
    if (left.constant && right.constant) stack_.back().constant = step.binary(*left.constant, *right.constant).value;
    if (step.rule == Rule::same || step.rule == Rule::of_ratio) {
      const Measure common = common_measure(left.measure, right.measure);
      target_.code_.push_back(step);
      return step.rule == Rule::same ? become(common.basis, common.unit) : become(Basis::plain, {});
    }
    target_.code_.push_back(step);
    const Measure a = as_factor(left.measure);
    const Measure b = as_factor(right.measure);
    if (step.rule == Rule::power) {
      if (is_declared(b)) throw ValueError(fmt::format("its exponent is {}", b.unit.dimension.described()));
      return raise(a, right.constant);
    }
    const int sign = step.rule == Rule::product ? 1 : -1;
    become(std::max(a.basis, b.basis),
           {a.unit.dimension.times(b.unit.dimension, sign), a.unit.size * std::pow(b.unit.size, sign)});
  }

  Expression& target_;
  const UnitScope& scope_;
  std::vector<Operand> stack_;
};

Measure Expression::settle_units(const UnitScope& scope) {
  const auto is_checked = [&](int variable) { return scope.measure_of(variable).is_checked(); };
  if (units_.empty() && std::ranges::none_of(parameters_, is_checked)) return {};
  return UnitSettler(*this, scope).run();
}

}  // namespace emnet
