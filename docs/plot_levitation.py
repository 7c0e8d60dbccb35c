"""Draws docs/levitation.svg: the 750 kg magnet's lift, Tian's twelve parameter studies, and the Halbach rails.

Run it through scripts/figures, which provides matplotlib.
"""

import csv
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

ROOT = Path(__file__).resolve().parents[1]

Row = dict[str, float]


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


def read_rows(lines: Iterable[str]) -> list[Row]:
    return [{name: float(cell) for name, cell in row.items() if name != "converged"} for row in csv.DictReader(lines)]


def sweep(model: str, vary: list[str], *options: str) -> list[Row]:
    command = ["scripts/run", "sweep", f"models/{model}.yaml", "--only=bodies", *options]
    command += [f"--vary={text}" for text in vary]
    return read_rows(subprocess.check_output(command, cwd=ROOT, text=True).splitlines())


def closed_form(model: str, vary: list[str]) -> list[Row]:
    return sweep(model, vary, "--method=analytic", "--set=mu=1")


def where(rows: list[Row], **values: float) -> list[Row]:
    return [row for row in rows if all(row[name] == value for name, value in values.items())]


def draw(axes: Axes, rows: list[Row], x: str, force: str, style: str, label: str = "") -> None:
    kilonewtons = [row[force] / 1e3 for row in rows]
    axes.plot([row[x] for row in rows], kilonewtons, style, markersize=3, linewidth=1.2, label=label)


def draw_lift(axes: Axes, varied: str, span: str, held: str, values: list[int], unit: str) -> None:
    lift = "bodies.magnet.force_y"
    network = sweep("u-magnet-lumped", [f"{held}={','.join(map(str, values))}", f"{varied}={span}"])
    fem = where(read_rows((ROOT / "benchmarks/fem/u-magnet.csv").read_text().splitlines()), offset=0, roll=0)
    for colour, value in enumerate(values):
        draw(axes, where(network, **{held: value}), varied, lift, f"C{colour}-", f"{value} {unit}")
        draw(axes, where(fem, **{held: value}), varied, lift, f"C{colour}s")
    axes.set(title="750 kg magnet: lift", ylabel="kN")
    axes.legend()


def draw_halbach(axes: Axes) -> None:
    lift = "bodies.carriage.force_y"
    exact = closed_form("halbach", ["slant=0,8", "gap=1:0.5:12"])
    network = sweep("halbach", ["slant=0,8", "gap=1.5,4,7,11"])
    for colour, (slant, label) in enumerate({0: "rectangles", 8: "trapezoids, 8 mm slant"}.items()):
        draw(axes, where(exact, slant=slant), "gap", lift, f"C{colour}-", label)
        draw(axes, where(network, slant=slant), "gap", lift, f"C{colour}o:")
    axes.set(title="Halbach rails: lift", xlabel="gap (mm)", ylabel="kN")
    axes.legend()


def draw_study(study: Study, panels: dict[str, Axes]) -> None:
    layouts = ["right=0,1", "top=0,1"]
    exact = closed_form("magnet-pair", [*layouts, f"{study.parameter}={study.curve}"])
    network = sweep("magnet-pair", [*layouts, f"{study.parameter}={study.dots}"])
    for axis, axes in panels.items():
        force = f"bodies.upper.force_{axis}"
        for colour, ((right, top), label) in enumerate(LAYOUTS.items()):
            draw(axes, where(exact, right=right, top=top), study.parameter, force, f"C{colour}-", label)
            draw(axes, where(network, right=right, top=top), study.parameter, force, f"C{colour}o:")
    panels["y"].set(xlabel=f"{study.parameter}: {study.meaning} (mm)")


def main() -> None:
    plt.rc("svg", fonttype="none", hashsalt="emnet")  # text stays text, and a rerun changes no id
    plt.rc("font", size=8)
    plt.rc("axes", grid=True)
    plt.rc("grid", alpha=0.3)
    figure = plt.figure(figsize=(11, 7), layout="constrained")
    grid = figure.add_gridspec(3, len(STUDIES))

    by_current, by_gap, rails = (figure.add_subplot(grid[0, 2 * k : 2 * k + 2]) for k in range(3))
    draw_lift(by_current, "i", "0:2:70", "gap", [6, 10, 14], "mm")
    by_current.set(xlabel="current (A)")
    draw_lift(by_gap, "gap", "5:0.5:15", "i", [22, 44, 70], "A")
    by_gap.set(xlabel="gap (mm)")
    draw_halbach(rails)

    for column, study in enumerate(STUDIES):
        panels = {axis: figure.add_subplot(grid[row, column]) for row, axis in enumerate("xy", start=1)}
        draw_study(study, panels)
        if column == 0:
            for axis, axes in panels.items():
                axes.set(ylabel=f"magnet pair: force along {axis} (kN)")
            handles, labels = panels["x"].get_legend_handles_labels()
            figure.legend(handles, labels, title="the triangle's right angle", loc="outside lower center", ncols=4)
    for axes in figure.axes:
        axes.locator_params(nbins=4)
    figure.savefig(ROOT / "docs/levitation.svg", metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
