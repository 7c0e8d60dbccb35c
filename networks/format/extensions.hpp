#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "elements/lumped/element.hpp"
#include "materials/laws/sampled_law.hpp"

namespace emnet {

struct CustomKey {
  std::string name;
  Quantity quantity;
  Sign sign = Sign::any;
  std::optional<double> fallback;  // in SI units; without one, the key is required
};

struct CustomElement {
  std::string name;
  std::function<std::unique_ptr<Element>(Entry&)> make;
};

struct CustomLaw {
  std::string name;
  std::vector<CustomKey> keys;
  LawForm form;

  /// The law for these values of the keys. It may throw a ValueError.
  std::function<std::function<double(double)>(const std::vector<double>& inputs)> with;
};

/// What an embedding program adds to the format.
struct Extensions {
  std::vector<CustomElement> elements;
  std::vector<CustomLaw> laws;
};

}  // namespace emnet
