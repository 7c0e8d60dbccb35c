#pragma once

#include <string>

#include "picture/page.hpp"
#include "typed/network_solver.hpp"

namespace emnet {

/// The graph at the point last prepared or, `with_field`, solved. Throws an InputError if it is too large to read.
std::string network_picture(const Model& model, const NetworkSolver& solver, bool with_field, const Heading& heading);

}  // namespace emnet
