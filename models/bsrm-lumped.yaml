# The bearingless motor of bsrm.yaml as a lumped network: the paper's paths (bsrm-paper.yaml), plus slot and
# magnet leakage, fringing and the saturation of the tooth tips. Each size follows from the dimensions or the steel,
# and none is fitted; docs/bsrm.md has the reasoning. Every dimension and turn count is assumed.
emnet: 1
name: bsrm-lumped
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
  r_hole: 7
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

  # The outer slots. The gap element covers a slot's mouth, to half its width below the bore.
  r_gap: r_bore - gap_outer/2
  r_coil: r_bore + 2
  r_mouth: r_bore + (pi*r_bore/12 - stator_w)/2
  mouth_w: pi*r_mouth/12 - stator_w
  bottom_w: pi*r_yoke/12 - stator_w
  wound_share: min(1, (r_yoke - r_mouth)*(bottom_w + mouth_w)/((r_yoke - r_coil)*(bottom_w + pi*r_coil/12 - stator_w)))

  # Where two teeth overlap in part, the gap's flux density enters the steel over the overlap and the width that two
  # fringes are worth (Carter), and spreads at 45 degrees. With H proportional to B^n, the two tips then take the MMF of
  # a tube of that width and 2/(n - 1) times as long.
  half_slot: (r_mouth - r_bore)/gap_outer
  fringes_w: 2*gap_outer*(2*half_slot*atan(1/half_slot)/180 + ln(1 + half_slot^2)/pi)
  steel_n: ln(104442/4023)/ln(2.12/1.64)    # from two rows of the B-H table, above its knee
  overlap_a: min(stator_arc, rotor_arc, max(0, (stator_arc + rotor_arc)/2 - abs(mod(theta + 11.25, 22.5) - 11.25)))
  overlap_b: min(stator_arc, rotor_arc, max(0, (stator_arc + rotor_arc)/2 - abs(mod(theta + 26.25, 22.5) - 11.25)))
  overlap_c: min(stator_arc, rotor_arc, max(0, (stator_arc + rotor_arc)/2 - abs(mod(theta + 41.25, 22.5) - 11.25)))
  tip_a: fringes_w + overlap_a*r_gap*pi/180
  tip_b: fringes_w + overlap_b*r_gap*pi/180
  tip_c: fringes_w + overlap_c*r_gap*pi/180

  # The inner slots are wedges of 45 degrees, whose flanks would meet at r_apex. The gap elements cover their mouths.
  control_arc: 2*asin(control_w/2/r_pole)
  magnet_arc: 2*asin(magnet_w/2/r_pole)
  inner_opening: r_pole*(45 - control_arc/2 - magnet_arc/2)*pi/180
  r_apex: (control_w + magnet_w)/4/tan(22.5)
  r_control: r_hub + 5    # where the control coils begin; they end 2 below the face
  r_inner_mouth: r_inner - 2*ln(2)/pi*inner_opening
materials:
  steel: {bh: ../materials/silicon-steel.csv}
  ndfe30: {br: 1.1, mu_r: 1.0446}
coils:
  A: {current: ia, resistance: 1.5}
  B: {current: ib, resistance: 1.5}
  C: {current: ic, resistance: 1.5}
  X: {current: ix, resistance: 0.3}
  Y: {current: iy, resistance: 0.3}
bodies:
  rotor: {rotate: theta, translate: [ex, ey]}
