# A short length of the stator of linear-stator.yaml as a solid, with its end windings.
# Each coil here is both sides of a phase in series. A unit has 36 slots, and a supply segment 108.
emnet: 1
name: linear-stator-solid
units: {length: mm}
parameters:
  ia: 100
  ib: 0
  ic: 0
  slots: 12     # a multiple of 6
  tau: 66
  gap: 10
  core: 67
  stack: 200
  n: 2
  slot_w: 10    # assumed
  slot_h: 14    # assumed
  # Assumed: full-pitch coils whose end turns run straight along the stator, with the section of their sides. They
  # need three tiers to pass each other. All are drawn in the middle one: 10 mm clear of the core, a tier, and 2 mm.
  overhang: 10 + slot_w + 2
  pitch: tau/3
materials:
  steel: {bh: ../materials/silicon-steel.csv}
coils:
  A: {current: ia}
  B: {current: ib}
  C: {current: ic}
geometry:
  kind: solid
  regions:
    - repeat: {index: side, count: 2}
      z: [-stack/2, stack/2]
      regions:
        - {name: core, rectangle: {x: [0, slots*pitch], y: [(-1)^side*gap/2, (-1)^side*(gap/2 + core)]}, material: steel}
        - repeat: {index: k, count: slots}
          translate: [(k + 0.5)*pitch, 0]
          rectangle: {x: [-slot_w/2, slot_w/2], y: [(-1)^side*gap/2, (-1)^side*(gap/2 + slot_h)]}
        - repeat: {index: pair, count: slots/6}
          translate: [2*tau*pair, (-1)^side*(gap/2 + 1 + slot_h/2)]
          regions:
            - repeat: {index: k, count: 3}
              winding:
                path: [[(k + 0.5)*pitch, 0], [(k + 0.5)*pitch + tau, 0]]
                width: slot_h - 2
                z: [-stack/2 - overhang, stack/2 + overhang]
                build: slot_w
              coil: [A, C, B]
              turns: n*(-1)^k
