"""Outlines of lines and arcs, and the prisms over them."""

import cmath
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from netgen import occ
from numpy.typing import NDArray
from poses import Array, Mask, Pose

InPlane = NDArray[np.complex128]  # x + iy

TOUCHING = 1e-7  # OpenCASCADE's tolerance; the solid's radius is 1


@dataclass(frozen=True)
class Curve:
    start: complex
    end: complex
    centre: complex = 0
    sweep: float = 0  # rad, anticlockwise; 0 for a line

    @classmethod
    def read(cls, data: dict[str, Any], unit: float) -> Self:
        start, end, centre = (complex(*data.get(key, [0])) / unit for key in ("from", "to", "centre"))
        return cls(start, end, centre, data.get("sweep", 0))

    @property
    def radius(self) -> float:
        return abs(self.start - self.centre)

    def at(self, shares: Array) -> InPlane:
        if self.sweep:
            return np.asarray(self.centre + (self.start - self.centre) * np.exp(1j * self.sweep * shares), complex)
        return np.asarray(self.start + (self.end - self.start) * shares, complex)

    def share_nearest(self, points: InPlane) -> Array:
        """Under 0 or over 1 for a point beyond an end."""
        if not self.sweep:
            return ((points - self.start) / (self.end - self.start)).real
        halfway = (self.start - self.centre) * cmath.exp(0.5j * self.sweep)
        return np.asarray(0.5 + np.angle((points - self.centre) / halfway) / self.sweep)

    def swept_area(self) -> float:
        beyond_chord = self.radius**2 * (self.sweep - math.sin(self.sweep))
        return ((self.start.conjugate() * self.end).imag + beyond_chord) / 2

    def is_right_of(self, points: InPlane) -> Mask:
        """The curve must rise or fall all along."""
        y = points.imag
        if self.start.imag == self.end.imag:
            return np.zeros(y.shape, bool)
        if self.sweep:
            side = math.copysign(1, (self.start + self.end - 2 * self.centre).real)
            x = self.centre.real + side * np.sqrt(np.maximum(self.radius**2 - (y - self.centre.imag) ** 2, 0))
        else:
            x = self.at((y - self.start.imag) / (self.end - self.start).imag).real
        return np.asarray(((self.start.imag > y) != (self.end.imag > y)) & (x > points.real))


def loops_of(curves: list[Curve]) -> list[list[Curve]]:
    """The outermost loop comes first. Arcs that continue each other are joined, up to a half circle."""
    rest, loops = list(curves), []
    while rest:
        loop = [rest.pop(0)]
        while rest and abs(loop[-1].end - loop[0].start) > TOUCHING:
            last = loop[-1]
            curve = rest.pop(int(np.argmin([abs(other.start - last.end) for other in rest])))
            continues = curve.sweep * last.sweep > 0 and abs(curve.centre - last.centre) < TOUCHING
            if continues and abs(last.sweep + curve.sweep) < math.pi + TOUCHING:
                loop[-1] = replace(last, end=curve.end, sweep=last.sweep + curve.sweep)
            else:
                loop.append(curve)
        loops.append(loop)
    return sorted(loops, key=lambda loop: -abs(sum(curve.swept_area() for curve in loop)))


@dataclass(frozen=True, eq=False)
class Prism:
    curves: list[Curve]  # closed loops with the inside to their left; each curve is monotone in x and in y
    heights: tuple[float, float]
    pose: Pose

    def placed(self, points: InPlane, heights: Array | float) -> Array:
        return self.pose(np.stack(np.broadcast_arrays(points.real, points.imag, heights), axis=-1))

    def own(self, points: Array) -> tuple[InPlane, Array]:
        x, y, z = self.pose.undone(points).T
        return x + 1j * y, z

    @cached_property
    def corners(self) -> Array:
        """Of a box round it."""
        ends = np.array([curve.start for curve in self.curves])
        ranges = [(ends.real.min(), ends.real.max()), (ends.imag.min(), ends.imag.max()), self.heights]
        return self.pose(np.array(list(itertools.product(*ranges))))

    def is_near(self, points: Array, margin: Array | float) -> Mask:
        outside = np.maximum(self.corners.min(axis=0) - points, points - self.corners.max(axis=0)).max(axis=1)
        return np.asarray(outside <= margin)

    def _covers(self, points: InPlane) -> Mask:
        return np.asarray(np.logical_xor.reduce([curve.is_right_of(points) for curve in self.curves]))

    def contains(self, points: Array) -> Mask:
        inside = self.is_near(points, 0)
        if inside.any():
            flat, z = self.own(points[inside])
            inside[inside] = (self.heights[0] <= z) & (z <= self.heights[1]) & self._covers(flat)
        return inside

    def nearest_on_faces(self, points: Array) -> Iterator[Array]:
        """For each face, its nearest point to each of `points`. An end's is NaN where it would lie on the rim."""
        flat, z = self.own(points)
        for curve in self.curves:
            yield self.placed(curve.at(curve.share_nearest(flat).clip(0, 1)), z.clip(*self.heights))
        covered = self._covers(flat)
        for height in self.heights:
            yield self.placed(flat, np.where(covered, height, np.nan))

    def shape(self) -> Any:
        """For OpenCASCADE."""
        rise = occ.Vec(*(self.heights[1] - self.heights[0]) * self.pose.axes[2])
        whole = None
        for loop in loops_of(self.curves):
            edges = []
            for curve, following in zip(loop, loop[1:] + loop[:1], strict=True):
                flat = np.array([curve.start, *curve.at(np.array([0.5])), following.start])
                start, middle, end = (occ.Pnt(*point) for point in self.placed(flat, self.heights[0]))
                edges.append(occ.ArcOfCircle(start, middle, end) if curve.sweep else occ.Segment(start, end))
            filled = occ.Face(occ.Wire(edges)).Extrude(rise)
            is_hole = sum(curve.swept_area() for curve in loop) < 0
            whole = filled if whole is None else whole - filled if is_hole else whole + filled
        return whole
