#include "formats/fmu/coenergy_map.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "base/core/text.hpp"

namespace emnet {
namespace {

static_assert(std::endian::native == std::endian::little, "map.bin is written as it lies in memory");

/// The 64-bit FNV-1a hash.
uint64_t hash_of(std::string_view bytes) {
  uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return hash;
}

/// For each set of axes, as the bits of its index, the co-energy's derivative once along each of them. Differences are
/// taken along the first of a set, which is a current if any is, and so stay within one network of a drawn model.
std::vector<Field> mixed_derivatives(const Ports& ports, const NodeData& data) {
  std::vector<Field> fields{data.coenergy};
  for (unsigned set = 1; set < 1U << ports.size(); ++set) {
    const size_t first = std::countr_zero(set);
    const unsigned rest = set & (set - 1);
    if (rest == 0) {
      fields.push_back(data.slopes[first]);
    } else if (std::has_single_bit(rest) && rest < 1U << ports.coil_count()) {
      fields.push_back(data.inductance[first][std::countr_zero(rest)]);
    } else {
      fields.push_back(differentiate(ports, fields[rest], first));
    }
  }
  return fields;
}

void join_ends(const Grid& grid, size_t axis, Field& field) {
  const size_t across = (grid.count(axis) - 1) * grid.stride(axis);
  for (const size_t first : grid.line_starts(axis)) {
    field[first] = field[first + across] = (field[first] + field[first + across]) / 2;
  }
}

}  // namespace

CoenergyMap::CoenergyMap(MapStudy study, Ports ports) : study_(std::move(study)), ports_(std::move(ports)) {
  study_.want_linkages_and_forces();
  NodeData data = solve_nodes();
  const bool is_drawn = study_.model->is_drawn();
  if (is_drawn) remove_network_noise(ports_, study_.options.accuracy, data);
  for (size_t axis = 0; axis < ports_.size(); ++axis) {
    if (ports_[axis].periodic) close_period(ports_, axis, is_drawn ? 2 * study_.options.accuracy : 1e-3, data);
    const auto [least, most] = std::ranges::minmax(data.slopes[axis]);
    largest_slopes_.push_back(std::max(-least, most));
  }
  fill_head();
  fill_table(data);
  check_convexity();
  fmt::format_to(map_.head.guid, "emnet-{:016x}", hash_of(file()));
}

NodeData CoenergyMap::solve_nodes() const {
  MapStudy study = study_;
  study.options.only.emplace_back("inductance.incremental");
  if (!study.model->is_drawn()) study.options.only.emplace_back("coenergy");
  const ResultColumns results = study.solve(ports_.grid());
  NodeData data;
  if (!study.model->is_drawn()) data.coenergy = results.at({"coenergy"});
  for (size_t axis = 0; axis < ports_.size(); ++axis) data.slopes.push_back(results.at(ports_[axis].slope));
  data.inductance.resize(ports_.coil_count());
  for (size_t c = 0; c < ports_.coil_count(); ++c) {
    for (size_t d = 0; d < ports_.coil_count(); ++d) {
      data.inductance[c].push_back(results.at({"inductance", "incremental", ports_[c].slope[1], ports_[d].slope[1]}));
    }
  }
  return data;
}

void CoenergyMap::fill_head() {
  map_.head.axis_count = ports_.size();
  map_.head.coil_count = ports_.coil_count();
  for (size_t axis = 0; axis < ports_.size(); ++axis) {
    const Port& port = ports_[axis];
    EmnetAxis& entry = map_.head.axes[axis];
    entry = {{}, port.start, port.resistance, static_cast<uint32_t>(port.breakpoints.size()), port.periodic};
    port.coordinate.copy(entry.name, sizeof entry.name - 1);
    numbers_.insert(numbers_.end(), port.breakpoints.begin(), port.breakpoints.end());
  }
}

void CoenergyMap::fill_table(const NodeData& data) {
  const Grid& grid = ports_.grid();
  const size_t table = numbers_.size();
  numbers_.resize(emnet_map_size(&map_.head));
  emnet_map_attach(&map_, numbers_.data());
  std::vector<Field> fields = mixed_derivatives(ports_, data);
  for (size_t set = 0; set < fields.size(); ++set) {
    for (size_t axis = 0; axis < ports_.size(); ++axis) {
      if (ports_[axis].periodic) join_ends(grid, axis, fields[set]);
    }
    for (size_t node = 0; node < grid.size(); ++node) {
      size_t entry = table;
      for (size_t axis = 0; axis < ports_.size(); ++axis) {
        entry += (2 * grid.index(node, axis) + (set >> axis & 1)) * map_.strides[axis];
      }
      numbers_[entry] = fields[set][node];
    }
  }
}

/// In each cell, at its corners and the middles of its edges, of its faces and of itself. Along its own current a
/// coil's inductance is linear in a cell, so that is where it is least.
void CoenergyMap::check_convexity() const {
  const Grid& grid = ports_.grid();
  constexpr std::array shares{1e-9, 0.5, 1 - 1e-9};
  const auto samples = static_cast<size_t>(std::pow(shares.size(), ports_.size()));
  std::array<size_t, emnet_most_axes> cell{};
  std::array<double, emnet_most_axes> point{};
  std::array<double, emnet_most_axes> zeros{};
  EmnetJet jet{};
  for (size_t node = 0; node < grid.size(); ++node) {
    bool starts_a_cell = true;
    for (size_t axis = 0; axis < ports_.size(); ++axis) {
      cell[axis] = grid.index(node, axis);
      starts_a_cell = starts_a_cell && cell[axis] + 1 < grid.count(axis);
    }
    for (size_t sample = 0; starts_a_cell && sample < samples; ++sample) {
      for (size_t axis = 0, digits = sample; axis < ports_.size(); ++axis, digits /= shares.size()) {
        const double* ends = map_.breakpoints[axis] + cell[axis];
        point[axis] = std::lerp(ends[0], ends[1], shares[digits % shares.size()]);
      }
      emnet_map_evaluate(&map_, point.data(), &jet);
      if (emnet_solve_inductance(&jet, ports_.coil_count(), zeros.data(), zeros.data()) == 0) refuse_cell(node);
    }
  }
}

void CoenergyMap::refuse_cell(size_t node) const {
  const Grid& grid = ports_.grid();
  std::vector<std::string> ranges;
  for (size_t axis = 0; axis < ports_.size(); ++axis) {
    const double from = grid.value(node, axis);
    const double to = grid.value(node + grid.stride(axis), axis);
    ranges.push_back(
        fmt::format("{} from {} to {}", grid.axes[axis].parameter, std::min(from, to), std::max(from, to)));
  }
  const std::string_view remedy =
      study_.model->is_drawn() ? "Ask for a finer --accuracy if the steps there are small, or else take smaller ones"
                               : "Take smaller steps there";
  throw MapFailure(fmt::format(
      "the map's inductance is not positive for {}, so a flux linkage has no one current. {}, and see that {}",
      joined(ranges), remedy,
      ports_.coil_count() > 1 ? "each coil has some flux that the others do not link" : "the coil links some flux"));
}

std::string CoenergyMap::file() const {
  std::string bytes(reinterpret_cast<const char*>(&map_.head), sizeof map_.head);
  return bytes.append(reinterpret_cast<const char*>(numbers_.data()), numbers_.size() * sizeof(double));
}

MapErrors CoenergyMap::measure_errors() const {
  const Grid& grid = ports_.grid();
  MapErrors errors{study_.model->is_drawn() ? 32U : 256U, std::vector<double>(ports_.size())};
  // Multiples of the roots of primes spread evenly, and fall in step neither with the cells nor with each other.
  constexpr std::array primes{2, 3, 5, 7};
  std::vector<double> rows;
  for (size_t k = 1; k <= errors.points; ++k) {
    for (size_t axis = 0; axis < ports_.size(); ++axis) {
      const double place = std::fmod(k * std::sqrt(primes[axis]), 1) * (grid.count(axis) - 1);
      const double* ends = &grid.axes[axis].values[static_cast<size_t>(place)];
      rows.push_back(std::lerp(ends[0], ends[1], std::fmod(place, 1)));
    }
  }
  std::vector<std::string> names;
  names.reserve(grid.axes.size());
  for (const GridAxis& axis : grid.axes) names.push_back(axis.parameter);
  Points points = study_.fixed;
  points.add_rows(names, errors.points, std::move(rows));
  MapStudy study = study_;
  study.progress = [](size_t /*points_done*/) {};
  const ResultColumns results = study.solve(points);

  std::vector<Setting> settings;
  EmnetJet jet{};
  for (size_t k = 0; k < points.size(); ++k) {
    points.settings_at(k, settings);
    emnet_map_evaluate(&map_, ports_.point_at(settings).data(), &jet);
    for (size_t axis = 0; axis < ports_.size(); ++axis) {
      const double expected = results.at(ports_[axis].slope)[k];
      const double scale = std::max(std::abs(expected), 0.05 * largest_slopes_[axis]);
      const double miss = std::abs(jet.terms[emnet_slope_term(axis)] - expected);
      if (scale > 0) errors.worst[axis] = std::max(errors.worst[axis], miss / scale);
    }
  }
  return errors;
}

}  // namespace emnet
