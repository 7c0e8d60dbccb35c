"""Reads solid.json. From here on, the unit of length is the solid's radius, and fields stay in A/m and T."""

import json
from collections.abc import Hashable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ngsolve as ng
import numpy as np
from laws import LinearLaw, SaturatingLaw, read_law
from numpy.typing import NDArray
from poses import Array, Pose, constant
from prisms import Curve, Prism
from symmetry import Symmetry
from windings import Winding

NO_PART = -1


@dataclass(frozen=True, eq=False)
class Part:
    """All iron of one law in one body, or one magnet."""

    law: LinearLaw | SaturatingLaw
    body: int | None
    magnetization: Any  # a unit vector, or 0


@dataclass(frozen=True, eq=False)
class Body:
    name: str
    pivot: Array
    pose: Pose


@dataclass(frozen=True, eq=False)
class Probe:
    name: str
    low: Array  # the opposite corners of a section; both are the same for a point
    high: Array
    normal: int | None  # a section's axis


def magnetization_of(data: dict[str, Any] | None, pose: Pose, unit: float) -> Any:
    if data is None:
        return constant(np.zeros(3))
    if not data["radial"]:
        return constant(np.array(data["parallel"]) @ pose.axes)
    own = pose.own_position()
    outward = ng.CF((own[0] - data["centre"][0] / unit, own[1] - data["centre"][1] / unit, 0))
    return constant(data["radial"] * pose.axes.T) * outward / ng.Norm(outward)


class Solid:
    def __init__(self, path: Path) -> None:
        data = json.loads(path.read_text(encoding="utf-8"))
        unit = data["radius"]
        self.unit: float = unit  # m
        self.mesh_size: float = data["mesh_size"]
        self.symmetry = Symmetry(data["symmetry"], unit)
        self.applied_field = np.array(data["applied_field"])
        self.coils: list[str] = [coil["name"] for coil in data["coils"]]
        self.currents: list[float] = [coil["current"] for coil in data["coils"]]
        self.bodies = [Body(b["name"], np.array(b["pivot"]) / unit, Pose.read(b["pose"], unit)) for b in data["bodies"]]
        self.windings = [Winding(entry, unit) for entry in data["windings"]]
        self.probes = []
        for probe in data["probes"]:
            low, high = np.array([probe["at"]] * 2 if "at" in probe else np.transpose(probe["section"])) / unit
            self.probes.append(Probe(probe["name"], low, high, probe.get("normal")))

        self.parts: list[Part] = []
        self.prisms: list[tuple[Prism, int]] = []  # each with its part; later ones are painted over earlier ones
        self._known_parts: dict[Hashable, int] = {}
        for entry in data["prisms"]:
            curves, (bottom, top) = [Curve.read(curve, unit) for curve in entry["outline"]], entry["z"]
            prism = Prism(curves, (bottom / unit, top / unit), Pose.read(entry["pose"], unit))
            is_air = entry["material"] is None
            self.prisms.append((prism, NO_PART if is_air else self._part_of(entry, data["materials"], prism.pose)))

    def _part_of(self, entry: dict[str, Any], materials: list[dict[str, Any]], pose: Pose) -> int:
        x, y = entry["material_x"]
        key = str([materials.index(materials[entry["material"]]), entry["body"], entry.get("magnetization"), x, y])
        if key not in self._known_parts:
            self._known_parts[key] = len(self.parts)
            law = read_law(materials[entry["material"]], np.array([[x, y, 0], [-y, x, 0], [0, 0, 1]]) @ pose.axes)
            self.parts.append(Part(law, entry["body"], magnetization_of(entry.get("magnetization"), pose, self.unit)))
        return self._known_parts[key]

    def parts_at(self, points: Array) -> NDArray[np.int64]:
        found = np.full(len(points), NO_PART)
        for prism, part in self.prisms:
            found[prism.contains(points)] = part
        return found
