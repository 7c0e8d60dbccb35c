"""Reads the two files of `emnet export --to getdp`, so that another program can solve the same problem."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

NUMBER = re.compile(r"-?\d+\.?\d*(?:e[-+]?\d+)?")


class Curve(NamedTuple):
    start: int
    end: int
    centre: int | None  # of an arc
    left: int  # a face, counted from 1; 0 is outside
    right: int
    boundary: bool  # far away, or on the axis


@dataclass(frozen=True)
class Outlines:
    points: dict[int, complex]
    sizes: dict[int, float]  # of the elements at each point
    curves: list[Curve]
    groups: list[int]  # of each face


@dataclass(frozen=True)
class Magnet:
    remanence: complex  # a vector, or the outward component if there is an origin
    origin: complex | None


@dataclass(frozen=True)
class Winding:
    coil: int
    turn_density: float
    body: int | None


@dataclass(frozen=True)
class Body:
    iron: list[int]  # the groups of its steel and magnets
    pivot: complex


@dataclass(frozen=True)
class Parts:
    """All but the currents. The keys are groups of faces."""

    outlines: Outlines
    depth: float | None  # none if axisymmetric
    permeabilities: dict[int, float]  # relative
    steels: dict[int, tuple[float, ...]]  # B and H in turn
    magnets: dict[int, Magnet]
    windings: dict[int, Winding]
    magnetic: list[int]
    bodies: list[Body]


@dataclass(frozen=True)
class Problem:
    parts: Parts
    currents: list[float]
    paths: dict[str, str]  # emnet's name for each of GetDP's results, such as "body_1.torque"


def numbers(text: str) -> list[float]:
    return [float(word) for word in NUMBER.findall(text)]


def read_outlines(geo: str) -> Outlines:
    def lists(kind: str) -> dict[int, list[int]]:
        found = re.findall(rf"^{kind}\((\d+)\) = {{(.*)}};", geo, re.MULTILINE)
        return {int(key): [int(member) for member in members.split(",")] for key, members in found}

    points = {int(key): numbers(values) for key, values in re.findall(r"^Point\((\d+)\) = {(.*)};", geo, re.MULTILINE)}
    loops, faces = lists("Curve Loop"), lists("Plane Surface")
    left_of = {curve: face for face in faces for loop in faces[face] for curve in loops[loop]}
    boundary = {curve for members in lists("Physical Curve").values() for curve in members}
    group_of = {face: group for group, members in lists("Physical Surface").items() for face in members}
    curves = [
        Curve(
            start=ends[0],
            end=ends[-1],
            centre=ends[1] if len(ends) == 3 else None,
            left=left_of.get(key, 0),
            right=left_of.get(-key, 0),
            boundary=key in boundary,
        )
        for key, ends in sorted((lists("Line") | lists("Circle")).items())
    ]
    return Outlines(
        points={key: complex(x, y) for key, (x, y, _, _) in points.items()},
        sizes={key: values[3] for key, values in points.items()},
        curves=curves,
        groups=[group_of[face] for face in sorted(faces)],
    )


def read_magnet(text: str) -> Magnet:
    values = numbers(text)
    return Magnet(values[0], complex(*values[1:3])) if "Unit" in text else Magnet(complex(*values[:2]), None)


def read_paths(pro: str) -> dict[str, str]:
    return dict(re.findall(r'Format "(\w+\.\w+) .*// (.*)', pro))


def read_problem(folder: Path) -> Problem:
    pro = (folder / "model.pro").read_text()

    def values(name: str) -> list[list[float]]:
        return [numbers(text) for text in re.findall(rf"^  {name} = ([^;]*);", pro, re.MULTILINE)]

    def by_group(function: str) -> dict[int, str]:
        found = re.findall(rf"^  {function}\[Region\[(\d+)\]\] = ([^;]*);", pro, re.MULTILINE)
        return {int(group): text for group, text in found}

    def last(text: str) -> int:
        return int(numbers(text)[-1])

    bodies = {group: int(text) - 1 if text != "0" else None for group, text in by_group("body").items()}
    densities = by_group("turns")
    parts = Parts(
        outlines=read_outlines((folder / "model.geo").read_text()),
        depth=None if "extent = 2 * Pi;" in pro else values("extent")[0][0],
        permeabilities={group: numbers(text)[-1] if "*" in text else 1 for group, text in by_group("nu").items()},
        steels={group: tuple(values(rf"bh_{last(text)}\(\)")[0]) for group, text in by_group("h").items()},
        magnets={group: read_magnet(text) for group, text in by_group("remanence").items()},
        windings={g: Winding(last(text) - 1, float(densities[g]), bodies[g]) for g, text in by_group("j").items()},
        magnetic=[int(group) for group in values("Magnetic")[0]],
        bodies=[
            Body([int(group) for group in iron], complex(*pivot[:2]))
            for iron, pivot in zip(values(r"Iron_\d+"), values(r"pivot_\d+\[\]"), strict=True)
        ],
    )
    return Problem(parts, [current for (current,) in values(r"current_\d+")], read_paths(pro))
