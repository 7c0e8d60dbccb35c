# A three-phase 6/4 switched reluctance motor.
emnet: 1
name: srm-6-4
units: {length: mm}
parameters:
  theta: 0      # 0 aligns phase A, 45 is unaligned
  ia: 5
  ib: 0
  ic: 0
  r_outer: 60
  r_yoke: 50
  r_bore: 30
  gap: 0.4
  r_root: 20
  r_shaft: 8
  stator_arc: 30
  rotor_arc: 32
  n: 80         # turns on each pole
  r_rotor: r_bore - gap
  stator_w: 2*r_bore*sin(stator_arc/2)
  rotor_w: 2*r_rotor*sin(rotor_arc/2)
materials:
  steel: {bh: ../materials/silicon-steel.csv}
coils:
  A: {current: ia}
  B: {current: ib}
  C: {current: ic}
bodies:
  rotor: {rotate: theta}
geometry:
  kind: rotary
  depth: 60
  regions:
    - {name: stator yoke, sector: {r: [r_yoke, r_outer]}, material: steel}
    - repeat: {index: k, count: 6}
      rotate: 60*k
      regions:
        - {name: coil side, sector: {r: [r_bore + 3, r_yoke], angle: [0, 27]}, coil: [A, B, C], turns: n*(-1)^k}
        - {name: coil side, sector: {r: [r_bore + 3, r_yoke], angle: [-27, 0]}, coil: [A, B, C], turns: -n*(-1)^k}
        - {name: stator pole, tooth: {r: [r_bore, r_yoke], width: stator_w}, material: steel}
    - body: rotor
      material: steel
      regions:
        - {name: rotor yoke, sector: {r: [r_shaft, r_root]}}
        - {name: rotor pole, tooth: {r: [r_root, r_rotor], width: rotor_w}, repeat: {index: k, count: 4}, rotate: 90*k}
