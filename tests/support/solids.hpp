#pragma once

#include "networks/drawing/drawing_reader.hpp"
#include "support/solving.hpp"

namespace emnet::test {

/// In mm, with the materials `rigid`, a magnet of 1 T and mu_r 1, and `iron`, of mu_r 1000. `before` goes ahead of the
/// geometry, and `more` into it.
inline SharedModel solid_from(const std::string& regions, const std::string& before = "",
                              const std::string& more = "") {
  const bool has_materials = before.find("materials:") != std::string::npos;
  return model_from((has_materials ? "" : "materials: {rigid: {br: 1, mu_r: 1}, iron: {mu_r: 1000}}\n") + before +
                    "\ngeometry: {kind: solid, regions: [" + regions + "]" + more + "}");
}

inline Solid solid_of(const SharedModel& model) {
  std::vector<Dual> parameters;
  model->parameters().evaluate({}, {}, parameters);
  return DrawingReader(*model, parameters).solid();
}

}  // namespace emnet::test
