#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "networks/format/formula.hpp"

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
  /// The dimensions that are taken for some of those that declare none, by their indices.
  using Assumed = std::map<int, Dimension>;

  Parameters() = default;
  Parameters(const std::vector<YamlNode::Member>& entries, double metres_per_unit, const Assumed& assumed);

  const std::vector<std::string>& names() const { return names_; }
  std::optional<int> find(std::string_view name) const;

  /// Throws a ValueError with the likely name.
  int index_of(std::string_view name) const;

  /// A formula over these parameters, for a key of that unit.
  Formula formula(const YamlNode& node, std::string_view key, std::string_view unit) const;
  const Formula& formula_of(int parameter) const { return formulas_[parameter]; }

  const Measure& measure(int parameter) const { return measures_[parameter]; }
  double metres_per_unit() const { return metres_per_unit_; }

  /// The variables past the parameters have the measures in `further`, which must outlive the scope.
  UnitScope scope(const std::vector<Measure>* further = nullptr) const;

  /// Adds a parameter that no formula here names, and returns its index.
  int add(const std::string& name, Formula formula);

  /// Whether the formula names that parameter, or one that depends on it.
  bool follows(const Formula& formula, int parameter) const;

  /// Where two settings or seeds name one parameter, the later wins.
  void evaluate(std::span<const Setting> settings, std::span<const Seed> seeds, std::vector<Dual>& values) const;

 private:
  Formula parse(const YamlNode& node, std::string_view key) const;
  void sort_by_dependence();

  std::vector<std::string> names_;
  std::map<std::string, int, std::less<>> indices_;
  std::vector<Formula> formulas_;
  std::vector<Measure> measures_;
  std::vector<int> order_;
  double metres_per_unit_ = 1;
};

}  // namespace emnet
