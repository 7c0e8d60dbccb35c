#pragma once

#include "emnet/field.hpp"
#include "interfaces/api/state.hpp"
#include "studies/field/field_at_points.hpp"

namespace emnet_v1::detail {

FieldMesh solve_field_mesh(const std::shared_ptr<const inner::Model>& model, inner::SolveOptions options,
                           std::span<const inner::Setting> settings);

/// Keeps the solver of the points that were last asked for.
class PointFields {
 public:
  FieldValues solve(const std::shared_ptr<const inner::Model>& model, const inner::SolveOptions& options,
                    std::span<const inner::Setting> settings, std::span<const double> points, std::string_view body);

 private:
  std::vector<double> points_;
  std::string body_;
  std::unique_ptr<inner::FieldAtPoints> solver_;
};

}  // namespace emnet_v1::detail
