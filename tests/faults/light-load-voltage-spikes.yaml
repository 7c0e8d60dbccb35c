# A 1:1 transformer on 50 V, with a voltmeter of 1 megohm on its secondary.
# Right: the secondary's voltage is the primary's, less the drop in 2 ohms and the leakage, so it stays under 50.5 V.
emnet: 1
units: {length: mm}
parameters: {load: 1e6}
coils:
  primary: {current: 0, resistance: 2}
  secondary: {current: 0, resistance: 2}
geometry:
  kind: planar
  depth: 20
  regions:
    - {rectangle: {x: [-30, 30], y: [-25, 25]}, material: M470-50A}
    - repeat: {index: k, count: 2}
      regions:
        - {rectangle: {x: [10*(-1)^k, 20*(-1)^k], y: [-15, 15]}}
        - {rectangle: {x: [11*(-1)^k, 14.5*(-1)^k], y: [-14, 14]}, coil: primary, turns: 250*(-1)^k}
        - {rectangle: {x: [15.5*(-1)^k, 19*(-1)^k], y: [-14, 14]}, coil: secondary, turns: 250*(-1)^k}
simulation:
  duration: 0.02
  sources:
    - {coil: primary, voltage: 50*cos(360*50*time)}
    - {coil: secondary, voltage: -load*coils.secondary.current}
