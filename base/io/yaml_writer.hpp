#pragma once

#include <string>

#include "base/io/yaml_value.hpp"

namespace emnet {

/// YAML as a person would lay it out, from which YamlDocument reads the same texts again. Other readers of YAML take
/// each text for itself too, or for the number that it plainly is.
///
/// Throws an InputError for what YAML cannot hold: text that is not UTF-8, a key that appears twice, and the key `<<`.
std::string write_yaml(const YamlValue& root);

}  // namespace emnet
