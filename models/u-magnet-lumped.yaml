# The 750 kg levitation magnet of u-magnet.yaml as a lumped network. docs/levitation.md derives its leakage.
emnet: 1
name: u-magnet-lumped
units: {length: mm}
parameters:
  i: 22
  gap: 10
  offset: 0     # the magnet's lateral shift
  roll: 0
  pole: 25
  window_w: 160
  window_h: 70
  yoke: 30      # assumed
  rail_leg: 30  # assumed
  rail_back: 25 # assumed
  n: 400
  mass: 750
  x1: window_w/2
  x2: x1 + pole
  depth: 940
  arm: x1 + pole/2  # from the axis of roll to the middle of a pole
  # The coil, assumed: it clears the yoke by 3, the legs by 5 and the pole faces by 20.
  clearance: 3
  headroom: 20
  coil_w: window_w - 10
  coil_h: window_h - headroom - clearance
  # Outside, magnet and rail are taken as an iron square of their perimeter. Near the middle of its sides, its conformal
  # map is a circle whose radius is Gauss's constant times the side. The gaps lie at `bearing` from the coil.
  magnet_h: window_h + yoke
  rail_h: rail_leg + rail_back
  radius: 0.8346*(2*x2 + magnet_h + rail_h)/2
  bearing: 90 + (magnet_h - rail_h)/2/radius*180/pi
  outer_flank: radius*sin(bearing)/2
  inner_flank: x1/pi  # from the map of a strip, half the window wide
  # Geometric mean distances from themselves: of the yoke's underside, and of the coil's outer side with its image.
  yoke_gmd: exp(-3/2)*window_w
  coil_gmd: exp(-3/2)*(coil_w + 2*(coil_h + clearance))
materials:
  steel: {bh: ../materials/low-carbon-steel.csv}
coils:
  main: {current: i, resistance: 0.7}
bodies:
  magnet: {translate: [offset, -gap], rotate: roll}
network:
  - material: steel
    branches:
      - {name: yoke, type: rectangle, from: root0, to: root1, length: window_w, width: yoke, depth: depth,
         coil: main, turns: n}
      - {name: rail, type: rectangle, from: back1, to: back0, length: window_w + pole, width: rail_back, depth: depth}
  # Side 0 is on the left, and side 1 on the right.
  - repeat: {index: k, count: 2}
    branches:
      - {type: rectangle, from: "root{k}", to: "heel{k}", length: pole/2, width: yoke, depth: depth, material: steel}
      - {name: "leg{k}", type: rectangle, from: "heel{k}", to: "neck{k}", length: yoke/2 + window_h - headroom,
         width: pole, depth: depth, material: steel}
      - {type: rectangle, from: "neck{k}", to: "face{k}", length: headroom, width: pole, depth: depth, material: steel}
      - name: "gap{k}"
        type: offset_gap
        from: "face{k}"
        to: "rail_face{k}"
        width: pole
        depth: depth
        gap: gap + (-1)^k*arm*sin(roll)
        offset: offset + (-1)^k*arm*(1 - cos(roll))
        height: [(1 - k)*outer_flank + k*inner_flank, (1 - k)*inner_flank + k*outer_flank]
      - {type: rectangle, from: "rail_face{k}", to: "back{k}", length: rail_leg + rail_back/2, width: pole,
         depth: depth, material: steel}
  # Across the window: above the coil, under it, and through it in two layers, whose turns are those at Gauss's points.
  - {name: window, type: rectangle, from: neck1, to: neck0, length: window_w, width: headroom + gap/2, depth: depth}
  - {type: rectangle, from: root0, to: root1, length: window_w, width: clearance, depth: depth, coil: main, turns: n}
  - {repeat: {index: k, count: 2}, type: rectangle, from: root0, to: root1, length: window_w, width: coil_h/2,
     depth: depth, coil: main, turns: n*(1 + (-1)^k/sqrt(3))/2}
  # Under the yoke: round the coil's outer side, and inside it.
  - {name: outside, type: half_shell, from: heel1, to: heel0, r: [coil_gmd, 2*radius*tan(bearing/2)], depth: depth}
  - {type: half_shell, from: root0, to: root1, r: [yoke_gmd, coil_gmd], depth: depth, coil: main, turns: n}
# It lifts off from its skids and settles at 10 mm. The controllers, their supply and the skids are assumed.
simulation:
  duration: 1
  start: {i: 0, gap: 14}
  signals:
    wanted_gap: {table: [[0.1, 14], [0.5, 10]]}
    wanted_current:
      pid: {error: gap - signals.wanted_gap, kp: 6, ki: 40, kd: 0.11, offset: 2.3*signals.wanted_gap, limits: [0, 50],
            frequency: 10e3}
    voltage:
      pid: {error: signals.wanted_current - coils.main.current, kp: 400, ki: 4000, limits: [-300, 300], frequency: 10e3}
  sources:
    - {coil: main, voltage: signals.voltage}
  motion:
    gap: {mass: mass, gravity: 9.81, stops: [2, 14]}
