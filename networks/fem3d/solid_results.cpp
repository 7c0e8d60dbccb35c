#include "networks/fem3d/solid_results.hpp"

#include "base/core/text.hpp"

namespace emnet {
namespace {

std::vector<std::pair<std::string, size_t>> naming_of(const Drawing& plan, const std::vector<SolidProbe>& probes) {
  std::vector<std::pair<std::string, size_t>> naming;
  naming.reserve(plan.regions.size() + probes.size());
  for (const Region& region : plan.regions) naming.emplace_back(region.name, region.magnet ? 1 : 0);
  for (const SolidProbe& probe : probes) naming.emplace_back(probe.name, probe.samples.size());
  return naming;
}

}  // namespace

SolidResults::SolidResults(const Model& model, const SolveOptions& options, const Drawing& plan,
                           const std::vector<SolidProbe>& probes)
    : naming_(naming_of(plan, probes)),
      layout_(std::make_shared<ResultLayout>(model, options.only)),
      accuracy_(*layout_) {
  const size_t wanted_before = layout_->wanted().size();
  regions_ = RegionResults(plan, *layout_);
  wants_regions_ = layout_->wanted().size() > wanted_before;
  std::vector<std::string> patterns = options.only;
  patterns.insert(patterns.end(), options.read.begin(), options.read.end());
  for (size_t p = 0; p < probes.size(); ++p) {
    samples_.emplace_back();
    for (size_t sample = 0; sample < std::max<size_t>(1, probes[p].samples.size()); ++sample)
      add_sample(probes[p], p, sample, patterns);
  }
}

void SolidResults::add_sample(const SolidProbe& probe, size_t probe_index, size_t sample,
                              const std::vector<std::string>& patterns) {
  using enum SolidProbe::Kind;
  const bool in_list = probe.kind == line || probe.kind == arc;
  std::vector<std::string> stem{"probes", probe.name};
  if (in_list) stem.push_back(std::to_string(sample));
  std::optional<WantedSample> wanted;
  const auto add = [&](const std::string& field, std::string_view unit) {
    std::vector<std::string> parts = stem;
    parts.push_back(field);
    const ResultHandle result = layout_->add(std::move(parts), unit, in_list);
    if (!layout_->wants(result) || unit == "m" || unit == "deg") return result;
    if (!wanted || field == "b") wanted = {probe_index, sample, result, false, false, field == "flux"};
    (unit == "A/m" ? wanted->wants_h : wanted->wants_b) = true;
    return result;
  };
  SampleHandles& handles = samples_.back().emplace_back();
  constexpr std::array suffixes{"_x", "_y", "_z", ""};
  if (in_list) handles.station = probe.kind == arc ? add("angle", "deg") : add("distance", "m");
  if (probe.kind == section) handles.flux = add("flux", "Wb");
  for (size_t k = 0; k < suffixes.size() && probe.kind != section; ++k)
    handles.b[k] = add(std::string("b") + suffixes[k], "T");
  if (probe.kind == arc || probe.kind == section) handles.normal = add("b_normal", "T");
  if (in_list) handles.tangential = add("b_tangential", "T");
  for (size_t k = 0; k < suffixes.size() && probe.kind != section; ++k) {
    const auto names_it = [&](const std::string& pattern) { return names_h(pattern, joined(stem, "."), suffixes[k]); };
    if (std::ranges::any_of(patterns, names_it)) handles.h[k] = add(std::string("h") + suffixes[k], "A/m");
  }
  if (wanted) wanted_samples_.push_back(*wanted);
}

bool SolidResults::fits(const Drawing& plan, const std::vector<SolidProbe>& probes) const {
  return naming_of(plan, probes) == naming_;
}

void SolidResults::store_probes(const SolidNetwork& network, const std::vector<SolidProbe>& probes,
                                std::vector<double>& values) const {
  const auto put = [&](std::optional<ResultHandle> result, double value) {
    if (result) values[*result] = value;
  };
  for (size_t p = 0; p < probes.size(); ++p) {
    for (size_t k = 0; k < probes[p].samples.size(); ++k) put(samples_[p][k].station, probes[p].samples[k].station);
  }
  if (wanted_samples_.empty()) return;
  SiteFinder finder(network.mesh());
  for (const WantedSample& wanted : wanted_samples_) {
    const SolidProbe& probe = probes[wanted.probe];
    const SampleHandles& handles = samples_[wanted.probe][wanted.sample];
    if (probe.kind == SolidProbe::Kind::section) {
      const double flux = flux_through(network, finder, probe.rectangle, probe.normal_axis).flux;
      put(handles.flux, flux);
      put(handles.normal, flux / probe.area());
      continue;
    }
    const SolidProbe::Sample& sample = probe.samples[wanted.sample];
    const SiteField field = field_at(network, finder.at(sample.at));
    for (size_t part = 0; part < 4; ++part) {
      put(handles.b[part], part < 3 ? field.b[part] : length(field.b));
      put(handles.h[part], part < 3 ? field.h[part] : length(field.h));
    }
    put(handles.normal, dot(field.b, sample.normal));
    put(handles.tangential, dot(field.b, sample.tangent));
  }
}

}  // namespace emnet
