"""Draws docs/bsrm.svg: the paper's figures 11-16 from both typed networks, beside the FEM table.

Run it through scripts/figures, which provides matplotlib.
"""

import csv
import subprocess
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

import matplotlib.pyplot as plt

ROOT = Path(__file__).resolve().parents[1]
POINT = {"ex": 0, "ey": 0, "ia": 2, "ib": 0, "ic": 0, "ix": 2, "iy": 0}

Row = dict[str, float]


class Panel(NamedTuple):
    title: str
    unit: str
    value: Callable[[Row], float]


# The inductance is the paper's eq. 30, flux linkage over current, which the FEM table can give too.
PANELS = [
    Panel("11. Suspension flux linkage", "mWb", lambda row: 1e3 * row["coils.X.flux_linkage"]),
    Panel("13. Suspension inductance", "mH", lambda row: 1e3 * row["coils.X.flux_linkage"] / POINT["ix"]),
    Panel("15. Suspension force along x", "N", lambda row: row["bodies.rotor.force_x"]),
    Panel("12. Phase A flux linkage", "mWb", lambda row: 1e3 * row["coils.A.flux_linkage"]),
    Panel("14. Phase A inductance", "mH", lambda row: 1e3 * row["coils.A.flux_linkage"] / POINT["ia"]),
    Panel("16. Torque", "N m", lambda row: row["bodies.rotor.torque"]),
]


def read_rows(lines: Iterable[str]) -> list[Row]:
    return [{name: float(cell) for name, cell in row.items() if name != "converged"} for row in csv.DictReader(lines)]


def network_rows(model: str) -> list[Row]:
    command = ["scripts/run", "sweep", f"models/{model}.yaml", "--vary", "theta=0:0.125:11.25"]
    command += [f"--set={name}={value}" for name, value in POINT.items()]
    command += ["--only", "coils", "--only", "bodies"]
    return read_rows(subprocess.check_output(command, cwd=ROOT, text=True).splitlines())


def fem_rows() -> list[Row]:
    rows = read_rows((ROOT / "benchmarks/fem/bsrm.csv").read_text().splitlines())
    return [row for row in rows if all(row[name] == value for name, value in POINT.items())]


def main() -> None:
    networks = {model: network_rows(model) for model in ("bsrm-paper", "bsrm-lumped")}
    fem = fem_rows()
    plt.rc("svg", fonttype="none", hashsalt="emnet")  # text stays text, and a rerun changes no id
    figure = plt.figure(figsize=(10, 5.8), layout="constrained")
    for place, panel in enumerate(PANELS, start=1):
        axes = figure.add_subplot(2, 3, place)
        for model, rows in networks.items():
            axes.plot([row["theta"] for row in rows], [panel.value(row) for row in rows], label=model)
        axes.plot([row["theta"] for row in fem], [panel.value(row) for row in fem], "ko", markersize=4, label="FEM")
        axes.update_datalim([(0, 0)])
        axes.margins(y=0.08)
        axes.set(title=panel.title, xlabel="rotor angle (degrees)", ylabel=panel.unit, xticks=[0, 3.75, 7.5, 11.25])
        axes.grid(alpha=0.3)
    figure.axes[0].legend(loc="lower left")
    figure.savefig(ROOT / "docs/bsrm.svg", metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
