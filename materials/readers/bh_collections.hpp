#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/io/sheet.hpp"

namespace emnet {

/// One of the things in a file that may be a curve: a sheet, or a block of a library.
struct BhCandidate {
  std::string name;
  Sheet sheet;
  std::string other_name;  // Motor-CAD names the part and its material
  std::optional<double> stacking_factor;
  bool is_magnet = false;  // where the format says so
  double coercivity = 0;   // A/m, that the format has added to a magnet's H
  std::string unfit;       // why it is no curve; empty if it may be one
};

/// The blocks of FEMM's matlib.dat or of a .fem file, the parts of Motor-CAD's .bh, the materials of its .mdb, the
/// sheets of a workbook, or else the whole text. There is at least one. Throws an InputError.
std::vector<BhCandidate> bh_candidates(const SourceFile& file);

}  // namespace emnet
