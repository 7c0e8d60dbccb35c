#include "studies/transient/source_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/core/text.hpp"
#include "networks/description/simulation.hpp"
#include "networks/format/table_reference.hpp"

namespace emnet {
namespace {

/// The factor from the unit in a column's heading to the plain size of `wanted`.
double column_factor(const Table& table, size_t column, std::string_view wanted, const Model& model) {
  if (table.header().empty()) return 1;
  const std::string& heading = table.header()[column];
  const std::string given = split_heading_loosely(heading).unit;
  const std::optional<Unit> unit = find_unit(given);
  if (given.empty() || (!unit && table.header_is_comment())) return 1;
  const bool may_be_name = split_heading(heading).unit.empty();  // as in u_A
  if (may_be_name && unit && wanted != any_unit && parse_unit(wanted).dimension != unit->dimension) return 1;
  if (!unit || (wanted != any_unit && parse_unit(wanted).dimension != unit->dimension && !unit->dimension.is_none())) {
    throw InputError(
        table.where_header(),
        fmt::format("the column '{}' {}; 'columns: [time (ms), value (V)]' beside 'file' replaces the headings",
                    heading,
                    unit ? fmt::format("must be {}, but is {}", parse_unit(wanted).dimension.described(),
                                       unit->dimension.described())
                         : "has an unknown unit"));
  }
  return conversion_factor(unit->size, unit->dimension.plain_size(model.to_si(Quantity::length)));
}

}  // namespace

std::string_view choice(const YamlNode& map, std::string_view what, const std::vector<std::string_view>& keys) {
  const auto is_there = [&](std::string_view key) { return map.find(key) != nullptr; };
  if (std::ranges::count_if(keys, is_there) != 1) {
    map.fail(fmt::format("{} has exactly one of '{}'", what, joined({keys.begin(), keys.end()}, "', '")));
  }
  return *std::ranges::find_if(keys, is_there);
}

void refuse_keys(const YamlNode& map, const std::vector<std::string_view>& keys, std::string_view reason) {
  for (const std::string_view key : keys) {
    if (const YamlNode* node = map.find(key)) node->fail(fmt::format("'{}' has no effect {}", key, reason));
  }
}

SourceReader::SourceReader(Simulation& simulation)
    : simulation_(simulation), files_(simulation.model->files()), names_(simulation.model->parameters().names()) {
  const Model& model = *simulation.model;
  model.parameters().evaluate(simulation.settings, {}, parameters_);
  const auto next = [this] { return static_cast<int>(names_.size()); };
  VariableIndices& variables = simulation.variables;
  variables.time = next();
  names_.emplace_back("time");
  variables.speeds = next();
  for (const Motion& motion : simulation.motions) names_.push_back(fmt::format("motion.{}.speed", motion.name));
  variables.currents = next();
  for (const Coil& coil : model.coils()) names_.push_back(fmt::format("coils.{}.current", coil.name()));
  variables.linkages = next();
  for (const Coil& coil : model.coils()) names_.push_back(fmt::format("coils.{}.flux_linkage", coil.name()));
  variables.signals = next();
  for (const Signal& signal : simulation.signals) names_.push_back("signals." + signal.name);
  variables.count = next();

  measures_.push_back(Measure::implied("s"));
  for (const Motion& motion : simulation.motions) measures_.push_back(Measure::implied(motion.turns ? "rad/s" : "m/s"));
  measures_.insert(measures_.end(), model.coils().size(), Measure::implied("A"));
  measures_.insert(measures_.end(), model.coils().size(), Measure::implied("Wb"));
  measures_.resize(variables.count - variables.time);
}

double SourceReader::constant(const Formula& formula, Sign sign) const {
  for (const Motion& motion : simulation_.motions) {
    if (!simulation_.model->parameters().follows(formula, motion.parameter)) continue;
    formula.fail(fmt::format("is a constant of the run, and cannot depend on '{}', which moves", motion.name));
  }
  return formula.evaluate(parameters_, {}, sign).value;
}

double SourceReader::constant(const YamlNode& node, std::string_view key, std::string_view unit, Sign sign) const {
  const auto resolve = [&](std::string_view name) {
    if (std::find(names_.begin() + simulation_.variables.time, names_.end(), name) != names_.end()) {
      throw ValueError(fmt::format("'{}' is a constant of the run, and cannot depend on '{}'", key, name));
    }
    return simulation_.model->parameters().index_of(name);
  };
  Formula formula(node, node.text, key, resolve);
  formula.settle_units(simulation_.model->parameters().scope(), unit);
  return constant(formula, sign);
}

double SourceReader::optional_constant(const YamlNode& map, std::string_view key, std::string_view unit,
                                       Sign sign) const {
  const YamlNode* node = map.find(key);
  return node != nullptr ? constant(*node, key, unit, sign) : 0;
}

std::array<double, 2> SourceReader::range(const YamlNode& node, std::string_view key, std::string_view unit) const {
  const auto [low, high] = pair_of(node, key);
  const std::array ends{constant(*low, key, unit), constant(*high, key, unit)};
  if (ends[0] >= ends[1]) node.fail(fmt::format("'{}' must be [low, high], with the first below the second", key));
  return ends;
}

double SourceReader::frequency(const YamlNode& map) const {
  const YamlNode& node = map.at("frequency");
  const double hertz = constant(node, "frequency", "Hz", Sign::positive);
  if (hertz * simulation_.duration > 1e9) node.fail("this 'frequency' makes over a billion periods in the run");
  return hertz;
}

std::vector<Source::Row> SourceReader::table_rows(const YamlNode& table, const std::array<std::string_view, 2>& units) {
  std::vector<Source::Row> rows;
  const auto add = [&](const Location& where, double at, double value) {
    if (!rows.empty() && at < rows.back().at) throw InputError(where, "a table's first column must not fall");
    rows.push_back({at, value});
  };
  if (table.is_list()) {
    for (const YamlNode* row : table.items) {
      const auto [at, value] = pair_of(*row, "a table's row");
      add(row->where, constant(*at, "table", units[0]), constant(*value, "table", units[1]));
    }
  } else {
    const TableReference reference(table, "sheet");
    const Table file(files_.read(reference.file->scalar("'table'"), reference.file->where), reference.options);
    simulation_.warnings.insert(simulation_.warnings.end(), file.warnings().begin(), file.warnings().end());
    if (const auto stray = file.stray_unit_warning()) simulation_.warnings.push_back(*stray);
    if (file.width() != 2) {
      throw InputError(
          file.where(file.rows()[0]),
          "a source's table has two columns; choose them with 'columns: [time, skip, value]' beside 'file'");
    }
    const auto is_time = [&](size_t column) {
      if (file.header().empty()) return false;
      const HeadingParts parts = split_heading_loosely(file.header()[column]);
      return lowercase(parts.name) == "time" ||
             find_unit(parts.unit).value_or(Unit()).dimension == parse_unit("s").dimension;
    };
    const size_t at = units[0] == "s" && is_time(1) && !is_time(0) ? 1 : 0;
    const double at_factor = column_factor(file, at, units[0], *simulation_.model);
    const double value_factor = column_factor(file, 1 - at, units[1], *simulation_.model);
    for (const Table::Row& row : file.rows())
      add(file.where(row), at_factor * file.number(row, at), value_factor * file.number(row, 1 - at));
  }
  if (rows.empty()) table.fail("this table has no rows");
  return rows;
}

Source SourceReader::source(const YamlNode& node, std::string_view key, std::string_view unit) {
  const auto resolve = [this](std::string_view name) {
    const auto found = std::find(names_.begin(), names_.end(), name);
    if (found != names_.end()) return static_cast<int>(found - names_.begin());
    const std::string signal = fmt::format("signals.{}", name);
    if (std::ranges::find(names_, signal) == names_.end()) throw ValueError(unknown_name("variable", name, names_));
    throw ValueError(fmt::format("unknown variable '{}'; the signal of that name is '{}'", name, signal));
  };
  const UnitScope scope = simulation_.model->parameters().scope(&measures_);
  if (!node.is_map()) {
    Formula formula(node, node.text, key, resolve);
    formula.settle_units(scope, unit);
    return Source(std::move(formula));
  }
  description::allow_keys_of<description::Lookup>(node);
  const YamlNode* over = node.find("over");
  if (over != nullptr && trimmed(over->text) != "time") {
    Formula argument(*over, over->text, "over", resolve);
    Measure measure = argument.settle_units(scope, any_unit);
    if (argument.expression().is_single_parameter()) measure = scope.measure_of(argument.parameters()[0]);
    const bool is_known = measure.basis != Measure::Basis::plain;
    const std::string its_unit = is_known ? measure.unit.dimension.plain_unit("m") : std::string(any_unit);
    return Source(std::move(argument), table_rows(node.at("table"), {its_unit, unit}));
  }
  std::vector<Source::Row> rows = table_rows(node.at("table"), {"s", unit});
  for (const Source::Row& row : rows) simulation_.corners.push_back(row.at);
  return Source({}, std::move(rows));
}

Source SourceReader::optional_source(const YamlNode& map, std::string_view key, std::string_view unit) {
  const YamlNode* node = map.find(key);
  return node != nullptr ? source(*node, key, unit) : Source();
}

/// Lists the variables that the source names, each after its own. `path` holds those that wait for this one.
bool SourceReader::needs_coils(const Source& source, std::vector<int>& path) {
  constexpr size_t deepest = 100;
  bool needs = false;
  for (const int variable : source.formula().parameters()) {
    if (std::ranges::find(path, variable) != path.end()) {
      source.formula().fail(fmt::format("depends on itself, through '{}'", names_[variable]));
    }
    if (!needs_coils_[variable]) {
      if (path.size() > deepest) source.formula().fail("stands at the end of a chain of over 100 signals");
      path.push_back(variable);
      needs_coils_[variable] = needs_coils(*simulation_.source_of(variable), path);
      path.pop_back();
      (*needs_coils_[variable] ? simulation_.after_coils : simulation_.before_coils).push_back(variable);
    }
    needs = needs || *needs_coils_[variable];
  }
  return needs;
}

void SourceReader::order_sources() {
  const VariableIndices& variables = simulation_.variables;
  needs_coils_.resize(variables.count);
  for (int variable = 0; variable < variables.count; ++variable) {
    if (simulation_.source_of(variable) != nullptr) continue;
    needs_coils_[variable] = variable >= variables.currents && variable < variables.signals;
  }
  for (int variable = 0; variable < variables.count; ++variable) {
    if (needs_coils_[variable]) continue;
    std::vector<int> path{variable};
    needs_coils_[variable] = needs_coils(*simulation_.source_of(variable), path);
    (*needs_coils_[variable] ? simulation_.after_coils : simulation_.before_coils).push_back(variable);
  }
  const auto refuse_if_late = [this](const Source& source) {
    if (std::vector<int> path; !needs_coils(source, path)) return;
    source.formula().fail("is imposed, and can depend on the coils' currents and flux linkages only through a 'pid'");
  };
  for (const Motion& motion : simulation_.motions) refuse_if_late(motion.given_speed);
  for (const Feed& feed : simulation_.feeds) {
    if (feed.kind == Feed::Kind::current) refuse_if_late(feed.source);
  }
}

}  // namespace emnet
