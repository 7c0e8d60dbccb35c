#include "elements/lumped/circuit.hpp"

namespace emnet {
namespace {

/// The integral of B dH over a linear magnet from B = 0, where the drive U counts from, up to H = 0.
Dual remanent_coenergy(const Branch& branch) {
  if (branch.law == Branch::Law::saturating) return 0;  // its slices hold it
  if (branch.law == Branch::Law::linear) return branch.permeance * branch.mmf * branch.mmf / 2;
  // Without length, mmf^2 / (2 reluctance) is 0, and its slope is the same ratio of theirs. A source has no reluctance.
  Dual limit;
  for (size_t k = 0; k < limit.slopes.size(); ++k) {
    const double growth = branch.reluctance.slopes[k];
    if (growth != 0) limit.slopes[k] = branch.mmf.slopes[k] * branch.mmf.slopes[k] / (2 * growth);
  }
  return limit;
}

}  // namespace

Branch& Circuit::add(int from, int to, Branch::Law law) {
  Branch& branch = branches.emplace_back();
  branch.from = from;
  branch.to = to;
  branch.law = law;
  return branch;
}

Branch& Circuit::add_permeance(int from, int to, const Dual& permeance) {
  Branch& branch = add(from, to, Branch::Law::linear);
  branch.permeance = permeance;
  return branch;
}

Branch& Circuit::add_tube(int from, int to, const Material& material, size_t first_slice) {
  Dual length;
  Dual length_per_area;
  for (const Slice& slice : std::span(slices).subspan(first_slice)) {
    length += slice.length;
    length_per_area += slice.length / slice.area;
  }
  if (material.curve && length.value > 0) {
    Branch& branch = add(from, to, Branch::Law::saturating);
    branch.curve = material.curve.get();
    branch.first_slice = static_cast<int>(first_slice);
    branch.slice_count = static_cast<int>(slices.size() - first_slice);
    branch.mmf = material.coercivity * length;
    branch.remanent_coenergy = material.remanent_coenergy();
    return branch;
  }
  slices.resize(first_slice);
  const Dual mu = mu0 * (material.curve ? material.mu_r_at(material.remanence.value) : material.mu_r);
  Branch& branch = length.value > 0 ? add_permeance(from, to, mu / length_per_area) : add(from, to, Branch::Law::ideal);
  branch.reluctance = length_per_area / mu;
  branch.mmf = material.remanence * length / mu;
  return branch;
}

Dual branch_coenergy(const Circuit& circuit, const Branch& branch, double flux, double drive) {
  Dual coenergy;
  if (branch.mmf != Dual()) coenergy = flux * Dual(0, branch.mmf.slopes) - remanent_coenergy(branch);
  switch (branch.law) {
    case Branch::Law::linear:
      return coenergy + branch.source_flux * drive + branch.permeance * (drive * drive / 2);
    case Branch::Law::ideal:
      return coenergy - branch.reluctance * (flux * flux / 2);
    case Branch::Law::saturating:
      break;
  }
  for (const Slice& slice : circuit.slices_of(branch)) {
    const double b = flux / slice.area.value;
    const BhState state = branch.curve->at(b);
    const double energy = state.energy + branch.remanent_coenergy;
    const double density = b * state.h - energy;
    coenergy += chain(slice.length, slice.area, slice.length.value * slice.area.value * density,
                      -slice.area.value * energy, slice.length.value * density);
  }
  return coenergy;
}

}  // namespace emnet
