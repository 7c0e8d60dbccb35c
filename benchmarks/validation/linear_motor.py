"""The linear motor: its gap field, inductance and voltage, beside the paper's and FEM."""

import math

from markdown import Fields, difference, error_table, table
from plots import draw, new_figure, save
from runs import Row, results, solve, stored, where

LADDER = "linear-stator-lumped"
SLOTS, PITCH, DEPTH, GAP, TURNS = 108, 0.022, 0.2, 0.01, 2
UNITS = 3  # in a supply segment
PEAK = 2404
FREQUENCY = 50
PAPER_ANALYTIC, PAPER_FEM = (131.8, 46.1), (135.4, 45.3)  # self and mutual inductance in uH, from its table 2


def gap_field() -> list[float]:
    """The mean flux density from each slot to the next, and to the ends, in T."""
    solved = solve(LADDER, sides=1, ia=PEAK)
    shares = [0.5, *[1.0] * (SLOTS - 1), 0.5]
    return [solved[f"branches.gap{k}.flux"] / (share * PITCH * DEPTH) for k, share in enumerate(shares)]


def with_ladder(row: Row) -> Row:
    """Adds the ladder's line voltage and power factor to a row of the paper's table."""
    phases = {"ia": 0, "ib": -120, "ic": 120}
    options = [f"--current={name}={row['current']}@{angle}" for name, angle in phases.items()]
    ac = results("ac", LADDER, "--set=sides=1", f"--frequency={FREQUENCY}", f"--set=r={row['resistance']}", *options)
    return row | {"ladder": math.sqrt(3) * ac["coils.A.voltage_rms"], "power_factor": ac["power_factor"]}


def plot(bench: list[Row]) -> None:
    figure = new_figure(10, 3)
    field = figure.add_subplot(1, 3, (1, 2))
    field.stairs(gap_field(), [0, *[(k + 0.5) * PITCH for k in range(SLOTS)], SLOTS * PITCH], baseline=None)
    field.set(title=f"The ladder's gap field, with {PEAK} A in phase A", xlabel="along the stator (m)", ylabel="T")
    voltage = figure.add_subplot(1, 3, 3)
    draw(voltage, bench, "current", "ladder", 1, "-", "ladder")
    draw(voltage, bench, "current", "calculated_voltage", 1, "--", "paper, calculated")
    draw(voltage, bench, "current", "voltage", 1, "ko", "measured")
    voltage.set(title=f"Line voltage at {FREQUENCY} Hz", xlabel="current (A rms)", ylabel="V rms")
    voltage.legend()
    save(figure, "linear-motor")


def with_end_windings() -> Row:
    """The segment's flux linkages: its drawing's, and for each unit what a solid has beyond a drawing."""

    def linkages(model: str, slots: int, accuracy: str) -> Row:
        return solve(model, "--only=coils.*.flux_linkage", f"--accuracy={accuracy}", ia=PEAK, slots=slots)

    segment = linkages("linear-stator", SLOTS, "0.2%")
    drawn = linkages("linear-stator", SLOTS // UNITS, "0.2%")
    solid = linkages("linear-stator-solid", SLOTS // UNITS, "1%")
    paths = [f"coils.{coil}.flux_linkage" for coil in "ABC"]
    return {path: segment[path] + UNITS * (solid[path] - drawn[path]) for path in paths}


def inductance_table(bench: list[Row]) -> str:
    measured = [row["inductance"] for row in bench]

    def row(source: str, own: float, *mutuals: float) -> list[str]:
        total = own + sum(mutuals) / len(mutuals)
        shown = ", ".join(f"{mutual:.1f}" for mutual in mutuals)
        return [source, f"{own:.1f}", shown, f"{total:.1f}", difference(total, sum(measured) / len(measured))]

    def from_linkages(source: str, solved: Row) -> list[str]:
        own, to_b, to_c = (1e6 * solved[f"coils.{coil}.flux_linkage"] / (2 * PEAK) for coil in "ABC")
        return row(source, own, -to_b, -to_c)

    # Ideal iron makes the field a square wave of mu0 TURNS I / GAP, which TURNS / 2 turns on one side link throughout.
    ideal = 1e6 * 4e-7 * math.pi * TURNS**2 / 2 * SLOTS * PITCH * DEPTH / GAP
    rows = [
        ["paper, measured", "", "", f"{min(measured):.0f} to {max(measured):.0f}", ""],
        row("paper, analytic", *PAPER_ANALYTIC),
        row("paper, FEM", *PAPER_FEM),
        row("closed form, ideal iron and no slots", ideal, ideal / 3),
        from_linkages("our FEM", where(stored("fem/linear-stator"), ia=PEAK, ib=0)[0]),
        *(from_linkages(f"`{model}`", solve(model, "--only=coils", ia=PEAK)) for model in (LADDER, "linear-stator")),
        from_linkages("with the ends of `linear-stator-solid`", with_end_windings()),
    ]
    return table(["one side, in uH", "self L", "mutual -M", "L + M", "from the measured mean"], rows)


def voltage_table(bench: list[Row]) -> str:
    def cells(row: Row) -> list[str]:
        published = [f"{row[name]:.0f}" for name in ("current", "voltage", "calculated_voltage")]
        ours = [f"{row['ladder']:.1f}", difference(row["ladder"], row["voltage"]), f"{row['power_factor']:.2f}"]
        return published + ours

    header = ["current (A)", "measured (V)", "paper, calculated", "ladder", "from the measured", "its power factor"]
    return table(header, map(cells, bench[::3]))


def recalculated(row: Row) -> float:
    """Table 5's voltage, from the paper's analytic inductance and table 4's resistance."""
    reactance = 2 * math.pi * FREQUENCY * 1e-6 * sum(PAPER_ANALYTIC)
    return math.sqrt(3) * row["current"] * math.hypot(row["resistance"], reactance)


def validate() -> Fields:
    bench = [with_ladder(row) for row in stored("published/linear-motor")]
    plot(bench)
    first, *middle, last = (abs(recalculated(row) / row["calculated_voltage"] - 1) for row in bench)
    return {
        "inductances": inductance_table(bench),
        "stator_errors": error_table("linear-stator", LADDER, "linear-stator"),
        "motor_errors": error_table("linear-motor", "linear-motor"),
        "voltages": voltage_table(bench),
        "table_5": f"{max(middle):.1%}, but for {first:.1%} in the first row and {last:.1%} in the last",
    }
