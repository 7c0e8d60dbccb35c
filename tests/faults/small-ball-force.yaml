# An iron ball of radius a, at z above a magnet. Its force is V 3 (mu - 1)/(mu + 2) B dB/dz / mu0, with the cylinder's
# axial field: -1.43e-5 N.
emnet: 1
units: {length: mm}
parameters: {a: 0.5, z: 20, mu: 1000}
materials: {m: {br: 1.2, mu_r: 1}, iron: {mu_r: mu}}
bodies: {ball: {translate: [0, z]}}
geometry:
  kind: axisymmetric
  regions:
    - {rectangle: {x: [0, 5], y: [-10, 0]}, material: m, magnetization: 90}
    - {sector: {r: [0, a], angle: [-90, 90]}, material: iron, body: ball}
