# A sensor on the axis of a 5 by 5 mm magnet. B is Br/2 ((z + h)/hypot(z + h, R) - (z - h)/hypot(z - h, R)), with
# h = R = 2.5 mm: 2.34e-6 T at 200 mm.
emnet: 1
units: {length: mm}
parameters: {z: 200}
materials: {m: {br: 1.2, mu_r: 1}}
geometry:
  kind: axisymmetric
  regions:
    - {rectangle: {x: [0, 2.5], y: [-2.5, 2.5]}, material: m, magnetization: 90}
  probes:
    sensor: {at: [0, z]}
