# models/solenoid.yaml as a solid about z. Its table is that of the axisymmetric model.
emnet: 1
name: solenoid-solid
units: {length: mm}
parameters: {i: 1.2, gap: 1}
materials:
  steel: {bh: ../../materials/9smnpb28.csv}
coils:
  main: {current: i}
bodies:
  armature: {translate: [0, 0, gap]}
geometry:
  kind: solid
  regions:
    - {name: yoke, circle: {r: 15}, z: [0, 35], material: steel}
    - {circle: {r: 13.5}, z: [3.5, 31.5]}
    - {circle: {r: 5.65}, z: [31.5, 35]}
    - {name: stop, circle: {r: 5}, z: [3.5, 10], material: steel}
    - {winding: {axis: z, x: [-5.65, 5.65], y: [-5.65, 5.65], z: [3.5, 31.5], radius: 5.65, build: 7.85}, coil: main, turns: 957}
    - {name: armature, circle: {r: 5}, z: [10, 36], material: steel, body: armature}
