#pragma once

#include <memory>
#include <optional>

#include "geometry/drawing/domain.hpp"
#include "networks/drawing/drawing_reader.hpp"

namespace emnet {

/// A model's drawing as it was read at one point, and the domain that is solved for it.
struct DrawnShape {
  DrawnShape(const Model& model, std::span<const Dual> parameters, const DomainChoices& choices)
      : reader(model, parameters), domain(reader.drawing(), choices) {}

  /// The subdomains' offsets at a point where the bodies stand so; nothing if sliding does not lead there.
  std::optional<std::vector<double>> slide_to(std::span<const Dual> parameters,
                                              std::span<const BodyPlace> bodies) const {
    // In radii of the drawing: a mover that has gone farther has left the part of its strip that is worth keeping.
    constexpr double longest_slide = 4;
    if (!reader.fits(parameters)) return std::nullopt;
    auto offsets = domain.sliding.offsets(domain.drawing.bodies, bodies);
    const auto is_too_far = [&](double offset) { return std::abs(offset) > longest_slide * domain.drawing.radius(); };
    const bool is_endless = domain.sliding.turns || domain.walls.periodic_axis();
    if (offsets && !is_endless && std::ranges::any_of(*offsets, is_too_far)) return std::nullopt;
    return offsets;
  }

  DrawingReader reader;
  Domain domain;
};

}  // namespace emnet
