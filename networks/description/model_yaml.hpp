#pragma once

#include <string>
#include <string_view>

#include "networks/description/model.hpp"

namespace emnet::description {

/// Reads a model, or a file that models include, and notes each value's origin. Aliases and merges are written out, and
/// comments are left behind. Throws a located InputError for what a description cannot hold, such as an unknown key or
/// a list in place of a number.
Model read_model(SourceFile source);

/// The text of a model file, under the comment `heading`. Throws as `write_yaml` does.
std::string write_model(const Model& model, std::string_view heading = {});

YamlValue as_yaml(const Model& model);

/// Whether both say the same, wherever their values came from.
inline bool operator==(const Model& a, const Model& b) { return as_yaml(a) == as_yaml(b); }

/// Refuses a root of another version of the format, or with a key that no model has.
void check_top_level(const YamlNode& root);

}  // namespace emnet::description
