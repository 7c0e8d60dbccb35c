# pitch-magnet.yaml with saturating iron. Each slice of its length is a U with its window's leakage, and the legs and the
# rail carry flux from slice to slice. The paper gives no cross-section, so all of it is assumed except the pole's width.
emnet: 1
name: pitch-magnet-sliced
units: {length: mm}
parameters:
  i: 24
  pitch: 0
  fringing: 0  # 1 adds the fringing of both ends
  sides: 0     # 1 adds the fringing at the sides of the poles, and the leakage round the coil
  gap: 9
  length: 660
  pole: 28
  n: 360
  slices: 8
  window_w: 160
  window_h: 70
  yoke: 30
  rail_leg: 30
  rail_back: 28
  flank: window_h + yoke
  step: length/slices
  slope: pitch*pi/180
  pivot_gap: gap - length*slope
  # For `sides`. u-magnet-lumped.yaml explains these, and the coil is that of pitch-magnet-solid.yaml.
  with_sides: min(1, -floor(-abs(sides)))  # 1 unless `sides` is 0
  clearance: 3
  headroom: 20
  radius: 0.8346*(window_w + 2*pole + flank + rail_leg + rail_back)/2
  bearing: 90 + (flank - rail_leg - rail_back)/2/radius*180/pi
  outer_flank: radius*sin(bearing)/2
  inner_flank: window_w/2/pi
  coil_gmd: exp(-3/2)*(window_w - 10 + 2*(window_h - headroom))
  outer_reach: 2*radius*tan(bearing/2)
  end_turn: yoke + pi*(window_h - headroom + clearance)/2  # the length of the mean turn round one end of the yoke
materials:
  steel: {bh: ../materials/low-carbon-steel.csv}
coils:
  main: {current: i}
bodies:
  magnet: {translate: [0, -pivot_gap], rotate: -pitch}
network:
  - repeat: {index: s, count: slices}
    branches:
      - {name: "yoke{s}", type: rectangle, from: "root0_{s}", to: "root1_{s}", length: window_w + pole, width: yoke,
         depth: step, material: steel, coil: main, turns: n}
      - {name: "rail{s}", type: rectangle, from: "rail1_{s}", to: "rail0_{s}",
         length: window_w + pole + 2*rail_leg + rail_back, width: rail_back, depth: step, material: steel}
      - {type: slot, from: "pole1_{s}", to: "pole0_{s}", width: window_w, height: window_h, depth: step}
  - repeat: {index: k, count: 2}
    branches:
      - repeat: {index: s, count: slices}
        branches:
          - {type: rectangle, from: "root{k}_{s}", to: "pole{k}_{s}", length: window_h + yoke/2, width: pole,
             depth: step, material: steel}
          - {name: "gap{k}_{s}", type: tilted_gap, from: "pole{k}_{s}", to: "rail{k}_{s}", width: step, depth: pole,
             gap: [pivot_gap + s*step*slope, pivot_gap + (s + 1)*step*slope]}
      - repeat: {index: s, count: slices - 1}
        material: steel
        branches:
          - {type: rectangle, from: "pole{k}_{s}", to: "pole{k}_{s + 1}", length: step, width: flank, depth: pole}
          - {type: rectangle, from: "rail{k}_{s}", to: "rail{k}_{s + 1}", length: step, width: rail_leg + rail_back,
             depth: pole}
      - {type: end_fringe, from: "pole{k}_0", to: "rail{k}_0", gap: pivot_gap, height: flank, depth: fringing*pole}
      - {type: end_fringe, from: "pole{k}_{slices - 1}", to: "rail{k}_{slices - 1}", gap: pivot_gap + length*slope,
         height: flank, depth: fringing*pole}
  - repeat: {index: s, count: with_sides*slices}
    branches:
      # The rail's flank mirrors the pole's, so each side is two fringes in series, each to the middle of the gap.
      - repeat: {index: k, count: 2}
        branches:
          - {type: end_fringe, from: "pole{k}_{s}", to: "rail{k}_{s}", gap: (pivot_gap + (s + 0.5)*step*slope)/2,
             height: outer_flank, depth: step/2}
          - {type: end_fringe, from: "pole{k}_{s}", to: "rail{k}_{s}", gap: (pivot_gap + (s + 0.5)*step*slope)/2,
             height: inner_flank, depth: step/2}
      # Across the window above the coil, up to the middle of the gap, less what the slot has counted already.
      - {type: rectangle, from: "pole1_{s}", to: "pole0_{s}", length: window_w, depth: step,
         width: headroom + (pivot_gap + (s + 0.5)*step*slope)/2 - (headroom + clearance)/3}
      - {type: half_shell, from: "root1_{s}", to: "root0_{s}", r: [coil_gmd, outer_reach], depth: step}
  # The leakage round the coil's outer side continues along both end windings.
  - {repeat: {index: k, count: 2*with_sides}, type: half_shell, from: "root1_{k*(slices - 1)}", to: "root0_{k*(slices - 1)}",
     r: [coil_gmd, outer_reach], depth: fringing*end_turn}
