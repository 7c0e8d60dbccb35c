#include "formats/fmu/node_data.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/core/text.hpp"

namespace emnet {
namespace {

double square(double x) { return x * x; }

double largest_of(const Field& field) {
  double largest = 0;
  for (const double value : field) largest = std::max(largest, std::abs(value));
  return largest;
}

/// The integral of the cubic through the slopes along a port, from one node to the next.
struct Rise {
  double trapezoid, bend;

  Rise(const Ports& ports, size_t axis, const Field& slope, const Field& curvature, size_t node) {
    const size_t k = ports.grid().index(node, axis);
    const size_t next = node + ports.grid().stride(axis);
    const double h = ports[axis].breakpoints[k + 1] - ports[axis].breakpoints[k];
    trapezoid = h * (slope[node] + slope[next]) / 2;
    bend = h * h * (curvature[node] - curvature[next]) / 12;
    if (axis >= ports.coil_count()) return;
    const double most = 0.15 * h * std::abs(slope[next] - slope[node]);  // from 1/6 on, the cubic is not convex
    bend = std::clamp(bend, -most, most);
  }

  double value() const { return trapezoid + bend; }
};

void integrate(const Ports& ports, size_t axis, size_t from, const Field& curvature, NodeData& data) {
  const size_t stride = ports.grid().stride(axis);
  Field& coenergy = data.coenergy;
  const auto rise = [&](size_t node) { return Rise(ports, axis, data.slopes[axis], curvature, node).value(); };
  for (const size_t first : ports.grid().line_starts(axis)) {
    const size_t last = first + (ports.grid().count(axis) - 1) * stride;
    for (size_t n = first + from * stride; n < last; n += stride) coenergy[n + stride] = coenergy[n] + rise(n);
    for (size_t n = first + from * stride; n > first; n -= stride)
      coenergy[n - stride] = coenergy[n] - rise(n - stride);
  }
}

/// A function of the currents at one position: its values at the nodes, and then its slopes along each current.
using Shape = std::vector<double>;

void add(Field& to, double factor, const Field& from) {
  for (size_t n = 0; n < to.size(); ++n) to[n] += factor * from[n];
}

/// Corrects the co-energy at each position, so that its change with position is the force's work. A slice is the nodes
/// of one position, and its origin is the node nearest to no current.
class Reconciler {
 public:
  Reconciler(const Ports& ports, size_t origin, NodeData& data)
      : ports_(ports), data_(data), origin_(origin), slice_(ports.grid().stride(ports.coil_count())) {}

  /// Most of a network's error has a few known shapes, which can be taken out with no harm to the inductance. The rest
  /// shows only between positions that are very near, and is evened out over just those: over a longer way, the forces'
  /// own noise would add up and spoil the inductance.
  void reconcile(size_t axis, double noise) {
    const Field& force = data_.slopes[axis];
    const Field change = find_change(axis, weigh(axis, noise, noise), data_.coenergy, force);
    for (size_t at = 0; at < change.size(); at += slice_) add_known_shapes(from_origin(change, at), at);

    const Weights near = weigh(axis, noise / 30, noise);
    const auto even_out = [&](Field& field, const Field& slope) {
      const Field rest = find_change(axis, near, field, slope);
      const double small = 0.05 * largest_of(field);
      for (size_t n = 0; n < field.size(); ++n) {
        const double most = noise * std::max(std::abs(field[n]), small);  // more would be the slope's own error
        field[n] += std::clamp(rest[n], -most, most);
      }
    };
    even_out(data_.coenergy, force);
    for (size_t c = 0; c < ports_.coil_count(); ++c) {
      const Field slope = differentiate(ports_, force, c);
      even_out(data_.slopes[c], slope);
      for (size_t d = 0; d < c; ++d) even_out(data_.inductance[d][c], differentiate(ports_, slope, d));
    }
  }

 private:
  /// For each slice, the inverse variances of its co-energy and of the work on the way to the next.
  struct Weights {
    std::vector<double> value, rise;
  };

