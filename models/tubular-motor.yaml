# A six-slot tubular linear motor: x is the radius, y the axis.
# The mover stacks opposed, axially magnetized rings and iron pole pieces on a non-magnetic rod.
emnet: 1
name: tubular-motor
units: {length: mm}
parameters:
  z: 0          # the mover's travel from the middle
  i: 5          # the peak phase current, on the q axis
  n: 80         # turns in each slot
  tau: 18       # the pole pitch
  magnet_l: 11
  r_rod: 3
  r_mover: 12
  gap: 1
  r_yoke: 27
  r_outer: 30
  slot_w: 8
  opening: 3
  tip_h: 1.5
  r_bore: r_mover + gap
  pitch: 2*tau/3
  half: 3.5*pitch - slot_w/2
  angle: 180*(z + 2.5*pitch)/tau
materials:
  steel: {bh: ../materials/silicon-steel.csv}
  iron: {bh: ../materials/low-carbon-steel.csv}
  ndfeb: {br: 1.25, mu_r: 1.05}
coils:
  A: {current: -i*sin(angle)}
  B: {current: -i*sin(angle - 120)}
  C: {current: -i*sin(angle + 120)}
bodies:
  mover: {translate: [0, z]}
geometry:
  kind: axisymmetric
  regions:
    - {name: stator, rectangle: {x: [r_bore, r_outer], y: [-half, half]}, material: steel}
    - repeat: {index: k, count: 6}
      translate: [0, (k - 2.5)*pitch]
      regions:
        - {name: slot opening, rectangle: {x: [r_bore, r_bore + tip_h], y: [-opening/2, opening/2]}, material: air}
        - {name: slot, rectangle: {x: [r_bore + tip_h, r_yoke], y: [-slot_w/2, slot_w/2]}, coil: [A, B, C], turns: n}
    - body: mover
      regions:
        - name: magnet
          repeat: {index: k, count: 7}
          translate: [0, (k - 3)*tau]
          rectangle: {x: [r_rod, r_mover], y: [-magnet_l/2, magnet_l/2]}
          material: ndfeb
          magnetization: [-90, 90]
        - name: pole piece
          repeat: {index: k, count: 8}
          translate: [0, (k - 3.5)*tau]
          rectangle: {x: [r_rod, r_mover], y: [-(tau - magnet_l)/2, (tau - magnet_l)/2]}
          material: iron
