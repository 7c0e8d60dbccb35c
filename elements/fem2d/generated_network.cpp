#include "elements/fem2d/generated_network.hpp"

#include "elements/fem2d/goals.hpp"

#include <unordered_map>

namespace emnet {
namespace {

bool mostly_cancels(const ForceValues& values) {
  const auto& [net, gross] = values;
  return gross[0] + gross[1] + gross[2] > 0 &&
         std::hypot(net[0], net[1]) <= share_of_gross * std::max(gross[0], gross[1]) &&
         std::abs(net[2]) <= share_of_gross * gross[2];
}

/// In N. A symmetry may leave the torque alone.
double largest_gross(const ForceValues& values, const Drawing& drawing) {
  const double force = std::max(values.gross[0], values.gross[1]);
  return force > 0 ? force : values.gross[2] / drawing.radius();
}

}  // namespace

GeneratedNetwork::GeneratedNetwork(const Mesher& mesher, GeneratedNetwork* same_cells) : mesh(mesher), network(mesh) {
  for (int body = 0; body < std::ssize(mesh.domain.drawing.bodies); ++body)
    forces.emplace_back(mesh, body, same_cells != nullptr ? same_cells->forces[body].motion() : std::vector<double>{});
  for (const Loops& winding : network.space().windings()) gross_turns.push_back(winding.lpNorm<1>());
  if (same_cells != nullptr) network.take_over(same_cells->network);
}

void GeneratedNetwork::load(std::span<const double> subdomain_offsets, std::span<const double> coil_currents) {
  offsets.assign(subdomain_offsets.begin(), subdomain_offsets.end());
  currents.assign(coil_currents.begin(), coil_currents.end());
  network.load(offsets, currents);
}

const CellLocator& GeneratedNetwork::locator() const {
  if (!locator_) locator_ = std::make_unique<CellLocator>(mesh);
  return *locator_;
}

const std::vector<int>& GeneratedNetwork::regions() const {
  const Drawing& drawing = mesh.domain.drawing;
  const auto copies = static_cast<size_t>(drawing.symmetry.copies());
  if (regions_.empty()) {
    // A symmetry that was found holds for the borders too, so that the image of a piece lies in one region.
    std::unordered_map<int, size_t> first_in_piece;
    for (size_t c = 0; c < mesh.cells.size(); ++c) {
      const Cell& own = mesh.cells[c];
      regions_.push_back(mesh.domain.original_of(own.region));
      for (size_t copy = 1; copy < copies; ++copy) {
        const size_t seen = first_in_piece.try_emplace(own.piece, c).first->second;
        regions_.push_back(drawing.symmetry.is_declared() || seen == c
                               ? drawing.region_at(drawing.symmetry.image(own.middle(), static_cast<int>(copy)))
                               : regions_[seen * copies + copy]);
      }
    }
  }
  return regions_;
}

EnrichedSpace& GeneratedNetwork::correct() {
  if (!enriched_) enriched_ = std::make_unique<EnrichedSpace>(network);
  enriched_->space().find_mmf(currents, enriched_mmf_);
  using enum EnrichedSpace::Precision;
  const bool has_weak_field = is_probed || mesh.domain.drawing.applied_field;
  enriched_->correct(enriched_mmf_, own_fields_ ? difference : has_weak_field ? weak_field : goals);
  return *enriched_;
}

Pose GeneratedNetwork::slide_of(size_t body) const {
  const Sliding& sliding = mesh.domain.sliding;
  const auto subdomain = std::ranges::find(sliding.bodies, static_cast<int>(body));
  return sliding.pose(subdomain == sliding.bodies.end() ? 0 : offsets[subdomain - sliding.bodies.begin()]);
}

BodyForce::Values GeneratedNetwork::interaction_force(size_t body) {
  if (!own_fields_) own_fields_ = std::make_unique<OwnFields>(network);
  return own_fields_->force_on(static_cast<int>(body), forces[body], offsets, currents);
}

bool GeneratedNetwork::find_forces(std::span<ForceFormula> formulas) {
  constexpr double least_gain = 5;  // in the gross value; the interaction doubles the cost of each mesh
  constexpr double most_fall = 20;  // of a gross value that has a limit other than 0, from the first mesh
  const Drawing& drawing = mesh.domain.drawing;
  force_values_.clear();
  by_interaction_.clear();
  bool has_changed = false;
  for (size_t body = 0; body < forces.size(); ++body) {
    ForceFormula& formula = formulas[body];
    BodyForce::Values values = formula.is_interaction
                                   ? interaction_force(body)
                                   : forces[body].evaluate(network.space(), network.flux(), currents);
    const Point place = slide_of(body)(drawing.bodies[body].moved_pivot());
    // In a null of the others' field, as in a coaxial cable, the interaction would be judged against its own error.
    if (const double gross = largest_gross(values, drawing);
        formula.is_interaction && most_fall * gross < formula.first_gross) {
      values = forces[body].evaluate(network.space(), network.flux(), currents);
      formula = {.tried_at = place, .noise = least_gain * gross / largest_gross(values, drawing)};
      has_changed = true;
    }
    const bool is_tried = formula.tried_at && length(place - *formula.tried_at) < drawing.radius() / 4;
    if (!formula.is_interaction && !is_tried && !forces[body].is_in_contact() && mostly_cancels(values)) {
      const BodyForce::Values trial = interaction_force(body);
      const double share = largest_gross(trial, drawing) / largest_gross(values, drawing);
      formula.is_interaction = least_gain * share < 1 && share >= formula.noise;
      formula.tried_at = place;
      if (formula.is_interaction) values = trial;
      has_changed = has_changed || formula.is_interaction;
    }
    if (formula.is_interaction && formula.first_gross == 0) formula.first_gross = largest_gross(values, drawing);
    const Point force = turned({values.net[0], values.net[1]}, turn_of(body));
    values.net = {force.x, force.y, values.net[2]};
    force_values_.push_back(values);
    by_interaction_.push_back(formula.is_interaction);
  }
  if (std::ranges::none_of(formulas, &ForceFormula::is_interaction)) own_fields_.reset();
  return has_changed;
}

}  // namespace emnet
