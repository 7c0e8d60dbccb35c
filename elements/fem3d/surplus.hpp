#pragma once

#include "elements/fem3d/solid_network.hpp"

namespace emnet {

/// One number for each cell and each of its three coordinates, at 3 cell + axis.
using CellParts = Eigen::ArrayXd;

/// The adjoint of a probe is singular at the probe, and falls steeply through the open air round it.
enum class Adjoints { smooth, singular };

/// The surplus of a potential is its part of the highest degree that the cell has. A result's change from one degree
/// lower is about the energy product of the surpluses of the solution and of the result's
/// adjoint (the dual-weighted residual method, with a hierarchical basis).
///
/// Returns those products of `potentials` with each of `adjoints`, at the system's present permeabilities.
std::vector<CellParts> surplus_products(const SolidMesh& mesh, const PermeanceSystem& system,
                                        const Potentials& potentials, std::span<const Potentials* const> adjoints,
                                        Adjoints kind = Adjoints::smooth);

/// A result's error is taken to be as large as that change.
double error_from(const CellParts& parts, Adjoints kind = Adjoints::smooth);

/// Spreads a relative error over the indicators, as the sizes of its parts are spread.
void add_indicators(double error, const CellParts& parts, CellParts& indicators);

/// The cuts that bring down indicators whose sum is `excess` times too large.
std::vector<CellTree::Cut> plan_cuts(const SolidMesh& mesh, const Potentials& potentials, const CellParts& indicators,
                                     double excess);

}  // namespace emnet
