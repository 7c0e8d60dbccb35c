#pragma once

#include <span>
#include <string>

#include "formats/svg/field_layers.hpp"
#include "formats/svg/page.hpp"
#include "formats/svg/picture.hpp"
#include "networks/drawing/drawing_reader.hpp"
#include "networks/drawing/probes.hpp"

namespace emnet {

/// What the pictures of several points have in common, so that one can be held against another.
struct SharedLook {
  View view;
  ColourScale scale;
  double flux_spacing = 0;  // Wb
};

/// A drawn model at one point.
struct DrawingScene {
  const Model& model;
  const DrawingReader& reader;  // with the bodies where they stand now
  std::span<const Probe> probes;
  const FieldView* solution;            // null if there is none, and then no layer is shown
  bool faulty = false;                  // hidden outlines are shown, and the regions on the error's line are marked
  const SampledField* field = nullptr;  // with `look`, in place of `solution`
  const SharedLook* look = nullptr;
};

/// The drawing and the probes near it, with more room where the field around them is shown.
Box shown_box(const Drawing& drawing, std::span<const Probe> probes, bool with_field);

std::string drawing_picture(const DrawingScene& scene, const Layers& layers, const Heading& heading);

}  // namespace emnet
