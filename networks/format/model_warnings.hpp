#pragma once

#include "base/core/warnings.hpp"
#include "base/io/yaml_node.hpp"

namespace emnet {

/// Warns, once for each cause, of what is valid in a model but seldom meant: radians where degrees are due, and a
/// built-in material that is unlike its grade. `own_materials` hide the built-in ones of their names.
void add_model_warnings(const YamlNode& root, const std::vector<YamlNode::Member>& own_materials, Warnings& warnings);

}  // namespace emnet
