#include "elements/fem2d/error_estimate.hpp"

#include <numeric>

namespace emnet {
namespace {

/// One degree more removes at least half of the error, even at the tip of a crack, where it falls slowest: with the
/// square of the degree (Babuska and Suri, 1987). So the error is at most twice the change.
constexpr double error_per_change = 2;

/// The co-energy may be near zero where the magnets' own energy is not.
constexpr double share_of_magnet_energy = 0.02;

/// The stress at the edge of a contact is as singular as r^(-2/3), so that its sum's error falls with the degree to
/// the power of 2/3 only.
constexpr double error_per_change_in_contact = 4;

/// A goal in the enriched space.
struct EnrichedGoal {
  double value;
  Loops derivative;   // by the loop fluxes
  Loops own_parts{};  // each added loop's part in its change through a body's own field; empty if there is none
};

EnrichedForce enriched_force(const GeneratedNetwork& generated, size_t body) {
  const EnrichedSpace& enriched = generated.enriched();
  const BodyForce& force = generated.forces[body];
  if (OwnFields* own = generated.own_fields_of(body))
    return own->enriched_force_on(static_cast<int>(body), force, enriched, generated.currents);
  EnrichedForce result;
  result.net =
      force.evaluate(enriched.space(), enriched.corrected_flux(), generated.currents, result.derivatives.data()).net;
  return result;
}

std::vector<EnrichedGoal> enriched_goals(const GeneratedNetwork& generated, std::span<const Goal> goals) {
  const EnrichedSpace& enriched = generated.enriched();
  std::vector<EnrichedGoal> found;
  std::optional<size_t> body;
  EnrichedForce force;
  for (const Goal& goal : goals) {
    if (goal.kind == Goal::linkage) {
      const Loops& winding = enriched.space().windings()[goal.owner];
      found.push_back({winding.dot(enriched.corrected_flux()), winding});
      continue;
    }
    if (std::exchange(body, goal.owner) != goal.owner) force = enriched_force(generated, goal.owner);
    const Point turn = generated.turn_of(goal.owner);
    const Point along = goal.axis == 0 ? Point{turn.x, -turn.y} : Point{turn.y, turn.x};
    const auto component = [&]<class Value>(std::array<Value, 3>& all) -> Value {
      if (goal.kind == Goal::torque) return std::move(all[2]);
      return along.x * all[0] + along.y * all[1];
    };
    EnrichedGoal& better = found.emplace_back(EnrichedGoal{component(force.net), component(force.derivatives[0])});
    if (OwnFields* own = generated.own_fields_of(goal.owner)) {
      better.own_parts =
          own->follow_back(static_cast<int>(goal.owner), enriched, component(force.derivatives[1]), better.derivative);
    }
  }
  return found;
}

/// A goal's error with its sign, from its value in the enriched space.
double bias_of(const GeneratedNetwork& generated, const Goal& goal, double better) {
  const bool is_in_contact = goal.kind != Goal::linkage && generated.forces[goal.owner].is_in_contact();
  return (is_in_contact ? error_per_change_in_contact : error_per_change) * (better - goal.value);
}

/// What the co-energy's error is relative to.
double coenergy_scale(GeneratedNetwork& generated) {
  const Drawing& drawing = generated.mesh.domain.drawing;
  const double volume = drawing.box.x.width() * drawing.box.y.width() *
                        (drawing.axisymmetric ? 2 * pi * drawing.box.x.middle() : drawing.depth);
  const double of_applied_field = volume * squared(drawing.applied_field.value_or(Point{})) / (2 * mu0);
  return std::max(std::abs(generated.network.coenergy()),
                  share_of_magnet_energy * (generated.enriched().space().magnet_energy() + of_applied_field));
}

}  // namespace

MeasuredError measure_error(GeneratedNetwork& generated, std::span<Goal> goals, const ErrorDemands& demands) {
  const double accuracy = demands.accuracy;
  const bool with_inductances = demands.with_inductances;
  EnrichedSpace& enriched = generated.correct();
  const auto correction = enriched.correction().tail(enriched.added_size());
  Loops indicators = Loops::Zero(enriched.added_size());
  const auto add_indicators = [&](double error, const Loops& parts) {
    if (!(error > accuracy / 2)) return;
    if (const double sum = parts.lpNorm<1>(); sum > 0) indicators += error / sum * parts.cwiseAbs();
  };

  const double energy = coenergy_scale(generated);
  const double of_coenergy =
      energy == 0 ? 0 : error_per_change * std::abs(enriched.residual().dot(enriched.correction())) / 2 / energy;
  double aside = of_coenergy;
  Loops parts = enriched.residual().tail(enriched.added_size()).cwiseProduct(correction);
  add_indicators(aside, parts);

  std::vector<EnrichedGoal> better = enriched_goals(generated, goals);
  std::vector<double> errors;
  Eigen::ArrayXd biases(goals.size());
  for (size_t k = 0; k < goals.size(); ++k) {
    const double bias = bias_of(generated, goals[k], better[k].value);
    biases[static_cast<Eigen::Index>(k)] = goals[k].gross == 0 ? 0 : bias / goals[k].gross;
    // Parts of either sign may cancel in the change by chance, and would not in the error: their scatter is added.
    const auto error_with = [&](const Loops& sensitivity) {
      parts = sensitivity.cwiseProduct(correction);
      if (better[k].own_parts.size() != 0) parts += better[k].own_parts;
      return std::hypot(bias, parts.norm());
    };
    // For a flux linkage that is well within the accuracy, an earlier point's sensitivity gives the scatter well
    // enough.
    Loops* const kept = goals[k].kind == Goal::linkage ? &enriched.linkage_sensitivities[goals[k].owner] : nullptr;
    if (kept != nullptr && kept->size() != 0 && !with_inductances) {
      if (const double error = error_with(*kept); error <= accuracy / 2 * goals[k].scale) {
        errors.push_back(error);
        continue;
      }
    }
    Loops& sensitivity = better[k].derivative;
    const double inductance = enriched.find_sensitivity(sensitivity);
    if (kept != nullptr) *kept = sensitivity;
    errors.push_back(error_with(sensitivity));
    if (demands.with_weak_forces) lower_floor_if_resolved(goals[k], errors[k]);
    if (goals[k].scale > 0) add_indicators(errors[k] / goals[k].scale, parts);
    if (!with_inductances || goals[k].kind != Goal::linkage || !(inductance > 0)) continue;

    parts = sensitivity;
    enriched.respond_in_added(parts);
    parts.array() *= sensitivity.array();
    const double missing = error_per_change * parts.sum() / inductance;
    if (missing > aside) aside = missing;
    add_indicators(missing, parts);
  }
  return {{goals, errors, aside, of_coenergy}, std::move(indicators), std::move(biases)};
}

ErrorEstimate check_extrapolated(GeneratedNetwork& generated, std::span<const Goal> goals,
                                 const ErrorEstimate& extrapolated) {
  const EnrichedSpace& enriched = generated.correct();
  std::vector<double> errors;
  std::optional<size_t> body;
  std::array<double, 3> net{};
  for (const Goal& goal : goals) {
    errors.push_back(extrapolated.of_gross[errors.size()] * goal.gross);
    if (goal.kind == Goal::linkage || generated.own_fields_of(goal.owner) != nullptr) continue;
    if (std::exchange(body, goal.owner) != goal.owner) {
      net = generated.forces[goal.owner].evaluate(enriched.space(), enriched.corrected_flux(), generated.currents).net;
      const Point force = turned({net[0], net[1]}, generated.turn_of(goal.owner));
      net = {force.x, force.y, net[2]};
    }
    errors.back() = std::max(std::abs(bias_of(generated, goal, net[goal.axis])), errors.back());
  }
  return {goals, errors, extrapolated.worst_aside, extrapolated.of_coenergy};
}

std::vector<RefinementMark> plan_refinement(const GeneratedNetwork& generated, const Loops& indicators, double excess) {
  std::vector<RefinementMark> marks =
      mark_cells(generated.enriched().sums_by_cell(indicators), excess, 2 * network_order);
  for (RefinementMark& mark : marks) mark.cell = generated.mesh.cells[mark.cell].triangle;
  return marks;
}

}  // namespace emnet
