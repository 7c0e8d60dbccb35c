# One phase of a claw-pole (can-stack) stepper with eight poles. Each claw narrows in one step.
emnet: 1
name: claw-pole
units: {length: mm}
parameters: {theta: 0, i: 0}
materials:
  steel: {bh: ../../materials/low-carbon-steel.csv}
  bonded: {br: 0.6, mu_r: 1.15}
coils:
  main: {current: i}
bodies:
  rotor: {rotate: theta}
geometry:
  kind: solid
  regions:
    - material: steel
      regions:
        - {name: can, sector: {r: [13.5, 15]}, z: [-6, 6]}
        - {name: lower plate, sector: {r: [9.5, 13.5]}, z: [-6, -4.5]}
        - {name: upper plate, sector: {r: [9.5, 13.5]}, z: [4.5, 6]}
        - repeat: {index: k, count: 4}
          rotate: 90*k
          regions:
            - {name: lower root, sector: {r: [8, 9.5], angle: [-20, 20]}, z: [-6, 0]}
            - {name: lower tip, sector: {r: [8, 9.5], angle: [-11, 11]}, z: [0, 3.5]}
            - {name: upper root, sector: {r: [8, 9.5], angle: [25, 65]}, z: [0, 6]}
            - {name: upper tip, sector: {r: [8, 9.5], angle: [34, 56]}, z: [-3.5, 0]}
    - {winding: {axis: z, x: [-10, 10], y: [-10, 10], z: [-4, 4], radius: 10, build: 3}, coil: main, turns: 300}
    - body: rotor
      z: [-4.5, 4.5]
      regions:
        - {name: hub, circle: {r: 5.3}, material: steel}
        - {name: magnet, repeat: {index: k, count: 8}, rotate: 45*k, sector: {r: [5.3, 7.3], angle: [-18, 18]}, material: bonded,
           magnetization: [outward, inward]}
