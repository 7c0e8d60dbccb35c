# A flat moving-coil actuator: a racetrack coil slides along x between two pairs of magnets.
emnet: 1
name: moving-coil
units: {length: mm}
parameters: {x: 0, i: 2}
materials:
  steel: {bh: ../../materials/low-carbon-steel.csv}
  magnet: {br: 1.3, mu_r: 1.05}
coils:
  main: {current: i}
bodies:
  slider: {translate: [x, 0, 0]}
geometry:
  kind: solid
  regions:
    - {name: lower yoke, rectangle: {x: [-18, 18], y: [-11, 11]}, z: [-10, -6], material: steel}
    - {name: upper yoke, rectangle: {x: [-18, 18], y: [-11, 11]}, z: [6, 10], material: steel}
    - material: magnet
      repeat: {index: k, count: 2}
      rotate: 180*k
      magnetization: [+z, -z]
      regions:
        - {name: lower magnet, rectangle: {x: [1, 16], y: [-10, 10]}, z: [-6, -2.5]}
        - {name: upper magnet, rectangle: {x: [1, 16], y: [-10, 10]}, z: [2.5, 6]}
    - {winding: {axis: z, x: [-5, 5], y: [-9, 9], z: [-1.8, 1.8], radius: 2, build: 7}, coil: main, turns: 150, body: slider}
