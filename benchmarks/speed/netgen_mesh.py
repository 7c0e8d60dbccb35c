"""Meshes exported outlines with Netgen."""

import cmath
import functools
import math
import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import ngsolve
from netgen.geom2d import SplineGeometry
from netgen.meshing import MeshingParameters

from .exported import Curve, Outlines

WIDEST_ARC = math.radians(100)  # one rational spline spans less than half a turn
MOST_ELEMENTS = 16  # on one edge
JITTER = 1e-6  # many points exactly on one circle slow Netgen's Delaunay mesher fivefold


@dataclass(frozen=True)
class Edge:
    start: complex
    end: complex
    apex: complex | None  # where an arc's tangents meet
    curve: Curve


@dataclass(frozen=True)
class Sketch:
    """Outlines as one would draw them for Netgen: edges, and apart from them the elements' sizes."""

    edges: list[Edge]
    sizes: list[tuple[complex, float]]


def turn(outlines: Outlines, start: int, end: int, centre: int) -> float:
    middle = outlines.points[centre]
    return cmath.phase((outlines.points[end] - middle) / (outlines.points[start] - middle))


def place_on(outlines: Outlines, curve: Curve, t: float) -> complex:
    start, end = outlines.points[curve.start], outlines.points[curve.end]
    if t in (0, 1):
        return end if t else start
    if curve.centre is None:
        return start + t * (end - start)
    centre = outlines.points[curve.centre]
    return centre + (start - centre) * cmath.rect(1, t * turn(outlines, curve.start, curve.end, curve.centre))


def sizes_along(outlines: Outlines, curve: Curve) -> list[tuple[complex, float]]:
    """About one for each element."""
    first, last = outlines.sizes[curve.start], outlines.sizes[curve.end]
    samples, t = [(outlines.points[curve.end], last)], 0.0
    while t < 1:
        samples.append((place_on(outlines, curve, t), first + t * (last - first)))
        t += samples[-1][1] / abs(outlines.points[curve.end] - outlines.points[curve.start])
    return samples


def whole_curves(outlines: Outlines) -> list[tuple[Curve, int]]:
    """Each with its count of elements. The export cuts curves where it states a size, which would force a node."""
    meeting = Counter(key for curve in outlines.curves for key in (curve.start, curve.end))

    def continues(curve: Curve, piece: Curve) -> bool:
        if curve.end != piece.start or meeting[curve.end] != 2 or curve.centre != piece.centre:
            return False
        if curve.centre is not None:
            return abs(turn(outlines, curve.start, piece.end, curve.centre)) < WIDEST_ARC
        a, b, c = (outlines.points[key] for key in (curve.start, curve.end, piece.end))
        return abs(cmath.phase((c - b) / (b - a))) < 1e-9

    curves: list[tuple[Curve, int]] = []
    for piece in outlines.curves:
        whole, elements = piece, len(sizes_along(outlines, piece)) - 1
        if curves and continues(curves[-1][0], piece):
            before, count = curves.pop()
            whole, elements = before._replace(end=piece.end), count + elements
        curves.append((whole, elements))
    return curves


def edges_of(outlines: Outlines, curve: Curve, elements: int) -> Iterator[Edge]:
    count = math.ceil(elements / MOST_ELEMENTS)
    for start, end in pairwise(place_on(outlines, curve, k / count) for k in range(count + 1)):
        apex = None
        if curve.centre is not None:
            centre = outlines.points[curve.centre]
            apex = centre + 2 * (start - centre) * (end - centre) / (start + end - 2 * centre)
        yield Edge(start, end, apex, curve)


def sketch_of(outlines: Outlines) -> Sketch:
    """Netgen inserts points in the edges' order, which is quickest for short edges, shuffled."""
    edges = [edge for curve, elements in whole_curves(outlines) for edge in edges_of(outlines, curve, elements)]
    random.Random(0).shuffle(edges)
    return Sketch(edges, [sample for curve in outlines.curves for sample in sizes_along(outlines, curve)])


def generate(sketch: Sketch, grading: float, order: int) -> Any:
    """Its materials are the faces in order, and its boundary is "rim"."""
    geometry, chance = SplineGeometry(), random.Random(0)

    @functools.cache
    def index(point: complex) -> int:
        point *= 1 + chance.uniform(-JITTER, JITTER)
        return int(geometry.AppendPoint(point.real, point.imag))

    for edge in sketch.edges:
        shape = ["line", index(edge.start), index(edge.end)]
        if edge.apex is not None:
            shape = ["spline3", index(edge.start), index(edge.apex), index(edge.end)]
        geometry.Append(shape, edge.curve.left, edge.curve.right, bc="rim" if edge.curve.boundary else "inner")
    parameters = MeshingParameters(
        grading=grading, delaunay2d=True, optsteps2d=1, segmentsperedge=0.2, curvaturesafety=0.5
    )
    for place, size in sketch.sizes:
        parameters.RestrictH(place.real, place.imag, 0, size)
    mesh = ngsolve.Mesh(geometry.GenerateMesh(parameters))
    mesh.Curve(order)
    return mesh
