# The 24/16/8 hybrid-excitation double-stator bearingless switched reluctance motor, as the network of Zhang, Xiang,
# Sun and Yuan (Electric Machines & Control Application 49(3), 2022): eight kinds of branch, and 92 nodes plus the
# inner yoke, which is the reference. The paper gives the topology and the materials; every dimension and turn count
# here is assumed. Like the paper's, this network has no leakage, and no fringing at the inner poles.
emnet: 1
name: bsrm-paper
units: {length: mm}
parameters:
  theta: 0      # 0 aligns phase A
  ex: 0         # the rotor's eccentricity
  ey: 0
  ia: 2
  ib: 0
  ic: 0
  ix: 2
  iy: 0
  r_outer: 65
  r_yoke: 60
  r_bore: 47.5
  gap_outer: 0.5
  r_root: 41
  r_inner: 33
  gap_inner: 0.5
  r_hub: 17
  r_hole: 7     # no effect here, where the inner yoke is one node
  stator_arc: 7.5
  rotor_arc: 8.5
  control_w: 12
  magnet_w: 12
  magnet_h: 3
  n_torque: 80
  n_control: 60
  stack: 60
  r_rotor: r_bore - gap_outer
  r_pole: r_inner - gap_inner
  stator_w: 2*r_bore*sin(stator_arc/2)
  rotor_w: 2*r_rotor*sin(rotor_arc/2)
  stator_h: r_yoke - r_bore
  rotor_h: r_rotor - r_root
materials:
  steel: {base: DW465-50, interpolation: linear}    # eq. 26
coils:
  A: {current: ia}
  B: {current: ib}
  C: {current: ic}
  X: {current: ix}
  Y: {current: iy}
bodies:
  rotor: {rotate: theta, translate: [ex, ey]}
network:
  # The inner stator: control poles at 0, 90... degrees and magnet poles between them. Flux counts outwards.
  - repeat: {index: k, count: 4}
    material: steel
    branches:
      - {name: "control_pole{k}", type: rectangle, from: hub, to: "control_face{k}", length: r_pole - r_hub,
         width: control_w, depth: stack, coil: [X, Y], turns: [n_control, n_control, -n_control, -n_control]}
      - {type: rectangle, from: hub, to: "magnet_back{k}", length: r_pole - magnet_h - r_hub, width: magnet_w, depth: stack}
      - {name: "magnet{k}", type: magnet, from: "magnet_back{k}", to: "magnet_face{k}", length: magnet_h,
         width: magnet_w, depth: stack, material: NdFe30}

  # The suspension gap, to the rotor's smooth bore.
  - &suspension_gap
    type: pole_gap
    from: {node: "control_face{j}", count: 4}
    to: {node: "rotor_root{j}", count: 16}
    arc: 2*asin(control_w/2/r_pole)
    radius: r_pole
    gap: gap_inner
    depth: stack
    angle: theta
    eccentricity: [ex, ey]
    rotor: outside
  - <<: *suspension_gap
    from: {node: "magnet_face{j}", count: 4, first: 45}
    arc: 2*asin(magnet_w/2/r_pole)

  # The rotor's yoke and teeth.
  - repeat: {index: k, count: 16}
    material: steel
    branches:
      - {type: sector, from: "rotor_root{k}", to: "rotor_root{mod(k + 1, 16)}", r: [r_inner, r_root], angle: 22.5, depth: stack}
      - {type: rectangle, from: "rotor_root{k}", to: "rotor_tip{k}", length: rotor_h, width: rotor_w, depth: stack}

  # The torque gap. Eqs. 14-20 end the arcs on the rotor's flanks where eq. 13 says, and never those on the stator's.
  # Rows count anticlockwise, and the stator's teeth clockwise.
  - type: tooth_gap
    from: {node: "stator_tip{mod(-j, 24)}", count: 24, arc: stator_arc}
    to: {node: "rotor_tip{j}", count: 16, arc: rotor_arc, height: rotor_h, reach: rotor_h/tan(90 - rotor_arc/2)}
    radius: r_bore
    gap: gap_outer
    depth: stack
    angle: theta
    eccentricity: [ex, ey]

  # The outer stator's teeth and yoke.
  - repeat: {index: k, count: 24}
    material: steel
    branches:
      - {name: "stator_tooth{k}", type: rectangle, from: "stator_tip{k}", to: "stator_root{k}", length: stator_h,
         width: stator_w, depth: stack, coil: [A, B, C], turns: n_torque*(-1)^k}
      - {type: sector, from: "stator_root{k}", to: "stator_root{mod(k + 1, 24)}", r: [r_yoke, r_outer], angle: 15, depth: stack}
