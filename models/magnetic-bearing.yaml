# An eight-pole radial magnetic bearing with an eccentric round rotor.
# Each coil is a pair of poles; opposite coils carry the bias plus and minus a control current.
emnet: 1
name: magnetic-bearing
units: {length: mm}
parameters:
  ex: 0         # the rotor's eccentricity, less than the gap
  ey: 0
  bias: 2.5
  ix: 1
  iy: 0
  n: 100        # turns on each pole
  r_outer: 55
  r_yoke: 44
  r_bore: 25
  gap: 0.5
  r_shaft: 13
  pole_w: 10
materials:
  steel: {bh: ../materials/silicon-steel.csv}
coils:
  right: {current: bias + ix}
  top: {current: bias + iy}
  left: {current: bias - ix}
  bottom: {current: bias - iy}
bodies:
  rotor: {translate: [ex, ey]}
geometry:
  kind: rotary
  depth: 40
  regions:
    - {name: yoke, sector: {r: [r_yoke, r_outer]}, material: steel}
    - repeat: {index: k, count: 8}
      rotate: 45*k - 22.5
      regions:
        - coil: [right, right, top, top, left, left, bottom, bottom]
          regions:
            - {name: coil side, sector: {r: [r_bore + 3, r_yoke], angle: [0, 21]}, turns: [n, -n, -n, n]}
            - {name: coil side, sector: {r: [r_bore + 3, r_yoke], angle: [-21, 0]}, turns: [-n, n, n, -n]}
        - {name: pole, tooth: {r: [r_bore, r_yoke], width: pole_w}, material: steel}
    - {name: journal, sector: {r: [r_shaft, r_bore - gap]}, material: steel, body: rotor}
