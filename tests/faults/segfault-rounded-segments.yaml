# A yoke of 18 segments whose corners are rounded to 4 decimals, as CAD prints them.
# Right: a co-energy of -0.632 J, that of a round magnet in a whole ring, whose closed form is in the test.
emnet: 1
units: {length: mm}
materials: {fe: {mu_r: 2000}, m: {br: 1.2, mu_r: 1.05}}
geometry:
  kind: rotary
  depth: 10
  regions:
    - {repeat: {index: k, count: 18}, rotate: 20*k, material: fe,
       polygon: [[21.6658, -3.8203], [29.5442, -5.2094], {arc: 20}, [29.5442, 5.2094], [21.6658, 3.8203], {arc: -20}]}
    - {circle: {r: 20}, material: m, magnetization: 0}
