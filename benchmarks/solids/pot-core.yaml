# A ferrite pot core of about the size P 26/16, with a bore, two slots for the leads, a gap in the post, and two windings.
emnet: 1
name: pot-core
units: {length: mm}
parameters: {gap: 0.4, i1: 1, i2: 0}
materials:
  ferrite: {mu_r: 2000}
coils:
  primary: {current: i1}
  secondary: {current: i2}
geometry:
  kind: solid
  regions:
    - {name: core, sector: {r: [2.75, 12.75]}, z: [-8, 8], material: ferrite}
    - {name: window, sector: {r: [5.65, 10.8]}, z: [-5.6, 5.6]}
    - {name: gap, circle: {r: 5.65}, z: [-gap/2, gap/2]}
    - {name: slot, rectangle: {x: [8.5, 14], y: [-1.9, 1.9]}, z: [-8, 8], repeat: {index: k, count: 2}, rotate: 180*k}
    - {winding: {axis: z, x: [-6.3, 6.3], y: [-6.3, 6.3], z: [-4.9, 4.9], radius: 6.3, build: 1.8}, coil: primary, turns: 40}
    - {winding: {axis: z, x: [-8.4, 8.4], y: [-8.4, 8.4], z: [-4.9, 4.9], radius: 8.4, build: 1.8}, coil: secondary, turns: 20}