  /// The two are taken to err by these shares of themselves, and the work also by a part of its quadrature's last term.
  /// So a coarse grid keeps the co-energy, and a fine one follows the force.
  Weights weigh(size_t axis, double coenergy_noise, double work_noise) const {
    const Field curvature = differentiate(ports_, data_.slopes[axis], axis);
    Weights weights;
    for (size_t at = 0; at < curvature.size(); at += slice_) {
      const double doubt = std::max(1e-30, coenergy_noise * largest_of(from_origin(data_.coenergy, at)));
      const bool is_last = ports_.grid().index(at, axis) + 1 == ports_.grid().count(axis);
      double work_doubt = 1e-3 * doubt;
      for (size_t n = at; n < at + slice_ && !is_last; ++n) {
        const Rise work(ports_, axis, data_.slopes[axis], curvature, n);
        work_doubt = std::max(work_doubt, work_noise * std::abs(work.trapezoid) + 0.25 * std::abs(work.bend));
      }
      weights.value.push_back(1 / square(doubt));
      weights.rise.push_back(1 / square(work_doubt));
    }
    return weights;
  }

  /// The change to a field that best keeps both its values and the integral of its slope. Along each line, the normal
  /// equations are tridiagonal.
  Field find_change(size_t axis, const Weights& weights, const Field& field, const Field& slope) const {
    const Field curvature = differentiate(ports_, slope, axis);
    const size_t stride = ports_.grid().stride(axis);
    Field change(field.size());
    Field diagonal(field.size());
    for (const size_t first : ports_.grid().line_starts(axis)) {
      const size_t last = first + (ports_.grid().count(axis) - 1) * stride;
      for (size_t n = first; n < last; n += stride) {
        const double link = weights.rise[n / slice_];
        const double pull = link * (field[n + stride] - field[n] - Rise(ports_, axis, slope, curvature, n).value());
        diagonal[n] += weights.value[n / slice_] + link;
        change[n] += pull;
        diagonal[n + stride] = link - square(link) / diagonal[n];
        change[n + stride] = link / diagonal[n] * change[n] - pull;
      }
      change[last] /= diagonal[last] + weights.value[last / slice_];
      for (size_t next = last; next > first; next -= stride) {
        const size_t n = next - stride;
        change[n] = (change[n] + weights.rise[n / slice_] * change[next]) / diagonal[n];
      }
    }
    return change;
  }

  Field from_origin(const Field& field, size_t at) const {
    Field values(slice_);
    for (size_t n = 0; n < slice_; ++n) values[n] = field[at + n] - field[at + origin_];
    return values;
  }

  /// The ways in which a network errs: in all its permeances, in a source's flux, and in a reluctance in series.
  std::vector<Shape> shapes_of_error(size_t at) const {
    const size_t coils = ports_.coil_count();
    std::vector<Shape> shapes(1 + 2 * coils, Shape((1 + coils) * slice_));
    std::ranges::copy(from_origin(data_.coenergy, at), shapes[0].begin());
    for (size_t c = 0; c < coils; ++c) {
      const Field& linkage = data_.slopes[c];
      const auto current = [&](size_t n) { return ports_[c].breakpoints[ports_.grid().index(n, c)]; };
      Shape& source = shapes[1 + c];
      Shape& series = shapes[1 + coils + c];
      for (size_t n = 0; n < slice_; ++n) {
        shapes[0][(1 + c) * slice_ + n] = linkage[at + n];
        source[n] = current(n) - current(origin_);
        source[(1 + c) * slice_ + n] = 1;
        series[n] = (square(linkage[at + n]) - square(linkage[at + origin_])) / 2;
        for (size_t d = 0; d < coils; ++d)
          series[(1 + d) * slice_ + n] = linkage[at + n] * data_.inductance[c][d][at + n];
      }
    }
    return shapes;
  }

