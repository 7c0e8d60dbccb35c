#include "networks/format/results.hpp"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>

#include "base/core/text.hpp"

namespace emnet {
namespace {

/// A pattern also takes everything under it: `coils` is `coils.*`.
bool selects(const std::string& pattern, const std::string& path) {
  return matches(pattern, path) || matches(pattern + ".*", path);
}

}  // namespace

std::string ResultName::path() const { return joined(parts, "."); }

std::string_view unit_by_name(std::string_view path) {
  if (path.starts_with("outputs.") || path.starts_with("signals.")) return {};
  if (path.starts_with("inductance.")) return "H";
  if (path.starts_with("energy.") || path == "coenergy") return "J";
  static constexpr auto by_field =
      std::to_array<std::pair<std::string_view, std::string_view>>({{"current", "A"},
                                                                    {"potential", "A"},
                                                                    {"voltage", "V"},
                                                                    {"flux_linkage", "Wb"},
                                                                    {"magnet_flux_linkage", "Wb"},
                                                                    {"flux", "Wb"},
                                                                    {"force_x", "N"},
                                                                    {"force_y", "N"},
                                                                    {"force_z", "N"},
                                                                    {"torque_x", "N m"},
                                                                    {"torque_y", "N m"},
                                                                    {"torque", "N m"},
                                                                    {"h", "A/m"},
                                                                    {"b", "T"},
                                                                    {"distance", "m"},
                                                                    {"angle", "deg"}});
  const size_t dot = path.rfind('.');
  if (dot == std::string_view::npos) return {};
  const std::string_view field = path.substr(dot + 1);
  for (const auto& [name, unit] : by_field) {
    if (field == name) return unit;
  }
  return field.starts_with("b_") ? "T" : field.starts_with("h_") ? "A/m" : "";
}

ResultLayout::ResultLayout(const Model& model, std::vector<std::string> only)
    : only_(std::move(only)), coenergy_(add({"coenergy"}, "J")) {
  for (const Coil& coil : model.coils())
    coils_.push_back({add({"coils", coil.name(), "current"}, "A"), add({"coils", coil.name(), "flux_linkage"}, "Wb")});
  for (const Body& body : model.bodies()) {
    constexpr std::array names{"force_x", "force_y", "torque", "force_z", "torque_x", "torque_y"};
    std::array<ResultHandle, 6>& handles = forces_.emplace_back();
    for (const size_t axis : {0, 1, 3, 4, 5, 2}) {
      if (axis < model.freedoms())
        handles[axis] = add({"bodies", body.name(), names[axis]}, Body::is_angle(axis) ? "N m" : "N");
    }
  }
  const size_t wanted_before = wanted_.size();
  add_coil_response(model);
  wants_coil_response_ = wanted_.size() > wanted_before;
}

void ResultLayout::add_coil_response(const Model& model) {
  for (size_t c = 0; c < coils_.size(); ++c)
    coils_[c].magnet_flux_linkage = add({"coils", model.coils()[c].name(), "magnet_flux_linkage"}, "Wb");
  for (const auto& [kind, row] :
       {std::pair{"incremental", &CoilHandles::incremental}, std::pair{"apparent", &CoilHandles::apparent}}) {
    for (size_t linked = 0; linked < coils_.size(); ++linked) {
      for (const Coil& driven : model.coils())
        (coils_[linked].*row).push_back(add({"inductance", kind, model.coils()[linked].name(), driven.name()}, "H"));
    }
  }
}

ResultHandle ResultLayout::add(std::vector<std::string> parts, std::string_view unit, bool in_list) {
  const ResultName& name = names_.emplace_back(ResultName{std::move(parts), unit, in_list});
  const auto selects_it = [&](const std::string& pattern) { return selects(pattern, name.path()); };
  if (only_.empty() || std::ranges::any_of(only_, selects_it)) wanted_.push_back(names_.size() - 1);
  return names_.size() - 1;
}

ResultHandle ResultLayout::handle_of(std::initializer_list<std::string_view> parts) const {
  for (ResultHandle result = 0; result < names_.size(); ++result) {
    if (std::ranges::equal(names_[result].parts, parts)) return result;
  }
  throw std::logic_error("no result is named " + ResultName{{parts.begin(), parts.end()}, {}}.path());
}

bool ResultLayout::are_wanted_finite(std::span<const double> values) const {
  return std::ranges::all_of(wanted_, [&](ResultHandle result) { return std::isfinite(values[result]); });
}

void ResultLayout::check_patterns() const {
  for (const std::string& pattern : only_) {
    if (std::ranges::any_of(wanted_, [&](size_t k) { return selects(pattern, names_[k].path()); })) continue;
    std::vector<std::string> known;
    for (const ResultName& name : names_) known.insert(known.end(), {name.parts[0], name.path()});
    throw InputError(fmt::format("--only: no result fits '{}'{}", pattern, did_you_mean(pattern, known)));
  }
}

void ResultLayout::store(const CoilResponse& response, std::vector<double>& values) const {
  const size_t count = coils_.size();
  for (size_t linked = 0; linked < count; ++linked) {
    const CoilHandles& coil = coils_[linked];
    values[coil.magnet_flux_linkage] = response.magnet_linkage[linked];
    for (size_t driven = 0; driven < count; ++driven) {
      values[coil.incremental[driven]] = response.incremental[linked * count + driven];
      values[coil.apparent[driven]] = response.apparent[linked * count + driven];
    }
  }
}

}  // namespace emnet
