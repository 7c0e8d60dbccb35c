# A long round magnet with mu_r = 1. At its centre b_y = Br/2 = 0.6 T, and h_y = -Br/(2 mu0) = -477,465 A/m.
emnet: 1
units: {length: mm}
materials: {m: {br: 1.2, mu_r: 1}}
geometry:
  kind: planar
  depth: 100
  regions:
    - {circle: {r: 5}, material: m, magnetization: 90}
  probes:
    centre: {at: [0, 0]}
