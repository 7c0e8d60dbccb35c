#include "support/drawings.hpp"

#include "base/io/files.hpp"
#include "networks/drawing/drawing_reader.hpp"
#include "support/project.hpp"

namespace emnet::test {

Drawing drawing_of(const Model& model, const Values& values) {
  std::vector<Dual> parameters;
  model.parameters().evaluate(settings_for(model, values), {}, parameters);
  return DrawingReader(model, parameters).drawing();
}

SharedModel shipped_with(const std::string& name, const std::string& keys) {
  SourceFile source = read_text_file(source_path("models/" + name + ".yaml"));
  source.text += "  " + keys + "\n";
  return std::make_shared<Model>(source, source_path("models"));
}

double worst_main_difference(const Values& actual, const Values& expected) {
  double worst = 0;
  for (const std::string kind : {".flux_linkage", ".force_", ".torque"}) {
    double scale = 0;
    double difference = 0;
    for (const auto& [path, value] : expected) {
      if (path.find(kind) == std::string::npos) continue;
      scale = std::max(scale, std::abs(value));
      difference = std::max(difference, std::abs(actual.at(path) - value));
    }
    if (difference > 0) worst = std::max(worst, difference / scale);
  }
  return worst;
}

}  // namespace emnet::test
