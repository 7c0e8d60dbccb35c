#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "elements/fem2d/basis.hpp"
#include "elements/fem2d/cell_laws.hpp"
#include "solver/linalg/buffer.hpp"

namespace emnet {

using Loops = Eigen::VectorXd;  // one value for each loop, which is a degree of freedom

/// A vector that is linear in the loop fluxes of one cell.
template <int Size>
struct Stencil {
  std::array<int, Size> loops{};
  std::array<Point, Size> weights{};

  Point of(const Loops& flux) const {
    Point sum;
    for (int k = 0; k < Size; ++k) sum += flux[loops[k]] * weights[k];
    return sum;
  }

  /// Adds the derivative by the loop fluxes of the vector's product with `along`.
  void add_derivative(Point along, Loops& derivative) const {
    for (int k = 0; k < Size; ++k) derivative[loops[k]] += dot(along, weights[k]);
  }
};

/// The finite-element space of one degree on a mesh, with the kernels that integrate over its cells, and the load
/// vectors. The degrees of freedom of a lower degree come first, with the same numbers.
///
/// Cells are worked on in batches, one in each SIMD lane. Spare lanes of the last batch have no loops and no volume.
template <int Order>
class CellSpace {
 public:
  static constexpr int cell_size = Basis<Order>::size;
  static constexpr int point_count = quadrature_rule<Order>.size();
  using Local = std::array<Lanes, cell_size>;
  using PointVectors = std::array<LanePoint, point_count>;
  using Metrics = std::array<Metric, point_count>;

  struct BatchLoops {
    std::array<std::array<int, lane_count>, cell_size> indices;
    Local signs;  // 0 on a Dirichlet boundary

    Local gather(const Loops& loops) const {
      Local local;
      for (int k = 0; k < cell_size; ++k)
        local[k] = signs[k] * Lanes::of([&](int lane) { return loops.data()[indices[k][lane]]; });
      return local;
    }

    void scatter_add(const Local& local, Loops& loops) const {
      double* const sums = loops.data();
      for (int k = 0; k < cell_size; ++k) {
        const Lanes value = signs[k] * local[k];
        for (int lane = 0; lane < lane_count; ++lane) sums[indices[k][lane]] += value[lane];
      }
    }
  };

  explicit CellSpace(const Mesh& mesh);

  const Mesh& mesh() const { return mesh_; }
  int size() const { return size_; }
  size_t batch_count() const { return batches_for(mesh_.cells.size()); }

  /// All cells that saturate are in the first so many batches.
  size_t saturating_batches() const { return batches_for(mesh_.saturating_count); }

  /// A spare lane repeats the last cell.
  const Cell& cell_in(size_t batch, int lane) const {
    return mesh_.cells[std::min(batch * lane_count + lane, mesh_.cells.size() - 1)];
  }

  const BatchLoops& loops_of(size_t batch) const { return loops_[batch]; }
  const CellLaws& laws_of(size_t batch) const { return laws_[batch]; }
  const PointMap& point_map(size_t batch, int q) const { return point_maps_[batch * point_count + q]; }

  int loop_of(size_t cell, int k) const { return loops_[cell / lane_count].indices[k][cell % lane_count]; }
  double sign_of(size_t cell, int k) const { return loops_[cell / lane_count].signs[k][cell % lane_count]; }

  /// G at each quadrature point: B turned by a right angle.
  PointVectors turned(size_t batch, const Loops& loops) const {
    PointVectors result = slopes_of(loops_[batch].gather(loops));
    for (int q = 0; q < point_count; ++q) result[q] = point_map(batch, q).turned(result[q]);
    return result;
  }

  /// The transpose of `turned`: adds the derivative by the loops of something whose derivative by G is `by_turned`.
  void add_derivative(size_t batch, const PointVectors& by_turned, Loops& derivative) const {
    PointVectors by_slopes;
    for (int q = 0; q < point_count; ++q) by_slopes[q] = point_map(batch, q).by_slopes(by_turned[q]);
    loops_[batch].scatter_add(by_loops(by_slopes), derivative);
  }

  /// Of a batch that does not saturate.
  Metrics linear_metrics(size_t batch) const {
    if (batch >= first_anisotropic_batch_) return anisotropic_metrics(batch);
    Metrics metrics;
    for (int q = 0; q < point_count; ++q) metrics[q] = Metric(point_map(batch, q), {laws_[batch].linear}, {0, 0});
    return metrics;
  }

