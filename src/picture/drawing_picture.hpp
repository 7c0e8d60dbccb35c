#pragma once

#include <span>
#include <string>

#include "drawn/drawing_reader.hpp"
#include "drawn/probes.hpp"
#include "picture/page.hpp"
#include "picture/picture.hpp"

namespace emnet {

struct GeneratedNetwork;

/// A drawn model at one point.
struct DrawingScene {
  const Model& model;
  const DrawingReader& reader;  // with the bodies where they stand now
  std::span<const Probe> probes;
  const GeneratedNetwork* solution;  // null if there is none, and then no layer is shown
  bool faulty = false;               // hidden outlines are shown, and the regions on the error's line are marked
};

std::string drawing_picture(const DrawingScene& scene, const Layers& layers, const Heading& heading);

}  // namespace emnet
