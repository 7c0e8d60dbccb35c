#pragma once

#include <map>
#include <memory>

#include "elements/fem3d/solid_network.hpp"
#include "networks/fem3d/solid_goals.hpp"

namespace emnet {

/// A solid's present mesh, with the solutions on it that the next point or the next mesh starts from.
class SolidMeshState {
 public:
  /// What an auxiliary potential belongs to.
  enum class Purpose { tangent_response, secant_response, force_adjoint, probe_adjoint };

  /// Throws an InputError if even the first mesh would not fit into the memory.
  SolidMeshState(std::shared_ptr<const SolidDomain> domain, BlockMorph::Shape shape);

  const SolidDomain& domain() const { return *domain_; }
  const SolidMesh& mesh() const { return *mesh_; }
  SolidNetwork& network() { return *network_; }
  const SolidNetwork& network() const { return *network_; }

  /// 0 when it is first asked for.
  Potentials& auxiliary(Purpose purpose, size_t index);

  /// For the potential that this load drives at the system's present permeabilities, to a few percent.
  PermeanceSystem::Equation adjoint_equation(Purpose purpose, size_t index, const Potentials& load);
  /// The solutions are not finite if the system is singular.
  void solve_adjoints(std::span<PermeanceSystem::Equation> equations);

  /// Call this before each point is solved. If the parameters go on as they did, the solution is extrapolated from the
  /// last two.
  void step_to(std::span<const Dual> parameters);
  void morph_to(BlockMorph::Shape shape);

  enum class Growth { done, too_many_unknowns, too_little_memory, no_use };

  /// Nothing changes unless it is `done`.
  Growth refine(std::span<const CellTree::Cut> cuts, int most_unknowns);

  bool is_in_use = false;   // whether it has served a point
  int cells_for_goals = 0;  // before any were added for probes alone
  NullWatch nulls;

 private:
  std::shared_ptr<const SolidDomain> domain_;
  std::unique_ptr<SolidMesh> mesh_;
  std::unique_ptr<SolidNetwork> network_;
  std::map<std::pair<Purpose, size_t>, Potentials> auxiliaries_;
  Eigen::VectorXd point_, last_step_;  // of the parameters
  Potentials older_potentials_;        // before that step
  Eigen::VectorXd older_strengths_;
};

}  // namespace emnet
