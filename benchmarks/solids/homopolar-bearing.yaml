# A homopolar radial bearing. A ring magnet between two four-pole stators drives the bias flux along the rotor.
emnet: 1
name: homopolar-bearing
units: {length: mm}
parameters: {x: 0.2, y: 0, z: 0, ix: 0, iy: 0}
materials:
  steel: {bh: ../../materials/silicon-steel.csv}
  shaft: {bh: ../../materials/low-carbon-steel.csv}
  magnet: {br: 1.2, mu_r: 1.05}
coils:
  X: {current: ix}
  Y: {current: iy}
bodies:
  rotor: {translate: [x, y, z]}
geometry:
  kind: solid
  regions:
    - {name: magnet, sector: {r: [22, 25]}, z: [-2, 2], material: magnet, magnetization: +z}
    - repeat: {index: s, count: 2}
      regions:
        - {name: yoke, sector: {r: [21, 26]}, z: [2 - 16*s, 14 - 16*s], material: steel}
        - repeat: {index: k, count: 4}
          rotate: 90*k
          regions:
            - {name: pole, tooth: {r: [10.6, 21], width: 9}, z: [6 - 20*s, 14 - 20*s], material: steel}
            - winding: {axis: x, x: [12, 18.5], y: [-5, 5], z: [5.5 - 20*s, 14.5 - 20*s], build: 3.5}
              coil: [X, Y]
              turns: 80*(2*s - 1)*(-1)^floor(k/2)
    - {name: rotor, sector: {r: [4, 10]}, z: [-15, 15], material: shaft, body: rotor}
