"""The nine cases: each one's model, FEM table and sweep, and the peers' cheapest settings within 1%."""

import csv
import itertools
import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import get_type_hints

from accuracy import ROOT, TABLES, error_scale

STORE = Path(__file__).with_name("cases.csv")
LIMIT = 0.01

Row = dict[str, float]  # parameters, and results under their dotted names


def read_rows(lines: Iterable[str]) -> list[Row]:
    return [{name: float(cell) for name, cell in row.items() if name != "converged"} for row in csv.DictReader(lines)]


def point_of(row: Row) -> Row:
    return {name: value for name, value in row.items() if "." not in name}


def model_file(name: str) -> Path:
    return ROOT / "models" / f"{name}.yaml"


def axis_values(text: str) -> list[float]:
    if ":" not in text:
        return [float(value) for value in text.split(",")]
    start, step, stop = map(float, text.split(":"))
    return [start + k * step for k in range(round((stop - start) / step) + 1)]


@dataclass(frozen=True)
class Case:
    name: str
    sweep: str  # the values of --vary
    getdp_size: float  # for --mesh-size; NaN until it is calibrated
    getdp_error: float  # the worst over the table, when it was calibrated
    ngsolve_order: int
    ngsolve_size: float
    ngsolve_grading: float
    ngsolve_error: float

    def table(self) -> list[Row]:
        return read_rows((TABLES / f"{self.name}.csv").read_text().splitlines())

    def sample(self) -> list[Row]:
        """The rows that are solved from cold."""
        table = self.table()
        return [table[0], table[len(table) // 2], table[-1]]

    def points(self) -> list[Row]:
        axes = dict(axis.split("=") for axis in self.sweep.split())
        return [dict(zip(axes, values, strict=True)) for values in itertools.product(*map(axis_values, axes.values()))]

    def error(self, results: Row, row: Row) -> float:
        """The worst in a row of the table, as `emnet compare` measures it."""
        table = self.table()
        errors = [abs(results[path] - row[path]) / error_scale(path, row, table) for path in row if "." in path]
        return max(errors) if all(map(math.isfinite, errors)) else math.inf

    def sweep_error(self, swept: list[Row], defaults: Row) -> float:
        """The worst at the points that the sweep shares with the table."""
        return max(
            self.error(results, row)
            for row in self.table()
            for point, results in zip(self.points(), swept, strict=True)
            if all(math.isclose((defaults | point)[name], value, abs_tol=1e-9) for name, value in point_of(row).items())
        )


def load_cases() -> dict[str, Case]:
    types = get_type_hints(Case)
    with STORE.open() as file:
        return {row["name"]: Case(**{key: types[key](row[key]) for key in types}) for row in csv.DictReader(file)}


def store_case(case: Case) -> None:
    cases = load_cases() | {case.name: case}
    with STORE.open("w") as file:
        writer = csv.DictWriter(file, [field.name for field in fields(Case)], lineterminator="\n")
        writer.writeheader()
        writer.writerows(map(asdict, cases.values()))
