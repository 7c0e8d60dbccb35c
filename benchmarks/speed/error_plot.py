"""Error against time as --accuracy tightens, with the peers beside it."""

import math
from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from .cases import LIMIT, Case
from .programs import Emnet, emnet_sweep, getdp_cold, ngsolve_sweep
from .report import duration, percent, say, table

ACCURACIES = (0.05, 0.02, LIMIT, 0.005, 0.002)


def accuracy(emnet: Emnet, cases: list[Case]) -> str:
    rows = []
    for case in cases:
        say(f"  {case.name}")
        timings = [emnet_sweep(emnet, case, asked) for asked in ACCURACIES]
        rows.append([f"`{case.name}`", *(f"{percent(t.error)}, {duration(t.seconds)}" for t in timings)])
    return table(["error and time a point at", *(f"{100 * asked:g}%" for asked in ACCURACIES)], rows)


def draw_case(axes: Axes, emnet: Emnet, case: Case) -> None:
    own = [emnet_sweep(emnet, case, asked) for asked in ACCURACIES]
    getdp, ngsolve = getdp_cold(emnet, case), ngsolve_sweep(emnet, case)
    axes.axhline(100 * LIMIT, color="grey", linewidth=0.8)
    axes.loglog(
        [1e3 * t.seconds for t in own], [100 * t.error for t in own], "o-", label="emnet, --accuracy 5% to 0.2%"
    )
    axes.loglog(1e3 * (ngsolve.seconds + ngsolve.meshing_seconds), 100 * ngsolve.error, "s", label="NGSolve")
    axes.loglog(1e3 * getdp.seconds, 100 * getdp.error, "^", label="GetDP")
    axes.set_title(case.name)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axis.set_minor_formatter(NullFormatter())


def save_plot(emnet: Emnet, cases: list[Case], file: Path) -> None:
    plt.rc("svg", fonttype="none", hashsalt="emnet")  # text stays text, and a rerun changes no id
    plt.rc("font", size=9)
    plt.rc("axes", grid=True, titlesize=9)
    plt.rc("grid", alpha=0.3)
    plt.rc("lines", markersize=4, linewidth=1.2)
    rows = math.ceil(len(cases) / 3)
    figure = plt.figure(figsize=(8, 0.8 + 1.9 * rows), layout="constrained")
    panels = figure.subplots(rows, min(3, len(cases)), sharex=True, sharey=True, squeeze=False).ravel()
    for axes, case in zip(panels, cases, strict=False):
        axes.tick_params(which="both", length=0)
        draw_case(axes, emnet, case)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False)
    figure.supxlabel("time a point (ms)", size=9)
    figure.supylabel("worst error (%)", size=9)
    figure.savefig(file, metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
