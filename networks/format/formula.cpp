#include "networks/format/formula.hpp"

#include <fmt/core.h>

namespace emnet {

Formula::Formula(const YamlNode& node, std::string_view text, std::string_view key, const Expression::Resolver& resolve)
    : node_(&node), key_(key) {
  if (node.kind != YamlNode::Kind::scalar) fail("must be a number or an expression");
  try {
    expression_ = Expression(text, resolve);
  } catch (const ValueError& error) {
    node.fail(error.what());
  }
}

std::string_view unit_of(Quantity quantity) {
  constexpr std::array<std::string_view, 8> units{"m", "deg", any_unit, "1", "A", "Wb", "H", "T"};
  return units[static_cast<size_t>(quantity)];
}

Measure Formula::settle_units(const UnitScope& scope, std::string_view unit) {
  Measure measure;
  try {
    measure = expression_.settle_units(scope);
  } catch (const ValueError& error) {
    fail(fmt::format("has units that do not agree: {}", error.what()));
  }
  if (!measure.is_checked()) return {};
  if (unit == any_unit || parse_unit(unit).dimension == measure.unit.dimension) return measure;
  const bool has_product = node_->text.find_first_of("*/") != std::string::npos;
  fail(fmt::format("must be {}, but is {}{}", parse_unit(unit).dimension.described(),
                   measure.unit.dimension.described(),
                   has_product ? "; in a product, a value without a unit is a plain number" : ""));
}

Dual Formula::evaluate(std::span<const Dual> parameters, std::span<const int> indices, Sign sign) const {
  const Dual result = expression_.evaluate(parameters, indices);
  if (!is_finite(result)) {
    fail(std::isfinite(result.value) ? "has no finite derivative here, so that the force is not defined"
                                     : "is not a finite number; look for a division by 0 or a root of a negative");
  }
  if (sign == Sign::positive && result.value <= 0) fail(fmt::format("must be positive, but is {:g}", result.value));
  if (sign == Sign::not_negative && result.value < 0)
    fail(fmt::format("must not be negative, but is {:g}", result.value));
  return result;
}

void Formula::fail(std::string_view cause) const { node_->fail(fmt::format("'{}' {}", key_, cause)); }

}  // namespace emnet
