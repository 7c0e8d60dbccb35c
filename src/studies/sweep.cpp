#include "studies/sweep.hpp"

#include <tbb/info.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <atomic>
#include <limits>
#include <numbers>
#include <set>
#include <unordered_map>
#include <utility>

#include "studies/make_solver.hpp"

namespace emnet {
namespace {

/// The result columns. Where a varied parameter sets a count of branches, they are those of all points together.
class Columns {
 public:
  Columns(ModelSolver& solver, const Points& points, const SweepPlan& plan, const IterationWatcher& watch) {
    add(first_good_layout(solver, points, watch));
    last_->check_patterns();
    std::vector<Setting> settings;
    for (size_t point = plan.first; point < plan.end; ++point) {
      if (watch) watch({});
      points.settings_at(point, settings);
      try {
        add(solver.layout_at(settings));
      } catch (const InputError&) {
        continue;  // its row will say so
      }
    }
  }

  const std::vector<ResultName>& names() const { return names_; }

  /// For each column, the index of its value in this layout, or -1.
  std::vector<long> sources_in(const ResultLayout& layout) const {
    std::vector<long> sources(names_.size(), -1);
    for (const size_t index : layout.wanted())
      sources[places_.at(layout.names()[index].path())] = static_cast<long>(index);
    return sources;
  }

 private:
  static std::shared_ptr<const ResultLayout> first_good_layout(ModelSolver& solver, const Points& points,
                                                               const IterationWatcher& watch) {
    std::vector<Setting> settings;
    std::optional<InputError> first_error;
    for (size_t point = 0; point < points.size(); ++point) {
      if (watch) watch({});
      points.settings_at(point, settings);
      try {
        return solver.prepare(settings).layout;
      } catch (const InputError& error) {
        if (!first_error) first_error = error;
      }
    }
    throw InputError(*first_error);
  }

  void add(std::shared_ptr<const ResultLayout> layout) {
    if (layout == last_) return;
    last_ = std::move(layout);
    for (const size_t index : last_->wanted()) {
      const ResultName& name = last_->names()[index];
      if (places_.try_emplace(name.path(), names_.size()).second) names_.push_back(name);
    }
  }

  std::vector<ResultName> names_;
  std::unordered_map<std::string, size_t> places_;
  std::shared_ptr<const ResultLayout> last_;
};

class Worker {
 public:
  Worker(std::unique_ptr<ModelSolver> solver, const Points& points, const Columns& columns)
      : solver_(std::move(solver)), points_(points), columns_(columns) {}

  void solve(SweepChunk& chunk, const IterationWatcher& watch) {
    chunk.width = columns_.names().size();
    chunk.values.assign(chunk.outcomes.size() * chunk.width, std::numeric_limits<double>::quiet_NaN());
    for (size_t row = 0; row < chunk.outcomes.size(); ++row) {
      if (watch) watch({});
      points_.settings_at(chunk.first + row, settings_);
      PointOutcome& outcome = chunk.outcomes[row];
      try {
        const Results& results = solver_->solve(settings_);
        outcome = {results.convergence, results.failure};
        chunk.warnings.insert(chunk.warnings.end(), results.warnings.begin(), results.warnings.end());
        if (results.convergence.converged) store(results, chunk.values.data() + row * chunk.width);
      } catch (const InputError& error) {
        outcome = {{}, error.what(), true};
      }
    }
  }

 private:
  void store(const Results& results, double* row) {
    if (results.layout != layout_) {
      layout_ = results.layout;
      sources_ = columns_.sources_in(*layout_);
    }
    for (size_t column = 0; column < sources_.size(); ++column) {
      if (sources_[column] >= 0) row[column] = results.values[sources_[column]];
    }
  }

