# The pitching levitation magnet under its rail, in three dimensions (Cui et al. 2010). The rail runs along z.
# `gap` is the gap at the far end, and a positive pitch brings the pivot's end closer to the rail. The pitching torque is `torque_x`.
emnet: 1
name: pitch-magnet-solid
units: {length: mm}
parameters:
  i: 24
  pitch: 0
  gap: 9
  length: 660
  pole: 28
  n: 360
  # Assumed, as in pitch-magnet-sliced.yaml.
  window_w: 160
  window_h: 70
  yoke: 30
  rail_leg: 30
  rail_back: 28
  overhang: 170  # assumed: how far the rail continues beyond each end
  x1: window_w/2
  x2: x1 + pole
materials:
  steel: {bh: ../materials/low-carbon-steel.csv}
coils:
  main: {current: i}
bodies:
  magnet: {tilt: [-pitch, 0], pivot: [0, 0, length/2], translate: [0, length*sin(pitch) - gap, 0]}
geometry:
  kind: solid
  regions:
    - name: rail
      material: steel
      polygon: [[-x2, 0], [-x1, 0], [-x1, rail_leg], [x1, rail_leg], [x1, 0], [x2, 0],
                [x2, rail_leg + rail_back], [-x2, rail_leg + rail_back]]
      z: [-length/2 - overhang, length/2 + overhang]
    - body: magnet
      regions:
        - name: core
          material: steel
          polygon: [[-x2, 0], [-x1, 0], [-x1, -window_h], [x1, -window_h], [x1, 0], [x2, 0],
                    [x2, -window_h - yoke], [-x2, -window_h - yoke]]
          z: [-length/2, length/2]
        # Assumed: the coil clears the yoke by 3, the legs by 5 and the pole faces by 20.
        - winding: {axis: x, x: [5 - x1, x1 - 5], y: [-window_h - yoke - 3, 3 - window_h], z: [-length/2 - 3, length/2 + 3],
                    radius: 3, build: window_h - 23}
          coil: main
          turns: n
