# A three-phase 6/4 switched reluctance motor, with one branch for each pole and each piece of yoke. The dimensions are
# only an example, and are not from a real machine.
#
#   emnet sweep models/srm-6-4-lumped.yaml --vary theta=-45:1:45 --vary ia=2,6,10 --only bodies
emnet: 1
name: srm-6-4-lumped
units: {length: mm}
parameters:
  theta: -15    # 0 aligns phase A, and 45 leaves it unaligned; B is aligned at -30 and C at 30
  ex: 0         # the rotor's eccentricity
  ey: 0
  ia: 6
  ib: 0
  ic: 0
  r_outer: 60
  r_yoke: 49
  r_bore: 30
  gap: 0.3
  r_root: 20
  r_shaft: 9
  stator_arc: 30
  rotor_arc: 32
  turns: 80     # on each pole
  stack: 60
  r_rotor: r_bore - gap
  stator_w: 2*r_bore*sin(stator_arc/2)
  rotor_w: 2*r_rotor*sin(rotor_arc/2)
  stator_h: r_yoke - r_bore
  rotor_h: r_rotor - r_root
materials:
  steel: {base: M470-50A, stacking_factor: 0.97}
coils:
  A: {current: ia}
  B: {current: ib}
  C: {current: ic}
bodies:
  rotor: {rotate: theta, translate: [ex, ey]}
network:
  - repeat: {index: k, count: 6}
    material: steel
    branches:
      - {name: "stator_pole{k}", type: rectangle, from: "stator_root{k}", to: "stator_tip{k}", length: stator_h,
         width: stator_w, depth: stack, coil: [A, B, C], turns: turns*(-1)^k}
      - {name: "stator_yoke{k}", type: sector, from: "stator_root{k}", to: "stator_root{mod(k + 1, 6)}",
         r: [r_yoke, r_outer], angle: 60, depth: stack}
      - {type: slot, from: "stator_tip{k}", to: "stator_tip{mod(k + 1, 6)}", height: stator_h, depth: stack,
         width: [pi/3*r_yoke - stator_w, pi/3*r_bore - stator_w]}

  - type: tooth_gap
    from: {node: "stator_tip{j}", count: 6, arc: stator_arc}
    to: {node: "rotor_tip{j}", count: 4, arc: rotor_arc, height: rotor_h}
    radius: r_bore
    gap: gap
    depth: stack
    angle: theta
    eccentricity: [ex, ey]

  - repeat: {index: k, count: 4}
    material: steel
    branches:
      - {name: "rotor_pole{k}", type: rectangle, from: "rotor_tip{k}", to: "rotor_root{k}", length: rotor_h,
         width: rotor_w, depth: stack}
      - {type: sector, from: "rotor_root{k}", to: "rotor_root{mod(k + 1, 4)}", r: [r_shaft, r_root], angle: 90, depth: stack}
