#include "networks/fem2d/drawing_results.hpp"

namespace emnet {

DrawingResults::DrawingResults(const Model& model, const SolveOptions& options, const Drawing& drawing,
                               const std::vector<Probe>& probes)
    : options_(options),
      naming_(naming_of(drawing, probes)),
      layout_(std::make_shared<ResultLayout>(model, options.only)),
      accuracy_(*layout_),
      fields_(drawing, probes, options, *layout_) {
  response_.resize(model.coils().size());
}

DrawingResults::Naming DrawingResults::naming_of(const Drawing& drawing, const std::vector<Probe>& probes) {
  Naming naming;
  for (const Region& region : drawing.regions) naming.emplace_back(region.name, region.magnet ? 1 : 0);
  for (const Probe& probe : probes) naming.emplace_back(probe.name, probe.samples.size());
  return naming;
}

bool DrawingResults::fits(const Drawing& drawing, const std::vector<Probe>& probes) const {
  return naming_of(drawing, probes) == naming_;
}

bool DrawingResults::store_values(GeneratedNetwork& generated, const PointAccuracy& accuracy,
                                  std::vector<double>& values) {
  // In Newton's tolerances: how far the fluxes may have moved from where the tangent was taken, for it to give the
  // incremental inductances.
  constexpr double most_drift = 2.5;
  CellNetwork& network = generated.network;
  values[layout_->coenergy()] = network.coenergy();
  for (size_t c = 0; c < generated.currents.size(); ++c) {
    values[layout_->current(c)] = generated.currents[c];
    values[layout_->flux_linkage(c)] = network.space().windings()[c].dot(network.flux());
  }
  for (size_t body = 0; body < generated.forces.size(); ++body) {
    for (size_t axis = 0; axis < 3; ++axis) values[layout_->force(body, axis)] = generated.force_on(body).net[axis];
  }
  accuracy_.store(accuracy.estimate, accuracy.worst(), network.space().size(), generated.mesh.cells.size(), values);

  const bool is_regular = !layout_->wants_coil_response() ||
                          network.find_coil_response(most_drift * options_.tolerance_or_default(), response_);
  layout_->store(response_, values);
  return is_regular;
}

void DrawingResults::store_errors(const CachedMesh& cached, const PointAccuracy& accuracy, Results& results) const {
  results.errors =
      accuracy_.errors(accuracy.goals, accuracy.estimate, results.values[layout_->coenergy()], options_.accuracy);
  results.errors.insert(results.errors.end(), accuracy.probes.weak.begin(), accuracy.probes.weak.end());
  constexpr size_t spread = 1'000'003;  // two meshes hardly agree in both counts
  results.mesh = (cached.generated().mesh.cells.size() * spread + cached.generated().network.space().size()) * spread +
                 std::ranges::count(cached.force_formulas, true, &ForceFormula::is_interaction);
}

}  // namespace emnet
