# The bearingless motor of bsrm.yaml with its ends and end windings (Zhang et al. 2022).
# Every dimension and turn count is assumed. The coils are wound on formers, so they fill less of the slots than in 2D.
emnet: 1
name: bsrm-solid
units: {length: mm}
parameters:
  theta: 4.5    # 0 aligns phase A
  ex: 0         # the rotor's eccentricity
  ey: 0
  ez: 0         # its axial shift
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
  torque_build: 2.8   # the thickness of a coil, all round its tooth
  control_build: 4
  liner: 0.3          # between a coil and the flanks of its tooth
  overhang: 1         # between a coil and the ends of the stack
  r_rotor: r_bore - gap_outer
  r_pole: r_inner - gap_inner
  stator_w: 2*r_bore*sin(stator_arc/2)
  rotor_w: 2*r_rotor*sin(rotor_arc/2)
  torque_y: stator_w/2 + liner
  control_y: control_w/2 + liner
  coil_z: stack/2 + overhang
materials:
  steel: {bh: ../materials/silicon-steel.csv}
  ndfe30: {br: 1.1, mu_r: 1.0446}
coils:
  A: {current: ia}
  B: {current: ib}
  C: {current: ic}
  X: {current: ix}
  Y: {current: iy}
bodies:
  rotor: {rotate: theta, translate: [ex, ey, ez]}
geometry:
  kind: solid
  regions:
    - z: [-stack/2, stack/2]
      material: steel
      regions:
        - {name: outer yoke, sector: {r: [r_yoke, r_outer]}}
        - {name: outer tooth, tooth: {r: [r_bore, r_yoke], width: stator_w}, repeat: {index: k, count: 24}, rotate: -15*k}
        - body: rotor
          regions:
            - {name: rotor yoke, sector: {r: [r_inner, r_root]}}
            - {name: rotor tooth, tooth: {r: [r_root, r_rotor], width: rotor_w}, repeat: {index: k, count: 16}, rotate: 22.5*k}
        - {name: inner yoke, sector: {r: [r_hole, r_hub]}}
        - {name: control pole, tooth: {r: [r_hub, r_pole], width: control_w}, repeat: {index: k, count: 4}, rotate: 90*k}
        - repeat: {index: k, count: 4}
          rotate: 45 + 90*k
          regions:
            - {name: magnet pole, tooth: {r: [r_hub, r_pole - magnet_h], width: magnet_w}}
            - {name: magnet, tooth: {r: [r_pole - magnet_h, r_pole], width: magnet_w}, material: ndfe30, magnetization: outward}
    - repeat: {index: k, count: 24}
      rotate: -15*k
      winding: {axis: x, x: [r_bore + 2, r_yoke - 0.8], y: [-torque_y, torque_y], z: [-coil_z, coil_z], build: torque_build}
      coil: [A, B, C]
      turns: n_torque*(-1)^k
    - repeat: {index: k, count: 4}
      rotate: 90*k
      winding: {axis: x, x: [r_hub + 4, r_pole - 3.5], y: [-control_y, control_y], z: [-coil_z, coil_z], build: control_build}
      coil: [X, Y]
      turns: [n_control, n_control, -n_control, -n_control]
