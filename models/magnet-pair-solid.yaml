# The two magnets of magnet-pair.yaml with their ends (Tian et al. 2015).
emnet: 1
name: magnet-pair-solid
units: {length: mm}
parameters:
  a: 10        # the rectangle's width
  b: 15        # and height
  c: 5         # the triangle's offset
  d: 15        # its height
  e: 10        # its width
  h: 2         # the gap
  right: 0     # 1 puts the right angle on the right
  top: 0       # 1 puts it at the top, so that the tip points at the gap
  beta1: 90    # the directions of magnetization
  beta2: -90
  mu: 1.124
  length: 1000
materials:
  ndfeb: {br: 1.13, mu_r: mu}
bodies:
  upper: {translate: [c, b + h]}
geometry:
  kind: solid
  regions:
    - {rectangle: {x: [0, a], y: [0, b]}, z: [-length/2, length/2], material: ndfeb, magnetization: beta1}
    - polygon: [[right*e, top*d], [(1 - right)*e, top*d], [right*e, (1 - top)*d]]
      z: [-length/2, length/2]
      material: ndfeb
      magnetization: beta2
      body: upper
