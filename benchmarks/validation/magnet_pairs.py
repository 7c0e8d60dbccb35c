"""The magnet pair's twelve studies and the Halbach rails: the closed form, the generated network and FEM."""

import math
from typing import NamedTuple

from markdown import Fields, difference, error_table, table
from matplotlib.axes import Axes
from plots import draw, new_figure, save
from runs import Row, solve, stored, sweep, where


class Study(NamedTuple):
    parameter: str
    meaning: str
    curve: str  # as --vary takes them: the points of the closed form, and of the generated network
    dots: str


STUDIES = [
    Study("a", "rectangle's width", "2:0.5:30", "4:6:28"),
    Study("b", "rectangle's height", "2:1:30", "4:6:28"),
    Study("c", "offset", "0:0.5:20", "2:4:18"),
    Study("d", "triangle's height", "2:1:30", "4:6:28"),
    Study("e", "triangle's width", "2:0.5:30", "4:6:28"),
    Study("h", "gap", "0:0.25:10", "1:2:9"),
]
LAYOUTS = {(0, 0): "bottom left", (1, 0): "bottom right", (0, 1): "top left", (1, 1): "top right"}
ALL_LAYOUTS = ["right=0,1", "top=0,1"]
CLOSED_FORM = ("--method=analytic", "--set=mu=1")


def force(row: Row) -> tuple[float, float]:
    return row["bodies.upper.force_x"], row["bodies.upper.force_y"]


def draw_study(study: Study, network: list[Row], panels: dict[str, Axes]) -> None:
    exact = sweep("magnet-pair", [*ALL_LAYOUTS, f"{study.parameter}={study.curve}"], *CLOSED_FORM)
    for axis, axes in panels.items():
        path = f"bodies.upper.force_{axis}"
        for colour, ((right, top), label) in enumerate(LAYOUTS.items()):
            draw(axes, where(exact, right=right, top=top), study.parameter, path, 1e-3, f"C{colour}-", label)
            draw(axes, where(network, right=right, top=top), study.parameter, path, 1e-3, f"C{colour}o:")
        axes.locator_params(nbins=4)
    panels["y"].set(xlabel=f"{study.parameter}: {study.meaning} (mm)")


def studies() -> Fields:
    figure = new_figure(11, 4.8)
    grid = figure.add_gridspec(2, len(STUDIES))
    excesses, misses = [], []
    for column, study in enumerate(STUDIES):
        dots = [*ALL_LAYOUTS, f"{study.parameter}={study.dots}"]
        network, unit_mu, exact = (sweep("magnet-pair", dots, *how) for how in ((), ("--set=mu=1",), CLOSED_FORM))
        for real, ideal, closed in zip(map(force, network), map(force, unit_mu), map(force, exact), strict=True):
            excesses.append(math.hypot(*closed) / math.hypot(*real) - 1)
            misses.append(math.dist(ideal, closed) / math.hypot(*closed))
        draw_study(study, network, {axis: figure.add_subplot(grid[row, column]) for row, axis in enumerate("xy")})
    for axis, axes in zip("xy", figure.axes, strict=False):
        axes.set(ylabel=f"force along {axis} (kN)")
    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, title="the triangle's right angle", loc="outside lower center", ncols=4)
    save(figure, "magnet-pair")
    return {
        "pair_points": str(len(misses)),
        "pair_excess": f"{min(excesses):.0%} to {max(excesses):.0%}",
        "pair_miss": f"{max(misses):.1%}",
    }


def pair_table() -> str:
    def row(source: str, mu: float, solved: Row) -> list[str]:
        forces = [f"{part:.1f} N" for part in force(solved)]
        return [source, f"{mu:g}", *forces, f"{solved['bodies.upper.torque']:.3f} N m"]

    rows = [row("closed form", 1, solve("magnet-pair", *CLOSED_FORM))]
    for fem in reversed(where(stored("fem/magnet-pair"), c=5, h=2, right=0, top=0, beta1=90)):
        rows += [row("FEM", fem["mu"], fem), row("generated network", fem["mu"], solve("magnet-pair", mu=fem["mu"]))]
    return table(["`magnet-pair` as written", "mu_r", "force along x", "along y", "torque"], rows)


def solid_table() -> str:
    formula, flat = force(solve("magnet-pair", *CLOSED_FORM)), force(solve("magnet-pair"))
    rows = []
    for length in (1000, 100, 20):
        solid = force(solve("magnet-pair-solid", "--only=bodies", length=length))
        for axis, name in enumerate("xy"):
            values = (formula[axis], flat[axis], solid[axis] * 1000 / length)
            rows.append(
                [f"along {name}", f"{length} mm", *(f"{v:.0f}" for v in values), difference(values[2], values[1])]
            )
    sources = ["formula, mu_r = 1", "2D: `magnet-pair`", "3D: `magnet-pair-solid`", "3D from 2D"]
    return table(["force (N/m)", "length", *sources], rows)


def halbach_table() -> str:
    slants = [0, 4, 8, -8]
    vary = ["gap=4", f"slant={','.join(map(str, slants))}"]
    sources = {
        "closed form, mu_r = 1": sweep("halbach", vary, *CLOSED_FORM),
        "FEM": where(stored("fem/halbach"), gap=4, shift=0),
        "generated network": sweep("halbach", vary),
    }
    rows = []
    for source, solved in sources.items():
        lifts = {row["slant"]: f"{row['bodies.carriage.force_y'] / 1e3:.2f} kN" for row in solved}
        rows.append([source, *(lifts.get(slant, "") for slant in slants)])
    return table(["lift of `halbach` at a gap of 4 mm", *(f"`slant={slant}`" for slant in slants)], rows)


def validate() -> Fields:
    return studies() | {
        "pair_values": pair_table(),
        "pair_solid": solid_table(),
        "pair_errors": error_table("magnet-pair", "magnet-pair"),
        "halbach_values": halbach_table(),
        "halbach_errors": error_table("halbach", "halbach"),
    }
