#include "elements/fem2d/cell_relaxation.hpp"

#include "elements/network/sor.hpp"
#include "solver/linalg/over_relaxation.hpp"

namespace emnet {
namespace {

class CellRelaxation {
 public:
  explicit CellRelaxation(CellNetwork& network) : network_(network), space_(network.space()) {
    std::vector<SparseCholesky::Coupling> couplings;
    for (const BlockPattern::Block& block : network.tangent().matrix().pattern().blocks()) {
      network.tangent().matrix().pattern().for_each_entry(
          block, [](int loop) { return loop; },
          [&](int i, int j, int value) {
            couplings.emplace_back(i, j);
            entries_.push_back({value});
          });
    }
    matrix_.analyze(space_.size(), couplings);
    for (size_t k = 0; k < entries_.size(); ++k)
      entries_[k].slot = matrix_.slot(couplings[k].first, couplings[k].second);
  }

  void read_tubes(std::vector<SecantNetwork::Tube>& tubes) const {
    for (size_t batch = 0; batch < space_.saturating_batches(); ++batch) {
      for (const LanePoint& turned : space_.turned(batch, network_.flux())) {
        const Lanes secant = space_.laws_of(batch).at(turned).reluctivity.secant;
        for (int lane = 0; lane < lane_count; ++lane) tubes.push_back({length(turned[lane]), secant[lane]});
      }
    }
  }

  bool relax_with(std::span<const double> reluctivities) {
    network_.state().settle();  // for `iron_share`
    write_blocks(reluctivities);
    const double* values = network_.tangent().matrix().values();
    std::ranges::fill(matrix_.values(), 0);
    for (const Entry& entry : entries_) matrix_.values()[entry.slot] += values[entry.value];

    const auto size = static_cast<size_t>(space_.size());
    Loops excess = -network_.mmf();
    matrix_.multiply_add(matrix_.values(), {network_.flux().data(), size}, {excess.data(), size});
    Loops step(size);
    // The next update of the permeabilities, if there are any, carries on from here.
    const double reduction = reluctivities.empty() ? 1e-6 : 1e-3;
    const bool settled = over_relaxation_.solve(matrix_, {excess.data(), size}, {step.data(), size}, reduction);
    network_.state().start_from(network_.flux() - step);
    return settled;
  }

 private:
  struct Entry {
    int value, slot = 0;
  };

  /// The reluctivities are in the order of `read_tubes`.
  void write_blocks(std::span<const double> reluctivities) {
    using Space = CellNetwork::Space;
    vectorized([&] {
      const double* next = reluctivities.data();
      for (size_t batch = 0; batch < space_.saturating_batches(); ++batch) {
        Space::Metrics metrics;
        for (int q = 0; q < Space::point_count; ++q, next += lane_count)
          metrics[q] = Metric(space_.point_map(batch, q), {Lanes::of([&](int lane) { return next[lane]; })}, {0, 0});
        space_.write_block(batch, metrics, 0, Space::cell_size, network_.tangent().matrix().block_of(batch));
      }
    });
  }

  CellNetwork& network_;
  const CellNetwork::Space& space_;
  std::vector<Entry> entries_;
  SparseCholesky matrix_;
  OverRelaxation over_relaxation_;
};

}  // namespace

Convergence relax_permeabilities(CellNetwork& network, double tolerance, int max_iterations,
                                 const IterationWatcher& watch) {
  CellRelaxation relaxation(network);
  return iterate_permeability({[&](std::vector<SecantNetwork::Tube>& tubes) { relaxation.read_tubes(tubes); },
                               [&](std::span<const double> frozen) { return relaxation.relax_with(frozen); }},
                              tolerance, max_iterations, watch);
}

}  // namespace emnet
