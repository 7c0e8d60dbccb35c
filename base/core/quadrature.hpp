#pragma once

#include <array>

namespace emnet {

struct GaussPoint {
  double at;
  double weight;
};

/// Four-point Gauss-Legendre on [0, 1]: exact up to degree 7.
inline constexpr std::array<GaussPoint, 4> gauss4{{{0.06943184420297371, 0.17392742256872692},
                                                   {0.33000947820757187, 0.32607257743127305},
                                                   {0.66999052179242813, 0.32607257743127305},
                                                   {0.93056815579702629, 0.17392742256872692}}};

}  // namespace emnet
