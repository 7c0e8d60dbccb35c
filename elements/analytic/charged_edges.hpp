#pragma once

#include "geometry/drawing/point.hpp"

namespace emnet {

/// A straight face of a long magnet, whose inside lies to the left of the way from `a` to `b`.
struct ChargedEdge {
  Point a, b;
  double charge = 0;  // T: the polarization along the outward normal
};

/// For each metre of depth.
struct Interaction {
  Point force;        // N/m
  double torque = 0;  // N m/m, anticlockwise
  double energy = 0;  // J/m. Its zero is arbitrary, and drops out of a sum over whole magnets
};

/// What `source` does to `edge` in free space, with the torque about `pivot`. The two may share an end, be one edge, or
/// be two faces in contact from end to end; they must not otherwise cross or overlap.
Interaction interaction(const ChargedEdge& edge, const ChargedEdge& source, Point pivot);

}  // namespace emnet
