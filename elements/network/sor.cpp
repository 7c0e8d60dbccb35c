#include "elements/network/sor.hpp"

#include <algorithm>
#include <limits>

namespace emnet {
namespace {

double secant_reluctance(const TubeState& tube, double flux) {
  return std::isnormal(tube.mmf) ? tube.mmf / flux : tube.reluctance;
}

double narrowest_section(const Circuit& circuit, int branch) {
  double area = std::numeric_limits<double>::infinity();
  for (const Slice& slice : circuit.slices_of(circuit.branches[branch])) area = std::min(area, slice.area.value);
  return area;
}

/// As printed, the update mu = B / H(B) diverges past the knee, where H grows faster than B^2. So each branch takes a
/// share of it, in the logarithm, which shrinks whenever the update turns round and grows while it does not.
class Damping {
 public:
  double factor_towards(double ratio) {
    const double update = std::log(ratio);
    share_ = update * last_update_ < 0 ? share_ / 2 : std::min(1.0, share_ * 1.2);
    last_update_ = update;
    return std::exp(std::clamp(share_ * update, -1.0, 1.0));
  }

 private:
  double share_ = 0.5;
  double last_update_ = 0;
};

}  // namespace

SecantNetwork secant_network(CircuitState& state) {
  const auto read_tubes = [&state](std::vector<SecantNetwork::Tube>& tubes) {
    for (size_t k = 0; k < state.tubes().size(); ++k) {
      const int branch = state.tubes()[k];
      const double flux = state.flux()[branch];
      tubes.push_back(
          {flux / narrowest_section(state.circuit(), branch), secant_reluctance(state.tube_states()[k], flux)});
    }
  };
  return {read_tubes, [&state](std::span<const double> reluctances) { return state.relax_with(reluctances); }};
}

Convergence iterate_permeability(const SecantNetwork& network, double tolerance, int max_iterations,
                                 const IterationWatcher& watch) {
  std::vector<SecantNetwork::Tube> tubes;
  std::vector<SecantNetwork::Tube> before;
  network.read_tubes(tubes);
  std::vector<Damping> dampings(tubes.size());
  std::vector<double> reluctances(tubes.size());
  std::ranges::transform(tubes, reluctances.begin(), &SecantNetwork::Tube::reluctance);

  Convergence result;
  while (result.iterations < max_iterations) {
    ++result.iterations;
    if (!network.relax_with(reluctances)) {
      result.singular = true;
      break;
    }
    before.swap(tubes);
    tubes.clear();
    network.read_tubes(tubes);
    result.residual = 0;
    bool consistent = true;
    for (size_t k = 0; k < tubes.size(); ++k) {
      const double ratio = tubes[k].reluctance / reluctances[k];
      result.residual = std::max(result.residual, std::abs(tubes[k].b - before[k].b));
      // With damping, B can also stand still because the permeability has far to go and does not matter yet.
      consistent = consistent && std::abs(ratio - 1) < std::max(50 * tolerance, 1e-7);
      reluctances[k] *= dampings[k].factor_towards(ratio);
    }
    if (watch) watch(result);
    result.converged = result.residual < tolerance && consistent && result.iterations > 1;
    if (result.converged) break;
  }
  return result;
}

}  // namespace emnet
