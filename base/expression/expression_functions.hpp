#pragma once

#include "base/expression/expression.hpp"

namespace emnet {

struct ExpressionFunction {
  std::string_view name;
  Expression::Rule rule;
  Dual (*unary)(const Dual&) = nullptr;
  Dual (*binary)(const Dual&, const Dual&) = nullptr;
  bool takes_more = false;
};

/// Their angles are in degrees.
std::span<const ExpressionFunction> expression_functions();

Dual power(const Dual& base, const Dual& exponent);

}  // namespace emnet
