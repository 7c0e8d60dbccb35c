#include "networks/fem2d/probe_accuracy.hpp"

#include "elements/fem2d/point_errors.hpp"

namespace emnet {
namespace {

/// A field that is zero by symmetry never comes clear of its error, and so gets little effort. One that has come clear
/// is real, and gets enough for an error some hundred times smaller.
bool is_worth_refining(const PointError& point, size_t cells, size_t cells_for_goals) {
  if (point.is_at_singularity) return false;
  return point.is_resolved() ? cells < 16 * cells_for_goals + 30'000 : cells < 2 * cells_for_goals + 3'000;
}

}  // namespace

ProbeAccuracy judge_probes(GeneratedNetwork& generated, const std::vector<Probe>& probes,
                           std::span<const FieldResults::WantedSample> wanted, const ProbeDemands& demands) {
  ProbeAccuracy verdict;
  if (wanted.empty()) return verdict;
  std::vector<PointDemand> points;
  for (const FieldResults::WantedSample& one : wanted) {
    const Probe& probe = probes[one.probe];
    points.push_back({field_at_sample(generated, probe, one.sample), probe.kind == Probe::Kind::point, one.needs_h});
  }
  const PointErrors errors(generated, points);
  std::vector<size_t> to_refine;
  for (size_t k = 0; k < points.size(); ++k) {
    const PointError& point = errors.all()[k];
    const bool misses = point.relative() > demands.accuracy;
    const bool may_refine = is_worth_refining(point, generated.mesh.cells.size(), demands.cells_for_goals);
    const double unit = wanted[k].is_h ? points[k].field.reluctivity : 1;
    if (misses) verdict.weak.push_back({wanted[k].result, unit * point.error, unit * point.size, true});
    if (!misses || (may_refine && point.is_resolved())) verdict.worst = std::max(verdict.worst, point.relative());
    if (misses && may_refine) to_refine.push_back(k);
  }
  if (!to_refine.empty()) verdict.marks = errors.plan(to_refine, demands.aim);
  return verdict;
}

}  // namespace emnet
