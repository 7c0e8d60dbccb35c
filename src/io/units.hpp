#pragma once

#include <string_view>

namespace emnet {

struct Unit {
  std::string_view base;  // the SI unit of its dimension as results spell it, or "deg" for an angle
  double size;            // in `base`
};

/// A unit such as "mWb" or "N.mm". Case counts. Throws a ValueError for one that is not known.
Unit parse_unit(std::string_view text);

}  // namespace emnet
