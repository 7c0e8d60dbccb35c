#include "networks/fem3d/solid_probe_errors.hpp"

#include <random>

namespace emnet {

SolidProbeErrors::SolidProbeErrors(SolidMeshState& state, const std::vector<SolidProbe>& probes,
                                   std::span<const SolidResults::WantedSample> wanted) {
  constexpr size_t most_groups = 12;
  if (wanted.empty()) return;
  const SolidNetwork& network = state.network();
  SiteFinder finder(state.mesh());
  std::vector<Site> sites(wanted.size());
  std::vector<SiteField> fields(wanted.size());
  std::vector<SiteField> largest(probes.size());  // along each probe
  for (size_t k = 0; k < wanted.size(); ++k) {
    const SolidProbe& probe = probes[wanted[k].probe];
    if (probe.kind == SolidProbe::Kind::section) continue;
    fields[k] = field_at(network, sites[k] = finder.at(probe.samples[wanted[k].sample].at));
    SiteField& most = largest[wanted[k].probe];
    most = {std::max(most.b, fields[k].b, [](auto& a, auto& b) { return length(a) < length(b); }),
            std::max(most.h, fields[k].h, [](auto& a, auto& b) { return length(a) < length(b); })};
  }

  std::vector<Potentials> derivatives;    // of each group's sums of relative values
  std::vector<std::array<int, 3>> slots;  // for each group, its places among those
  const auto derivative_of = [&](size_t group, size_t component) -> Potentials& {
    int& slot = slots[group][component];
    if (slot < 0) {
      slot = static_cast<int>(derivatives.size());
      derivatives.emplace_back(Potentials::Zero(state.mesh().space().size()));
      groups_of_adjoints_.push_back(group);
    }
    return derivatives[slot];
  };
  std::vector<int> points, others;  // in each group
  std::minstd_rand signs;           // not seeded, so that results repeat
  for (size_t k = 0, begun = 0; k < wanted.size(); ++k) {
    const SolidProbe& probe = probes[wanted[k].probe];
    begun += k == 0 || wanted[k].probe != wanted[k - 1].probe ? 1 : 0;
    const size_t group = (begun - 1) % most_groups;
    if (group == slots.size()) {
      slots.push_back({-1, -1, -1});
      points.push_back(0);
      others.push_back(0);
    }
    ++(probe.kind == SolidProbe::Kind::point ? points : others)[group];
    if (probe.kind == SolidProbe::Kind::section) {
      const SectionFlux through = flux_through(network, finder, probe.rectangle, probe.normal_axis);
      const double scale = std::max(std::abs(through.flux), share_of_gross * through.gross);
      const double unit = wanted[k].is_flux ? 1 : 1 / probe.area();
      if (scale > 0) derivative_of(group, 0) += std::copysign(1 / scale, through.flux) * through.derivative;
      readings_.push_back({wanted[k].result, unit * std::abs(through.flux), unit * scale, group});
      continue;
    }
    const double floor = probe.kind == SolidProbe::Kind::point ? 0 : share_of_largest;
    const double b = std::max(length(fields[k].b), floor * length(largest[wanted[k].probe].b));
    const double h = std::max(length(fields[k].h), floor * length(largest[wanted[k].probe].h));
    const bool is_b = wanted[k].wants_b;
    Reading& reading = readings_.emplace_back(
        Reading{wanted[k].result, length(is_b ? fields[k].b : fields[k].h), is_b ? b : h, group, sites[k].cell});
    const FieldSurplus surplus = field_surplus_at(network, sites[k]);
    for (size_t axis = 0; axis < 3; ++axis) {
      reading.local[axis] =
          std::max(is_b && b > 0 ? surplus.of_b[axis] / b : 0, wanted[k].wants_h && h > 0 ? surplus.of_h[axis] / h : 0);
    }
    if (!(length(fields[k].b) > 0)) continue;
    if (probe.kind != SolidProbe::Kind::point) {
      add_field_derivative(network, sites[k], fields[k].b / (b * length(fields[k].b)), derivative_of(group, 0));
      continue;
    }
    // B's direction can be further off than its size. With random signs, the errors of points add as their squares.
    for (size_t axis = 0; axis < 3; ++axis) {
      const double sign = signs() < std::minstd_rand::max() / 2 ? 1 : -1;
      add_field_derivative(network, sites[k], sign / b * Vector3::along(axis), derivative_of(group, axis));
    }
  }
  for (size_t group = 0; group < slots.size(); ++group) {
    group_sizes_.push_back(std::sqrt(points[group]) + others[group]);
    kinds_.push_back(points[group] > 0 ? Adjoints::singular : Adjoints::smooth);
  }
  std::vector<PermeanceSystem::Equation> equations;
  for (size_t slot = 0; slot < derivatives.size(); ++slot) {
    equations.push_back(state.adjoint_equation(SolidMeshState::Purpose::probe_adjoint, slot, derivatives[slot]));
    adjoints_.push_back(equations.back().solution);
  }
  state.solve_adjoints(equations);
}

SolidProbeErrors::Verdict SolidProbeErrors::judge(std::span<const CellParts> parts, double accuracy, bool may_refine,
                                                  bool may_refine_nulls, CellParts& indicators) const {
  Verdict verdict;
  std::vector<double> distant(group_sizes_.size());
  const auto error_of = [&](size_t adjoint) {
    const size_t group = groups_of_adjoints_[adjoint];
    return error_from(parts[adjoint], kinds_[group]) / group_sizes_[group];
  };
  for (size_t k = 0; k < parts.size(); ++k)
    distant[groups_of_adjoints_[k]] = std::hypot(distant[groups_of_adjoints_[k]], error_of(k));
  std::vector<bool> is_refined(distant.size());
  for (const Reading& reading : readings_) {
    const double error = std::hypot(distant[reading.group], length(reading.local));
    const bool is_resolved = reading.size > 2 * error * reading.scale;
    const bool is_refinable = is_resolved ? may_refine : may_refine_nulls;
    if (error > accuracy) verdict.weak.push_back({reading.result, error * reading.scale, reading.scale, true});
    if (error <= accuracy || (is_refinable && is_resolved)) verdict.worst = std::max(verdict.worst, error);
    if (!is_refinable || !(error > accuracy / 2)) continue;
    verdict.worst_refinable = std::max(verdict.worst_refinable, error);
    if (distant[reading.group] > error / 2) is_refined[reading.group] = true;
    for (int axis = 0; axis < 3 && reading.cell >= 0; ++axis) {
      double& indicator = indicators[3 * reading.cell + axis];
      if (reading.local[axis] > accuracy / 3)
        indicator = std::max(indicator, std::min(reading.local[axis], 2 * accuracy) / 10);
    }
  }
  for (size_t k = 0; k < parts.size(); ++k) {
    if (is_refined[groups_of_adjoints_[k]]) add_indicators(std::min(error_of(k), 1.0), parts[k], indicators);
  }
  return verdict;
}

}  // namespace emnet
