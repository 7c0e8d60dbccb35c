# A six-phase 18/12 switched reluctance motor with an outer rotor. Each phase has three poles of one polarity;
# A and D (B and E, C and F) align together and return each other's flux.
emnet: 1
name: srm-18-12
units: {length: mm}
parameters:
  theta: 0      # 0 aligns phases A and D, 15 is unaligned
  i1: 10        # the currents of phases A to F
  i2: 0
  i3: 0
  i4: 10
  i5: 0
  i6: 0
  r_hole: 35
  r_hub: 47
  r_stator: 72
  gap: 0.6
  r_root: 82
  r_outer: 91
  stator_arc: 9.5
  rotor_arc: 10.5
  n: 50         # turns on each pole
  r_bore: r_stator + gap
  stator_w: 2*r_stator*sin(stator_arc/2)
  rotor_w: 2*r_bore*sin(rotor_arc/2)
materials:
  steel: {bh: ../materials/silicon-steel.csv}
coils:
  A: {current: i1}
  B: {current: i2}
  C: {current: i3}
  D: {current: i4}
  E: {current: i5}
  F: {current: i6}
bodies:
  rotor: {rotate: theta}
geometry:
  kind: rotary
  depth: 50
  regions:
    - {name: stator yoke, sector: {r: [r_hole, r_hub]}, material: steel}
    - repeat: {index: k, count: 18}
      rotate: 20*k
      regions:
        - coil: [A, B, C, D, E, F]
          regions:
            - {name: coil side, sector: {r: [r_hub, r_stator - 3], angle: [0, 10]}, turns: n*(-1)^k}
            - {name: coil side, sector: {r: [r_hub, r_stator - 3], angle: [-10, 0]}, turns: -n*(-1)^k}
        - {name: stator pole, tooth: {r: [r_hub, r_stator], width: stator_w}, material: steel}
    - body: rotor
      material: steel
      regions:
        - {name: rotor yoke, sector: {r: [r_root, r_outer]}}
        - {name: rotor pole, tooth: {r: [r_bore, r_root], width: rotor_w}, repeat: {index: k, count: 12}, rotate: 30*k}
