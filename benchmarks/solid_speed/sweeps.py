"""Chooses a case's two sweeps: one of a current, and one of a position. Each starts at a row of the table."""

from dataclasses import dataclass

from speed.cases import Row, point_of
from speed.processes import RunError

from .cases import Case
from .own_runs import Emnet

STEPS = 10
# The key of the exported solid that such a parameter changes, and the last value over the first.
KINDS = {"current": ("coils", 0.5), "position": ("bodies", 1.5)}


@dataclass(frozen=True)
class Sweep:
    start: Row
    name: str
    stop: float

    @property
    def values(self) -> list[float]:
        first = self.start[self.name]
        return [first + (self.stop - first) * k / STEPS for k in range(STEPS + 1)]

    def points(self) -> list[Row]:
        return [self.start | {self.name: value} for value in self.values]

    def axes(self) -> dict[str, list[float]]:
        return {name: [value] for name, value in self.start.items()} | {self.name: self.values}

    def __str__(self) -> str:
        return f"{self.name} from {self.start[self.name]:g} to {self.stop:g}"


def sweep_of(emnet: Emnet, case: Case, kind: str) -> Sweep | None:
    """Of the first parameter of this kind: as far as the table has it, or else by half its value."""
    key, factor = KINDS[kind]
    row = point_of(case.table[0])
    before = emnet.exported(case, row)
    for name, first in (row | emnet.defaults(case) | row).items():
        stop = max((other.get(name, first) for other in case.table), key=lambda value: abs(value - first))
        is_useless = stop == first or (kind == "current" and stop == 0)  # without a current there may be no field
        sweep = Sweep(row | {name: first}, name, factor * first if is_useless else stop)
        try:
            after = emnet.exported(case, sweep.points()[-1])
        except RunError:  # the model does not allow this value
            continue
        if [changed for changed, _ in KINDS.values() if after[changed] != before[changed]] == [key]:
            return sweep
    return None
