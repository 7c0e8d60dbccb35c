# A 50 nm film on a 1 mm bead, in Helmholtz coils.
# Right: b_y = 6.745e-4 T at the centre, by the shielding of a spherical shell, B0/(1 + 2 (mu - 1)^2 (1 - (a/b)^3)/(9 mu)).
emnet: 1
units: {length: mm}
parameters: {t: 50 nm, R: 100}
materials: {permalloy: {mu_r: 5000}}
coils: {h: {current: 1}}
geometry:
  kind: axisymmetric
  regions:
    - {rectangle: {x: [0.99*R, 1.01*R], y: [0.49*R, 0.51*R]}, coil: h, turns: R}
    - {rectangle: {x: [0.99*R, 1.01*R], y: [-0.51*R, -0.49*R]}, coil: h, turns: R}
    - {name: film, sector: {r: [0.5 - t, 0.5], angle: [-90, 90]}, material: permalloy}
  probes: {centre: {at: [0, 0]}}
