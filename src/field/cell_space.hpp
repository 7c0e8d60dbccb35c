#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "field/basis.hpp"

namespace emnet {

using Loops = Eigen::VectorXd;  // one value for each loop

/// How the loop flux u gives the flux density at one point of a cell.
///
/// u is the flux for each metre of depth in a planar model, and for each radian in an axisymmetric one. The code works
/// with G = scale grad(u), which is B turned by a right angle and so has the same size.
struct PointMap {
  Eigen::Matrix2d to_turned;  // from the gradient by the shares to G
  Point at;
  double scale;   // 1, or 1 / radius
  double volume;  // of the whole machine, for a sample of weight 1; m^3

  PointMap() = default;
  PointMap(const Drawing& drawing, const Cell& cell, const Shares& shares);
};

inline Point flux_density_from(const Drawing& drawing, const Eigen::Vector2d& turned) {
  return (drawing.axisymmetric ? -1 : 1) * Point{turned.y(), -turned.x()};
}

/// A mesh's cells with their loops up to a degree: each cell's energy with its derivatives, and the sources.
/// The loops of a lower degree come first, with the same numbers.
template <int Order>
class CellSpace {
 public:
  static constexpr int cell_size = Basis<Order>::size;
  static constexpr int sample_count = Basis<Order>::sample_count;
  using Local = Eigen::Matrix<double, cell_size, 1>;
  using Block = Eigen::Matrix<double, cell_size, cell_size>;
  using Turned = Eigen::Matrix<double, 2, sample_count>;  // G at each sample

  struct CellLoops {
    std::array<int, cell_size> indices;
    Local signs;  // 0 for a loop that is held

    Local gather(const Loops& loops) const {
      Local local;
      for (int k = 0; k < cell_size; ++k) local[k] = signs[k] * loops[indices[k]];
      return local;
    }
    void scatter_add(const Local& local, Loops& loops) const {
      for (int k = 0; k < cell_size; ++k) loops[indices[k]] += signs[k] * local[k];
    }
  };

  explicit CellSpace(const Mesh& mesh);

  const Mesh& mesh() const { return mesh_; }
  int size() const { return size_; }
  const CellLoops& loops_of(size_t cell) const { return loops_[cell]; }
  const PointMap& sample(size_t cell, int q) const { return samples_[cell * sample_count + q]; }

  /// Null unless the cell saturates.
  const BhCurve* curve_of(size_t cell) const { return material_of(cell).curve.get(); }
  const Material& material_of(size_t cell) const {
    const Drawing& drawing = mesh_.domain.drawing;
    return drawing.materials[drawing.region(mesh_.cells[cell].region).material];
  }

  Turned turned(size_t cell, const Loops& loops) const {
    const Local local = loops_[cell].gather(loops);
    const std::vector<Basis<Order>>& basis = Basis<Order>::sampled();
    Turned result;
    for (int q = 0; q < sample_count; ++q) result.col(q) = sample(cell, q).to_turned * (basis[q].gradients * local);
    return result;
  }

  /// The transpose of `turned`: adds the derivative by the loops of something whose derivative by G is `by_turned`.
  void add_derivative(size_t cell, const Turned& by_turned, Loops& derivative) const {
    const std::vector<Basis<Order>>& basis = Basis<Order>::sampled();
    Local local = Local::Zero();
    for (int q = 0; q < sample_count; ++q) {
      local += basis[q].gradients.transpose() * (sample(cell, q).to_turned.transpose() * by_turned.col(q));
    }
    loops_[cell].scatter_add(local, derivative);
  }

  /// The cell's reluctance matrix where the field is `turned`; with `frozen`, that of its present permeabilities.
  Block reluctance(size_t cell, const Turned& turned, bool frozen = false) const;

  /// The same for these reluctivities at its samples.
  Block reluctance(size_t cell, const std::array<Eigen::Matrix2d, sample_count>& reluctivities) const;

  /// A coil's MMF in each loop for one ampere; its product with the loop fluxes is the flux linkage.
  const std::vector<Loops>& windings() const { return windings_; }
  const Loops& magnet_mmf() const { return magnet_mmf_; }

  /// The magnets' energy at B = 0, J.
  double magnet_energy() const { return magnet_energy_; }

  Loops mmf(std::span<const double> currents) const;

  /// The loop flux and G anywhere in a cell.
  double flux_at(const Loops& loops, size_t cell, const Shares& shares) const;
  Eigen::Vector2d turned_at(const Loops& loops, size_t cell, const Shares& shares) const;

 private:
  void add_sources(size_t cell);

  const Mesh& mesh_;
  int size_ = 0;
  std::vector<CellLoops> loops_;
  std::vector<PointMap> samples_;
  std::vector<Loops> windings_;
  Loops magnet_mmf_;
  double magnet_energy_ = 0;
};

/// H / B of a curve, with its limit at B = 0.
inline double secant_reluctivity(const BhState& state, double b) { return b > 1e-100 ? state.h / b : state.slope; }

}  // namespace emnet
