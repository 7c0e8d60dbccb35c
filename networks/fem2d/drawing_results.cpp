#include "networks/fem2d/drawing_results.hpp"

namespace emnet {

DrawingResults::DrawingResults(const Model& model, const SolveOptions& options, const Drawing& drawing,
                               const std::vector<Probe>& probes)
    : options_(options),
      naming_(naming_of(drawing, probes)),
      layout_(std::make_shared<ResultLayout>(model, options.only)),
      accuracy_(add_accuracy_to(*layout_)),
      fields_(drawing, probes, options, *layout_) {
  response_.resize(model.coils().size());
}

DrawingResults::Naming DrawingResults::naming_of(const Drawing& drawing, const std::vector<Probe>& probes) {
  Naming naming;
  for (const Region& region : drawing.regions) naming.emplace_back(region.name, region.magnet ? 1 : 0);
  for (const Probe& probe : probes) naming.emplace_back(probe.name, probe.samples.size());
  return naming;
}

DrawingResults::AccuracyHandles DrawingResults::add_accuracy_to(ResultLayout& layout) {
  const auto add = [&](const char* name, std::string_view unit) { return layout.add({"accuracy", name}, unit); };
  return {add("estimate", ""),
          add("loops", count_unit),
          add("cells", count_unit),
          {add("flux_linkage_error", "Wb"), add("force_error", "N"), add("torque_error", "N m")}};
}

bool DrawingResults::fits(const Drawing& drawing, const std::vector<Probe>& probes) const {
  return naming_of(drawing, probes) == naming_;
}

ResultHandle DrawingResults::handle_of(const Goal& goal) const {
  return goal.kind == Goal::linkage ? layout_->flux_linkage(goal.owner) : layout_->force(goal.owner, goal.axis);
}

bool DrawingResults::wants(const Goal& goal) const {
  return layout_->wants(handle_of(goal)) || layout_->wants(accuracy_.errors[goal.kind]) ||
         (goal.kind == Goal::linkage && layout_->wants_coil_response());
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
  values[accuracy_.estimate] = accuracy.worst();
  values[accuracy_.loops] = network.space().size();
  values[accuracy_.cells] = static_cast<double>(generated.mesh.cells.size());
  for (const Goal::Kind kind : {Goal::linkage, Goal::force, Goal::torque})
    values[accuracy_.errors[kind]] = accuracy.estimate.absolute[kind];

  const bool is_regular = !layout_->wants_coil_response() ||
                          network.find_coil_response(most_drift * options_.tolerance_or_default(), response_);
  layout_->store(response_, values);
  return is_regular;
}

void DrawingResults::store_errors(const CachedMesh& cached, const PointAccuracy& accuracy, Results& results) const {
  const double weak_share = 2 * options_.accuracy;
  const double coenergy = std::abs(results.values[layout_->coenergy()]);
  results.errors = {{layout_->coenergy(), accuracy.estimate.of_coenergy * coenergy, coenergy, false}};
  for (size_t k = 0; k < accuracy.goals.size(); ++k) {
    const Goal& goal = accuracy.goals[k];
    const double error = accuracy.estimate.of_gross[k] * goal.gross;
    results.errors.push_back(
        {handle_of(goal), error, goal.scale,
         error > std::abs(goal.value) || error > weak_share * std::max(std::abs(goal.value), goal.own_size)});
  }
  results.errors.insert(results.errors.end(), accuracy.probes.weak.begin(), accuracy.probes.weak.end());
  constexpr size_t spread = 1'000'003;  // two meshes hardly agree in both counts
  results.mesh = (cached.generated().mesh.cells.size() * spread + cached.generated().network.space().size()) * spread +
                 std::ranges::count(cached.force_formulas, true, &ForceFormula::is_interaction);
}

}  // namespace emnet