network:
  # The inner stator: control poles at 0, 90... degrees and magnet poles between them. Flux counts outwards.
  - repeat: {index: k, count: 4}
    material: steel
    branches:
      - {type: sector, from: "hub{k}", to: "hub{mod(k + 1, 4)}", r: [r_hole, r_hub], angle: 90 - 2*asin(control_w/2/r_hub), depth: stack}
      - {name: "control_pole{k}", type: rectangle, from: "hub{k}", to: "control_face{k}", length: r_pole - r_hub,
         width: control_w, depth: stack, coil: [X, Y], turns: [n_control, n_control, -n_control, -n_control]}
      - {type: rectangle, from: "hub{k}", to: "magnet_back{k}", length: r_pole - magnet_h - r_hub, width: magnet_w/2, depth: stack}
      - {type: rectangle, from: "hub{mod(k + 1, 4)}", to: "magnet_back{k}", length: r_pole - magnet_h - r_hub, width: magnet_w/2, depth: stack}
      - {name: "magnet{k}", type: magnet, from: "magnet_back{k}", to: "magnet_face{k}", length: magnet_h,
         width: magnet_w, depth: stack, material: ndfe30}
  - repeat: {index: k, count: 8}
    type: slot
    from: "control_face{mod(floor((k + 1)/2), 4)}"
    to: "magnet_back{floor(k/2)}"
    width: [(r_control - r_apex)*pi/4, (r_inner_mouth - r_apex)*pi/4]
    height: r_inner_mouth - r_control
    depth: stack*((r_inner_mouth - r_control)/(r_pole - 2 - r_control))^2

  # The suspension gap, to the rotor's smooth bore.
  - &suspension_gap
    type: pole_gap
    from: {node: "magnet_face{j}", count: 4, first: 45}
    to: {node: "rotor_root{j}", count: 16}
    arc: magnet_arc
    radius: r_inner - gap_inner/2
    gap: gap_inner
    depth: stack
    angle: theta
    eccentricity: [ex, ey]
    rotor: outside
  - {<<: *suspension_gap, from: {node: "control_face{j}", count: 4}, arc: control_arc, opening: inner_opening}
  # The magnets' leakage: the fringe from the steel under each of them.
  - {<<: *suspension_gap, from: {node: "magnet_back{j}", count: 4, first: 45}, arc: 0, gap: gap_inner + magnet_h,
     opening: inner_opening}

  # The rotor's yoke and teeth.
  - repeat: {index: k, count: 16}
    material: steel
    branches:
      - {type: sector, from: "rotor_root{k}", to: "rotor_root{mod(k + 1, 16)}", r: [r_inner, r_root], angle: 22.5, depth: stack}
      - {type: rectangle, from: "rotor_root{k}", to: "rotor_tip{k}", length: rotor_h, width: rotor_w, depth: stack}

  # The torque gap. Rows count anticlockwise, and the stator's teeth clockwise.
  - type: tooth_gap
    field: laplace
    from: {node: "stator_face{mod(-j, 24)}", count: 24, arc: stator_arc, height: stator_h}
    to: {node: "rotor_tip{j}", count: 16, arc: rotor_arc, height: rotor_h}
    radius: r_gap
    gap: gap_outer
    depth: stack
    angle: theta
    eccentricity: [ex, ey]

  # The outer stator's tips, teeth, yoke and slots.
  - repeat: {index: k, count: 8}
    material: steel
    branches:
      - {type: rectangle, from: "stator_face{3*k}", to: "stator_tip{3*k}", length: 2*tip_a/(steel_n - 1), width: tip_a, depth: stack}
      - {type: rectangle, from: "stator_face{3*k + 1}", to: "stator_tip{3*k + 1}", length: 2*tip_b/(steel_n - 1), width: tip_b, depth: stack}
      - {type: rectangle, from: "stator_face{3*k + 2}", to: "stator_tip{3*k + 2}", length: 2*tip_c/(steel_n - 1), width: tip_c, depth: stack}
  - repeat: {index: k, count: 24}
    branches:
      - {name: "stator_tooth{k}", type: rectangle, from: "stator_tip{k}", to: "stator_root{k}", length: stator_h,
         width: stator_w, depth: stack, material: steel, coil: [A, B, C], turns: n_torque*(-1)^k}
      - {type: sector, from: "stator_root{k}", to: "stator_root{mod(k + 1, 24)}", r: [r_yoke, r_outer], angle: 15,
         depth: stack, material: steel}
      - {type: slot, from: "stator_tip{k}", to: "stator_tip{mod(k + 1, 24)}", width: [bottom_w, mouth_w],
         height: r_yoke - r_mouth, depth: stack*wound_share^2}
# The rotor leaves its backup bearing and runs up. The phases' current rises only as it nears the centre, since at
# 0.2 mm the suspension could not overcome their pull.
simulation:
  duration: 0.05
  interval: 1e-4
  start: {ex: 0.2, ia: 0, ix: 0}
  signals:
    phase_current: {table: [[0, 1], [0.01, 5]]}
    x_current: {pid: &centring {error: -ex, kp: 45, ki: 4000, kd: 0.023, limits: [-6, 6], frequency: 10e3}}
    y_current: {pid: {<<: *centring, error: -ey}}
  sources:
    # Each phase conducts for 7.5 degrees, until 2.25 degrees before it aligns.
    - coil: A
      half_bridge: &bridge {supply: 300, current: signals.phase_current, band: 0.5, chopping: soft,
                            enable: cos(16*(theta + 6)) - 0.5}
    - {coil: B, half_bridge: {<<: *bridge, enable: cos(16*(theta - 1.5)) - 0.5}}
    - {coil: C, half_bridge: {<<: *bridge, enable: cos(16*(theta - 9)) - 0.5}}
    - {coil: X, current: signals.x_current}
    - {coil: Y, current: signals.y_current}
  motion:
    theta: {inertia: 2e-3, damping: 1e-3}
    ex: {mass: 1.2, stops: [-0.2, 0.2]}
    ey: {mass: 1.2, stops: [-0.2, 0.2], gravity: -9.81}
