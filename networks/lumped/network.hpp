#pragma once

#include <memory>
#include <string>
#include <vector>

#include "elements/lumped/element.hpp"
#include "networks/format/entry_walk.hpp"
#include "networks/format/model.hpp"

namespace emnet {

/// A model's `network` with its repeats written out. It is constant, and holds for all values of the parameters that
/// leave its counts and names as they are.
struct Network {
  struct InputSource {
    const Formula* formula;
    double to_si;
    Sign sign;
  };

  struct Link {
    int coil;
    Input turns;
  };

  struct Instance {
    std::unique_ptr<Element> element;
    const YamlNode* entry = nullptr;
    std::string name;          // empty if it has none
    std::vector<int> indices;  // of the repeats around it
    std::vector<InputSource> inputs;
    std::vector<Link> links;
    std::vector<int> parameters;  // all that it follows
    int material = 0;
  };

  /// Throws an InputError for whatever is wrong.
  Network(const Model& model, std::span<const Dual> parameters);

  EntryWalk walk;
  UsedMaterials materials;
  std::vector<Instance> instances;
  std::vector<std::string> node_names;
  Warnings warnings;
};

}  // namespace emnet
