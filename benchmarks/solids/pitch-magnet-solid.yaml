# The pitched levitation magnet (Cui et al. 2010) under its rail, which runs along z. The length, the poles' width, the
# gap and the turns are published; the rest is assumed. `gap` is at the wide end, and the pivot is the narrow end's face.
emnet: 1
name: pitch-magnet-solid
units: {length: mm}
parameters:
  i: 24
  gap: 9
  pitch: 0
  length: 660
  pole: 28
  x1: 80
  x2: x1 + pole
materials:
  steel: {bh: ../../materials/low-carbon-steel.csv}
coils:
  main: {current: i}
bodies:
  magnet: {tilt: [-pitch, 0], pivot: [0, 0, length/2], translate: [0, length*sin(pitch) - gap, 0]}
geometry:
  kind: solid
  regions:
    - name: rail
      material: steel
      polygon: [[-x2, 0], [-x1, 0], [-x1, 30], [x1, 30], [x1, 0], [x2, 0], [x2, 58], [-x2, 58]]
      z: [-length/2 - 170, length/2 + 170]
    - body: magnet
      regions:
        - name: core
          material: steel
          polygon: [[-x2, 0], [-x1, 0], [-x1, -70], [x1, -70], [x1, 0], [x2, 0], [x2, -100], [-x2, -100]]
          z: [-length/2, length/2]
        - winding: {axis: x, x: [5 - x1, x1 - 5], y: [-103, -67], z: [-length/2 - 3, length/2 + 3], radius: 3, build: 47}
          coil: main
          turns: 360
