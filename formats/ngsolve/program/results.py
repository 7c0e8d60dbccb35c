"""A solved field's results, under emnet's names and in SI units."""

from dataclasses import dataclass
from typing import Any

import integrals
import probes
from field import Field
from poses import lengths

COMPONENTS = ("force_x", "force_y", "force_z", "torque_x", "torque_y", "torque")


@dataclass(frozen=True)
class Result:
    name: str
    value: float
    gross: float  # the same with nothing cancelling


class Results:
    """Keeps what serves further solutions on the same mesh."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self._weights: dict[int, Any] = {}

    def of_coils(self) -> list[Result]:
        rows = zip(self.field.solid.coils, integrals.flux_linkages(self.field).tolist(), strict=True)
        return [Result(f"coils.{name}.flux_linkage", *row) for name, row in rows]

    def of_bodies(self) -> list[Result]:
        found = []
        for k, body in enumerate(self.field.solid.bodies):
            if k not in self._weights:
                self._weights[k] = integrals.weight_of(self.field, k)
            rows = integrals.force_and_torque(self.field, k, self._weights[k]).tolist()
            for component, (value, gross) in zip(COMPONENTS, rows, strict=True):
                is_rounding = abs(value) < 1e-12 * gross  # of images that cancel
                found.append(Result(f"bodies.{body.name}.{component}", 0.0 if is_rounding else value, gross))
        return found

    def of_probes(self) -> list[Result]:
        all_probes = self.field.solid.probes
        at_points = iter(probes.at_points(self.field, [probe for probe in all_probes if probe.normal is None]))
        found = []
        for probe in all_probes:
            if probe.normal is None:
                b = next(at_points)
                found += [Result(f"probes.{probe.name}.b_{'xyz'[k]}", float(b[k]), float(lengths(b))) for k in range(3)]
            else:
                found.append(Result(f"probes.{probe.name}.b_normal", *probes.through_section(self.field, probe)))
        return found
