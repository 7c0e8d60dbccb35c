# A yoke of 12 segments whose corners are rounded to 3 decimals.
# Right: a co-energy of -0.632 J, that of a round magnet in a whole ring, whose closed form is in the test.
emnet: 1
units: {length: mm}
materials: {fe: {mu_r: 2000}, m: {br: 1.2, mu_r: 1.05}}
geometry:
  kind: rotary
  depth: 10
  regions:
    - {repeat: {index: k, count: 12}, rotate: 30*k, material: fe,
       polygon: [[22.0, 0.0], [30.0, 0.0], {arc: 30}, [25.981, 15.0], [19.053, 11.0], {arc: -30}]}
    - {circle: {r: 20}, material: m, magnetization: 0}
