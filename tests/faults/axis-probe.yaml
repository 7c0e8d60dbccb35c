# The field on the axis of an opposed pair of air coils. Each coil gives
# mu0 J/2 [u ln((b + hypot(b, u))/(a + hypot(a, u)))] between its ends: together 92.54 uT at 5 mm.
emnet: 1
units: {length: mm}
coils: {c: {current: 2}}
geometry:
  kind: axisymmetric
  regions:
    - {rectangle: {x: [95, 105], y: [70, 80]}, coil: c, turns: 100}
    - {rectangle: {x: [95, 105], y: [-80, -70]}, coil: c, turns: -100}
  probes:
    axis: {line: [[0, -20], [0, 20]], count: 9}
