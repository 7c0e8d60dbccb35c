#pragma once

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "io/files.hpp"
#include "studies/points.hpp"

namespace emnet {

inline void warn(const std::string& warning) { fmt::print(stderr, "warning: {}\n", warning); }

inline void warn_all(const Warnings& warnings) {
  for (const std::string& warning : warnings) warn(warning);
}

inline void write_whole(const std::string& text, const std::string& path = {}) {
  Output output(path);
  output.write(text);
  output.commit();
}

/// The model, and the point that `--set` gives.
struct Opened {
  std::shared_ptr<const Model> model;
  Points points;
  std::vector<Setting> settings;

  explicit Opened(const Arguments& arguments) : model(Model::from_file(arguments.model)), points(model->parameters()) {
    std::error_code absent;
    for (const std::string& input : {arguments.model, arguments.points}) {
      if (std::filesystem::equivalent(input, arguments.output, absent)) {
        throw InputError(fmt::format("-o {}: this would replace an input", arguments.output));
      }
    }
    if (!model->is_drawn() && !arguments.drawing_option.empty()) {
      throw InputError(fmt::format("{} is for a model with a 'geometry'; a typed network is solved as it stands",
                                   arguments.drawing_option));
    }
    const SolveOptions& options = arguments.options;
    if (options.method == Method::analytic &&
        (options.tolerance || options.max_iterations || !arguments.drawing_option.empty())) {
      throw InputError(
          "--method analytic is exact, and takes no --tolerance, --max-iterations, --accuracy or --max-loops");
    }
    warn_all(model->warnings());
    for (const std::string& text : arguments.set) points.set(text);
    points.settings_at(0, settings);
  }
};

}  // namespace emnet
