# The lifting magnet of solenoid.yaml pulls in after a step of voltage. The supply, the masses and the stops are those of
# the Modelica Standard Library's example, whose current peaks at 0.938 A and whose armature strikes at 12.6 ms.
emnet: 1
name: solenoid-pull-in
units: {length: mm}
parameters:
  i: 1.2
  gap: 1
  supply: 12
  resistance: 10
  mass: 0.016 + 0.010  # the armature and its load
materials:
  steel: {bh: ../materials/9smnpb28.csv}
coils:
  main: {current: i, resistance: resistance}
bodies:
  armature: {translate: [0, gap]}
geometry:
  kind: axisymmetric
  regions:
    - name: yoke
      material: steel
      polygon: [[0, 0], [15, 0], [15, 35], [5.65, 35], [5.65, 31.5], [13.5, 31.5], [13.5, 3.5], [5, 3.5], [5, 10], [0, 10]]
    - {rectangle: {x: [5.65, 13.5], y: [3.5, 31.5]}, coil: main, turns: 957}
    - {name: armature, rectangle: {x: [0, 5], y: [10, 36]}, material: steel, body: armature}
simulation:
  duration: 0.02
  interval: 5e-5
  start: {i: 0, gap: 5}
  sources:
    - {coil: main, voltage: supply}
  motion:
    gap: {mass: mass, stops: [0.25, 5]}
