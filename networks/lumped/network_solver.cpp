#include "networks/lumped/network_solver.hpp"

#include <fmt/core.h>

#include "base/core/profile.hpp"
#include "elements/network/sor.hpp"

namespace emnet {

NetworkSolver::NetworkSolver(std::shared_ptr<const Model> model, SolveOptions options)
    : model_(std::move(model)),
      options_(std::move(options)),
      motions_(std::max<size_t>(1, model_->bodies().size())),
      currents_(model_->coils().size()),
      linkages_(model_->coils().size()),
      history_(model_->parameters().names().size()) {
  response_.resize(model_->coils().size());
  seed_motions();
}

void NetworkSolver::seed_motions() {
  std::vector<bool> is_coordinate(model_->parameters().names().size());
  for (size_t b = 0; b < model_->bodies().size(); ++b) {
    const Body& body = model_->bodies()[b];
    if (body.pivot[0].given()) body.pivot[0].fail("has no effect in a network, whose branches say how the body turns");
    std::vector<Seed>& seeds = motions_[b].seeds;
    for (const Coil& coil : model_->coils()) {
      if (coil.current.expression().is_single_parameter()) seeds.push_back({coil.current.parameters()[0], {}});
    }
    for (size_t axis = 0; axis < 3; ++axis) {
      const Formula& coordinate = body.coordinates[axis];
      if (coordinate.parameters().empty()) continue;
      const int parameter = coordinate.parameters()[0];
      if (coordinate.parameters().size() > 1 || is_coordinate[parameter]) {
        coordinate.fail("must, in a network, be a constant or name one parameter that no other coordinate names");
      }
      is_coordinate[parameter] = true;
      seeds.push_back({parameter, {}});
      seeds.back().slopes[axis] = 1;
    }
  }
}

void NetworkSolver::lay_out_results(const Network& network) {
  auto layout = std::make_shared<ResultLayout>(*model_, options_.only);
  const size_t wanted_before = layout->wanted().size();
  branch_handles_.clear();
  for (size_t k = 0; k < network.instances.size(); ++k) {
    const Network::Instance& instance = network.instances[k];
    if (instance.name.empty()) continue;
    const auto add = [&](const char* field, std::string_view unit) {
      return layout->add({"branches", instance.name, field}, unit);
    };
    branch_handles_.push_back({k, add("flux", "Wb")});
    if (instance.element->has_section())
      branch_handles_.back().section = {add("b", "T"), add("h", "A/m"), add("mu_r", "")};
  }
  potential_handles_.clear();
  for (const std::string& node : network.node_names)
    potential_handles_.push_back(layout->add({"nodes", node, "potential"}, "A"));
  wants_details_ = layout->wanted().size() > wanted_before;
  results_.values.resize(layout->names().size());
  results_.layout = std::move(layout);
}

void NetworkSolver::build_network() {
  auto network = std::make_unique<Network>(*model_, motions_[0].parameters);
  lay_out_results(*network);
  placements_.assign(motions_.size(), PlacedNetwork(*network));
  past_tables_.assign(network->materials.size(), {});
  network_ = std::move(network);
  start_cold();
}

void NetworkSolver::start_cold() {
  state_.forget();
  history_.clear();
}

std::shared_ptr<const ResultLayout> NetworkSolver::layout_at(std::span<const Setting> settings) {
  for (Motion& motion : motions_) model_->parameters().evaluate(settings, motion.seeds, motion.parameters);
  if (!network_ || !network_->walk.fits(motions_[0].parameters)) build_network();
  return results_.layout;
}

const Results& NetworkSolver::prepare(std::span<const Setting> settings) {
  const PhaseTimer timer(Phase::geometry);
  layout_at(settings);
  for (size_t m = 0; m < motions_.size(); ++m) placements_[m].place(motions_[m].parameters);
  for (size_t c = 0; c < currents_.size(); ++c)
    currents_[c] = model_->coils()[c].current.evaluate(motions_[0].parameters).value;
  try {
    state_.load(placed().circuit(), currents_);
  } catch (const ValueError& error) {
    placed().owner_of(error.item()).entry->fail(error.what());
  }
  results_.convergence = {};
  results_.failure.clear();
  warning_pool_.assign(results_.warnings, network_->warnings);
  for (const std::string& warning : placed().warnings()) warning_pool_.append(results_.warnings, warning);
  return results_;
}

const Results& NetworkSolver::solve(std::span<const Setting> settings) {
  const PhaseTimer timer(Phase::results);
  const bool is_newton = options_.method == Method::newton;
  if (is_newton) state_.start_from(history_.predict(settings));
  prepare(settings);
  const double tolerance = options_.tolerance_or_default();
  const int limit = options_.max_iterations_or_default();
  Convergence& convergence = results_.convergence;
  {
    const PhaseTimer iterating(Phase::assembly);
    convergence = is_newton ? minimize_energy(state_, tolerance, limit, options_.watch)
                            : iterate_permeability(secant_network(state_), tolerance, limit, options_.watch);
  }
  if (convergence.converged) {
    const ResultLayout& layout = *results_.layout;
    if (is_newton) history_.add(settings, state_.tubes(), state_.flux());
    link_flux(placed().circuit(), state_.flux(), linkages_);
    for (size_t c = 0; c < currents_.size(); ++c) {
      results_.values[layout.current(c)] = currents_[c];
      results_.values[layout.flux_linkage(c)] = linkages_[c];
    }
    find_forces();
    if (wants_details_) store_details();
    warn_of_guessed_curves();
    if (layout.wants_coil_response()) {
      convergence.singular = !find_coil_response(state_, response_);
      layout.store(response_, results_.values);
    }
    convergence.singular = convergence.singular || !layout.are_wanted_finite(results_.values);
    convergence.converged = !convergence.singular;
  }
  if (!convergence.converged) {
    results_.failure = explain_failure(convergence, options_);
    start_cold();
  }
  return results_;
}

void NetworkSolver::find_forces() {
  const std::span<const double> flux = state_.flux();
  for (size_t m = 0; m < motions_.size(); ++m) {
    const Circuit& circuit = placements_[m].circuit();
    Dual coenergy;
    for (size_t b = 0; b < circuit.branches.size(); ++b) {
      coenergy += branch_coenergy(circuit, circuit.branches[b], flux[b], state_.drive(b));
    }
    for (const Winding& winding : circuit.windings) {
      coenergy += Dual(0, winding.turns.slopes) * (currents_[winding.coil] * flux[winding.branch]);
    }
    results_.values[results_.layout->coenergy()] = coenergy.value;

    for (size_t axis = 0; axis < 3 && m < model_->bodies().size(); ++axis) {
      const Formula& coordinate = model_->bodies()[m].coordinates[axis];
      double& force = results_.values[results_.layout->force(m, axis)];
      force = 0;
      if (coordinate.parameters().empty()) continue;
      const double rate = coordinate.evaluate(motions_[m].parameters).slopes[axis];
      if (rate == 0)
        coordinate.fail("does not change with its parameter here, so that the force along it is not defined");
      force = coenergy.slopes[axis] / (rate * model_->to_si(axis == 2 ? Quantity::angle : Quantity::length));
    }
  }
}

void NetworkSolver::store_details() {
  std::vector<double>& values = results_.values;
  const std::vector<PlacedNetwork::Extent>& extents = placed().extents();
  for (const auto& [k, flux_handle, section] : branch_handles_) {
    double flux = 0;
    for (int b = extents[k].first_branch; b < extents[k + 1].first_branch; ++b) flux += state_.flux()[b];
    values[flux_handle] = flux;
    if (!section) continue;
    const Material& material = placed().materials()[network_->instances[k].material];
    const double b = extents[k].section > 0 ? flux / extents[k].section : 0;
    values[section->b] = b;
    values[section->h] = material.h_at(b);
    values[section->mu_r] = material.mu_r_at(b);
  }
  const std::span<const double> potentials = state_.potentials();
  for (size_t node = 0; node < potential_handles_.size(); ++node) values[potential_handles_[node]] = potentials[node];
}

void NetworkSolver::warn_of_guessed_curves() {
  const std::vector<PlacedNetwork::Extent>& extents = placed().extents();
  for (size_t m = 0; m < placed().materials().size(); ++m) {
    const BhCurve* curve = placed().materials()[m].curve.get();
    if (curve == nullptr || (std::isinf(curve->known_from()) && std::isinf(curve->known_up_to()))) continue;
    for (size_t k = 0; k < network_->instances.size(); ++k) {
      if (network_->instances[k].material != static_cast<int>(m) || extents[k].section == 0) continue;
      if (!curve->is_guessed_at(state_.flux()[extents[k].first_branch] / extents[k].section)) continue;
      const std::pair known(curve->known_from(), curve->known_up_to());
      if (past_tables_[m].known != known) past_tables_[m] = {known, network_->materials[m].past_table_warning(*curve)};
      warning_pool_.append(results_.warnings, past_tables_[m].warning);
      break;
    }
  }
}

std::string NetworkSolver::summary() const {
  return fmt::format("{} nodes, {} branches", placed().circuit().node_count, placed().circuit().branches.size());
}

}  // namespace emnet
