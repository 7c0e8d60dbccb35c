"""Holds every drawn model against its FEM table, and the error estimate against the true error.

Each row is solved by itself, from cold. The exit status is 1 unless every case is within the accuracy asked for and
the estimate is honest.
"""

from __future__ import annotations

import argparse
import csv
import json
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
TABLES = ROOT / "benchmarks" / "fem"
TABLE_ERROR = 0.0005  # the tables' own, by halving their mesh

Row = dict[str, float]


@dataclass(frozen=True)
class Point:
    error: float
    estimate: float
    loops: int


def kind(column: str) -> str:
    return column.rpartition(".")[2].removesuffix("_x").removesuffix("_y").removesuffix("_z")


def error_scale(column: str, row: Row, table: list[Row]) -> float:
    """The measure of `emnet compare`, written again so that this check does not rest on the program."""

    def largest(values: Row) -> float:
        return max(abs(value) for name, value in values.items() if "." in name and kind(name) == kind(column))

    return max(abs(row[column]), 0.2 * largest(row), 0.05 * max(map(largest, table)))


def look_up(results: Any, path: str) -> float:
    for part in path.split("."):
        results = results[part]
    return float(results)


def solve_case(emnet: Path, name: str, percent: float) -> list[Point]:
    with (TABLES / f"{name}.csv").open() as file:
        table = [{column: float(cell) for column, cell in row.items()} for row in csv.DictReader(file)]
    points = []
    for row in table:
        command = [str(emnet), "solve", str(ROOT / "models" / f"{name}.yaml"), "--json", f"--accuracy={percent}%"]
        command += [f"--set={column}={value}" for column, value in row.items() if "." not in column]
        results = json.loads(subprocess.check_output(command))
        errors = [abs(look_up(results, c) - row[c]) / error_scale(c, row, table) for c in row if "." in c]
        points.append(Point(max(errors), results["accuracy"]["estimate"], results["accuracy"]["loops"]))
    return points


def report_honesty(points: list[Point]) -> bool:
    covered = sum(p.error <= p.estimate + TABLE_ERROR for p in points) / len(points)
    strictly_covered = sum(p.error <= p.estimate for p in points) / len(points)
    beyond_twice = sum(p.error > 2 * p.estimate + TABLE_ERROR for p in points)
    median_error = statistics.median(p.error for p in points)
    median_estimate = statistics.median(p.estimate for p in points)
    ratios = sorted(p.error / p.estimate for p in points)
    deciles = statistics.quantiles(ratios, n=10)
    print(f"\n{len(points)} points")
    print(f"error within the estimate: {strictly_covered:.1%}; allowing for the tables' own: {covered:.1%}")
    print(f"error above twice the estimate: {beyond_twice} points")
    print(
        f"median estimate {median_estimate:.3%}, median error {median_error:.3%}: {median_estimate / median_error:.1f}x"
    )
    print(f"error / estimate: least {ratios[0]:.2f}, 10% {deciles[0]:.2f}, median {deciles[4]:.2f}, ", end="")
    print(f"90% {deciles[8]:.2f}, greatest {ratios[-1]:.2f}")
    return covered >= 0.9 and beyond_twice == 0 and median_estimate <= 4 * median_error


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=sorted(table.stem for table in TABLES.glob("*.csv")))
    parser.add_argument("--accuracy", type=float, default=1.0, metavar="PERCENT")
    parser.add_argument("--emnet", type=Path, default=ROOT / "build" / "bin" / "emnet")
    arguments = parser.parse_args()

    print(f"{'case':18}{'points':>7}{'worst error':>13}{'median error':>14}{'median estimate':>17}{'median loops':>14}")
    everything: list[Point] = []
    for name in arguments.cases:
        points = solve_case(arguments.emnet, name, arguments.accuracy)
        everything += points
        print(
            f"{name:18}{len(points):7}{max(p.error for p in points):13.2%}"
            f"{statistics.median(p.error for p in points):14.2%}{statistics.median(p.estimate for p in points):17.2%}"
            f"{statistics.median(p.loops for p in points):14.0f}",
            flush=True,
        )
    honest = report_honesty(everything)
    return 0 if honest and max(p.error for p in everything) <= arguments.accuracy / 100 else 1


if __name__ == "__main__":
    sys.exit(main())
