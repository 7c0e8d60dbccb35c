"""Solves each row of the tables in benchmarks/solids from cold, and prints Markdown.

Usage: measure_solids.py EMNET [CASE]...
The exit status is 1 if a result is over 1.5% from its table.
"""

import csv
import io
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).parent / "solids"
LIMIT = 0.015

Row = dict[str, float]


@dataclass
class Point:
    error: float
    estimate: float
    unknowns: int
    seconds: float
    megabytes: float


def rows_of(text: str) -> list[Row]:
    return [{name: float(cell) for name, cell in row.items()} for row in csv.DictReader(io.StringIO(text))]


def relative_error(found: float, name: str, row: Row, table: list[Row]) -> float:
    """As `emnet compare` defines it."""
    fellows = [other for other in row if other.rpartition(".")[2][:5] == name.rpartition(".")[2][:5]]
    floors = [0.2 * abs(row[other]) for other in fellows] + [0.05 * abs(r[other]) for r in table for other in fellows]
    return abs(found - row[name]) / max(abs(row[name]), *floors)


def solve(emnet: str, model: Path, row: Row, table: list[Row]) -> Point:
    results = [name for name in row if "." in name]
    words = [emnet, "sweep", str(model), "--threads=1", "--only=accuracy.estimate", "--only=accuracy.loops"]
    words += [f"--only={name}" for name in results] + [f"--vary={k}={v}" for k, v in row.items() if k not in results]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        assert process.stdout is not None
        text = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {' '.join(words)}")
    found = rows_of(text.replace("true", "1"))[0]
    error = max(relative_error(found[name], name, row, table) for name in results)
    seconds = usage.ru_utime + usage.ru_stime
    return Point(error, found["accuracy.estimate"], int(found["accuracy.loops"]), seconds, usage.ru_maxrss / 1024)


def main(emnet: str, names: list[str]) -> int:
    print("| case | points | worst difference | within the estimate | most unknowns | mean CPU time | most memory |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    worst = 0.0
    for name in names or sorted(path.stem for path in FOLDER.glob("*.yaml") if path.with_suffix(".csv").exists()):
        table = rows_of((FOLDER / f"{name}.csv").read_text())
        points = [solve(emnet, FOLDER / f"{name}.yaml", row, table) for row in table]
        error = max(point.error for point in points)
        worst = max(worst, error)
        print(
            f"| `{name}` | {len(points)} | {error:.2%} | {sum(point.error <= point.estimate for point in points)} "
            f"| {max(point.unknowns for point in points):,} | {sum(p.seconds for p in points) / len(points):.2g} s "
            f"| {max(point.megabytes for point in points):.0f} MB |",
            flush=True,
        )
    return int(worst > LIMIT)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]))
