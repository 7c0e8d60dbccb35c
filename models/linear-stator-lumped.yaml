# The stator of linear-stator.yaml as a lumped ladder network: the core is the rail, and each tooth with its gap a rung.
# The middle of the gap is a plane of symmetry at one potential, so one side is modelled, with the depth of both.
emnet: 1
name: linear-stator-lumped
units: {length: mm}
parameters:
  ia: 100
  ib: 0
  ic: 0
  slots: 108
  tau: 66
  gap: 10
  core: 67
  n: 2
  slot_w: 10    # assumed
  slot_h: 14    # assumed
  wedge_h: 2    # assumed: the slot's empty top
  sides: 2      # a coil is both sides of a phase in series; 1 gives one side's flux linkage and voltage
  r: 0.0225*sides    # ohm; measured near the rated current, and taken to be one side's
  pitch: tau/3
  stack: 200*sides
  # From the conformal map of a slot that faces a plane: the width that a tooth's edge adds to its face (Carter), and
  # the height that the slot's mouth adds to the path across it, which is negative.
  v: slot_w/gap
  edge_w: gap/2*(2*v*atan(1/v)/180 + ln(1 + v^2)/pi)
  mouth_h: slot_w*(ln(sqrt(1 + v^2)/(4*v))/pi + atan(v)/(180*v))
materials:
  steel: {bh: ../materials/silicon-steel.csv}
coils:
  A: {current: ia, resistance: r}
  B: {current: ib, resistance: r}
  C: {current: ic, resistance: r}
network:
  # The rungs. The first and the last are half teeth.
  - repeat: {index: k, count: slots + 1}
    branches:
      - {name: "gap{k}", type: rectangle, from: middle, to: "tip{k}", length: gap/2, depth: stack,
         width: "(pitch - slot_w + 2*edge_w)*(1 + min(1, k, slots - k))/2"}
      - {name: "tooth{k}", type: rectangle, from: "tip{k}", to: "root{k}", length: slot_h, depth: stack, material: steel,
         width: "(pitch - slot_w)*(1 + min(1, k, slots - k))/2"}
  # The rail, which each slot's conductors link, and the leakage across the slot.
  - repeat: {index: k, count: slots}
    branches:
      - {type: rectangle, from: "root{k}", to: "root{k + 1}", length: pitch, width: core - slot_h, depth: stack,
         material: steel, coil: [A, C, B], turns: n*(-1)^k}
      - {type: rectangle, from: "tip{k}", to: "tip{k + 1}", length: slot_w, depth: stack,
         width: "max(0, (slot_h - wedge_h)/3 + wedge_h + mouth_h)"}
  # Around each end: from the core's edge, its end face and its back.
  - repeat: {index: k, count: 2}
    branches:
      - {type: quarter_cylinder, from: middle, to: "tip{k*slots}", depth: stack}
      - {type: quarter_shell, from: middle, to: "root{k*slots}", r: [gap/2, gap/2 + core], depth: stack}
      - {type: half_shell, from: middle, to: "root{k*slots}", depth: stack,
         r: [gap/2 + core, "max(gap/2 + core, slots*pitch/2)"]}
