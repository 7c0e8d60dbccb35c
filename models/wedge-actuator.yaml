# An E-core actuator whose T-shaped armature enters a V-shaped seat in the centre leg.
# The origin is the bottom of the V.
emnet: 1
name: wedge-actuator
units: {length: mm}
parameters:
  x: 0          # the armature's lateral shift; keep it under y*tan(vee)
  y: 3          # its lift from the seat
  i: 3
  n: 500
  vee: 40       # the V's half angle
  centre_w: 16
  leg_w: 8      # of the outer legs, the back and the armature's bar
  window_w: 14
  bottom: -12   # of the windows
  top: 24       # of the outer legs
  x1: centre_w/2
  x2: x1 + window_w
  x3: x2 + leg_w
  flank: x1 - 1 # the V's half width; a 1 mm land remains on each side
  rise: flank/tan(vee)
materials:
  steel: {bh: ../materials/low-carbon-steel.csv}
coils:
  main: {current: i}
bodies:
  armature: {translate: [x, y]}
geometry:
  kind: planar
  depth: 25
  regions:
    - name: core
      material: steel
      polygon: [[-x3, bottom - leg_w], [x3, bottom - leg_w], [x3, top], [x2, top], [x2, bottom], [x1, bottom],
                [x1, rise], [flank, rise], [0, 0], [-flank, rise], [-x1, rise],
                [-x1, bottom], [-x2, bottom], [-x2, top], [-x3, top]]
    - {name: coil side, rectangle: {x: [-x2 + 1, -x1 - 3], y: [bottom + 1, top - 2]}, coil: main, turns: n}
    - {name: coil side, rectangle: {x: [x1 + 3, x2 - 1], y: [bottom + 1, top - 2]}, coil: main, turns: -n}
    - name: armature
      material: steel
      body: armature
      polygon: [[0, 0], [flank, rise], [x1, rise], [x1, top], [x3, top], [x3, top + leg_w],
                [-x3, top + leg_w], [-x3, top], [-x1, top], [-x1, rise], [-flank, rise]]
