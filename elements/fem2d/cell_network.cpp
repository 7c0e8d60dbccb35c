#include "elements/fem2d/cell_network.hpp"

#include "solver/linalg/frontal_cholesky.hpp"

namespace emnet {

CellNetwork::CellNetwork(const Mesh& mesh, std::unique_ptr<LinearSolver> solver)
    : stiffness_(mesh),
      tangent_(stiffness_, solver ? std::move(solver) : std::make_unique<FrontalCholesky>()),
      state_(stiffness_, mmf_, tangent_) {}

void CellNetwork::take_over(CellNetwork& other) {
  state_.start_from(other.flux());
  tangent_.take_over(other.tangent_);
}

void CellNetwork::load(std::span<const double> offsets, std::span<const double> currents) {
  if (!std::ranges::equal(offsets, offsets_)) {
    offsets_.assign(offsets.begin(), offsets.end());
    segments_ = find_interface_segments(space().mesh(), offsets);
    stiffness_.couple(segments_);
    tangent_.couple(segments_);
    state_.forget_evaluation();
  }
  space().find_mmf(currents, mmf_);
  if (mmf_.isZero(0)) state_.start_from(mmf_);
}

Convergence CellNetwork::solve(double tolerance, int max_iterations, const IterationWatcher& watch) {
  return minimize_energy(state_, tolerance, max_iterations, watch, state_.take_limited_steps(max_iterations, watch));
}

double CellNetwork::coenergy() {
  if (mmf_.isZero(0) && space().magnet_energy() == 0) return 0;  // and not that of the least B that a law is asked for
  const auto [linear, iron] = state_.energies();
  return mmf_.dot(flux()) - space().magnet_energy() - space().applied_coenergy() - linear - iron;
}

bool CellNetwork::find_coil_response(double most_drift, CoilResponse& response) {
  if (!state_.linearize(most_drift)) return false;
  const size_t coils = space().windings().size();
  if (coils == 0) return true;
  std::vector<const double*> sources;
  for (const Loops& winding : space().windings()) sources.push_back(winding.data());
  tangent_.inverse_products(sources, response.incremental);

  if (!state_.freeze_permeabilities()) return false;
  if (space().has_magnet_mmf()) sources.push_back(space().magnet_mmf().data());
  std::vector<double> products(sources.size() * sources.size());
  tangent_.inverse_products(sources, products);
  for (size_t coil = 0; coil < coils; ++coil) {
    std::copy_n(&products[coil * sources.size()], coils, &response.apparent[coil * coils]);
    response.magnet_linkage[coil] = sources.size() > coils ? products[coil * sources.size() + coils] : 0;
  }
  return true;
}

}  // namespace emnet
