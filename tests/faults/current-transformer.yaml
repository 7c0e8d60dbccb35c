# An overdriven 1:2000 ferrite current transformer, as one tube, at the tolerance that drawings have by default (1e-4).
# Right: the secondary's current solves 2000 A dB/dt = -R i, with H(B) l = ip + 2000 i. It is 4.23 mA at 29.6 ms.
emnet: 1
units: {length: mm}
parameters: {ip: 300, rb: 75, tol: 1e-4}
materials: {fe: {bh: [[0,0],[100,0.35],[200,0.40],[1000,0.45],[11000,0.4626]], interpolation: linear}}
coils:
  p: {current: 0}
  s: {current: 0, resistance: 100 + rb}
network:
  - {type: rectangle, from: a, to: b, length: 62, width: 4, depth: 8, material: fe, coils: {p: 1, s: 2000}}
  - {type: mmf_source, from: b, to: a, value: 0}
simulation:
  duration: 0.1
  tolerance: tol
  interval: 1e-4
  sources:
    - {coil: p, current: ip*sqrt(2)*sin(360*50*time)}
    - {coil: s, voltage: 0}
