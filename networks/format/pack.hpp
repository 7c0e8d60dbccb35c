#pragma once

#include <string>
#include <string_view>

#include "base/io/files.hpp"

namespace emnet {

/// A model's source and the files that it names.
struct PackedModel {
  SourceFile source;
  NamedFiles::Contents files;
};

/// Users store these bytes, so every version that has shipped must go on being read.
///
/// Version 1 is the line "emnet pack 1", and then fields, each its length in bytes on a line, the bytes and a line end.
/// They are the number of named files; the source's name and text; and each file's name in the model, own name and
/// text.
std::string pack(const PackedModel& model);

/// Throws an InputError for any other bytes.
PackedModel unpack(std::string_view bytes);

}  // namespace emnet
