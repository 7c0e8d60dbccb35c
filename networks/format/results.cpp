#include "networks/format/results.hpp"

#include <fmt/core.h>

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
    : only_(std::move(only)), coils_(model.coils().size()) {
  add({"coenergy"}, "J");
  for (const Coil& coil : model.coils()) {
    add({"coils", coil.name(), "current"}, "A");
    add({"coils", coil.name(), "flux_linkage"}, "Wb");
  }
  for (const Body& body : model.bodies()) {
    add({"bodies", body.name(), "force_x"}, "N");
    add({"bodies", body.name(), "force_y"}, "N");
    add({"bodies", body.name(), "torque"}, "N m");
  }
  first_response_ = names_.size();
  for (const Coil& coil : model.coils()) add({"coils", coil.name(), "magnet_flux_linkage"}, "Wb");
  for (const char* kind : {"incremental", "apparent"}) {
    for (const Coil& linked : model.coils()) {
      for (const Coil& driven : model.coils()) add({"inductance", kind, linked.name(), driven.name()}, "H");
    }
  }
  wants_coil_response_ = wants_any_from(first_response_);
  common_count_ = names_.size();
}

size_t ResultLayout::add(std::vector<std::string> parts, std::string_view unit, bool in_list) {
  const ResultName& name = names_.emplace_back(ResultName{std::move(parts), unit, in_list});
  const auto selects_it = [&](const std::string& pattern) { return selects(pattern, name.path()); };
  if (only_.empty() || std::ranges::any_of(only_, selects_it)) wanted_.push_back(names_.size() - 1);
  return names_.size() - 1;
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
  double* next = values.data() + first_response_;
  for (const std::vector<double>* part : {&response.magnet_linkage, &response.incremental, &response.apparent}) {
    next = std::copy(part->begin(), part->end(), next);
  }
}

}  // namespace emnet
