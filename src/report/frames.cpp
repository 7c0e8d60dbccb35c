#include "report/frames.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <map>
#include <mutex>

#include "drawn/drawing_solver.hpp"
#include "model/outputs.hpp"
#include "picture/drawing_picture.hpp"
#include "picture/network_picture.hpp"

namespace emnet {
namespace {

constexpr Point largest_plot{1000, 600};

/// A model's solver, and the one inside it that knows the field.
template <class Inner>
struct Solver {
  explicit Solver(const ReportPlan& plan)
      : whole(with_outputs(plan.model, plan.options, [&](SolveOptions options) {
          auto made = std::make_unique<Inner>(plan.model, std::move(options));
          inner = made.get();
          return made;
        })) {}

  Inner* inner = nullptr;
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
      work(k);
      const std::lock_guard held(lock);
      plan.progress(++done, 2 * count);
    });
  });
}

Raster raster_of(const SampledField& field, Point size) {
  Raster raster{static_cast<int>(size.x) / Raster::step + 1};
  const int height = static_cast<int>(size.y) / Raster::step + 1;
  std::vector<double> values(static_cast<size_t>(raster.width) * height);
  for (const std::array<int, 3>& triangle : field.facets.triangles) {
    std::array<Point, 3> corners;
    Box box;
    for (size_t k = 0; k < 3; ++k) box.include(corners[k] = field.facets.points[triangle[k]] / Raster::step);
    const double area = cross(corners[1] - corners[0], corners[2] - corners[0]);
    for (int y = std::max(0, static_cast<int>(std::ceil(box.y.low))); y <= box.y.high && y < height; ++y) {
      for (int x = std::max(0, static_cast<int>(std::ceil(box.x.low))); x <= box.x.high && x < raster.width; ++x) {
        const Point p{static_cast<double>(x), static_cast<double>(y)};
        double b = 0;
        bool inside = true;
        for (size_t k = 0; k < 3; ++k) {
          const double share = cross(corners[(k + 1) % 3] - p, corners[(k + 2) % 3] - p) / area;
          inside = inside && share > -1e-9;
          b += share * field.b[triangle[k]];
        }
        if (inside && area != 0) values[static_cast<size_t>(y) * raster.width + x] = std::max(b, 0.0);
      }
    }
  }
  raster.top = std::ranges::max(values);
  for (const double b : values)
    raster.bytes += static_cast<char>(b == 0 ? 0 : std::lround(255 * std::sqrt(b / raster.top)));
  return raster;
}

double knee_of(const Material& material) {
  return material.curve ? material.curve->knee() : std::numeric_limits<double>::infinity();
}

std::vector<IronPart> iron_of(const GeneratedNetwork& generated, const DrawingReader& reader,
                              const SampledField& field) {
  const Drawing& drawing = reader.drawing();
  struct Sums {
    IronPart part;
    double volume = 0, area = 0;
  };
  std::map<std::pair<std::string, int>, Sums> by_name;
  std::vector<Sums*> sums(drawing.regions.size());
  const std::vector<RegionField> fields = region_fields(generated);
  for (size_t r = 0; r < drawing.regions.size(); ++r) {
    const Region& region = drawing.regions[r];
    if (!region.magnetic || region.magnet || fields[r].volume == 0) continue;
    const std::string name = region.name.empty() ? fmt::format("line {}", region.where.line) : region.name;
    Sums& own = *(sums[r] = &by_name[{name, region.material}]);
    if (own.volume == 0)
      own.part = {name, reader.materials()[region.material].name(), 0, 0, knee_of(drawing.materials[region.material])};
    own.volume += fields[r].volume;
    own.part.mean_b += fields[r].volume * fields[r].mean_b;
    own.part.peak_b = std::max(own.part.peak_b, fields[r].peak_b);
  }
  for (size_t t = 0; t < field.regions.size(); ++t) {
    if (field.regions[t] == no_region || sums[field.regions[t]] == nullptr) continue;
    Sums& own = *sums[field.regions[t]];
    const double area = field.facets.area_of(t);
    own.area += area;
    for (const int corner : field.facets.triangles[t])
      own.part.saturated_share += field.saturation[corner] >= 1 ? area / 3 : 0;
  }
  std::vector<IronPart> parts;
  for (auto& [key, own] : by_name) {
    own.part.mean_b /= own.volume;
    if (own.area > 0) own.part.saturated_share /= own.area;
    parts.push_back(std::move(own.part));
  }
  return parts;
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
    const Solver<DrawingSolver> solver(plan);
    if (!solve(plan, *solver.whole, frames[k])) return;
    const SampledField& field = fields[k].emplace(solver.inner->generated(), look.view);
    frames[k].iron = iron_of(solver.inner->generated(), *readers[k], field);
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

std::vector<IronPart> iron_of(const NetworkSolver& solver, std::span<const Dual> parameters) {
  const Network& network = solver.network();
  std::vector<std::optional<double>> knees(network.materials.size());  // of those that are iron
  Warnings repeated;
  for (size_t m = 0; m < knees.size(); ++m) {
    const Material material = network.materials[m].evaluate(parameters, repeated);
    if (!network.materials[m].is_magnet() && material != Material()) knees[m] = knee_of(material);
  }
  std::map<std::pair<std::string, int>, std::pair<IronPart, int>> by_name;  // with the number of its branches
  for (size_t k = 0; k < network.instances.size(); ++k) {
    const Network::Instance& instance = network.instances[k];
    const std::optional<double> b = flux_density_in(solver, k);
    if (!b || !knees[instance.material]) continue;
    // The repeats of an entry are one part.
    const YamlNode* written = instance.entry->find("name");
    const std::string name =
        written != nullptr ? written->text
                           : fmt::format("{} to {}", instance.entry->at("from").text, instance.entry->at("to").text);
    auto& [part, count] = by_name[{name, instance.material}];
    const double knee = *knees[instance.material];
    part = {name, network.materials[instance.material].name(), part.mean_b + *b, std::max(part.peak_b, *b),
            knee, part.saturated_share + (*b >= knee ? 1 : 0)};
    ++count;
  }
  std::vector<IronPart> parts;
  for (auto& [key, counted] : by_name) {
    counted.first.mean_b /= counted.second;
    counted.first.saturated_share /= counted.second;
    parts.push_back(std::move(counted.first));
  }
  return parts;
}

/// A typed network is quick to solve, so each point is solved once for the look that all share, and again to be
/// painted.
void paint_networks(const ReportPlan& plan, Frames& all) {
  NetworkLook look;
  for (Frame& frame : all.frames) {
    const Solver<NetworkSolver> solver(plan);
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
  plan.model->is_drawn() ? paint_drawings(plan, all) : paint_networks(plan, all);
  return all;
}

}  // namespace emnet
