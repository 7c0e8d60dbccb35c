# A charged capacitor fires a coil, as in a magnetizer or a coil gun.
# Right: L = 10 mH, R = 2 ohm and C = 100 uF give i = 10.0504 exp(-100 t) sin(994.987 t), in A with t in s.
emnet: 1
coils:
  main: {current: 0, resistance: 2}
network:
  - {type: permeance, from: a, to: b, value: 2e-6, coil: main, turns: 100}
  - {type: permeance, from: b, to: a, value: 2e-6}
simulation:
  duration: 0.01
  sources:
    - {coil: main, capacitor: {capacitance: 100e-6, initial_voltage: 100}}
