#include "networks/lumped/placed_network.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace emnet {

bool PlacedNetwork::follows_a_change(const std::vector<int>& followed) const {
  return std::ranges::any_of(followed, [&](int p) { return changed_[p] != 0; });
}

void PlacedNetwork::place(std::span<const Dual> parameters) {
  const bool anew = !placed_;
  parameters_.resize(parameters.size());
  changed_.resize(parameters.size());
  for (size_t p = 0; p < parameters.size(); ++p) {
    changed_[p] = static_cast<char>(parameters[p] != parameters_[p]);
    parameters_[p] = parameters[p];
  }
  const std::vector<Network::Instance>& instances = network_->instances;
  const auto is_stale = [&](const Network::Instance& instance) {
    return anew || follows_a_change(instance.parameters);
  };
  if (std::ranges::none_of(instances, is_stale)) return;

  placed_ = false;  // until the end, in case of an error
  warnings_.clear();
  materials_.resize(network_->materials.size());
  for (size_t m = 0; m < materials_.size(); ++m) {
    const MaterialDefinition& definition = network_->materials[m];
    if (anew || follows_a_change(definition.parameters())) materials_[m] = definition.evaluate(parameters, warnings_);
  }

  circuit_.branches.swap(last_circuit_.branches);
  circuit_.slices.swap(last_circuit_.slices);
  extents_.swap(last_extents_);
  circuit_.node_count = static_cast<int>(network_->node_names.size());
  circuit_.branches.clear();
  circuit_.slices.clear();
  extents_.assign(1, {});
  size_t winding = 0;
  for (size_t k = 0; k < instances.size(); ++k) {
    const bool stale = is_stale(instances[k]);
    stale ? evaluate(k, parameters) : keep(k);
    for (const Network::Link& link : instances[k].links) {
      if (winding == circuit_.windings.size()) circuit_.windings.push_back({link.coil, 0, 0});
      if (stale) circuit_.windings[winding].turns = inputs_[link.turns.index];
      circuit_.windings[winding++].branch = extents_.back().first_branch;
    }
    extents_.push_back({static_cast<int>(circuit_.branches.size()), static_cast<int>(circuit_.slices.size())});
  }
  // The two circuits take turns, and either may meet this position next.
  last_circuit_.branches.reserve(circuit_.branches.capacity());
  last_circuit_.slices.reserve(circuit_.slices.capacity());
  last_extents_.reserve(extents_.capacity());
  placed_ = true;
}

void PlacedNetwork::evaluate(size_t index, std::span<const Dual> parameters) {
  const Network::Instance& instance = network_->instances[index];
  inputs_.clear();
  for (const Network::InputSource& source : instance.inputs) {
    inputs_.push_back(source.formula->evaluate(parameters, instance.indices, source.sign) * source.to_si);
  }
  try {
    extents_.back().section = instance.element->add_to(circuit_, {inputs_, materials_[instance.material]});
  } catch (const ValueError& error) {
    instance.entry->fail(error.what());
  }
  for (const Branch& branch : std::span(circuit_.branches).subspan(extents_.back().first_branch)) {
    if (!is_finite(branch.permeance + branch.mmf)) instance.entry->fail("these sizes give no finite permeance");
  }
}

void PlacedNetwork::keep(size_t index) {
  const Extent& from = last_extents_[index];
  const Extent& to = last_extents_[index + 1];
  Extent& extent = extents_.back();
  extent.section = from.section;
  for (int b = from.first_branch; b < to.first_branch; ++b) {
    Branch& branch = circuit_.branches.emplace_back(last_circuit_.branches[b]);
    if (branch.slice_count > 0) branch.first_slice += extent.first_slice - from.first_slice;
  }
  for (int s = from.first_slice; s < to.first_slice; ++s) circuit_.slices.push_back(last_circuit_.slices[s]);
}

const Network::Instance& PlacedNetwork::owner_of(size_t branch) const {
  const auto after = std::ranges::upper_bound(extents_, static_cast<int>(branch), {}, &Extent::first_branch);
  return network_->instances[after - extents_.begin() - 1];
}

}  // namespace emnet
