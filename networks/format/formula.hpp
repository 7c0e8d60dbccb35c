#pragma once

#include <span>
#include <string_view>

#include "base/expression/expression.hpp"
#include "base/io/yaml.hpp"
#include "elements/lumped/element.hpp"

namespace emnet {

/// In place of a key's unit, where any will do.
inline constexpr std::string_view any_unit = "*";

std::string_view unit_of(Quantity quantity);

/// A number in a model file: its expression, and where it stands.
class Formula {
 public:
  /// The constant 0, which stands nowhere.
  Formula() = default;

  /// `text` is the node's, or a part of it. `key` names it in errors and must outlive the formula.
  Formula(const YamlNode& node, std::string_view text, std::string_view key, const Expression::Resolver& resolve);

  /// Converts its units, once and before it is evaluated. Throws a located InputError if it has a dimension other than
  /// that of `unit`, which is "1" for a plain number.
  Measure settle_units(const UnitScope& scope, std::string_view unit);

  /// Throws a located InputError unless the value is finite and of that sign.
  Dual evaluate(std::span<const Dual> parameters, std::span<const int> indices = {}, Sign sign = Sign::any) const;

  const Expression& expression() const { return expression_; }
  const std::vector<int>& parameters() const { return expression_.parameters(); }
  bool given() const { return node_ != nullptr; }

  /// Throws "'key' CAUSE" at the formula's place.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  const YamlNode* node_ = nullptr;
  std::string_view key_;
  Expression expression_;
};

}  // namespace emnet
