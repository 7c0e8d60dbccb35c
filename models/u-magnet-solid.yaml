# The 750 kg levitation magnet of u-magnet.yaml with its ends and end windings (Chen et al. 1993). The rail runs along z.
emnet: 1
name: u-magnet-solid
units: {length: mm}
parameters:
  i: 22
  gap: 10
  offset: 0     # the magnet's lateral shift
  roll: 0
  length: 940
  pole: 25
  window_w: 160
  window_h: 70
  yoke: 30      # assumed
  rail_leg: 30  # assumed
  rail_back: 25 # assumed
  overhang: 170 # assumed: how far the rail continues beyond each end
  n: 400
  x1: window_w/2
  x2: x1 + pole
materials:
  steel: {bh: ../materials/low-carbon-steel.csv}
coils:
  main: {current: i}
bodies:
  magnet: {translate: [offset, -gap], rotate: roll}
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