  /// Adds the part of a change that has those shapes, by least squares on its relative error.
  void add_known_shapes(const Field& change, size_t at) {
    Field weights = from_origin(data_.coenergy, at);
    const double largest = largest_of(weights);
    for (double& weight : weights) weight = 1 / square(std::abs(weight) + 0.05 * largest);
    const auto product = [&](const Field& a, const Field& b) {
      double sum = 0;
      for (size_t n = 0; n < slice_; ++n) sum += weights[n] * a[n] * b[n];
      return sum;
    };
    std::vector<Shape> basis;
    Shape fit((1 + ports_.coil_count()) * slice_);
    for (Shape& shape : shapes_of_error(at)) {
      const double whole = product(shape, shape);
      for (const Shape& earlier : basis) add(shape, -product(shape, earlier) / product(earlier, earlier), earlier);
      if (!(product(shape, shape) > 1e-4 * whole)) continue;  // without saturation, two shapes are one
      add(fit, product(change, shape) / product(shape, shape), shape);
      basis.push_back(std::move(shape));
    }
    for (size_t n = 0; n < slice_; ++n) {
      data_.coenergy[at + n] += fit[n];
      for (size_t c = 0; c < ports_.coil_count(); ++c) data_.slopes[c][at + n] += fit[(1 + c) * slice_ + n];
    }
  }

  const Ports& ports_;
  NodeData& data_;
  size_t origin_, slice_;
};

}  // namespace

Field differentiate(const Ports& ports, const Field& field, size_t axis) {
  const std::vector<double>& x = ports[axis].breakpoints;
  const size_t stride = ports.grid().stride(axis);
  Field slopes(field.size());
  for (const size_t first : ports.grid().line_starts(axis)) {
    const auto secant = [&](size_t k) {
      return (field[first + (k + 1) * stride] - field[first + k * stride]) / (x[k + 1] - x[k]);
    };
    for (size_t k = 0; k < x.size(); ++k) {
      const size_t j = x.size() == 2 ? 0 : std::clamp<size_t>(k, 1, x.size() - 2) - 1;
      const double bend = x.size() == 2 ? 0 : (secant(j + 1) - secant(j)) / (x[j + 2] - x[j]);
      slopes[first + k * stride] = secant(j) + bend * (2 * x[k] - x[j] - x[j + 1]);
    }
  }
  return slopes;
}

void remove_network_noise(const Ports& ports, double accuracy, NodeData& data) {
  data.coenergy.assign(ports.grid().size(), 0);
  for (size_t axis = ports.coil_count(); axis < ports.size(); ++axis) {
    integrate(ports, axis, 0, differentiate(ports, data.slopes[axis], axis), data);
  }
  size_t origin = 0;
  for (size_t c = 0; c < ports.coil_count(); ++c) {
    const std::vector<double>& currents = ports[c].breakpoints;
    const size_t least = std::ranges::min_element(currents, {}, square) - currents.begin();
    integrate(ports, c, least, data.inductance[c][c], data);
    origin += least * ports.grid().stride(c);
  }
  Reconciler reconciler(ports, origin, data);
  for (size_t axis = ports.coil_count(); axis < ports.size(); ++axis) reconciler.reconcile(axis, accuracy / 3);
}

void close_period(const Ports& ports, size_t axis, double tolerance, NodeData& data) {
  const Grid& grid = ports.grid();
  const std::vector<size_t> starts = grid.line_starts(axis);
  const size_t across = (grid.count(axis) - 1) * grid.stride(axis);
  for (size_t other = 0; other < ports.size(); ++other) {
    const Field& slope = data.slopes[other];
    const double largest = largest_of(slope);
    for (const size_t first : starts) {
      if (std::abs(slope[first + across] - slope[first]) <= tolerance * largest) continue;
      throw InputError(
          fmt::format("--periodic {}: {} is {:.4g} at one end and {:.4g} at the other; vary it over a whole "
                      "period, with both ends",
                      grid.axes[axis].parameter, joined(ports[other].slope, "."), slope[first], slope[first + across]));
    }
  }

  // What the co-energy gains over a period is spread evenly along it, and its derivatives follow.
  const std::vector<double>& x = ports[axis].breakpoints;
  const double period = x.back() - x.front();
  for (const size_t first : starts) {
    const auto level = [&](Field& field) {
      const double gain = field[first + across] - field[first];
      for (size_t k = 0; k < x.size(); ++k)
        field[first + k * grid.stride(axis)] -= gain * ((x[k] - x[0]) / period - 0.5);
      return gain;
    };
    const double gain = level(data.coenergy);
    for (size_t other = 0; other < ports.size(); ++other) {
      if (other != axis) level(data.slopes[other]);
    }
    for (size_t k = 0; k < x.size(); ++k) data.slopes[axis][first + k * grid.stride(axis)] -= gain / period;
  }
}

}  // namespace emnet
