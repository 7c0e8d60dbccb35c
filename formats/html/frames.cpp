#include "formats/html/frames.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <mutex>

#include "base/core/profile.hpp"
#include "formats/svg/drawing_picture.hpp"
#include "formats/svg/network_picture.hpp"
#include "formats/svg/solid_picture.hpp"
#include "networks/factory/make_solver.hpp"
#include "networks/field/field_view.hpp"
#include "networks/format/outputs.hpp"

namespace emnet {
namespace {

constexpr Point largest_plot{1000, 600};

/// A lumped model's solver, and the one inside it that knows the fluxes.
struct Solver {
  explicit Solver(const ReportPlan& plan)
      : whole(with_outputs(plan.model, plan.options, [&](SolveOptions options) {
          auto made = std::make_unique<NetworkSolver>(plan.model, std::move(options));
          inner = made.get();
          return made;
        })) {}

  NetworkSolver* inner = nullptr;
  std::unique_ptr<ModelSolver> whole;
};

std::vector<Setting> settings_of(const ReportPlan& plan, const Frame& frame) {
  std::vector<Setting> settings;
  plan.points.settings_at(frame.point, settings);
  return settings;
}

std::vector<Dual> parameters_of(const ReportPlan& plan, const Frame& frame) {
  std::vector<Dual> parameters;
  plan.model->parameters().evaluate(settings_of(plan, frame), {}, parameters);
  return parameters;
}

/// Returns whether there is a solution.
bool solve(const ReportPlan& plan, ModelSolver& solver, Frame& frame) {
  try {
    frame.results = solver.solve(settings_of(plan, frame));
    frame.summary = solver.summary();
  } catch (const InputError& error) {
    frame.results.failure = error.what();
  }
  return frame.results.convergence.converged;
}

void for_each_frame(const ReportPlan& plan, size_t count, size_t pass, const std::function<void(size_t)>& work) {
  std::mutex lock;
  size_t done = pass * count;
  const int cores = tbb::this_task_arena::max_concurrency();
  tbb::task_arena(plan.threads == 0 ? cores : std::min(plan.threads, cores)).execute([&] {
    tbb::parallel_for(size_t{0}, count, [&](size_t k) {
      const PhaseTimer timer(Phase::output);
      work(k);
      const std::lock_guard held(lock);
      plan.progress(++done, 2 * count);
    });
  });
}

void paint_drawings(const ReportPlan& plan, Frames& all) {
  std::vector<Frame>& frames = all.frames;
  std::vector<std::optional<DrawingReader>> readers(frames.size());
  Box box;
  for (size_t k = 0; k < frames.size(); ++k) {
    try {
      box.include(shown_box(readers[k].emplace(*plan.model, parameters_of(plan, frames[k])).drawing(), {}, true));
    } catch (const InputError& error) {
      frames[k].results.failure = error.what();
    }
  }
  if (!(box.x.width() > 0)) return;
  SharedLook look{View(box, largest_plot)};
  all.pixel_size = 1 / (look.view.scale() * plan.model->to_si(Quantity::length));
  all.corner = Point{box.x.low, box.y.high} / plan.model->to_si(Quantity::length);

  std::vector<std::optional<SampledField>> fields(frames.size());
  std::mutex lock;
  for_each_frame(plan, frames.size(), 0, [&](size_t k) {
    if (!readers[k]) return;
    // The table shows what `solve` gives. The picture needs a finer mesh where the results do not.
    if (!solve(plan, *make_solver(plan.model, plan.options), frames[k])) return;
    SolveOptions options = plan.options;
    options.only = {"coenergy"};
    const std::unique_ptr<ModelSolver> solver = make_picture_solver(plan.model, options);
    if (const Results& painted = solver->solve(settings_of(plan, frames[k])); !painted.convergence.converged) {
      frames[k].results.failure = painted.failure;
      return;
    }
    const std::unique_ptr<const FieldView> solution = solver->field();
    const SampledField& field = fields[k].emplace(*solution, look.view);
    frames[k].iron = iron_of(*solution, *readers[k], field);
    frames[k].raster = raster_of(field, look.view.size());
    const ColourScale scale = scale_for(field);
    const double spacing = flux_spacing_for(field, look.view);
    const std::lock_guard held(lock);
    if (spacing > 0 && (look.flux_spacing == 0 || scale.top() > look.scale.top())) look.scale = scale;
    look.flux_spacing = std::max(look.flux_spacing, spacing);
  });
  for_each_frame(plan, frames.size(), 1, [&](size_t k) {
    if (!readers[k]) return;
    const DrawingScene scene{*plan.model, *readers[k], {}, nullptr, false, fields[k] ? &*fields[k] : nullptr, &look};
    frames[k].svg = drawing_picture(scene, {.field = true, .flux_lines = true, .saturation = true}, {});
    fields[k].reset();
  });
}

/// A solid takes too long to solve twice, so each picture shows the mesh that has given the results.
void paint_solids(const ReportPlan& plan, Frames& all) {
  SolveOptions options = plan.options;
  options.threads = all.frames.size() > 1 ? 1 : plan.threads;
  std::vector<std::optional<FieldSections>> sections(all.frames.size());
  for_each_frame(plan, all.frames.size(), 0, [&](size_t k) {
    Frame& frame = all.frames[k];
    const std::unique_ptr<ModelSolver> solver = make_solver(plan.model, options);
    if (!solve(plan, *solver, frame)) return;
    const std::unique_ptr<SolidView> view = solver->solid_view();
    frame.surface = surface_of(*plan.model, DrawingReader(*plan.model, parameters_of(plan, frame)).materials(), *view);
    sections[k].emplace(*view);
  });
  double high_b = 0;
  for (const std::optional<FieldSections>& own : sections) high_b = std::max(high_b, own ? own->high_b() : 0);
  all.scale = ColourScale::up_to(high_b);
  for_each_frame(plan, all.frames.size(), 1, [&](size_t k) {
    if (sections[k]) all.frames[k].svg = sections[k]->svg(all.scale);
  });
}

/// A lumped network is quick to solve, so each point is solved once for the look that all share, and again to be
/// painted.
void paint_networks(const ReportPlan& plan, Frames& all) {
  NetworkLook look;
  for (Frame& frame : all.frames) {
    const Solver solver(plan);
    if (!solve(plan, *solver.whole, frame)) continue;
    frame.iron = iron_of(*solver.inner, parameters_of(plan, frame));
    try {
      if (all.no_picture.empty()) look.include(*plan.model, *solver.inner);
    } catch (const InputError& error) {
      all.no_picture = error.cause();
    }
  }
  if (!all.no_picture.empty()) return;
  look.lay_out();
  for_each_frame(plan, all.frames.size(), 1, [&](size_t k) {
    Frame& frame = all.frames[k];
    if (!frame.results.convergence.converged) return;
    NetworkSolver solver(plan.model, {.only = {"coenergy"}});
    solver.solve(settings_of(plan, frame));
    frame.svg = network_picture(*plan.model, solver, true, {}, &look);
  });
}

}  // namespace

Frames solve_frames(const ReportPlan& plan, const std::vector<size_t>& points) {
  Frames all;
  for (const size_t point : points) all.frames.push_back({point});
  (plan.model->is_solid() ? paint_solids : plan.model->is_drawn() ? paint_drawings : paint_networks)(plan, all);
  return all;
}

}  // namespace emnet
