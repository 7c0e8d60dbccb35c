"""The solids in benchmarks/solids that have a table."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from accuracy import ROOT, error_scale
from speed.cases import Row, read_rows

FOLDER = ROOT / "benchmarks" / "solids"


@dataclass(frozen=True)
class Case:
    name: str

    @property
    def model(self) -> Path:
        return FOLDER / f"{self.name}.yaml"

    @cached_property
    def table(self) -> list[Row]:
        return read_rows((FOLDER / f"{self.name}.csv").read_text().splitlines())

    @property
    def results(self) -> list[str]:
        return [column for column in self.table[0] if "." in column]

    @property
    def sample(self) -> list[Row]:
        """The rows on which NGSolve is calibrated and timed: the first, the middle one and the last."""
        return [self.table[k] for k in sorted({0, len(self.table) // 2, len(self.table) - 1})]

    def table_error(self) -> float:
        """The largest that the last column of the folder's README gives."""
        listed = re.search(rf"^\| `{re.escape(self.name)}` .*\|(.*)\|$", (FOLDER / "README.md").read_text(), re.M)
        return max((float(size) / 100 for size in re.findall(r"([\d.]+)%", listed[1] if listed else "")), default=0)

    def error(self, found: Row, expected: Row) -> float:
        """The worst of the table's results, as `emnet compare` measures it."""
        errors = [abs(found[name] - expected[name]) / error_scale(name, expected, self.table) for name in self.results]
        return max(errors) if all(map(math.isfinite, errors)) else math.inf


def load_cases() -> dict[str, Case]:
    return {path.stem: Case(path.stem) for path in sorted(FOLDER.glob("*.yaml")) if path.with_suffix(".csv").exists()}
