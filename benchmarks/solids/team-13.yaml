# TEAM workshop problem 13: thin saturating plates round a coil. The sections are its search coils 1, 5, 7, 9, 13, 17 and 25.
emnet: 1
name: team-13
units: {length: mm}
parameters: {i: 1}
materials:
  steel: {bh: team-13-steel.csv}
coils:
  main: {current: i}
geometry:
  kind: solid
  regions:
    - {name: centre, rectangle: {x: [-1.6, 1.6], y: [-63.2, 63.2]}, z: [-25, 25], material: steel}
    - repeat: {index: k, count: 2}
      rotate: 180*k
      z: [15*(-1)^k, 65*(-1)^k]
      regions:
        - {name: channel, rectangle: {x: [2.1, 125.3], y: [-63.2, 63.2]}, material: steel}
        - {rectangle: {x: [2.1, 122.1], y: [-60, 60]}}
    - {winding: {axis: y, x: [-75, 75], y: [-50, 50], z: [-75, 75], radius: 25, build: 25}, coil: main, turns: 1000}
  probes:
    s1: {section: {x: [-1.6, 1.6], y: 0.01, z: [-25, 25]}}
    s5: {section: {x: [-1.6, 1.6], y: 40, z: [-25, 25]}}
    s7: {section: {x: [-1.6, 1.6], y: 59.99, z: [-25, 25]}}
    s9: {section: {x: 10, y: [60, 63.2], z: [15, 65]}}
    s13: {section: {x: 50, y: [60, 63.2], z: [15, 65]}}
    s17: {section: {x: 110, y: [60, 63.2], z: [15, 65]}}
    s25: {section: {x: [122.1, 125.3], y: 0.01, z: [15, 65]}}