  std::unique_ptr<ModelSolver> solver_;
  const Points& points_;
  const Columns& columns_;
  std::vector<Setting> settings_;
  std::shared_ptr<const ResultLayout> layout_;
  std::vector<long> sources_;
};

/// The first point, the last, and a few between at the golden section, which no period of the model falls in step with.
std::vector<std::vector<Setting>> spread_over(const Points& points) {
  std::vector<std::vector<Setting>> samples(std::min<size_t>(6, points.size() / 2));
  for (size_t k = 0; k < samples.size(); ++k) {
    const double share = k < 2 ? static_cast<double>(k) : std::fmod(static_cast<double>(k - 1) * std::numbers::phi, 1);
    points.settings_at(std::lround(share * static_cast<double>(points.size() - 1)), samples[k]);
  }
  return samples;
}

}  // namespace

void solve_points(const std::shared_ptr<const Model>& model, SolveOptions options, const Points& points,
                  const SweepPlan& plan, const ChunkListener& listener) {
  if (model->is_drawn()) options.rehearsal = spread_over(points);
  std::unique_ptr<ModelSolver> first_solver = make_solver(model, options);
  const Columns columns(*first_solver, points, plan, options.watch);
  listener.start(columns.names());

  const size_t count = plan.end - plan.first - plan.done;
  const int cores = tbb::info::default_concurrency();
  const size_t workers = plan.threads == 0 ? cores : std::min(plan.threads, cores);
  constexpr size_t cells_per_chunk = 50'000;
  const size_t longest_chunk = std::clamp<size_t>(cells_per_chunk / (columns.names().size() + 1), 1, 256);
  // A drawn model's points are slow, and a jump between them may cost a new network. So its chunks are long, and
  // shorten only towards the end, where a thread would otherwise wait for another.
  const auto chunk_size = [&](size_t left) {
    return model->is_drawn() ? std::clamp<size_t>(std::max(left / (2 * workers), count / (16 * workers)), 1, 64)
                             : std::clamp<size_t>(count / (16 * workers), 1, longest_chunk);
  };
  // The chunk whose turn it is reports each slow point at once, so that an interruption loses none of them.
  const size_t piece_size = model->is_drawn() ? 1 : longest_chunk;
  using Pieces = std::vector<SweepChunk>;

  size_t next = plan.first + plan.done;
  std::atomic<size_t> reported = next;
  const auto hand_out = [&](tbb::flow_control& flow) {
    if (next == plan.end) flow.stop();
    const size_t first = std::exchange(next, std::min(plan.end, next + chunk_size(plan.end - next)));
    return std::pair(first, next);
  };

  std::set<std::string> warned;
  const auto report = [&](const Pieces& pieces) {
    for (const SweepChunk& piece : pieces) {
      for (const std::string& warning : piece.warnings) {
        if (warned.insert(warning).second) listener.warn(warning);
      }
      listener.take(piece);
      reported = piece.first + piece.outcomes.size();
    }
  };

  std::vector<std::optional<Worker>> states(workers);
  states[0].emplace(std::move(first_solver), points, columns);
  const auto solve = [&](std::pair<size_t, size_t> range) {
    std::optional<Worker>& worker = states[tbb::this_task_arena::current_thread_index()];
    if (!worker) worker.emplace(make_solver(model, options), points, columns);
    Pieces waiting;
    for (size_t first = range.first; first < range.second; first += piece_size) {
      SweepChunk& piece = waiting.emplace_back(
          SweepChunk{first, std::vector<PointOutcome>(std::min(piece_size, range.second - first))});
      worker->solve(piece, options.watch);
      if (listener.format) piece.text = listener.format(piece);
      if (reported == waiting.front().first) report(std::exchange(waiting, {}));
    }
    return waiting;
  };

  tbb::task_arena(static_cast<int>(workers)).execute([&] {
    tbb::parallel_pipeline(
        4 * workers, tbb::make_filter<void, std::pair<size_t, size_t>>(tbb::filter_mode::serial_in_order, hand_out) &
                         tbb::make_filter<std::pair<size_t, size_t>, Pieces>(tbb::filter_mode::parallel, solve) &
                         tbb::make_filter<Pieces, void>(tbb::filter_mode::serial_in_order, report));
  });
}

}  // namespace emnet
