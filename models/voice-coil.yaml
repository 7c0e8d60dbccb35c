# A loudspeaker motor with a ferrite ring and an overhung moving coil: x is the radius, y the axis.
emnet: 1
name: voice-coil
units: {length: mm}
parameters:
  z: 0          # the coil's excursion from the middle of the top plate
  i: 1
  n: 90
  r_vent: 5
  r_pole: 12.5
  gap: 1.5
  clearance: 0.4
  coil_h: 12
  plate_h: 6
  back_h: 6
  r_plate: 38
  magnet_in: 19
  magnet_out: 41
  magnet_h: 15
  top: plate_h/2
  base: -top - magnet_h
materials:
  steel: {bh: ../materials/low-carbon-steel.csv}
  ferrite: {br: 0.39, mu_r: 1.1}
coils:
  voice: {current: i}
bodies:
  coil: {translate: [0, z]}
geometry:
  kind: axisymmetric
  regions:
    - name: pole and back plate
      material: steel
      polygon: [[r_vent, base - back_h], [r_plate, base - back_h], [r_plate, base], [r_pole, base],
                [r_pole, top + 2], [r_vent, top + 2]]
    - {name: magnet, rectangle: {x: [magnet_in, magnet_out], y: [base, -top]}, material: ferrite, magnetization: 90}
    - {name: top plate, rectangle: {x: [r_pole + gap, r_plate], y: [-top, top]}, material: steel}
    - name: voice coil
      rectangle: {x: [r_pole + clearance, r_pole + gap - clearance], y: [-coil_h/2, coil_h/2]}
      coil: voice
      turns: n
      body: coil
