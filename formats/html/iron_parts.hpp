#pragma once

#include <span>
#include <string>
#include <vector>

#include "base/core/dual.hpp"

namespace emnet {

class DrawingReader;
class NetworkSolver;
class FieldView;
struct SampledField;

/// How hard a part of iron is driven: the regions of one name, or a branch.
struct IronPart {
  std::string name, material;
  double mean_b = 0, peak_b = 0;  // T
  double knee = 0;                // T; infinite for a linear material
  double saturated_share = 0;     // of its section, past the knee
};

std::vector<IronPart> iron_of(const FieldView& solution, const DrawingReader& reader, const SampledField& field);
std::vector<IronPart> iron_of(const NetworkSolver& solver, std::span<const Dual> parameters);

}  // namespace emnet
