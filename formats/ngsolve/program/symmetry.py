"""The part of space that is solved, and its images."""

import cmath
import math
from typing import Any

import numpy as np
from poses import Array, Mask, Pose
from prisms import TOUCHING, Curve, Prism


def turn_by(angle: float) -> Array:
    """For row vectors."""
    return np.array([[math.cos(angle), math.sin(angle), 0], [-math.sin(angle), math.cos(angle), 0], [0, 0, 1]])


class Symmetry:
    """A wedge about the upright line through `centre`, or all round it, and perhaps only above `centre`.

    The potential's image has a sign. No flux crosses a mirror of sign 1, and a mirror of sign -1 is at potential 0.
    """

    def __init__(self, data: dict[str, Any], unit: float) -> None:
        self.centre = np.array(data["centre"]) / unit
        self.sides: str = data["sides"]  # none, mirrors or periodic
        self.start: float = data["start"]
        self.angle: float = 2 * math.pi if self.sides == "none" else data["angle"]
        self.signs: list[float] = data["signs"]
        self.level_sign: float = data["level_sign"]

        self.inward: list[Array] = []  # the normals of the planes that bound the part
        self.images: list[tuple[Array, float]] = [(np.eye(3), 1)]  # each with its sign
        if self.sides != "none":
            self.inward += [turn_by(self.start)[1], -turn_by(self.start + self.angle)[1]]
            pitch, sign = self.angle, self.signs[0]
            if self.sides == "mirrors":
                pitch, sign = 2 * pitch, sign * self.signs[1]
            self.images = [(turn_by(k * pitch), sign**k) for k in range(round(2 * math.pi / pitch))]
        if self.sides == "mirrors":
            self._add_mirror(self.inward[0], self.signs[0])
        if self.level_sign:
            self.inward.append(np.eye(3)[2])
            self._add_mirror(self.inward[-1], self.level_sign)

    def _add_mirror(self, normal: Array, sign: float) -> None:
        mirror = np.eye(3) - 2 * np.outer(normal, normal)
        self.images += [(mirror @ turn, sign * own_sign) for turn, own_sign in self.images]

    def depths(self, points: Array) -> Array:
        """How far each point is inside each bounding plane."""
        return np.asarray((points - self.centre) @ np.reshape(self.inward, (-1, 3)).T)

    def contains(self, points: Array, margin: float = TOUCHING) -> Mask:
        return np.asarray((self.depths(points) >= -margin).all(axis=1))

    def may_reach(self, prism: Prism) -> bool:
        return bool((self.depths(prism.corners).max(axis=0) > TOUCHING).all())

    def folded(self, points: Array) -> tuple[Array, Array]:
        """Each point's image in the solved part, and the matrix that takes a field there, as a row, back again."""
        images, matrices = points.copy(), np.zeros((len(points), 3, 3))
        for turn, sign in reversed(self.images):
            moved = (points - self.centre) @ turn.T + self.centre
            inside = self.contains(moved)
            images[inside], matrices[inside] = moved[inside], sign * turn
        return images, matrices

    def solved_part(self, reach: float) -> Prism:
        steps = math.ceil(self.angle / (math.pi / 2) - TOUCHING)
        corners = [cmath.rect(reach, self.start + self.angle * k / steps) for k in range(steps + 1)]
        corners = corners[:-1] if self.sides == "none" else [0, *corners]
        curves = [Curve(*ends) for ends in zip(corners, corners[1:] + corners[:1], strict=True)]
        return Prism(curves, (0 if self.level_sign else -reach, reach), Pose(np.eye(3), self.centre))
