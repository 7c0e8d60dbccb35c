# One period of an endless magnet track, five of which make the machine.
emnet: 1
units: {length: mm}
materials: {m: {br: 1.2, mu_r: 1.05}}
geometry:
  kind: planar
  depth: 30
  symmetry: {periodic: 5}
  regions:
    - {rectangle: {x: [0, 30], y: [-10, -3]}, material: Steel-1008}
    - {repeat: {index: k, count: 2}, translate: [15*k, 0], rectangle: {x: [1, 14], y: [-3, 0]}, material: m, magnetization: [90, 270]}
