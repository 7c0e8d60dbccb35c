#include "emnet/sweep.hpp"

#include "interfaces/api/tables.hpp"
#include "interfaces/api/watched.hpp"
#include "studies/sweep/sweep.hpp"

namespace emnet_v1 {
namespace {

using detail::Access;

/// One sweep, which fills its table as the chunks come.
class Sweep {
 public:
  Sweep(std::shared_ptr<const inner::Model> model, const detail::PointsState& points,
        const detail::OptionsState& options)
      : model_(std::move(model)),
        options_(options),
        points_(detail::points_for(*model_, points)),
        plan_{points.first, points.first + points.count, options.threads} {
    table_.rows.resize(points.count);
    table_.add_parameter_columns(points_, plan_.first);
  }

  detail::TableState finish() && {
    // After a cancel, the rows that were not reached say so.
    detail::run_watched(options_, table_.rows.size(),
                        [this](const auto& options, const auto& progress) { run(options, progress); });
    return std::move(table_);
  }

 private:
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
  }

  void run(const inner::SolveOptions& options, const inner::ProgressListener& progress) {
    inner::ChunkListener listener;
    listener.start = [this](const std::vector<inner::ResultName>& results) {
      for (const inner::ResultName& result : results) table_.add_column(result.path(), result.unit);
    };
    listener.warn = [this](const std::string& warning) {
      detail::respell_options(table_.warnings.emplace_back(warning));
    };
    if (!options.only.empty()) listener.note = listener.warn;
    listener.take = [&](const inner::SweepChunk& chunk) {
      take(chunk);
      progress(chunk.first - plan_.first + chunk.outcomes.size(), table_.rows.size());
    };
    inner::solve_points(model_, options, points_, plan_, listener);
  }

  std::shared_ptr<const inner::Model> model_;
  const detail::OptionsState& options_;
  inner::Points points_;
  inner::SweepPlan plan_;
  detail::TableState table_;
};

}  // namespace

Table sweep(const Model& model, const Points& points, const Options& options) {
  return detail::with_public_errors([&] {
    return Access::make<Table>(std::make_shared<detail::TableState>(
        Sweep(Access::pointer(model), Access::state(points), Access::state(options)).finish()));
  });
}

}  // namespace emnet_v1
