#pragma once

#include <memory>
#include <vector>

#include "elements/analytic/charged_edges.hpp"
#include "networks/drawing/drawing_reader.hpp"
#include "networks/format/model_solver.hpp"

namespace emnet {

/// The exact co-energy, forces and torques of a planar drawing of polygonal magnets, each taken to have mu_r = 1.
/// Any other model is refused with an InputError.
class MagnetSolver final : public ModelSolver {
 public:
  MagnetSolver(std::shared_ptr<const Model> model, const SolveOptions& options);

  const Results& prepare(std::span<const Setting> settings) override;
  const Results& solve(std::span<const Setting> settings) override;
  std::shared_ptr<const ResultLayout> layout_at(std::span<const Setting> settings) override;
  std::string summary() const override;

 private:
  struct Face {
    ChargedEdge edge;
    int body;
  };

  void find_faces(const Drawing& drawing);
  void warn_of_what_is_ignored(const DrawingReader& reader);

  std::shared_ptr<const Model> model_;
  std::vector<Face> faces_;
  std::vector<BodyPlace> bodies_;
  double depth_ = 0;  // m
  Results results_;
};

}  // namespace emnet
