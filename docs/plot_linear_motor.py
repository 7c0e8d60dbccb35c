"""Draws docs/linear-motor.svg: the ladder's gap field, and its voltage beside the published ones.

Run it through scripts/figures, which provides matplotlib.
"""

import csv
import json
import math
import subprocess
from pathlib import Path

import matplotlib.pyplot as plt

ROOT = Path(__file__).resolve().parents[1]
MODEL = "models/linear-stator-lumped.yaml"
SLOTS, PITCH, DEPTH = 108, 0.022, 0.2
PEAK = 2404


def emnet(command: str, *options: str) -> str:
    return subprocess.check_output(
        ["scripts/run", command, MODEL, "--set=sides=1", "--json", *options], cwd=ROOT, text=True
    )


def gap_field() -> list[float]:
    """The mean flux density from each slot to the next, and to the ends, in T."""
    branches = json.loads(emnet("solve", f"--set=ia={PEAK}"))["branches"]
    shares = [0.5, *[1.0] * (SLOTS - 1), 0.5]
    return [branches[f"gap{k}"]["flux"] / (share * PITCH * DEPTH) for k, share in enumerate(shares)]


def line_voltage(current: float, resistance: float) -> float:
    currents = [f"--current={name}={current}@{angle}" for name, angle in (("ia", 0), ("ib", -120), ("ic", 120))]
    coils = json.loads(emnet("ac", "--frequency=50", f"--set=r={resistance}", *currents))["coils"]
    return math.sqrt(3) * float(coils["A"]["voltage_rms"])


def main() -> None:
    lines = (ROOT / "benchmarks/published/linear-motor.csv").read_text().splitlines()
    table = csv.DictReader(line for line in lines if not line.startswith("#"))
    rows = [{name: float(cell) for name, cell in row.items()} for row in table]
    currents = [row["current"] for row in rows]

    plt.rc("svg", fonttype="none", hashsalt="emnet")  # text stays text, and a rerun changes no id
    figure = plt.figure(figsize=(10, 3), layout="constrained")
    field = figure.add_subplot(1, 3, (1, 2))
    field.stairs(gap_field(), [0, *[(k + 0.5) * PITCH for k in range(SLOTS)], SLOTS * PITCH], baseline=None)
    field.set(title=f"Gap field of phase A at {PEAK} A", xlabel="along the stator (m)", ylabel="T")
    voltage = figure.add_subplot(1, 3, 3)
    voltage.plot(currents, [line_voltage(row["current"], row["resistance"]) for row in rows], label="ladder")
    voltage.plot(currents, [row["calculated_voltage"] for row in rows], "--", label="paper, calculated")
    voltage.plot(currents, [row["voltage"] for row in rows], "ko", markersize=3, label="measured")
    voltage.set(title="Line voltage at 50 Hz", xlabel="current (A rms)", ylabel="V rms")
    voltage.legend()
    for axes in figure.axes:
        axes.grid(alpha=0.3)
    figure.savefig(ROOT / "docs/linear-motor.svg", metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
