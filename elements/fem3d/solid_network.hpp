#pragma once

#include "elements/fem3d/permeance_system.hpp"
#include "elements/fem3d/solid_mesh.hpp"
#include "elements/network/coil_response.hpp"
#include "solver/nonlinear/newton.hpp"

namespace emnet {

/// The magnetostatic problem of a solid on one mesh. The unknown is a scalar potential u, with H = T - grad u, where
/// the source field T has the windings' current as its curl. The potential minimizes the co-energy.
class SolidNetwork final : public ConvexNetwork {
 public:
  /// The mesh must outlive it.
  explicit SolidNetwork(const SolidMesh& mesh);

  /// Call this before the first solve, and whenever the mesh has been morphed.
  void take_shape();
  void set_currents(std::span<const double> currents);

  const SolidMesh& mesh() const { return mesh_; }
  PermeanceSystem& system() { return system_; }
  /// The coils' currents, and then a 1.
  const Eigen::VectorXd& strengths() const { return strengths_; }
  const Potentials& potentials() const { return potentials_; }
  /// The fluxes that the potentials leave unbalanced: minus the derivative of the co-energy.
  const Potentials& residual() const { return residual_; }
  /// From a solution for these `strengths`, or a guess at one.
  void start_from(Potentials potentials, Eigen::VectorXd strengths);
  void start_cold();

  /// By Newton's method: with step limiting, and with a line search if that does not converge.
  Convergence solve(double tolerance, int max_iterations, const IterationWatcher& watch);

  /// Of the whole machine, at the solution.
  double coenergy() const;
  double flux_linkage(int coil) const { return mesh_.domain().copies() * linkages_[coil]; }
  /// The integral of B . (H + Hc m) over the whole machine, which nothing cancels in.
  double gross_coenergy() const { return mesh_.domain().copies() * scale_ / 2; }

  /// What the co-energy's error is relative to.
  double coenergy_scale() const;

  size_t bytes() const {
    return system_.bytes() + (sizeof(IronCell) + sizeof(CellSource)) * system_.saturating_count();
  }

  /// Gives the system the permeabilities at the solution.
  void linearize(SolidLaw::Slope slope);
  /// At those permeabilities: the load on the potentials of each source at its unit strength, and the integrals of
  /// one source field times the B of another, over the part that is solved.
  struct Loads {
    std::vector<Potentials> vectors;
    Eigen::MatrixXd products;
  };
  Loads linearized_loads(SolidLaw::Slope slope) const;

  std::optional<Step> plan_step(bool refresh) override;
  Trial move_to(double fraction) override;
  double reuse_contraction() const override { return std::numeric_limits<double>::infinity(); }

 private:
  struct IronCell {
    int cell;
    Matrix3 axes;
    PointMaps maps;
    std::vector<CellSource> sources;
    PointVectors linearized_at;  // the field G
  };

  struct Integrals {
    double energy, scale;
    Eigen::VectorXd linkages;

    Integrals operator+(const Integrals& other) const {
      return {energy + other.energy, scale + other.scale, linkages + other.linkages};
    }
  };

  enum class Pass { residual, tangent, kept_tangent, limited_tangent, secant };

  bool has_sources() const;
  void find_field(const IronCell& iron, PointVectors& field) const;
  static void add_loads(int cell, const PointMaps& maps, const PointTensors& permeabilities,
                        std::span<const CellSource> sources, std::span<CellLoads> loads, Eigen::MatrixXd& products);
  /// Calls `add(index, loads by source, products)` for `count` indices, and adds the sums to `loads`.
  template <class Add>
  void add_all_loads(int count, const Add& add, Loads& loads) const;
  /// Finds the energy, the residual and the flux linkages at the present potentials, and the metrics that `pass` names.
  void evaluate(Pass pass);
  void evaluate_iron(IronCell& iron, Pass pass, Integrals& sums);
  std::optional<Step> solve_for_step(double relative_error);
  Convergence take_limited_steps(double tolerance, int most_steps, const IterationWatcher& watch);

  const SolidMesh& mesh_;
  PermeanceSystem system_;
  Buffer<IronCell> iron_;
  int iron_count_ = 0;
  CellLoads iron_loads_;
  Loads linear_loads_;
  double coenergy_at_rest_ = 0;  // of the magnets at H = 0, and of the applied field in empty space
  Eigen::VectorXd strengths_;

  Potentials potentials_, start_, step_;
  bool is_cold_ = true, has_tangent_of_other_currents_ = false;
  double tolerance_ = 0;

  // Of the last evaluation, over the part that is solved.
  Potentials residual_;
  Eigen::VectorXd linkages_;
  double energy_ = 0, scale_ = 0;
};

}  // namespace emnet
