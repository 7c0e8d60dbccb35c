#include "formats/fmu/ports.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/core/text.hpp"

namespace emnet {
namespace {

constexpr std::string_view rule =
    "each axis of an FMU must set one coil's current or one coordinate of a body; --to table has no such rule";

}  // namespace

Ports::Ports(const MapStudy& study, const Grid& given, const std::vector<std::string>& periodic) : model_(study.model) {
  study.fixed.settings_at(0, fixed_);
  std::map<size_t, size_t> axis_of;
  for (size_t axis = 0; axis < given.axes.size(); ++axis) {
    const auto [entry, is_new] = axis_of.emplace(quantity_driven_by(given, axis), axis);
    if (is_new) continue;
    throw InputError(fmt::format("'{}' and '{}' both change {}; {}", given.axes[entry->second].parameter,
                                 given.axes[axis].parameter, describe(entry->first).coordinate, rule));
  }
  for (const auto& [quantity, axis] : axis_of) add(given, axis, quantity);
  if (coil_count_ == 0) throw InputError("an FMU needs a --vary for a coil's current");
  check_independence();
  check_turns();

  for (const std::string& name : periodic) {
    const size_t axis = std::ranges::find(grid_.axes, name, &GridAxis::parameter) - grid_.axes.begin();
    if (axis < coil_count_ || axis == size()) {
      throw InputError(fmt::format("--periodic {}: this must be a varied parameter that moves a body", name));
    }
    ports_[axis].periodic = true;
  }
}

std::vector<double> Ports::quantities_at(std::span<const Setting> settings) const {
  std::vector<Dual> parameters;
  model_->parameters().evaluate(settings, {}, parameters);
  const auto value_of = [&](const Formula& formula) {
    return formula.given() ? formula.evaluate(parameters).value : 0;
  };
  std::vector<double> quantities;
  for (const Coil& coil : model_->coils()) quantities.push_back(value_of(coil.current));
  for (const Body& body : model_->bodies()) {
    for (size_t k = 0; k < model_->freedoms(); ++k) {
      quantities.push_back(value_of(body.coordinates[k]) *
                           model_->to_si(Body::is_angle(k) ? Quantity::angle : Quantity::length));
    }
  }
  for (const Coil& coil : model_->coils()) {
    quantities.push_back(value_of(coil.resistance));
    if (quantities.back() < 0) coil.resistance.fail("must not be negative");
  }
  return quantities;
}

std::vector<double> Ports::quantities_at(const Grid& grid, size_t node) const {
  std::vector<Setting> settings = fixed_;
  for (size_t axis = 0; axis < grid.axes.size(); ++axis) {
    settings.push_back({model_->parameters().index_of(grid.axes[axis].parameter), grid.value(node, axis)});
  }
  return quantities_at(settings);
}

std::vector<double> Ports::point_at(std::span<const Setting> settings) const {
  const std::vector<double> all = quantities_at(settings);
  std::vector<double> point;
  point.reserve(size());
  for (const size_t quantity : quantities_) point.push_back(all[quantity]);
  return point;
}

Port Ports::describe(size_t quantity) const {
  const size_t coils = model_->coils().size();
  const size_t first_resistance = coils + model_->freedoms() * model_->bodies().size();
  if (quantity >= first_resistance) {
    return {fmt::format("coils.{}.resistance", model_->coils()[quantity - first_resistance].name())};
  }
  if (quantity < coils) {
    const std::string& name = model_->coils()[quantity].name();
    return {fmt::format("coils.{}.current", name), {"coils", name, "flux_linkage"}, "A", "Wb"};
  }
  const std::string& name = model_->bodies()[(quantity - coils) / model_->freedoms()].name();
  const size_t k = (quantity - coils) % model_->freedoms();
  return {fmt::format("bodies.{}.{}", name, std::array{"x", "y", "angle", "z", "tilt_x", "tilt_y"}[k]),
          {"bodies", name, std::array{"force_x", "force_y", "torque", "force_z", "torque_x", "torque_y"}[k]},
          Body::is_angle(k) ? "rad" : "m",
          Body::is_angle(k) ? "N.m" : "N"};
}

size_t Ports::quantity_driven_by(const Grid& given, size_t axis) const {
  const std::vector<double> first = quantities_at(given, 0);
  const std::vector<double> second = quantities_at(given, given.stride(axis));
  std::vector<std::string> changed;
  size_t driven = 0;
  for (size_t quantity = 0; quantity < first.size(); ++quantity) {
    if (first[quantity] == second[quantity]) continue;
    changed.push_back(describe(quantity).coordinate);
    driven = quantity;
  }
  if (changed.size() == 1 && !describe(driven).slope.empty()) return driven;
  throw InputError(fmt::format("'{}' changes {}; {}", given.axes[axis].parameter,
                               changed.empty() ? "no current and no coordinate" : joined(changed, " and "), rule));
}

void Ports::add(const Grid& given, size_t axis, size_t quantity) {
  GridAxis& own = grid_.axes.emplace_back(given.axes[axis]);
  Port& port = ports_.emplace_back(describe(quantity));
  quantities_.push_back(quantity);
  std::vector<double>& at = port.breakpoints;
  for (size_t k = 0; k < given.count(axis); ++k) at.push_back(quantities_at(given, k * given.stride(axis))[quantity]);
  if (at[1] < at[0]) {
    std::ranges::reverse(at);
    std::ranges::reverse(own.values);
  }
  if (std::ranges::adjacent_find(at, std::greater_equal()) != at.end()) {
    throw InputError(fmt::format("{} must only rise or only fall with '{}'", port.coordinate, own.parameter));
  }
  const std::vector<double> as_written = quantities_at(fixed_);
  if (quantity < model_->coils().size()) {
    port.resistance = quantities_at(given, 0)[as_written.size() - model_->coils().size() + quantity];
    ++coil_count_;
  } else {
    port.start = std::clamp(as_written[quantity], at.front(), at.back());
  }
}

// A later turn carries an earlier one's axis along, and the torque about the fixed axis is then not the co-energy's
// slope.
void Ports::check_turns() const {
  const std::vector<double> first = quantities_at(grid_, 0);
  const auto is_driven = [&](size_t quantity) { return std::ranges::count(quantities_, quantity) > 0; };
  for (size_t body = 0; body < model_->bodies().size() && model_->is_solid(); ++body) {
    const size_t start = model_->coils().size() + model_->freedoms() * body;
    for (const auto& [earlier, later] : {std::pair{2, 4}, {2, 5}, {4, 5}}) {
      if (!is_driven(start + earlier) || (first[start + later] == 0 && !is_driven(start + later))) continue;
      throw InputError(fmt::format("{} can be an axis of an FMU only while {} is 0; --to table has no such rule",
                                   describe(start + earlier).coordinate, describe(start + later).coordinate));
    }
  }
}

void Ports::check_independence() const {
  std::vector<double> expected = quantities_at(grid_, 0);
  for (size_t node = 0; node < grid_.size(); ++node) {
    for (size_t axis = 0; axis < size(); ++axis) {
      expected[quantities_[axis]] = ports_[axis].breakpoints[grid_.index(node, axis)];
    }
    const size_t odd = std::ranges::mismatch(expected, quantities_at(grid_, node)).in1 - expected.begin();
    if (odd == expected.size()) continue;
    throw InputError(fmt::format("{} changes with an axis that is not its own; {}", describe(odd).coordinate, rule));
  }
}

}  // namespace emnet
