# A loop of 1 m radius in 0.1 mm wire.
# Right: 12.86 uH, mu0 R (ln(8 R/a) - 7/4).
emnet: 1
units: {length: mm}
parameters: {a: 0.05}
coils: {c: {current: 1}}
geometry:
  kind: axisymmetric
  regions:
    - {circle: {r: a, center: [1000, 0]}, coil: c, turns: 1}
