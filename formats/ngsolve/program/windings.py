"""Windings, each as a source field T whose curl is its current density.

T lies along the winding's axis. It is uniform in the opening, and falls to 0 across the copper.
"""

from dataclasses import dataclass
from typing import Any

import ngsolve as ng
import numpy as np
from poses import Array, Pose, constant
from prisms import TOUCHING, Curve, Prism


@dataclass(frozen=True)
class Source:
    """What one ampere in a winding makes in a piece of space."""

    coil: int
    body: int | None
    field: Any
    current_density: Any = None  # None outside the copper


class Winding:
    """Its own frame has its origin in the middle of the opening, and its z along the axis."""

    def __init__(self, data: dict[str, Any], unit: float) -> None:
        self.coil: int = data["coil"]
        self.body: int | None = data["body"]
        self.radius, self.build = data["radius"] / unit, data["build"] / unit
        drawn, opening = Pose.read(data["pose"], unit), np.array(data["opening"]) / unit
        order = np.roll(range(3), 2 - data["axis"])
        self.pose = Pose(drawn.axes[order], drawn(opening.mean(axis=1)))
        *half_widths, self.half_height = np.ptp(opening, axis=1)[order] / 2
        self.straight = np.array(half_widths) - self.radius  # half the lengths of the opening's straight sides
        self.straight[self.straight < TOUCHING] = 0
        self.strength = data["turns"] / (2 * self.half_height * unit)  # |T| in the opening, in 1/m
        # T is smooth between the faces of these, so a mesh must follow them.
        self.prisms = [self._rounded_box(self.radius + self.build), self._rounded_box(self.radius)]

    def _rounded_box(self, radius: float) -> Prism:
        x, y = self.straight
        centres = [complex(x, y), complex(-x, y), complex(-x, -y), complex(x, -y)]
        curves = []
        for k, centre in enumerate(centres):
            following, outward = centres[(k + 1) % 4], radius * 1j ** (k + 1)
            if radius > 0:
                curves.append(Curve(centre + radius * 1j**k, centre + outward, centre, np.pi / 2))
            if following != centre:
                curves.append(Curve(centre + outward, following + outward))
        return Prism(curves, (-self.half_height, self.half_height), self.pose)

    def thickness(self) -> float:
        """The length over which the winding's own field changes."""
        width = self.straight.min() + self.radius + self.build
        return float(min(np.sqrt(2 * self.half_height * self.build), width))

    def source_around(self, point: Array) -> Source | None:
        """Valid as far as the nearest faces of `prisms`."""
        in_hull, in_opening = (prism.contains(point[None])[0] for prism in self.prisms)
        if not in_hull:
            return None
        full = constant(self.strength * self.pose.axes[2])
        if in_opening:
            return Source(self.coil, self.body, full)
        own = self.pose.own_position()
        beyond = ng.CF((0, 0, 0))
        for k, half in enumerate(self.straight.tolist()):
            excess = ng.IfPos(own[k] - half, own[k] - half, ng.IfPos(own[k] + half, 0, own[k] + half))
            beyond = beyond + excess * constant(self.pose.axes[k])
        distance = ng.Norm(beyond) + TOUCHING**2
        share = (self.radius + self.build - distance) / self.build
        return Source(self.coil, self.body, share * full, ng.Cross(full, beyond) / (self.build * distance))
