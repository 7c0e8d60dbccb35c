#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "base/dual.hpp"

namespace emnet {

/// A formula over numbered variables, compiled for a small stack machine that carries exact derivatives.
class Expression {
 public:
  /// Gives a variable's number, or throws a ValueError.
  using Resolver = std::function<int(std::string_view name)>;

  explicit Expression(double constant = 0);

  /// Throws a ValueError that says what is wrong with the text.
  Expression(std::string_view text, const Resolver& resolve);

  /// Variables from 0 up are `parameters`; -1, -2... are `indices`. The value may be NaN or infinite.
  Dual evaluate(std::span<const Dual> parameters, std::span<const int> indices = {}) const;

  /// The parameters that it names, once each.
  const std::vector<int>& parameters() const { return parameters_; }
  bool is_single_parameter() const { return code_.size() == 1 && parameters_.size() == 1; }

  /// Whether `name` can be a variable's: a letter of any script or `_`, then those or digits, and not `pi`.
  static bool is_variable_name(std::string_view name);

 private:
  friend class ExpressionParser;

  struct Instruction {
    enum class Kind { constant, variable, unary, binary };
    Kind kind;
    int variable = 0;
    double constant = 0;
    Dual (*unary)(const Dual&) = nullptr;
    Dual (*binary)(const Dual&, const Dual&) = nullptr;
  };

  std::vector<Instruction> code_;
  std::vector<int> parameters_;
  size_t stack_size_ = 1;
};

}  // namespace emnet
