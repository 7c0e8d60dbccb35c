#include "studies/sweep.hpp"

#include <tbb/info.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <numbers>
#include <set>
#include <unordered_map>
#include <utility>

#include "export/result_text.hpp"
#include "studies/make_solver.hpp"

namespace emnet {
namespace {

/// The result columns. Where a varied parameter sets a count of branches, they are those of all points together.
class Columns {
 public:
  Columns(ModelSolver& solver, const Points& points) {
    std::vector<Setting> settings;
    refuse_if_always_wrong(solver, points);
    std::shared_ptr<const ResultLayout> last;
    for (size_t point = 0; point < points.size(); ++point) {
      points.settings_at(point, settings);
      try {
        std::shared_ptr<const ResultLayout> layout = solver.layout_at(settings);
        if (layout == last) continue;
        if (!last) layout->check_patterns();
        last = std::move(layout);
      } catch (const InputError&) {
        if (!last && point == first_good_) throw;
        continue;  // its row will say so
      }
      for (const size_t index : last->wanted()) {
        std::string path = last->names()[index].path();
        if (places_.try_emplace(path, paths_.size()).second) paths_.push_back(std::move(path));
      }
    }
  }

  const std::vector<std::string>& paths() const { return paths_; }

  /// For each column, the index of its value in this layout, or -1.
  std::vector<long> sources_in(const ResultLayout& layout) const {
    std::vector<long> sources(paths_.size(), -1);
    for (const size_t index : layout.wanted())
      sources[places_.at(layout.names()[index].path())] = static_cast<long>(index);
    return sources;
  }

 private:
  void refuse_if_always_wrong(ModelSolver& solver, const Points& points) {
    std::vector<Setting> settings;
    std::optional<InputError> first_error;
    for (; first_good_ < points.size(); ++first_good_) {
      points.settings_at(first_good_, settings);
      try {
        solver.prepare(settings);
        return;
      } catch (const InputError& error) {
        if (!first_error) first_error = error;
      }
    }
    throw InputError(*first_error);
  }

  std::vector<std::string> paths_;
  std::unordered_map<std::string, size_t> places_;
  size_t first_good_ = 0;
};

/// Neighbouring points, which one thread solves in turn.
struct Chunk {
  size_t first = 0, end = 0;
  std::string csv;
  Warnings warnings;
  std::vector<std::pair<size_t, std::string>> failures;
};

class Worker {
 public:
  Worker(std::unique_ptr<ModelSolver> solver, const Points& points, const Columns& columns)
      : solver_(std::move(solver)), points_(points), columns_(columns), varied_(points.varied_names().size()) {}

  void solve(Chunk& chunk) {
    for (size_t point = chunk.first; point < chunk.end; ++point) {
      points_.settings_at(point, settings_);
      for (size_t k = 0; k < varied_; ++k) {
        append_number(chunk.csv, settings_[k].value);
        chunk.csv += ',';
      }
      const Results* results = nullptr;
      try {
        results = &solver_->solve(settings_);
        if (!results->failure.empty()) chunk.failures.emplace_back(point, results->failure);
        chunk.warnings.insert(chunk.warnings.end(), results->warnings.begin(), results->warnings.end());
      } catch (const InputError& error) {
        chunk.failures.emplace_back(point, error.what());
      }
      if (results != nullptr && results->convergence.converged) {
        append_results(*results, chunk.csv);
      } else {
        chunk.csv.append("false,,").append(columns_.paths().size(), ',');
      }
      chunk.csv += '\n';
    }
  }

 private:
  void append_results(const Results& results, std::string& csv) {
    if (results.layout != layout_) {
      layout_ = results.layout;
      sources_ = columns_.sources_in(*layout_);
    }
    csv.append("true,").append(std::to_string(results.convergence.iterations)).append(",");
    append_number(csv, results.convergence.residual);
    for (const long source : sources_) {
      csv += ',';
      if (source >= 0) append_number(csv, results.values[source]);
    }
  }

  std::unique_ptr<ModelSolver> solver_;
  const Points& points_;
  const Columns& columns_;
  size_t varied_;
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

std::string header_row(const Points& points, const Columns& columns) {
  std::string row;
  for (const std::string& name : points.varied_names()) row += csv_cell(name) + ',';
  row += "converged,iterations,residual";
  for (const std::string& path : columns.paths()) row += ',' + csv_cell(path);
  return row + '\n';
}

}  // namespace

size_t sweep(const std::shared_ptr<const Model>& model, SolveOptions options, const Points& points, int threads,
             const SweepListener& listener) {
  if (model->is_drawn()) options.rehearsal = spread_over(points);
  std::unique_ptr<ModelSolver> first_solver = make_solver(model, options);
  const Columns columns(*first_solver, points);
  listener.write(header_row(points, columns));

  const int cores = tbb::info::default_concurrency();
  const size_t workers = threads == 0 ? cores : std::min(threads, cores);
  constexpr size_t cells_per_chunk = 50'000;
  const size_t longest_chunk = std::clamp<size_t>(cells_per_chunk / (columns.paths().size() + 1), 1, 256);
  // A drawn model's points are slow, and a jump between them may cost a new network.
  const size_t chunk_size = model->is_drawn() ? std::clamp<size_t>(points.size() / (4 * workers), 1, 16)
                                              : std::clamp<size_t>(points.size() / (16 * workers), 1, longest_chunk);

  size_t next = 0;
  const auto hand_out = [&](tbb::flow_control& flow) {
    if (next == points.size()) flow.stop();
    const size_t first = std::exchange(next, std::min(points.size(), next + chunk_size));
    return Chunk{first, next, {}, {}, {}};
  };

  std::vector<std::optional<Worker>> states(workers);
  states[0].emplace(std::move(first_solver), points, columns);
  const auto solve = [&](Chunk chunk) {
    std::optional<Worker>& worker = states[tbb::this_task_arena::current_thread_index()];
    if (!worker) worker.emplace(make_solver(model, options), points, columns);
    worker->solve(chunk);
    return chunk;
  };

  size_t failures = 0;
  std::set<std::string> warned;
  const auto report = [&](const Chunk& chunk) {
    listener.write(chunk.csv);
    for (const std::string& warning : chunk.warnings) {
      if (warned.insert(warning).second) listener.warn(warning);
    }
    for (const auto& [point, cause] : chunk.failures) listener.fail(point, cause);
    failures += chunk.failures.size();
    listener.progress(chunk.end);
  };

  tbb::task_arena(static_cast<int>(workers)).execute([&] {
    tbb::parallel_pipeline(4 * workers, tbb::make_filter<void, Chunk>(tbb::filter_mode::serial_in_order, hand_out) &
                                            tbb::make_filter<Chunk, Chunk>(tbb::filter_mode::parallel, solve) &
                                            tbb::make_filter<Chunk, void>(tbb::filter_mode::serial_in_order, report));
  });
  return failures;
}

}  // namespace emnet
