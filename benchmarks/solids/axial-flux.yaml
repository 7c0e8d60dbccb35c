# A single-sided axial-flux motor with 6 teeth and 4 magnets.
emnet: 1
name: axial-flux
units: {length: mm}
parameters: {theta: 10, gap: 1.5, ia: 0, ib: 0, ic: 0}
materials:
  steel: {bh: ../../materials/silicon-steel.csv}
  magnet: {br: 1.2, mu_r: 1.05}
coils:
  A: {current: ia}
  B: {current: ib}
  C: {current: ic}
bodies:
  rotor: {rotate: theta, translate: [0, 0, gap]}
geometry:
  kind: solid
  regions:
    - {name: stator yoke, sector: {r: [18, 45]}, z: [-22, -15], material: steel}
    - repeat: {index: k, count: 6}
      rotate: 60*k
      regions:
        - {name: tooth, rectangle: {x: [24, 42], y: [-7, 7]}, z: [-15, 0], material: steel}
        - {winding: {axis: z, x: [23, 43], y: [-8, 8], z: [-14, -2], build: 3.5}, coil: [A, B, C], turns: 60}
    - body: rotor
      regions:
        - {name: rotor yoke, sector: {r: [18, 45]}, z: [4, 10], material: steel}
        - {name: magnet, repeat: {index: k, count: 4}, rotate: 90*k, sector: {r: [22, 43], angle: [-36, 36]}, z: [0, 4],
           material: magnet, magnetization: [+z, -z]}
