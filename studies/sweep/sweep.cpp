#include "studies/sweep/sweep.hpp"

#include <tbb/info.h>

#include <limits>
#include <numbers>
#include <set>
#include <unordered_map>
#include <utility>

#include "networks/factory/make_solver.hpp"
#include "networks/format/outputs.hpp"
#include "networks/format/weak_results.hpp"
#include "studies/sweep/in_order.hpp"
#include "studies/sweep/mesh_seams.hpp"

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

/// The points in runs of equal length, which are dealt to the workers forth and back: 0 1 1 0 0 1. A cost that rises
/// along the sweep then falls on all alike.
class Deal {
 public:
  Deal(const SweepPlan& plan, size_t least_rounds, size_t longest_run)
      : first_(plan.first + plan.done), count_(plan.end - first_) {
    const int cores = tbb::info::default_concurrency();
    workers_ = std::clamp<size_t>(count_, 1, plan.threads == 0 ? cores : std::min(plan.threads, cores));
    rounds_ = std::max(least_rounds, (count_ + workers_ * longest_run - 1) / (workers_ * longest_run));
  }

  size_t first() const { return first_; }
  size_t workers() const { return workers_; }
  size_t run_length() const { return count_ / (rounds_ * workers_) + 1; }
  /// How far a worker may run ahead of the last point that has been passed on.
  size_t lead() const { return 4 * workers_ * run_length(); }

  /// Calls `solve` with the ends of each of the worker's runs, until that returns false.
  void for_each_run(size_t worker, const std::function<bool(size_t, size_t)>& solve) const {
    for (size_t round = 0; round < rounds_; ++round) {
      const size_t run = round * workers_ + (round % 2 == 0 ? worker : workers_ - 1 - worker);
      if (start_of(run) != start_of(run + 1) && !solve(start_of(run), start_of(run + 1))) return;
    }
  }

 private:
  size_t start_of(size_t run) const {
    const size_t runs = rounds_ * workers_;
    return first_ + run * (count_ / runs) + run * (count_ % runs) / runs;
  }

  size_t first_, count_, workers_, rounds_;
};

/// Passes chunks on, with each distinct warning once.
class Reporter {
 public:
  explicit Reporter(const ChunkListener& listener) : listener_(listener) {}

  void operator()(const SweepChunk& chunk) {
    for (const std::string& warning : chunk.warnings) {
      if (warned_.insert(warning).second) listener_.warn(warning);
    }
    listener_.take(chunk);
  }

 private:
  const ChunkListener& listener_;
  std::set<std::string> warned_;
};

/// Gives results that have been found already, so that the model's outputs can follow from them.
class Replay final : public ModelSolver {
 public:
  /// `source` tells the results' names, before any point is solved.
  explicit Replay(ModelSolver& source) : source_(source) {}

  const Results& prepare(std::span<const Setting> settings) override { return source_.prepare(settings); }
  std::shared_ptr<const ResultLayout> layout_at(std::span<const Setting> settings) override {
    return source_.layout_at(settings);
  }
  std::string summary() const override { return {}; }
  const Results& solve(std::span<const Setting> /*settings*/) override {
    if (point.refusal) std::rethrow_exception(point.refusal);
    return point.results;
  }

  SolvedPoint point;

 private:
  ModelSolver& source_;
};

std::function<void()> watcher_of(const SolveOptions& options) {
  return [&options] {
    if (options.watch) options.watch({});
  };
}

/// For a model whose points are quick, and independent of any mesh.
void solve_in_chunks(const std::shared_ptr<const Model>& model, const SolveOptions& options, const Points& points,
                     const SweepPlan& plan, const ChunkListener& listener) {
  std::unique_ptr<ModelSolver> first_solver = make_solver(model, options);
  const Columns columns(*first_solver, points, plan, options.watch);
  listener.start(columns.names());

  constexpr size_t cells_per_chunk = 50'000;
  const Deal deal(plan, 16, std::clamp<size_t>(cells_per_chunk / (columns.names().size() + 1), 1, 256));
  InOrder<SweepChunk> order(deal.first(), Reporter(listener));
  order.run(deal.workers(), [&](size_t number) {
    Worker worker(number == 0 ? std::move(first_solver) : make_solver(model, options), points, columns);
    deal.for_each_run(number, [&](size_t first, size_t end) {
      if (!order.may_start(first, deal.lead(), watcher_of(options))) return false;
      SweepChunk chunk{first, std::vector<PointOutcome>(end - first)};
      worker.solve(chunk, options.watch);
      if (listener.format) chunk.text = listener.format(chunk);
      order.put(first, end, std::move(chunk));
      return true;
    });
  });
}

/// A drawing's points are slow, so each is passed on as soon as its turn has come, and an interruption loses none. A
/// jump between them may cost a new mesh, so the runs are long.
void solve_on_meshes(const std::shared_ptr<const Model>& model, SolveOptions options, const Points& points,
                     const SweepPlan& plan, const ChunkListener& listener) {
  const Deal deal(plan, 4, 64);
  options.threads = deal.workers() > 1 ? 1 : plan.threads;
  options.pre_refinement_points = spread_over(points);
  SolveOptions field_options;
  std::unique_ptr<ModelSolver> first_solver;
  Replay* replay = nullptr;
  std::unique_ptr<ModelSolver> whole = with_outputs(model, options, [&](SolveOptions wanted) {
    field_options = std::move(wanted);
    first_solver = make_field_solver(model, field_options);
    auto made = std::make_unique<Replay>(*first_solver);
    replay = made.get();
    return made;
  });
  const Columns columns(*whole, points, plan, options.watch);
  listener.start(columns.names());

  Worker finisher(std::move(whole), points, columns);
  SeamSmoother smoother(options.accuracy);
  WeakResults weak;
  Reporter report(listener);
  size_t next = deal.first();
  InOrder<SolvedPoint> order(next, [&](SolvedPoint& solved) {
    smoother.smooth(solved);
    weak.add(solved.results);
    replay->point = std::move(solved);
    SweepChunk chunk{next++, std::vector<PointOutcome>(1)};
    finisher.solve(chunk, {});
    if (listener.format) chunk.text = listener.format(chunk);
    report(chunk);
  });
  order.run(deal.workers(), [&](size_t number) {
    SeamFinder finder(number == 0 ? std::move(first_solver) : make_field_solver(model, field_options), points,
                      deal.first(), plan.end, deal.run_length());
    deal.for_each_run(number, [&](size_t first, size_t end) {
      for (size_t point = first; point < end; ++point) {
        if (!order.may_start(point, deal.lead(), watcher_of(options))) return false;
        watcher_of(options)();
        order.put(point, point + 1, finder.solve(point));
      }
      return true;
    });
  });
  if (const std::string line = weak.line(); listener.note && !line.empty()) listener.note(line);
}

}  // namespace

void solve_points(const std::shared_ptr<const Model>& model, SolveOptions options, const Points& points,
                  const SweepPlan& plan, const ChunkListener& listener) {
  if (model->is_drawn() && options.method != Method::analytic)
    return solve_on_meshes(model, std::move(options), points, plan, listener);
  solve_in_chunks(model, options, points, plan, listener);
}

}  // namespace emnet
