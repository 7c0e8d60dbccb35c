#include "elements/fem3d/solid_law.hpp"

namespace emnet {

SolidLaw::SolidLaw(Material material) : material_(std::move(material)) {
  const double mu_r = material_.mu_r.value;
  const double steel = material_.stacking;
  const double across = material_.mu_r_z ? material_.mu_r_z->value : mu_r;
  permeabilities_ =
      mu0 * Vector3{mu_r, material_.mu_r_y.value_or(mu_r).value, 1 / (steel / (1 + (across - 1) / steel) + 1 - steel)};
  if (steel == 1) permeabilities_.z = mu0 * across;
  if (material_.curve) sheet_.emplace(material_.sheet_curve ? *material_.sheet_curve : *material_.curve);
}

Vector3 SolidLaw::coercive_field(const Vector3& direction, const Matrix3& axes) const {
  if (saturates()) return material_.coercivity * direction;
  Vector3 own = axes.transposed(material_.remanence.value * direction);
  for (size_t axis = 0; axis < 3; ++axis) own[axis] /= permeabilities_[axis];
  return axes(own);
}

// Along the normal, B is the same in the sheets and between them, and their two H share the stack's.
SolidLaw::State SolidLaw::laminated_state(const LaneVector& field, const Vector3& normal, Slope slope) const {
  const double steel = material_.stacking;
  const double gap = (1 - steel) / mu0;
  const Lanes across = dot(field, normal);
  const LaneVector along = field - across * LaneVector(normal);
  const Lanes along_square = dot(along, along) + 1e-200;
  const Lanes in_sheet = Lanes::of([&](int lane) {
    const double wanted = std::abs(across[lane]);
    Interval bracket{0, wanted / steel};
    double h = 0;
    for (int step = 0; step < 60; ++step) {
      const double size = std::sqrt(along_square[lane] + h * h);
      const HbCurve::State state = sheet_->at(size);
      const double secant = state.b / size;
      const double miss = (steel + gap * secant) * h - wanted;
      if (std::abs(miss) <= 1e-12 * wanted) break;
      (miss < 0 ? bracket.low : bracket.high) = h;
      h -= miss / (steel + gap * (secant + (state.slope - secant) * h * h / (size * size)));
      if (!bracket.contains(h)) h = bracket.middle();
    }
    return std::copysign(h, across[lane]);
  });

  const State sheet = sheet_state(along + in_sheet * LaneVector(normal), slope);
  const Lanes b_across = dot(sheet.b, normal);
  State state{steel * sheet.b + (1 - steel) * (mu0 * along + b_across * LaneVector(normal))};
  state.coenergy = steel * sheet.coenergy + (1 - steel) / 2 * (mu0 * along_square + b_across * b_across / mu0);

  const LaneTensor& own = sheet.permeability;
  const Lanes own_across = dot(own(normal), normal);
  const LaneVector coupling = own(normal) - own_across * LaneVector(normal);
  const Lanes series = 1 / (steel + gap * own_across);
  const double air = (1 - steel) * mu0;
  state.permeability = {steel * own.xx + air, steel * own.yy + air, steel * own.zz + air,
                        steel * own.xy,       steel * own.xz,       steel * own.yz};
  // With n the normal and c the coupling, c n' + n c' is the difference of two squares.
  const Lanes mixed = 0.5 * steel * (series - 1);
  const Lanes unit = 1 / own_across;
  state.permeability.add_square(mixed * own_across, unit * coupling + normal);
  state.permeability.add_square(-mixed * own_across, unit * coupling - normal);
  state.permeability.add_square(-steel * gap * series, coupling);
  state.permeability.add_square(own_across * (series - steel) - air, normal);
  return state;
}

// Newton's method on B(H) creeps up to the knee, and from beyond it overshoots through 0. Linearizing where the curve
// has the promised B does neither, unless that is far past the H that was found.
LaneVector SolidLaw::limited(const LaneVector& before, const LaneVector& field, const LaneVector& b,
                             const Matrix3& axes) const {
  constexpr double tolerated = 1.5;
  const LaneVector normal = material_.stacking < 1 ? axes.columns[2] : Vector3{};
  const auto size_of = [&](const LaneVector& v) {
    return root_of(dot(v, v) - dot(v, normal) * dot(v, normal) * (1 - 1e-12) + 1e-200);
  };
  const Lanes promised = size_of(b);
  const Lanes found = size_of(field);
  const Lanes last = size_of(before);
  const Lanes h = Lanes::of([&](int lane) {
    return std::min(material_.curve->at_size(promised[lane]).h, std::max(tolerated * found[lane], last[lane]));
  });
  return h / promised * (b - dot(b, normal) * normal) + dot(field, normal) * normal;
}

}  // namespace emnet
