# TEAM workshop problem 20: the pull on a steel pole inside a coil.
emnet: 1
name: team-20
units: {length: mm}
parameters: {i: 3, gap: 1.5}
materials:
  steel: {bh: team-20-steel.csv}
coils:
  main: {current: i}
bodies:
  pole: {translate: [0, gap, 0]}
geometry:
  kind: solid
  regions:
    - z: [-12.5, 12.5]
      regions:
        - {name: yoke, rectangle: {x: [-63.5, 63.5], y: [0, 150]}, material: steel}
        - {rectangle: {x: [-38.5, 38.5], y: [25, 125]}}
        - {rectangle: {x: [-13.5, 13.5], y: [125, 150]}}
    - {name: pole, rectangle: {x: [-12.5, 12.5], y: [25, 123.5]}, z: [-5, 5], material: steel, body: pole}
    - {winding: {axis: y, x: [-19.5, 19.5], y: [26.7, 123.3], z: [-19.5, 19.5], radius: 5, build: 18}, coil: main, turns: 1000}
