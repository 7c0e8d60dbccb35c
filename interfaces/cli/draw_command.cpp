#include "base/core/text.hpp"
#include "interfaces/cli/commands.hpp"
#include "interfaces/cli/watch.hpp"

namespace emnet {
namespace {

ExitStatus draw(const Arguments& arguments, const Layers& layers, const NamedFiles::Observer& observer) {
  const Opened opened(arguments, observer);
  if (!opened.model->is_drawn() && (layers.cells || layers.flux_lines)) {
    throw InputError(fmt::format("{} is for a model with a 'geometry'; a lumped network is drawn as a graph",
                                 layers.cells ? "--cells" : "--flux-lines"));
  }
  const Picture picture = draw_model(opened.model, opened.settings, layers, arguments.options);
  warn_all(picture.warnings);
  if (!picture.error.empty()) fmt::print(stderr, "error: {}\n", picture.error);
  write_whole(picture.svg, arguments.output);
  if (picture.error.empty()) return done;
  return picture.bad_input ? bad_input : not_done;
}

}  // namespace

ExitStatus run_draw(const Arguments& arguments, const Layers& layers) {
  if (!layers.any() && !arguments.drawing_option.empty()) {
    throw InputError(
        fmt::format("{} has no effect without --field, --flux-lines or --cells", arguments.drawing_option));
  }
  const std::string extension = lowercase(std::filesystem::path(arguments.output).extension().string());
  if (extension == ".png" || extension == ".jpg" || extension == ".jpeg" || extension == ".pdf") {
    throw InputError(fmt::format("-o {}: a picture is written as SVG; name it .svg", arguments.output));
  }
  if (!arguments.watch) return draw(arguments, layers, {});
  watch(
      arguments, [&](const Arguments& given, const NamedFiles::Observer& observer) { draw(given, layers, observer); },
      [&](const std::string& error) { write_whole(error_picture(arguments.model, error), arguments.output); });
  return done;
}

}  // namespace emnet
