#pragma once

#include "networks/format/model_solver.hpp"

namespace emnet::benchmarks {

inline std::shared_ptr<const Model> shipped_model(const std::string& name) {
  return Model::from_file(EMNET_SOURCE_DIR "/models/" + name + ".yaml");
}

/// What a drive's map needs: flux linkages, forces and torque.
inline SolveOptions map_options(Method method = Method::newton) {
  return {.method = method, .only = {"coils.*.flux_linkage", "bodies"}};
}

}  // namespace emnet::benchmarks
