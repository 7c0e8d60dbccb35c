#pragma once

#include "networks/field/field_view.hpp"

namespace emnet {

/// A field as plain data: the machine and the air around it, on triangles of six nodes. The cells of one region share
/// their nodes, where the field is the mean of the cells' fields. Regions share no nodes, since the field jumps.
struct FieldMesh {
  struct Node {
    Point position;  // m
    FieldValue field;
    double flux;  // Wb, as in FieldCell
  };

  struct Triangle {
    std::array<size_t, 6> nodes;  // the corners, anticlockwise, and then the middles of the sides from each to the next
    int region;                   // in the drawing as it was read
    double mu_r;                  // at its centre
  };

  explicit FieldMesh(const FieldView& field);

  std::vector<Node> nodes;
  std::vector<Triangle> triangles;
};

}  // namespace emnet
