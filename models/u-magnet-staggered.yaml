# Four levitation magnets in series, set alternately left and right of the rail, with ideal iron (Chen et al. 1993,
# eqs. 9 and 10).
emnet: 1
name: u-magnet-staggered
units: {length: mm}
parameters:
  i: 22
  gap: 10
  offset: 0   # the whole set's lateral shift
  stagger: 6  # assumed: each magnet's own, to either side
  pole: 25
  depth: 940
  flank: 30   # assumed; the forces do not depend on it
  n: 400
coils:
  main: {current: i}
bodies:
  bogie: {translate: [offset, -gap]}
network:
  - repeat: {index: k, count: 4}
    branches:
      - {name: "core{k}", type: mmf_source, from: "south{k}", to: "north{k}", value: 0, coil: main, turns: n}
      - &gap {type: offset_gap, from: "north{k}", to: rail, width: pole, depth: depth, gap: gap, height: flank,
              offset: offset + (-1)^k*stagger}
      - {<<: *gap, from: rail, to: "south{k}"}
