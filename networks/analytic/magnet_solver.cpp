#include "networks/analytic/magnet_solver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/core/profile.hpp"
#include "geometry/drawing/painting.hpp"

namespace emnet {
namespace {

[[noreturn]] void refuse(const Location& where, const std::string& cause) {
  throw InputError(where, "--method analytic is for planar drawings of polygonal magnets alone, but " + cause);
}

void check_border(const Region& region, const Curve& border) {
  if (!region.magnetic) return;
  if (!region.magnet) refuse(region.where, region.described() + " is of a magnetic material that is no magnet");
  if (region.magnetization.radial != 0) refuse(region.where, region.described() + " is magnetized radially");
  if (border.is_arc()) refuse(region.where, region.described() + " has a curved side");
}

/// The region's polarization along the normal that points to the right of the way from `a` to `b`, in T.
double charge_of(const Drawing& drawing, const Region& region, Point a, Point b) {
  constexpr double rounding = 1e-14;  // all that a face along the magnetization is left with
  const double share = cross(region.magnetization.parallel, unit(b - a));
  return std::abs(share) < rounding ? 0 : share * drawing.materials[region.material].remanence.value;
}

}  // namespace

MagnetSolver::MagnetSolver(std::shared_ptr<const Model> model, const SolveOptions& options) : model_(std::move(model)) {
  model_->refuse_solid("--method analytic");
  model_->refuse_skew("--method analytic");
  if (!model_->is_drawn()) refuse(model_->root().at("network").where, "this model is a lumped network");
  if (!model_->coils().empty()) refuse(model_->coils()[0].key->where, "this model has a coil");
  results_.layout = std::make_shared<ResultLayout>(*model_, options.only);
}

std::shared_ptr<const ResultLayout> MagnetSolver::layout_at(std::span<const Setting> /*settings*/) {
  return results_.layout;
}

const Results& MagnetSolver::prepare(std::span<const Setting> settings) {
  const PhaseTimer timer(Phase::geometry);
  std::vector<Dual> parameters;
  model_->parameters().evaluate(settings, {}, parameters);
  const DrawingReader reader(*model_, parameters);
  const Drawing& drawing = reader.drawing();
  if (drawing.axisymmetric) refuse(drawing.where, "this one is axisymmetric");
  if (drawing.walls.any()) refuse(drawing.walls.where, "this one has walls or a period");
  if (drawing.applied_field) refuse(drawing.where, "this one has an applied field");
  for (const Region& region : drawing.regions) {
    const Material& material = drawing.materials[region.material];
    if (region.magnet && (material.curve || material.mu_r_y))
      refuse(region.where, region.described() + " has a demagnetization curve or two values of 'mu_r'");
  }
  find_faces(drawing);
  bodies_ = drawing.bodies;
  depth_ = drawing.depth;
  results_.convergence = {};
  results_.failure.clear();
  results_.warnings = reader.warnings();
  warn_of_what_is_ignored(reader);
  return results_;
}

void MagnetSolver::find_faces(const Drawing& drawing) {
  const Painting painting = paint(drawing);
  std::vector<bool> has_magnet(drawing.bodies.size());
  faces_.clear();
  for (const Painting::Edge& border : painting.edges) {
    const Region& left = drawing.region(border.left);
    const Region& right = drawing.region(border.right);
    for (const Region* region : {&left, &right}) {
      check_border(*region, border.curve);
      if (region->magnet && region->body != no_body) has_magnet[region->body] = true;
    }
    const Point a = painting.vertices[border.from];
    const Point b = painting.vertices[border.to];
    ChargedEdge left_face{a, b, charge_of(drawing, left, a, b)};
    ChargedEdge right_face{b, a, charge_of(drawing, right, b, a)};
    if (left.body == right.body) left_face.charge += std::exchange(right_face.charge, 0);
    if (left_face.charge != 0) faces_.push_back({left_face, left.body});
    if (right_face.charge != 0) faces_.push_back({right_face, right.body});
  }
  for (size_t body = 0; body < has_magnet.size(); ++body) {
    const BodyPlace& place = drawing.bodies[body];
    if (!has_magnet[body]) throw InputError(place.where, fmt::format("no visible magnet has 'body: {}'", place.name));
  }
  if (painting.edges.empty()) throw InputError(drawing.where, "the drawing holds nothing but air");
}

void MagnetSolver::warn_of_what_is_ignored(const DrawingReader& reader) {
  const Drawing& drawing = reader.drawing();
  for (int m = 0; m < std::ssize(drawing.materials); ++m) {
    const double mu_r = drawing.materials[m].mu_r.value;
    const auto user = std::ranges::find(drawing.regions, m, &Region::material);
    if (mu_r == 1 || user == drawing.regions.end() || !user->magnet) continue;
    results_.warnings.push_back(located(user->where, fmt::format("--method analytic takes mu_r = 1, but '{}' has {:g}",
                                                                 reader.materials()[m].name(), mu_r)));
  }
  if (const YamlNode* probes = model_->root().at("geometry").find("probes")) {
    results_.warnings.push_back(located(probes->where, "--method analytic gives no fields, and so no probes"));
  }
}

const Results& MagnetSolver::solve(std::span<const Setting> settings) {
  const PhaseTimer timer(Phase::results);
  prepare(settings);
  const ResultLayout& layout = *results_.layout;
  std::vector<double>& values = results_.values;
  values.assign(layout.names().size(), 0);
  for (const Face& face : faces_) {
    const Point pivot = face.body == no_body ? Point{} : bodies_[face.body].moved_pivot();
    for (const Face& source : faces_) {
      const auto [force, torque, energy] = interaction(face.edge, source.edge, pivot);
      // Counted from H = 0, the co-energy of rigid magnets is minus the field's energy. Each pair comes up twice.
      values[layout.coenergy()] -= depth_ * energy / 2;
      if (face.body == no_body || face.body == source.body) continue;
      values[layout.force(face.body, 0)] += depth_ * force.x;
      values[layout.force(face.body, 1)] += depth_ * force.y;
      values[layout.force(face.body, 2)] += depth_ * torque;
    }
  }
  const bool is_finite = std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
  results_.convergence = {is_finite, !is_finite, 0, 0};
  if (!is_finite) results_.failure = "the forces exceed the range of the arithmetic; check 'br' and the sizes";
  return results_;
}

std::string MagnetSolver::summary() const {
  return fmt::format("{} charged faces, in closed form with mu_r = 1", faces_.size());
}

}  // namespace emnet
