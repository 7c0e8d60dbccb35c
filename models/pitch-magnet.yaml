# A levitation magnet that pitches under its rail, with ideal iron (Cui et al. 2010). It runs along x from its pivot.
# `gap` is the gap at the far end, and a positive pitch brings the pivot's end closer to the rail.
emnet: 1
name: pitch-magnet
units: {length: mm}
parameters:
  i: 24
  pitch: 0
  fringing: 0  # 1 adds the fringing of both ends
  gap: 9
  length: 660
  pole: 28
  n: 360
  flank: 100   # assumed: the height of the ends; force and torque do not depend on it
  mass: 545    # assumed: what 24 A carry
  moment: 0    # a load that lowers the pitch, in N m
  middle_gap: gap - length/2*pitch*pi/180
  pivot_gap: middle_gap - length/2*pitch*pi/180
  far_gap: pivot_gap + length*pitch*pi/180  # equal to `gap`, but it moves as the magnet turns about its pivot
coils:
  main: {current: i}
bodies:
  magnet: {translate: [0, -pivot_gap], rotate: -pitch}
network:
  - {name: core, type: mmf_source, from: pole0, to: pole1, value: 0, coil: main, turns: n}
  - repeat: {index: k, count: 2}
    branches:
      - {name: "gap{k}", type: tilted_gap, from: "pole{k}", to: rail, gap: [pivot_gap, far_gap], width: length,
         depth: pole}
      - {type: end_fringe, from: "pole{k}", to: rail, gap: pivot_gap, height: flank, depth: fringing*pole}
      - {type: end_fringe, from: "pole{k}", to: rail, gap: far_gap, height: flank, depth: fringing*pole}
# For `linearize`: a uniform bar that heaves and pitches about its middle, at a constant current. Uncontrolled, it soon falls.
simulation:
  duration: 0.05
  sources:
    - {coil: main, current: i}
  motion:
    middle_gap: {mass: mass, gravity: 9.81}
    pitch: {inertia: mass*(length/1000)^2/12, load: moment}
