#pragma once

#include "base/core/warning_pool.hpp"
#include "elements/network/circuit_state.hpp"
#include "networks/format/model_solver.hpp"
#include "networks/lumped/placed_network.hpp"
#include "networks/lumped/step_history.hpp"

namespace emnet {

/// Solves a model that has a `network`.
class NetworkSolver final : public ModelSolver {
 public:
  NetworkSolver(std::shared_ptr<const Model> model, SolveOptions options);

  const Results& prepare(std::span<const Setting> settings) override;
  const Results& solve(std::span<const Setting> settings) override;
  std::shared_ptr<const ResultLayout> layout_at(std::span<const Setting> settings) override;
  std::string summary() const override;

  /// As of the last point prepared or solved.
  const Network& network() const { return *network_; }
  const PlacedNetwork& placed() const { return placements_.front(); }
  const std::vector<double>& currents() const { return currents_; }
  const CircuitState& state() const { return state_; }

 private:
  /// The derivatives along one body's coordinates; a model without bodies has one of these, with none.
  struct Motion {
    std::vector<Seed> seeds;
    std::vector<Dual> parameters;
  };

  /// A material's warning, worded once for each range of B that its table has.
  struct PastTable {
    std::pair<double, double> known;  // T
    std::string warning;
  };

  /// Of a named element.
  struct BranchHandles {
    struct Section {
      ResultHandle b, h, mu_r;
    };

    size_t instance;
    ResultHandle flux;
    std::optional<Section> section{};
  };

  void seed_motions();
  void build_network();
  void lay_out_results(const Network& network);
  void start_cold();
  void find_forces();
  void store_details();
  void warn_of_guessed_curves();

  std::shared_ptr<const Model> model_;
  SolveOptions options_;
  std::vector<Motion> motions_;
  std::unique_ptr<const Network> network_;
  std::vector<PlacedNetwork> placements_;  // one for each motion
  std::vector<double> currents_, linkages_;
  CircuitState state_;
  StepHistory history_;
  CoilResponse response_;
  std::vector<PastTable> past_tables_;
  WarningPool warning_pool_;
  std::vector<BranchHandles> branch_handles_;
  std::vector<ResultHandle> potential_handles_;  // for each node
  bool wants_details_ = false;                   // any of those
  Results results_;
};

}  // namespace emnet
