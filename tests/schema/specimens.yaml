# Small valid models that use every key and word of the format between them. test_schema.py changes each in many ways.

# Whole models.
models:
  - emnet: 1
    name: lumped
    units: {length: mm}
    parameters: {x: 1}
    include: []
    materials: {}
    coils: {A: {current: 1, resistance: 1}}
    bodies: {jaw: {rotate: 0, translate: [x, 0]}}
    network:
      - {type: permeance, from: a, to: b, value: 1, name: one, coils: {A: 1}}
      - repeat: {index: k, count: 2}
        material: [air]
        coil: [A]
        turns: [1]
        branches: [{type: rectangle, from: a, to: b, length: 1, width: 1, depth: 1}]
    outputs: {twice: 2*x}
  - emnet: 1
    coils: {A: {current: 1}}
    bodies: {jaw: {pivot: [0, 0]}}
    geometry:
      kind: planar
      depth: 1
      regions:
        - {rectangle: {x: [0, 1], y: [0, 1]}, name: one, material: NdFe30, magnetization: 0, body: jaw}
        - {circle: {r: 1, center: [3, 0]}, coil: A, turns: 1}
        - {tooth: {r: [5, 6], width: 1}, rotate: 0, translate: [0, 0]}
        - repeat: {index: k, count: 1}
          regions: [{polygon: [[8, 0], {arc: 10}, [9, 0], {through: [9.1, 0.5]}, [9, 1]]}]
      probes:
        point: {at: [0, 0]}
        line: {line: [[0, 0], [1, 0]], count: 2}
        arc: {arc: {r: 1, angle: [0, 90], center: [0, 0]}}
  - emnet: 1
    geometry: {kind: rotary, depth: 1, symmetry: {periodic: 2}, regions: [{circle: {r: 1}, material: M470-50A}]}
  - emnet: 1
    geometry: {kind: rotary, depth: 1, symmetry: {antiperiodic: 2}, regions: [{circle: {r: 1}, material: M470-50A}]}
  - emnet: 1
    geometry: {kind: axisymmetric, regions: [{sector: {r: [1, 2], angle: [0, 45]}, material: M470-50A}]}
  - emnet: 1
    geometry:
      kind: planar
      depth: 1
      symmetry: {periodic: 2, x: [0, 3]}
      walls: {bottom: {at: -2, kind: flux-tight}, top: {at: 4, kind: flux-normal}}
      tolerance: 0.001
      regions: [{rectangle: {x: [0, 2], y: [0, 2]}, material: M470-50A, allow: loose_pieces}]
  - emnet: 1
    materials: {sheets: {mu_r: [9, 3]}}
    geometry:
      kind: planar
      depth: 1
      symmetry: {antiperiodic: 2, y: [0, 3]}
      walls: {left: {at: -2, kind: flux-tight}, right: {at: 4, kind: flux-normal}}
      regions: [{rectangle: {x: [0, 2], y: [0, 2]}, material: sheets, allow: [overlap, break_through]}]
  - emnet: 1
    geometry: {kind: planar, depth: 1, applied_field: [0, 0.1], regions: [{circle: {r: 1}, material: M470-50A}]}
  - emnet: 1
    bodies: {rotor: {skew: {angle: 10, slices: 2}}, mover: {skew: {shift: [1, 0]}}}
    geometry:
      kind: planar
      depth: 1
      regions:
        - {rectangle: {x: [0, 1], y: [0, 1]}, material: M470-50A, body: rotor}
        - {rectangle: {x: [0, 1], y: [2, 3]}, material: M470-50A, body: mover}
  - emnet: 1
    coils: {A: {current: 1}}
    geometry:
      kind: solid
      regions: [{winding: {path: [[0, 0], {arc: 30}, [9, 0]], width: 1, z: [0, 1], build: 1}, coil: A, turns: 1}]
  - emnet: 1
    coils: {A: {current: 1}}
    bodies: {jaw: {translate: [0, 0, 1], tilt: [0, 0], pivot: [0, 0, 0]}}
    geometry:
      kind: solid
      applied_field: [0, 0, 0]
      regions:
        - {rectangle: {x: [-1, 1], y: [-1, 1]}, z: [2, 3], translate: [0, 0, 1], material: NdFeB, magnetization: +z, body: jaw}
        - {winding: {axis: z, x: [-1, 1], y: [-1, 1], z: [0, 1], radius: 0, build: 1}, coil: A, turns: 1}
      probes:
        coil: {section: {x: [0, 1], y: [0, 1], z: 0}}

