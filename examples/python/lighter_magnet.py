"""Makes the 750 kg levitation magnet lighter, at the same lift and the same copper loss, with SciPy's optimizer.

The lumped network is fast and smooth enough for finite differences. The drawn model then checks the design.
"""

import math

import emnet
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

STEEL_DENSITY = 7850.0  # kg/m^3
COPPER_DENSITY = 8960.0
COPPER_RESISTIVITY = 1.72e-8  # ohm m
FILL = 0.6  # assumed: the copper's share of the coil's section
LIFT = "bodies.magnet.force_y"

# In mm and A. The rail follows the magnet's poles and window, but is not carried, and so does not count.
BOUNDS = {"pole": (15, 50), "yoke": (10, 50), "window_w": (80, 300), "window_h": (40, 150), "i": (10, 40)}

network = emnet.load_shipped("u-magnet-lumped").with_options(only=LIFT)
shipped = network.parameters

Design = dict[str, float]


def copper(design: Design) -> tuple[float, float]:
    """The copper's section in m^2, and the length of a mean turn in m."""
    width = design["window_w"] - (shipped["window_w"] - shipped["coil_w"])
    height = design["window_h"] - (shipped["window_h"] - shipped["coil_h"])
    turn = 2 * (shipped["depth"] + design["yoke"]) + math.pi * (height + 2 * shipped["clearance"])
    return FILL * width * height * 1e-6, turn * 1e-3


def mass(design: Design) -> float:
    section, turn = copper(design)
    core = (design["window_w"] + 2 * design["pole"]) * design["yoke"] + 2 * design["pole"] * design["window_h"]
    return STEEL_DENSITY * core * shipped["depth"] * 1e-9 + COPPER_DENSITY * section * turn


def loss(design: Design) -> float:
    section, turn = copper(design)
    return COPPER_RESISTIVITY * (shipped["n"] * design["i"]) ** 2 * turn / section


def lift(design: Design) -> float:
    return network.solve(design)[LIFT]


def lightest(start: Design) -> Design:
    """SLSQP wants numbers near 1, so it sees each quantity as a multiple of its value at the start."""

    def design(ratios: NDArray[np.float64]) -> Design:
        return {name: start[name] * float(ratio) for name, ratio in zip(start, ratios, strict=True)}

    needed_lift = lift(start)
    found = minimize(
        lambda ratios: mass(design(ratios)) / mass(start),
        np.ones(len(start)),
        method="SLSQP",
        bounds=[(low / start[name], high / start[name]) for name, (low, high) in BOUNDS.items()],
        constraints=[
            {"type": "eq", "fun": lambda ratios: lift(design(ratios)) / needed_lift - 1},
            {"type": "ineq", "fun": lambda ratios: 1 - loss(design(ratios)) / loss(start)},
        ],
        options={"eps": 1e-5},  # a step well above the solver's tolerance
    )
    if not found.success:
        raise SystemExit(f"the optimizer failed: {found.message}")
    return design(found.x)


def main() -> None:
    before = {name: shipped[name] for name in BOUNDS}
    after = lightest(before)
    drawing = emnet.load_shipped("u-magnet").with_options(only=LIFT, accuracy=0.002)

    rows = {name: (before[name], after[name]) for name in BOUNDS}
    rows["mass (kg)"] = (mass(before), mass(after))
    rows["copper loss (W)"] = (loss(before), loss(after))
    rows["lift (N)"] = (lift(before), lift(after))
    rows["lift as drawn (N)"] = (drawing.solve(before)[LIFT], drawing.solve(after)[LIFT])
    print(f"{'':18}{'before':>10}{'after':>10}")
    for name, (old, new) in rows.items():
        print(f"{name:18}{old:10.1f}{new:10.1f}")


if __name__ == "__main__":
    main()
