# Sizes a U-shaped levitation magnet from its load, gap and flux density (Chen et al. 1993, sections 2-4), and solves the
# result with ideal iron. `--only outputs` prints the design, in SI units.
emnet: 1
name: u-magnet-sizing
parameters:
  load: 750               # kg
  rated_gap: 0.010
  flux_density: 0.55      # T in the gap; the paper advises 0.5 to 0.65
  depth: 0.94
  rated_current: 22
  fill: 0.6               # assumed: the copper's share of the window
  current_density: 1.5e6  # assumed, A/m^2
  resistivity: 1.72e-8    # ohm m, of copper at 20 C
  copper_density: 8960    # kg/m^3
  steel_density: 7850
  gravity: 9.80665
  mu0: 4e-7*pi
  # The design. Fringing widens each pole by 2 gap / pi (eq. 6), and this window gives the lightest core (eq. 11).
  pole: load*gravity*mu0/(flux_density^2*depth) - 2*rated_gap/pi
  n: 2*rated_gap*flux_density/mu0/rated_current
  window_area: n*rated_current/(fill*current_density)
  window_h: sqrt(window_area/2)
  window_w: window_area/window_h
  wire_length: n*(2*(depth + pole) + pi*window_h)
  # The point at which it is solved. Moving these leaves the design as it is.
  i: rated_current
  gap: rated_gap
coils:
  main: {current: i}
bodies:
  magnet: {translate: [0, -gap]}
network:
  - {name: core, type: mmf_source, from: south, to: north, value: 0, coil: main, turns: n}
  - &gap {type: offset_gap, from: north, to: rail, width: pole, depth: depth, gap: gap, height: window_h}
  - {<<: *gap, from: rail, to: south}
outputs:
  pole_width: pole
  pole_area: pole*depth
  turns: n
  ampere_turns: n*rated_current
  window_width: window_w
  window_height: window_h
  resistance: resistivity*wire_length*current_density/rated_current
  power: outputs.resistance*coils.main.current^2
  core_mass: steel_density*depth*pole*(window_w + 2*window_h + 2*pole)
  coil_mass: copper_density*wire_length*rated_current/current_density
  mass: outputs.core_mass + outputs.coil_mass
  lifted_mass: bodies.magnet.force_y/gravity
  lift_to_weight: outputs.lifted_mass/outputs.mass
  power_per_kg: outputs.power/load
