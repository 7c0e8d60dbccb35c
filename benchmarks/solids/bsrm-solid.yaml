# models/bsrm.yaml with its ends and end windings, and with phase A alone. The windings' section is assumed.
emnet: 1
name: bsrm-solid
units: {length: mm}
parameters: {theta: 0, ia: 2, half: 30, stator_w: 95*sin(3.75), rotor_w: 94*sin(4.25)}
materials:
  steel: {bh: ../../materials/silicon-steel.csv}
  ndfe30: {br: 1.1, mu_r: 1.0446}
coils:
  A: {current: ia}
bodies:
  rotor: {rotate: theta}
geometry:
  kind: solid
  regions:
    - z: [-half, half]
      material: steel
      regions:
        - {name: outer yoke, sector: {r: [60, 65]}}
        - {name: outer tooth, tooth: {r: [47.5, 60], width: stator_w}, repeat: {index: k, count: 24}, rotate: 15*k}
        - {name: rotor yoke, sector: {r: [33, 41]}, body: rotor}
        - {name: rotor tooth, tooth: {r: [41, 47], width: rotor_w}, body: rotor, repeat: {index: k, count: 16}, rotate: 22.5*k}
        - {name: inner yoke, sector: {r: [7, 17]}}
        - {name: control pole, tooth: {r: [17, 32.5], width: 12}, repeat: {index: k, count: 4}, rotate: 90*k}
        - repeat: {index: k, count: 4}
          rotate: 45 + 90*k
          regions:
            - {name: magnet pole, tooth: {r: [17, 29.5], width: 12}}
            - {name: magnet, tooth: {r: [29.5, 32.5], width: 12}, material: ndfe30, magnetization: outward}
    - repeat: {index: k, count: 8}
      rotate: 45*k
      winding: {axis: x, x: [49.5, 59.2], y: [-3.4, 3.4], z: [-half - 1, half + 1], build: 2.8}
      coil: A
      turns: 80*(-1)^k
