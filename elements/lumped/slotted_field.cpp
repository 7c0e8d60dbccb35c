#include "elements/lumped/slotted_field.hpp"

#include <algorithm>
#include <cmath>

#include "base/core/constants.hpp"

namespace emnet {
namespace {

// Lengths here are in units of the gap, and an energy is the integral of the squared gradient of the potential.

/// Where a piecewise linear potential changes its slope, and by how much.
struct Kink {
  double at, by;
};

/// One unknown's share of the potential along a side of the gap.
struct Basis {
  std::vector<Kink> kinks;
  const SlottedField::Opening* side;
  long slot = 0;  // these two place a hat
  size_t hat = 0;
};

/// A trapezium of height 1, which is a hat if its top has no width.
std::vector<Kink> trapezium(double start, double top_start, double top_end, double end) {
  const double rise = 1 / (top_start - start);
  const double fall = 1 / (end - top_end);
  if (top_start == top_end) return {{start, rise}, {top_start, -rise - fall}, {end, fall}};
  return {{start, rise}, {top_start, -rise}, {top_end, -fall}, {end, fall}};
}

/// The sum of q^n / n^3, for -1 <= q <= 1.
double trilogarithm(double q) {
  if (q > 1 - 1e-12) return 1.2020569031595942;  // zeta(3)
  double sum = 0;
  double power = q;
  for (int n = 1;; ++n, power *= q) {
    const double term = power / n / n / n;
    if (std::abs(term) < 1e-11 || (q < 0 && n == 100)) return sum + term / 2;
    sum += term;
  }
}

/// A wave of number k on one side of the gap has the energy k coth k, and -k / sinh k with its like on the other side.
/// This is their Fourier transform over k^4: the energy between two unit kinks.
double between_kinks(double distance, bool same_side) {
  constexpr double pi_cubed = pi * pi * pi;
  const double decay = distance < 8 ? std::exp(-pi * distance) : 0;
  const double cubic = distance * distance * distance / 12;
  if (same_side) return cubic - distance / 6 - trilogarithm(decay) / pi_cubed;
  return trilogarithm(-decay) / pi_cubed - cubic - distance / 12;
}

double gap_energy(const Basis& a, const Basis& b) {
  constexpr double reach = 5;  // the coupling decays as exp(-pi distance)
  if (a.kinks.front().at > b.kinks.back().at + reach || b.kinks.front().at > a.kinks.back().at + reach) return 0;
  double energy = 0;
  for (const Kink& p : a.kinks) {
    for (const Kink& q : b.kinks) energy += p.by * q.by * between_kinks(std::abs(p.at - q.at), a.side == b.side);
  }
  return energy;
}

/// Steps double from each corner, up to a twelfth of the slot.
std::vector<double> graded_points(double slot) {
  std::vector<double> points{0, std::min(1.0, slot / 4) / 8};
  while (points.back() < slot / 12) points.push_back(2 * points.back());
  const std::vector<double> corner = points;
  const double middle = slot - 2 * corner.back();
  const int steps = static_cast<int>(std::ceil(12 * middle / slot));
  for (int k = 1; k < steps; ++k) points.push_back(corner.back() + middle * k / steps);
  for (size_t k = corner.size(); k-- > 0;) points.push_back(slot - corner[k]);
  return points;
}

/// In the slot a hat is a series of sines, each of which dies away towards the bottom.
SlottedField::Opening opening_of(const SlottedRow& row, double gap) {
  SlottedField::Opening opening{{row.pitch / gap, row.width / gap, row.height / gap}, {}, {}};
  const double slot = opening.row.slot();
  const std::vector<double>& x = opening.points = graded_points(slot);
  const size_t hats = x.size() - 2;
  opening.energy.resize(hats * hats);
  std::vector<double> sines(x.size());
  std::vector<double> amplitudes(hats);
  const int waves = static_cast<int>(4 * slot / x[1]);
  for (int n = 1; n <= waves; ++n) {
    const double k = n * pi / slot;
    for (size_t p = 0; p < x.size(); ++p) sines[p] = std::sin(k * x[p]);
    for (size_t h = 0; h < hats; ++h) {
      amplitudes[h] =
          (sines[h + 1] - sines[h]) / (x[h + 1] - x[h]) - (sines[h + 2] - sines[h + 1]) / (x[h + 2] - x[h + 1]);
    }
    const double weight = 2 / (slot * k * k * k * std::tanh(k * opening.row.height));
    for (size_t a = 0; a < hats; ++a) {
      for (size_t b = 0; b < hats; ++b) opening.energy[a * hats + b] += weight * amplitudes[a] * amplitudes[b];
    }
  }
  return opening;
}

/// The hats of the slots that follow the teeth `first` to `last`.
void add_hats(std::vector<Basis>& bases, const SlottedField::Opening& side, double offset, long first, long last) {
  const std::vector<double>& x = side.points;
  for (long slot = first; slot <= last; ++slot) {
    const double edge = offset + static_cast<double>(slot) * side.row.pitch + side.row.width / 2;
    for (size_t h = 0; h + 2 < x.size(); ++h) {
      bases.push_back({trapezium(edge + x[h], edge + x[h + 1], edge + x[h + 1], edge + x[h + 2]), &side, slot, h});
    }
  }
}

/// A tooth's potential falls evenly across both its slots, where it shares no energy with the sines.
Basis tooth(const SlottedField::Opening& side, double centre) {
  const double half = side.row.width / 2;
  const double far = half + side.row.slot();
  return {trapezium(centre - far, centre - half, centre + half, centre + far), &side};
}

/// Gaussian elimination of the first `count` unknowns, on the upper triangle of a symmetric matrix.
void eliminate(std::vector<double>& matrix, size_t size, size_t count) {
  for (size_t pivot = 0; pivot < count; ++pivot) {
    const double* source = &matrix[pivot * size];
    for (size_t row = pivot + 1; row < size; ++row) {
      if (source[row] == 0) continue;
      const double factor = source[row] / source[pivot];
      double* target = &matrix[row * size];
      for (size_t column = row; column < size; ++column) target[column] -= factor * source[column];
    }
  }
}

}  // namespace

SlottedField::SlottedField(const SlottedRow& fixed, const SlottedRow& moving, double gap)
    : gap_(gap), fixed_(opening_of(fixed, gap)), moving_(opening_of(moving, gap)) {}

SlottedField::Shapes SlottedField::solve(double offset) const {
  offset /= gap_;
  const double pitch = moving_.row.pitch;
  const double range = facing_range(fixed_.row, moving_.row) * (1 - 1e-9);
  const auto first = static_cast<long>(std::ceil((-range - offset) / pitch));
  const auto last = static_cast<long>(std::floor((range - offset) / pitch));

  // Slots farther off are taken as closed: the field of a tooth does not reach them.
  std::vector<Basis> bases;
  add_hats(bases, fixed_, 0, -2, 1);
  add_hats(bases, moving_, offset, first - 1, last);
  std::ranges::sort(bases, {}, [](const Basis& basis) { return basis.kinks[1].at; });  // keeps the matrix banded
  const size_t hats = bases.size();
  bases.push_back(tooth(fixed_, 0));
  bases.push_back(tooth(fixed_, fixed_.row.pitch));
  for (long m = first; m <= last; ++m) bases.push_back(tooth(moving_, offset + static_cast<double>(m) * pitch));

  const size_t size = bases.size();
  std::vector<double> energy(size * size);
  for (size_t row = 0; row < size; ++row) {
    for (size_t column = row; column < size; ++column) {
      const Basis& a = bases[row];
      const Basis& b = bases[column];
      const bool in_one_slot = column < hats && a.side == b.side && a.slot == b.slot;
      energy[row * size + column] =
          gap_energy(a, b) + (in_one_slot ? a.side->energy[a.hat * (a.side->points.size() - 2) + b.hat] : 0);
    }
  }
  eliminate(energy, size, hats);

  const double* own = &energy[hats * size];
  Shapes shapes{first, {}, std::min(0.5, fixed_.row.height / fixed_.row.slot()) - own[hats + 1]};
  for (size_t column = hats + 2; column < size; ++column) shapes.facing.push_back(-own[column]);
  return shapes;
}

}  // namespace emnet
