#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/formula.hpp"

namespace emnet {

/// A value that replaces a parameter's formula.
struct Setting {
  int parameter;
  double value;
};

/// Gives a parameter these derivatives, whatever its formula says.
struct Seed {
  int parameter;
  Dual::Slopes slopes;
};

/// A model's parameters, which may name each other in any order but not in a circle.
class Parameters {
 public:
  /// `section` may be null, for none.
  explicit Parameters(const YamlNode* section = nullptr);

  const std::vector<std::string>& names() const { return names_; }
  std::optional<int> find(std::string_view name) const;

  /// Throws a ValueError with the likely name.
  int index_of(std::string_view name) const;

  /// A formula over these parameters.
  Formula formula(const YamlNode& node, std::string_view key) const;

  /// Adds a parameter that no formula here names, and returns its index.
  int add(const std::string& name, Formula formula);

  /// Whether the formula names that parameter, or one that depends on it.
  bool follows(const Formula& formula, int parameter) const;

  /// Where two settings or seeds name one parameter, the later wins.
  void evaluate(std::span<const Setting> settings, std::span<const Seed> seeds, std::vector<Dual>& values) const;

 private:
  void sort_by_dependence();

  std::vector<std::string> names_;
  std::map<std::string, int, std::less<>> indices_;
  std::vector<Formula> formulas_;
  std::vector<int> order_;
};

}  // namespace emnet
