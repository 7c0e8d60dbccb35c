"""Takes a solenoid from its drawing, through its pull-in, to a report: python solenoid_study.py [REPORT.html]"""

import sys

import emnet
import numpy as np
import pandas

# A pot magnet with a flat-faced plunger, in mm. The parameter `gap` moves the plunger.
SOLENOID = """
emnet: 1
name: pot magnet
units: {length: mm}
parameters: {i: 1.2, gap: 1, supply: 12}
coils:
  main: {current: i, resistance: 10}
bodies:
  plunger: {translate: [0, gap]}
geometry:
  kind: axisymmetric
  regions:
    - name: pot
      material: AISI-1008
      polygon: [[0, 0], [14, 0], [14, 30], [5.5, 30], [5.5, 27], [12, 27], [12, 3], [5, 3], [5, 10], [0, 10]]
    - {name: winding, rectangle: {x: [5.5, 12], y: [3, 27]}, coil: main, turns: 900}
    - {name: plunger, rectangle: {x: [0, 5], y: [10, 32]}, material: AISI-1008, body: plunger}
simulation:
  duration: 0.02
  interval: 1e-4
  start: {i: 0, gap: 4}
  sources:
    - {coil: main, voltage: supply}
  motion:
    gap: {mass: 0.03, stops: [0.3, 4]}
"""


def main(page: str) -> None:
    model = emnet.from_string(SOLENOID)

    stroke = pandas.DataFrame(model.with_options(only="bodies.plunger.force_y").sweep(gap=[0.3, 1, 2, 4]))
    print(stroke[["gap", "bodies.plunger.force_y"]].to_string(index=False))

    along_plunger = model.field(gap=0.3).at(2.5, np.linspace(12, 24, 4), body="plunger")
    print(f"B in the plunger reaches {along_plunger['b'].max():.2f} T")

    run = pandas.DataFrame(model.simulate())
    closed = run[np.isclose(run["gap"], 0.3)]
    print(f"the plunger closes after {1000 * closed['time'].min():.1f} ms")

    model.report(gap=[0.3, 1, 2, 4]).save(page)
    print(f"wrote {page}")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "solenoid.html")
