#pragma once

#include "elements/network/region_field.hpp"
#include "geometry/drawing/drawing.hpp"
#include "networks/format/results.hpp"

namespace emnet {

/// The results under `regions` and `magnets`.
class RegionResults {
 public:
  RegionResults() = default;
  /// Adds their names to the layout.
  RegionResults(const Drawing& drawing, ResultLayout& layout);

  void store(std::span<const RegionField> fields, std::vector<double>& values) const;

 private:
  struct RegionHandles {
    std::vector<int> regions;  // those of one name
    ResultHandle b_mean, b_peak;
  };

  struct MagnetHandles {
    int region;
    ResultHandle b, h;
  };

  std::vector<RegionHandles> regions_;
  std::vector<MagnetHandles> magnets_;
};

}  // namespace emnet
