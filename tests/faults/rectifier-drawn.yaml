# A slotless two-pole generator, all linear, charges a 44 V battery through a diode bridge that is written as a formula.
# Right: no voltage between lines passes 44 V, by the sources' own formulas. SciPy's Radau, on the closed-form EMF and
# emnet's inductance, gives the currents 2.177, 0 and -2.177 A at 0.6 ms, and the battery a mean of 3.50 A from 10 to 20 ms.
emnet: 1
units: {length: mm}
parameters: {theta: 0, vb: 44, e: 1e-3}
materials: {m: {br: 1.2, mu_r: 1}, fe: {mu_r: 1e5}}
coils:
  A: {current: 0, resistance: 0.5}
  B: {current: 0, resistance: 0.5}
  C: {current: 0, resistance: 0.5}
bodies: {rotor: {rotate: theta}}
geometry:
  kind: rotary
  depth: 50
  regions:
    - {sector: {r: [15, 22]}, material: fe}
    - {repeat: {index: k, count: 6}, rotate: 60*k, sector: {r: [12, 15], angle: [-30, 30]}, coil: [A, C, B], turns: 60*(-1)^k}
    - {circle: {r: 10}, material: m, magnetization: 0, body: rotor}
simulation:
  duration: 0.002
  interval: 1e-4
  sources:
    - star:
        A: -vb/2*coils.A.current/(abs(coils.A.current) + e)
        B: -vb/2*coils.B.current/(abs(coils.B.current) + e)
        C: -vb/2*coils.C.current/(abs(coils.C.current) + e)
  motion: {theta: {speed: 6000 rpm}}
