# A relay whose armature is hinged above the yoke, so that the working gap is a wedge.
emnet: 1
name: relay
units: {length: mm}
parameters:
  angle: 3      # the armature's opening; 0 lays it parallel to the pole face
  i: 0.05
  n: 4000
  shim: 0.1     # the gap that remains when closed
  height: 22
  sheet: 2      # the yoke's thickness
  armature_t: 1.6
  core_x: 11    # the core's centre line
  core_w: 3
  head_w: 7
  head_h: 1.5
  coil_w: 5
materials:
  steel: {bh: ../materials/low-carbon-steel.csv}
coils:
  main: {current: i}
bodies:
  armature: {rotate: angle, pivot: [0, height + shim]}
geometry:
  kind: planar
  depth: 10
  regions:
    - name: yoke
      material: steel
      polygon: [[0, 0], [core_x + 4, 0], [core_x + 4, sheet], [sheet, sheet], [sheet, height], [0, height]]
    - translate: [core_x, 0]
      regions:
        - {name: core, rectangle: {x: [-core_w/2, core_w/2], y: [sheet, height - head_h]}, material: steel}
        - {name: pole head, rectangle: {x: [-head_w/2, head_w/2], y: [height - head_h, height]}, material: steel}
        - name: coil side
          repeat: {index: s, count: 2}
          rectangle: {x: [(-1)^s*(core_w/2 + 0.5), (-1)^s*(core_w/2 + 0.5 + coil_w)], y: [sheet + 1, height - head_h - 1]}
          coil: main
          turns: [-n, n]
    - name: armature
      rectangle: {x: [0, core_x + 5], y: [height + shim, height + shim + armature_t]}
      material: steel
      body: armature
