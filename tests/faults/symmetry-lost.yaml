# Eight poles that are exact repeats. Each magnet lies a hair's breadth off the side of its pocket.
# Right: an eighth of the machine is solved, at any tilt.
emnet: 1
units: {length: mm}
parameters: {tilt: 17.463}
materials:
  ndfeb: {br: 1.24, mu_r: 1.05}
bodies:
  rotor: {}
geometry:
  kind: rotary
  depth: 80
  regions:
    - {sector: {r: [81, 100]}, material: M350-50A}
    - body: rotor
      regions:
        - {sector: {r: [55, 80]}, material: M350-50A}
        - repeat: {index: k, count: 8}
          rotate: 45*k
          regions:
            - {rectangle: {x: [-5.5, 0], y: [0, 22]}, rotate: -17.4633, translate: [69.24, 0]}
            - {rectangle: {x: [-6.5, 0], y: [0, 18.9]}, rotate: -tilt, translate: [69.24, 0], material: ndfeb, magnetization: [0, 180]}
