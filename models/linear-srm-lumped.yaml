# A linear switched reluctance motor: a mover with six wound teeth, above a toothed rail that has two ends. force_x is
# the thrust, and force_y the pull towards the rail. The dimensions are only an example, not from a real machine.
#
#   emnet sweep models/linear-srm-lumped.yaml --vary x=45:0.5:75 --vary ia=2,5,8 --only bodies
emnet: 1
name: linear-srm-lumped
units: {length: mm}
parameters:
  x: 55         # of the mover's first tooth, from the rail's; phase A is aligned at each multiple of the rail's pitch
  gap: 0.5
  ia: 5
  ib: 0
  ic: 0
  rail_teeth: 10
  rail_pitch: 30
  rail_w: 11
  rail_h: 10
  mover_pitch: 2/3*rail_pitch
  mover_w: 10
  mover_h: 25
  yoke_h: 10
  turns: 120    # on each tooth
  stack: 50
coils:
  A: {current: ia}
  B: {current: ib}
  C: {current: ic}
bodies:
  mover: {translate: [x, gap]}
network:
  - material: M470-50A
    branches:
      - {repeat: {index: k, count: 6}, name: "mover_tooth{k}", type: rectangle, from: "mover_root{k}", to: "mover_tip{k}",
         length: mover_h, width: mover_w, depth: stack, coil: [A, B, C], turns: turns*(-1)^k}
      - {repeat: {index: k, count: 5}, name: "mover_yoke{k}", type: rectangle, from: "mover_root{k}",
         to: "mover_root{k + 1}", length: mover_pitch, width: yoke_h, depth: stack}
  - {repeat: {index: k, count: 5}, type: slot, from: "mover_tip{k}", to: "mover_tip{k + 1}",
     width: mover_pitch - mover_w, height: mover_h, depth: stack}

  - type: tooth_gap
    motion: linear
    from: {node: "rail_tip{j}", count: rail_teeth, width: rail_w, pitch: rail_pitch, height: rail_h}
    to: {node: "mover_tip{j}", count: 6, width: mover_w, pitch: mover_pitch}
    gap: gap
    depth: stack
    position: x

  - material: Steel-1008
    branches:
      - {repeat: {index: k, count: rail_teeth}, type: rectangle, from: "rail_tip{k}", to: "rail_root{k}",
         length: rail_h, width: rail_w, depth: stack}
      - {repeat: {index: k, count: rail_teeth - 1}, type: rectangle, from: "rail_root{k}", to: "rail_root{k + 1}",
         length: rail_pitch, width: yoke_h, depth: stack}
