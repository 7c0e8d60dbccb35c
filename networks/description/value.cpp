#include "networks/description/value.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/core/text.hpp"

namespace emnet::description {

Value::Value(double number) : text_(fmt::format("{}", number)) {
  if (!std::isfinite(number)) throw ValueError(fmt::format("a model's numbers must be finite, and {} is not", number));
}

Value Value::from(Origin origin) const {
  Value copy = *this;
  copy.origin_ = std::move(origin);
  return copy;
}

std::optional<double> Value::number() const { return parse_number(text()); }

}  // namespace emnet::description
