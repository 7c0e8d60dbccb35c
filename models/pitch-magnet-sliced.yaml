# pitch-magnet.yaml with saturating iron. Each slice of its length is a U with its window's leakage, and the legs and the
# rail carry flux from slice to slice. The paper gives no cross-section, so all of it is assumed except the pole's width.
emnet: 1
name: pitch-magnet-sliced
units: {length: mm}
parameters:
  i: 24
  pitch: 0
  fringing: 0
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
