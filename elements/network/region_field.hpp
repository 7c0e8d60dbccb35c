#pragma once

namespace emnet {

struct RegionField {
  double volume = 0;  // m^3; all else is 0 where it is
  double mean_b = 0;
  double peak_b = 0;   // the largest mean of a cell
  double along_b = 0;  // the means along the magnetization
  double along_h = 0;
};

}  // namespace emnet
