#include "emnet/sweep.hpp"

#include <fmt/core.h>

#include <atomic>
#include <future>
#include <limits>
#include <optional>

#include "interfaces/api/state.hpp"
#include "studies/sweep/sweep.hpp"

namespace emnet_v1 {
namespace detail {

struct PointsState {
  struct Axis {
    std::vector<std::string> names;
    std::vector<double> rows;
  };

  std::vector<std::shared_ptr<const Axis>> axes;
  std::vector<std::pair<std::string, double>> fixed;
  size_t first = 0, count = 1;
  bool is_slice = false;
};

struct TableState {
  struct Row {
    Status status = Status::cancelled;
    int iterations = 0;
    double residual = std::numeric_limits<double>::quiet_NaN();
  };

  Names names;
  std::vector<std::vector<double>> columns;
  std::vector<Row> rows;
  std::unordered_map<size_t, std::string> messages;  // of the rows that failed
  std::vector<std::string> warnings;

  const Row& row(size_t index) const {
    if (index >= rows.size()) throw Error(fmt::format("there is no row {} in a table of {}", index, rows.size()));
    return rows[index];
  }
};

}  // namespace detail

namespace {

using detail::Access;

inner::Points points_for(const inner::Model& model, const detail::PointsState& given) {
  inner::Points points(model.parameters());
  for (const auto& axis : given.axes) points.add_rows(axis->names, axis->rows.size() / axis->names.size(), axis->rows);
  for (const auto& [name, value] : given.fixed) points.set(name, value);
  return points;
}

/// One sweep, which fills its table as the chunks come.
class Sweep {
 public:
  Sweep(std::shared_ptr<const inner::Model> model, const detail::PointsState& points,
        const detail::OptionsState& options)
      : model_(std::move(model)),
        options_(options),
        points_(points_for(*model_, points)),
        plan_{points.first, points.first + points.count, options.threads} {
    table_.rows.resize(points.count);
    add_parameter_columns();
  }

  detail::TableState finish() && {
    options_.progress ? run_watched() : run(options_.solve);
    return std::move(table_);
  }

 private:
  void add_column(std::string name, std::string_view unit) {
    table_.names.add(std::move(name), unit);
    table_.columns.emplace_back(table_.rows.size(), std::numeric_limits<double>::quiet_NaN());
  }

  void add_parameter_columns() {
    for (const std::string& name : points_.varied_names()) add_column(name, "");
    std::vector<inner::Setting> settings;
    for (size_t row = 0; row < table_.rows.size(); ++row) {
      points_.settings_at(plan_.first + row, settings);
      for (size_t k = 0; k < table_.columns.size(); ++k) table_.columns[k][row] = settings[k].value;
    }
  }

  void take(const inner::SweepChunk& chunk) {
    const size_t first_row = chunk.first - plan_.first;
    for (size_t k = 0; k < chunk.outcomes.size(); ++k) {
      const auto& [convergence, failure, bad_input] = chunk.outcomes[k];
      detail::TableState::Row& row = table_.rows[first_row + k];
      row = {detail::status_of(convergence, failure), convergence.iterations, convergence.residual};
      if (bad_input) row = {Status::invalid};
      if (!failure.empty()) detail::respell_options(table_.messages[first_row + k] = failure);
    }
    for (size_t result = 0; result < chunk.width; ++result) {
      std::vector<double>& column = table_.columns[table_.columns.size() - chunk.width + result];
      for (size_t k = 0; k < chunk.outcomes.size(); ++k)
        column[first_row + k] = chunk.values[k * chunk.width + result] + 0.0;
    }
    done_ = first_row + chunk.outcomes.size();
  }

  void run(const inner::SolveOptions& options) {
    inner::ChunkListener listener;
    listener.start = [this](const std::vector<inner::ResultName>& results) {
      for (const inner::ResultName& result : results) add_column(result.path(), result.unit);
    };
    listener.warn = [this](const std::string& warning) {
      detail::respell_options(table_.warnings.emplace_back(warning));
    };
    if (!options.only.empty()) listener.note = listener.warn;
    listener.take = [this](const inner::SweepChunk& chunk) { take(chunk); };
    inner::solve_points(model_, options, points_, plan_, listener);
  }

