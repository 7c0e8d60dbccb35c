#include "emnet/comparison.hpp"

#include <fmt/core.h>

#include "base/core/text.hpp"
#include "formats/verify/verify.hpp"
#include "interfaces/api/reference.hpp"
#include "interfaces/api/tables.hpp"
#include "interfaces/api/watched.hpp"

namespace emnet_v1 {
namespace {

using detail::Access;

struct ComparisonState : detail::OutcomeState {
  inner::Comparison comparison;
  detail::Names names;
  Table table = detail::table_of({});
};

const ComparisonState& comparison_state(const Comparison& comparison) {
  return detail::state_as<ComparisonState>(comparison);
}

void adopt(inner::Comparison comparison, const inner::Points& points, ComparisonState& state) {
  detail::TableState table;
  table.rows.assign(points.size(), {Status::solved});
  table.add_parameter_columns(points);
  for (const inner::Comparison::Column& column : comparison.columns) {
    const std::string_view unit = inner::unit_by_name(column.path);
    state.names.add(column.path, unit);
    table.add_column(column.path, unit, column.results);
    table.add_column("reference." + column.path, unit, column.references);
    table.add_column("error." + column.path, "", column.errors);
  }
  for (const auto& failure : comparison.failures) {
    const auto has_value = [&](const auto& column) { return !std::isnan(column.results[failure.first]); };
    table.rows[failure.first].status =
        std::ranges::any_of(comparison.columns, has_value) ? Status::inaccurate : Status::not_converged;
    detail::respell_options(table.messages[failure.first] = failure.second);
  }
  state.warn_all(comparison.warnings);
  state.finish(comparison.failures.empty()
                   ? ""
                   : fmt::format("{} of {} points failed; the first is in row {}: {}", comparison.failures.size(),
                                 points.size(), comparison.failures[0].first, comparison.failures[0].second));
  state.table = detail::table_of(std::move(table));
  state.comparison = std::move(comparison);
}

Reference reference_of(inner::SourceFile file) {
  return detail::publish<Reference>(detail::ReferenceState{{std::move(file)}});
}

}  // namespace

Reference Reference::from_file(const std::filesystem::path& path) {
  return detail::with_public_errors([&] { return reference_of(inner::read_table_file(path)); });
}

Reference Reference::from_string(std::string_view csv) {
  return detail::with_public_errors([&] { return reference_of(inner::decode_text("reference", std::string(csv))); });
}

Reference& Reference::add_map(const std::string& heading, const std::string& meaning) {
  detail::own(state_).maps.push_back(heading + '=' + meaning);
  return *this;
}

Reference& Reference::set_sheet(std::string sheet) {
  detail::own(state_).options.sheet = std::move(sheet);
  return *this;
}

Reference& Reference::set_decimal(char mark) {
  if (mark != '.' && mark != ',') throw Error("the decimal mark is '.' or ','");
  detail::own(state_).options.decimal = mark;
  return *this;
}

const std::vector<std::string>& Comparison::names() const { return comparison_state(*this).names.all(); }
const Table& Comparison::table() const { return comparison_state(*this).table; }

double Comparison::worst() const {
  return status() == Status::solved ? comparison_state(*this).comparison.worst() : detail::not_a_number;
}

double Comparison::worst(std::string_view name) const {
  const ComparisonState& state = comparison_state(*this);
  return state.comparison.columns[state.names.index_of(name)].worst;
}

double Comparison::rms(std::string_view name) const {
  const ComparisonState& state = comparison_state(*this);
  return state.comparison.columns[state.names.index_of(name)].rms;
}

Comparison compare(const Model& model, const Reference& reference, const Points& point, const Options& options) {
  return detail::with_public_errors([&] {
    detail::settings_of(Access::state(model), point);  // refuses an axis
    inner::Points points = detail::whole_points(Access::state(model), point);
    inner::Warnings warnings;
    const inner::Table table = inner::read_reference(Access::state(reference), Access::pointer(model), points,
                                                     Access::state(options).solve, warnings);
    points.add_rows(table);
    ComparisonState state;
    state.warn_all(warnings);
    detail::run_watched(Access::state(options), points.size(), [&](const auto& solve, const auto& progress) {
      adopt(inner::compare(Access::pointer(model), solve, points, table, progress), points, state);
    });
    return detail::publish<Comparison>(std::move(state));
  });
}

Comparison verify(const Model& model, const Points& points, const Options& options) {
  return detail::with_public_errors([&] {
    const inner::Points all = detail::whole_points(Access::state(model), points);
    ComparisonState state;
    try {
      detail::run_watched(Access::state(options), all.size(), [&](const auto& solve, const auto& progress) {
        inner::Verification verification =
            inner::verify(Access::pointer(model), solve, all, Access::state(options).mesh_size, progress);
        adopt(std::move(verification.comparison), all, state);
      });
    } catch (const inner::FemFailure& failure) {
      state.finish(failure.what());
    }
    return detail::publish<Comparison>(std::move(state));
  });
}

}  // namespace emnet_v1
