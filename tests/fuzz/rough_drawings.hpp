#pragma once

#include <string>
#include <string_view>

namespace emnet::test {

/// A model whose outlines nearly meet: its shapes are rounded, moved by a hair, and mirrored or repeated.
struct RoughDrawing {
  std::string text;
  int copies = 1;  // of the part that it is an exact repeat or image of
};

/// Each byte makes one choice, so that any bytes give a valid model.
RoughDrawing rough_drawing(std::string_view bytes);

struct MeshTrial {
  int copies;
  size_t vertices;  // before any refinement
};

/// Fills a model with cells and refines them. Throws an InputError if the model is refused, and a std::logic_error if a
/// cell is folded, or if the cells of a region do not add up to its area.
MeshTrial try_mesher(const std::string& text);

}  // namespace emnet::test