  /// Adds K flux to `drop`, for the element matrices K of one batch.
  void add_drop(size_t batch, const Metrics& metrics, const Loops& flux, Loops& drop) const {
    PointVectors slopes = slopes_of(loops_[batch].gather(flux));
    for (int q = 0; q < point_count; ++q) slopes[q] = metrics[q].times(slopes[q]);
    loops_[batch].scatter_add(by_loops(slopes), drop);
  }

  /// Writes the lower triangle of the batch's element matrices row by row, for the shape functions from `first` to
  /// `end`.
  void write_block(size_t batch, const Metrics& metrics, int first, int end, Lanes* entries) const {
    const Local& signs = loops_[batch].signs;
    for (int i = first; i < end; ++i) {
      PointVectors row;
      for (int q = 0; q < point_count; ++q)
        row[q] = signs[i] *
                 metrics[q].times({tabulated_basis<Order>[q].by_first[i], tabulated_basis<Order>[q].by_second[i]});
      for (int j = first; j <= i; ++j) *entries++ = signs[j] * by_loop(row, j);
    }
  }

  /// Each coil's load vector for one ampere; its product with the loop fluxes is the flux linkage.
  const std::vector<Loops>& windings() const { return windings_; }
  /// The load vector of the magnets and the applied field.
  const Loops& magnet_mmf() const { return magnet_mmf_; }
  bool has_magnet_mmf() const { return magnet_energy_ != 0 || applied_coenergy_ != 0; }
  /// The applied field's co-energy in empty space, J.
  double applied_coenergy() const { return applied_coenergy_; }
  /// In a floating mesh, adds the return of a net current, spread along the outer boundary. `net` is the MMF that the
  /// current gives a loop flux of 1 everywhere.
  void add_return_current(double net, Loops& mmf) const;

  /// The magnets' energy at B = 0, J.
  double magnet_energy() const { return magnet_energy_; }

  void find_mmf(std::span<const double> currents, Loops& mmf) const;

  /// B and the loop flux anywhere in a cell.
  Stencil<cell_size> flux_density_stencil(size_t cell, const Barycentric& barycentric) const;
  double flux_at(const Loops& loops, size_t cell, const Barycentric& barycentric) const;

 private:
  static size_t batches_for(size_t cells) { return (cells + lane_count - 1) / lane_count; }

  static PointVectors slopes_of(const Local& local) {
    PointVectors slopes;
#pragma GCC unroll 6
    for (int q = 0; q < point_count; ++q) {
      slopes[q] = {local[1] - local[0], local[2] - local[0]};
#pragma GCC unroll 7
      for (int k = 3; k < cell_size; ++k) {
        slopes[q].x += tabulated_basis<Order>[q].by_first[k] * local[k];
        slopes[q].y += tabulated_basis<Order>[q].by_second[k] * local[k];
      }
    }
    return slopes;
  }

  static Lanes by_loop(const PointVectors& by_slopes, int k) {
    LanePoint sum{tabulated_basis<Order>[0].by_first[k] * by_slopes[0].x,
                  tabulated_basis<Order>[0].by_second[k] * by_slopes[0].y};
#pragma GCC unroll 5
    for (int q = 1; q < point_count; ++q) {
      sum.x += tabulated_basis<Order>[q].by_first[k] * by_slopes[q].x;
      sum.y += tabulated_basis<Order>[q].by_second[k] * by_slopes[q].y;
    }
    return sum.x + sum.y;
  }

  static Local by_loops(const PointVectors& by_slopes) {
    LanePoint sum = by_slopes[0];
    for (int q = 1; q < point_count; ++q) sum = sum + by_slopes[q];
    Local local;
    local[0] = -(sum.x + sum.y);
    local[1] = sum.x;
    local[2] = sum.y;
    for (int k = 3; k < cell_size; ++k) local[k] = by_loop(by_slopes, k);
    return local;
  }

  void link(size_t batch, int lane);
  void add_sources(size_t batch, std::vector<double>& net_turns);
  void add_magnets(size_t batch);
  void add_applied_field(Point applied);
  void add_along(const Mesh::OuterSide& side, double mmf, Loops& sum) const;
  void find_anisotropic_batches();
  [[gnu::noinline]] Metrics anisotropic_metrics(size_t batch) const;

  const Mesh& mesh_;
  int size_ = 0;
  Buffer<BatchLoops> loops_;
  Buffer<CellLaws> laws_;
  Buffer<PointMap> point_maps_;
  std::vector<Loops> windings_;
  Loops magnet_mmf_;
  double magnet_energy_ = 0, applied_coenergy_ = 0;
  size_t first_anisotropic_batch_ = 0;
};

}  // namespace emnet