  /// The caller's thread only watches, so that the callback needs no lock and never waits for a long point.
  void run_watched() {
    constexpr std::chrono::milliseconds interval(20);
    const auto goes_on = [this] { return options_.progress({done_, table_.rows.size()}); };
    if (!goes_on()) return;
    std::atomic<bool> stop = false;
    inner::SolveOptions options = options_.solve;
    options.watch = [&stop](const inner::Convergence&) {
      if (stop) throw detail::Cancelled();
    };
    std::future<void> work = std::async(std::launch::async, [&] { run(options); });
    try {
      while (work.wait_for(interval) != std::future_status::ready) {
        if (!stop) stop = !goes_on();
      }
      work.get();
      if (!stop) goes_on();
    } catch (const detail::Cancelled&) {
      return;  // the rows that were not reached say so
    } catch (...) {
      stop = true;  // the future's destructor waits for the work
      throw;
    }
  }

  std::shared_ptr<const inner::Model> model_;
  const detail::OptionsState& options_;
  inner::Points points_;
  inner::SweepPlan plan_;
  detail::TableState table_;
  std::atomic<size_t> done_ = 0;
};

}  // namespace

Points::Points() : state_(std::make_shared<detail::PointsState>()) {}

Points& Points::vary(std::string name, std::vector<double> values) {
  return vary_together({std::move(name)}, std::move(values));
}

Points& Points::vary_together(std::vector<std::string> names, std::vector<double> rows) {
  constexpr size_t most_points = 1'000'000'000;
  if (state_->is_slice) throw Error("no axis can be added to a slice of points");
  if (names.empty()) throw Error("an axis needs a parameter's name");
  if (rows.empty()) throw Error(fmt::format("there are no values for '{}'", names[0]));
  if (rows.size() % names.size() != 0) {
    throw Error(fmt::format("{} values do not make whole rows of {} parameters", rows.size(), names.size()));
  }
  for (size_t k = 0; k < rows.size(); ++k) detail::require_finite(names[k % names.size()], rows[k]);
  const size_t count = rows.size() / names.size();
  if (count > most_points / state_->count) throw Error("this makes over a billion points");
  using Axis = detail::PointsState::Axis;
  detail::PointsState& points = detail::own(state_);
  points.axes.push_back(std::make_shared<Axis>(Axis{std::move(names), std::move(rows)}));
  points.count *= count;
  return *this;
}

Points& Points::set(std::string name, double value) {
  detail::require_finite(name, value);
  detail::own(state_).fixed.emplace_back(std::move(name), value);
  return *this;
}

size_t Points::size() const { return state_->count; }

Points Points::slice(size_t first, size_t count) const {
  if (first > size() || count > size() - first) {
    throw Error(
        fmt::format("a slice of {} points from {} on reaches past the {} that there are", count, first, size()));
  }
  Points part = *this;
  detail::PointsState& points = detail::own(part.state_);
  points.first += first;
  points.count = count;
  points.is_slice = true;
  return part;
}

size_t Table::size() const { return state_->rows.size(); }
const std::vector<std::string>& Table::names() const { return state_->names.all(); }
std::span<const double> Table::operator[](std::string_view name) const& {
  return state_->columns[state_->names.index_of(name)];
}
bool Table::contains(std::string_view name) const { return state_->names.contains(name); }
const std::string& Table::unit(std::string_view name) const { return state_->names.unit_of(name); }
Status Table::status(size_t row) const { return state_->row(row).status; }
bool Table::converged(size_t row) const { return detail::has_values(status(row)); }
int Table::iterations(size_t row) const { return state_->row(row).iterations; }
double Table::residual(size_t row) const { return state_->row(row).residual; }
const std::vector<std::string>& Table::warnings() const { return state_->warnings; }

const std::string& Table::message(size_t row) const {
  static const std::string none;
  static const std::string cancelled(detail::cancelled_message);
  if (status(row) == Status::solved) return none;
  return status(row) == Status::cancelled ? cancelled : state_->messages.at(row);
}

Table sweep(const Model& model, const Points& points, const Options& options) {
  return detail::with_public_errors([&] {
    return Access::make<Table>(std::make_shared<detail::TableState>(
        Sweep(Access::pointer(model), Access::state(points), Access::state(options)).finish()));
  });
}

}  // namespace emnet_v1
