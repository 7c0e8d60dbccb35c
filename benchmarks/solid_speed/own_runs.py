"""Runs emnet on a case."""

import json
import re
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from speed.cases import Row, point_of, read_rows
from speed.processes import best_run, run

from .cases import Case


@dataclass(frozen=True)
class Solved:
    rows: list[Row]
    seconds: float  # of CPU
    memory: float  # bytes

    @property
    def unknowns(self) -> int:
        return int(max(row["accuracy.loops"] for row in self.rows))


@dataclass(frozen=True)
class Emnet:
    program: Path

    def sweep(self, case: Case, axes: dict[str, list[float]], threads: int = 1) -> list[str]:
        """The command, which asks only for the table's results."""
        words = [str(self.program), "sweep", str(case.model), f"--threads={threads}"]
        words += [f"--only={name}" for name in (*case.results, "accuracy.estimate", "accuracy.loops")]
        return words + [f"--vary={name}={','.join(map(repr, values))}" for name, values in axes.items()]

    def point(self, case: Case, row: Row, threads: int = 1) -> list[str]:
        return self.sweep(case, {name: [value] for name, value in point_of(row).items()}, threads)

    def export(self, case: Case, point: Row, folder: Path) -> Path:
        settings = [f"--set={name}={value!r}" for name, value in point_of(point).items()]
        run([self.program, "export", case.model, "--to=ngsolve", "-o", folder, *settings])
        return folder / "solid.json"

    def exported(self, case: Case, point: Row) -> dict[str, Any]:
        with tempfile.TemporaryDirectory() as folder:
            return dict(json.loads(self.export(case, point, Path(folder)).read_text(encoding="utf-8")))

    def defaults(self, case: Case) -> Row:
        listing = run([self.program, "check", case.model]).output.partition("\nparameter ")[2]
        return {name: float(value) for name, value in re.findall(r"^(\w+) +(-?\d\S*)", listing, re.M)}


@cache
def _solved(command: tuple[str, ...]) -> Solved:
    done, memory = best_run(command)
    return Solved(read_rows(done.output.splitlines()), done.seconds, memory)


def solved(command: list[str]) -> Solved:
    """The parts share their runs."""
    return _solved(tuple(command))
