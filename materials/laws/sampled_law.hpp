#pragma once

#include <functional>
#include <vector>

#include "materials/laws/bh_curve.hpp"

namespace emnet {

enum class LawForm { b_of_h, h_of_b };

/// A table whose cubic follows the law to about a millionth of H. It ends at 10 MA/m or 20 T, or where the law becomes
/// flatter than vacuum for good. Throws a ValueError unless the law is finite and rises from the origin.
std::vector<BhPoint> sample_law(LawForm form, const std::function<double(double)>& law);

}  // namespace emnet
