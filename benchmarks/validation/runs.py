"""Runs emnet on the shipped models, and reads the stored tables."""

import csv
import json
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parents[2]

Row = dict[str, float]


class Error(NamedTuple):
    rms: str
    worst: str


def emnet(command: str, model: str, *options: str) -> str:
    arguments = [str(ROOT / "build/bin/emnet"), command, f"models/{model}.yaml", *options]
    return subprocess.check_output(arguments, cwd=ROOT, text=True)


def settings(point: Row) -> list[str]:
    return [f"--set={name}={value}" for name, value in point.items()]


def read_rows(lines: Iterable[str]) -> list[Row]:
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return [{name: float(cell) for name, cell in row.items() if name != "converged"} for row in rows]


def stored(table: str) -> list[Row]:
    """A table under benchmarks/, such as "fem/bsrm"."""
    return read_rows((ROOT / f"benchmarks/{table}.csv").read_text().splitlines())


def where(rows: list[Row], **values: float) -> list[Row]:
    return [row for row in rows if all(row[name] == value for name, value in values.items())]


def flattened(tree: dict[str, Any], prefix: str = "") -> Row:
    row: Row = {}
    for name, value in tree.items():
        row |= flattened(value, f"{prefix}{name}.") if isinstance(value, dict) else {prefix + name: float(value)}
    return row


def results(command: str, model: str, *options: str) -> Row:
    return flattened(json.loads(emnet(command, model, "--json", *options)))


def solve(model: str, *options: str, **point: float) -> Row:
    return results("solve", model, *options, *settings(point))


def sweep(model: str, vary: list[str], *options: str) -> list[Row]:
    """On one thread, so that a drawn model's network does not depend on the number of cores."""
    wanted = ["--only=bodies", *(f"--vary={text}" for text in vary)]
    return read_rows(emnet("sweep", model, "--threads=1", *wanted, *options).splitlines())


def compare(model: str, table: str) -> dict[str, Error]:
    """Each result's error against a FEM table. The limit is out of reach: only a point that fails stops the run."""
    report = emnet("compare", model, f"benchmarks/fem/{table}.csv", "--limit=1000%")
    rows = map(str.split, report.partition("\n\n")[0].splitlines()[1:])
    return {path: Error(rms, worst) for path, rms, worst, *_ in rows}