# Each of these is put into a small network.
materials:
  - {bh: {file: steel.xlsx, curve: curve, columns: [H, B], decimal: point}}
  - {mu_r: 1000, stacking_factor: 0.9}
  - {bh: [[0.5, 0.5], [1000, 1.5]], interpolation: linear}
  - {br: 1, mu_r: 1.05}
  - {br: 1, hc: 800000, temperature: 30, temperature_coefficient: -0.001}
  - {base: M470-50A}

branches:
  - {type: rectangle, length: 1, width: 1, depth: 1, material: air, coil: A, turns: 1}
  - {type: sector, r: [1, 2], angle: 10, depth: 1, flux: radial}
  - {type: taper, length: 1, width: [1, 2], depth: 1}
  - {type: magnet, length: 1, width: 1, depth: 1, material: NdFe30}
  - {type: permeance, value: 1}
  - {type: mmf_source, value: 1}
  - {type: flux_source, value: 1}
  - type: tooth_gap
    from: {node: a, count: 2, arc: 30, index: k, first: 0, height: 5, reach: 1}
    to: {node: b, count: 2, arc: 30}
    radius: 10
    gap: 2
    depth: 1
    angle: 0
    eccentricity: [0, 0]
    rotor: inside
    field: strips
  - type: tooth_gap
    motion: linear
    from: {node: a, count: 2, width: 1, pitch: 2}
    to: {node: b, count: 2, width: 1, pitch: 2}
    gap: 1
    depth: 1
    position: 0
    ends: open
  - {type: pole_gap, from: {node: a, count: 2}, radius: 10, gap: 2, depth: 1, arc: 30, opening: 1, eccentricity: [0, 0],
     rotor: outside}
  - {type: offset_gap, gap: 1, depth: 1, width: 10, height: 10, offset: 0}
  - {type: tilted_gap, gap: 1, width: 1, depth: 1}
  - {type: end_fringe, gap: 1, height: 10, depth: 1}
  - {type: half_cylinder, depth: 1}
  - {type: quarter_cylinder, depth: 1}
  - {type: half_shell, r: [1, 2], depth: 1}
  - {type: quarter_shell, r: [1, 2], depth: 1}
  - {type: quarter_sphere, gap: 1}
  - {type: eighth_sphere, gap: 1}
  - {type: quarter_sphere_shell, thickness: 1}
  - {type: eighth_sphere_shell, thickness: 1}
  - {type: slot, height: 1, width: 1, depth: 1, winding: none}
simulations:
  - duration: 1
    interval: 1
    tolerance: 0.01
    start: {x: 1}
    signals:
      wanted: {table: [[0, 1]], over: time}
      output: {pid: {error: 1, frequency: 1, kp: 1, ki: 1, kd: 1, filter: 1, offset: 1, limits: [0, 1]}}
    motion:
      x: {mass: 1, initial_speed: 1, spring: {stiffness: 1, rest: 1}, damping: 1, load: 1, gravity: 1, stops: [0, 2]}
      turn: {speed: 1}
  - duration: 1
    sources:
      - {coil: A, half_bridge: {supply: 1, enable: 1, current: 1, band: 1, chopping: soft}}
      - {coil: B, half_bridge: {supply: 1, duty: 1, frequency: 1}}
      - {coil: C, voltage: {table: {file: steel.xlsx, sheet: curve, columns: [time, value], decimal: point}}}
    motion: {turn: {inertia: 1}}
  - {duration: 1, sources: [{star: {A: 1, B: 1}}, {coil: C, current: 1}]}
  - {duration: 1, sources: [{delta: {A: 1, B: 1}}]}
  - duration: 1
    sources:
      - {star: [A, B], diode_bridge: {voltage: 1, resistance: 1}}
      - {coil: C, capacitor: {capacitance: 1, initial_voltage: 1}, diode: series}
  - {duration: 1, sources: [{coil: A, diode_bridge: {resistance: 1}}]}
