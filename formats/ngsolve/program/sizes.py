"""Chooses the sizes of the elements from the geometry.

The field is singular along the sharp edges of iron and magnets, and most so beside a narrow gap. Netgen is given
sizes at points along those edges, and lets the elements grow from there.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from poses import Array, Mask, lengths
from prisms import TOUCHING, Curve, Prism
from shapes import coordinates
from solid import NO_PART, Solid

# Sizes over a part's thickness, or over the geometric mean of that and a narrower gap.
AT_OUTER_EDGE = 0.25
AT_INNER_EDGE = 0.8
AT_WINDING = 0.35
AT_PROBE = 0.12  # over the distance to the nearest edge

NARROWEST_GAP = 0.01  # over the thickness; a narrower gap makes the elements no smaller
ASIDE = 1e-5  # how far from an edge or a face its surroundings are looked at
MOST_POINTS = 100_000

Sized = tuple[Array, Array]  # points, and the size at each


@dataclass(frozen=True, eq=False)
class Edge:
    points: Array  # evenly spaced
    thickness: float
    part: int


def edges_of(solid: Solid, shapes: dict[int, Any]) -> Iterator[Edge]:
    for part, shape in shapes.items():
        for piece in shape.solids:
            outer = [face for face in piece.faces if solid.symmetry.contains(coordinates(face.center)[None], -ASIDE)]
            area = sum(face.mass for face in outer)
            # The field of a very thin sheet does not change over its thickness.
            thickness = max(2 * piece.mass / area, np.sqrt(area) / 50)
            for edge in dict.fromkeys(piece.edges):
                count = int(np.clip(2 * edge.mass / thickness, 4, 200))
                first, last = edge.parameter_interval
                steps = np.linspace(first, last, 2 * count + 1)
                yield Edge(np.array([coordinates(edge.Value(step)) for step in steps]), thickness, part)


def filled_around(solid: Solid, points: Array, headings: Array, parts: Array) -> tuple[Array, Array]:
    """Of a small circle round each point of an edge: the share that its part fills, and the way into the part."""
    first = np.cross(headings, np.eye(3)[abs(headings).argmin(axis=1)])
    first /= lengths(first)[:, None]
    angles = (np.arange(16) + 0.37) * np.pi / 8  # off the faces, which tend to lie at round angles
    spokes = np.cos(angles)[:, None, None] * first + np.sin(angles)[:, None, None] * np.cross(headings, first)
    filled = solid.parts_at((points + ASIDE * spokes).reshape(-1, 3)).reshape(len(angles), -1) == parts
    inward = (filled[..., None] * spokes).sum(axis=0)
    return filled.mean(axis=0), inward / (lengths(inward)[:, None] + TOUCHING)


def gaps_from(solid: Solid, points: Array, widest: Array) -> Array:
    """From points just within a part, the way through air to the nearest iron or magnet, up to `widest`."""
    gaps = widest.copy()
    owners, ends = [np.zeros(0, int)], [np.zeros((0, 3))]
    for prism, _ in solid.prisms:
        near = np.flatnonzero(prism.is_near(points, widest))
        for feet in prism.nearest_on_faces(points[near]) if len(near) else ():
            distances = lengths(feet - points[near])
            within = (distances > 3 * ASIDE) & (distances < widest[near])
            owners.append(near[within])
            ends.append(feet[within])
    owner, end = np.concatenate(owners), np.concatenate(ends)
    way = end - points[owner]
    beyond = end + ASIDE * way / lengths(way)[:, None]
    is_gap = solid.parts_at(end - way / 2) == NO_PART
    is_gap[is_gap] = solid.parts_at(beyond[is_gap]) != NO_PART
    np.minimum.at(gaps, owner[is_gap], lengths(way[is_gap]))
    return gaps


def spread(line: Array, sizes: Array) -> Sized:
    """Points along the pieces of a polyline, no farther apart than each piece's size."""
    counts = np.ceil(lengths(np.diff(line, axis=0)) / sizes).astype(int)
    piece = np.repeat(np.arange(len(counts)), counts)
    shares = (np.arange(len(piece)) - (np.cumsum(counts) - counts)[piece] + 0.5) / counts[piece]
    return line[piece] + shares[:, None] * (line[piece + 1] - line[piece]), sizes[piece]


def along_edges(solid: Solid, shapes: dict[int, Any], scale: float) -> Iterator[Sized]:
    edges = list(edges_of(solid, shapes))
    if not edges:
        return
    middles = np.concatenate([edge.points[1::2] for edge in edges])
    steps = np.concatenate([np.diff(edge.points[::2], axis=0) for edge in edges])
    counts = [len(edge.points) // 2 for edge in edges]
    parts, thickness = np.repeat([(edge.part, edge.thickness) for edge in edges], counts, axis=0).T
    filled, inward = filled_around(solid, middles, steps / lengths(steps)[:, None], parts)
    sizes = np.where(filled > 0.6, AT_INNER_EDGE * thickness, np.inf)
    sharp: Mask = filled < 0.45
    gaps = gaps_from(solid, (middles + ASIDE * inward)[sharp], thickness[sharp])
    sizes[sharp] = AT_OUTER_EDGE * np.sqrt(thickness[sharp] * np.maximum(gaps, NARROWEST_GAP * thickness[sharp]))
    for edge, own in zip(edges, np.split(scale * sizes, np.cumsum(counts)[:-1]), strict=True):
        yield spread(edge.points[::2], own)


def on_wall(prism: Prism, curve: Curve, along: int, up: int) -> Array:
    heights = np.linspace(*prism.heights, up)[:, None]
    return prism.placed(curve.at(np.linspace(0, 1, along)), heights).reshape(-1, 3)


def over_wall(prism: Prism, curve: Curve, size: float) -> Sized:
    length = curve.radius * abs(curve.sweep) if curve.sweep else abs(curve.end - curve.start)
    points = on_wall(prism, curve, int(length / size) + 2, int((prism.heights[1] - prism.heights[0]) / size) + 2)
    return points, np.full(len(points), size)


def between_round_walls(solid: Solid) -> Iterator[Sized]:
    """The flat triangles on a round wall must not cut through another wall close by, whatever the scale."""
    prisms = [prism for prism, _ in solid.prisms] + [prism for winding in solid.windings for prism in winding.prisms]
    walls = [(prism, arc) for prism in filter(solid.symmetry.may_reach, prisms) for arc in prism.curves if arc.sweep]
    if not walls:
        return
    points = np.concatenate([on_wall(prism, arc, 5, 5) for prism, arc in walls])
    clearances = np.full(len(points), np.inf)
    own_clearances = []
    for prism, arc in walls:
        flat, z = prism.own(points)
        distances = abs(abs(flat - arc.centre) - arc.radius)
        faces_it = (abs(arc.share_nearest(flat) - 0.5) <= 0.5) & (z == z.clip(*prism.heights)) & (distances > ASIDE)
        distances[~faces_it] = np.inf
        clearances = np.minimum(clearances, distances)
        own_clearances.append(distances.min())
    for (prism, arc), clearance in zip(
        walls, np.minimum(clearances.reshape(-1, 25).min(axis=1), own_clearances), strict=True
    ):
        if clearance < arc.radius / 4:
            # A chord of this length leaves the arc by half the clearance.
            yield over_wall(prism, arc, max(2 * np.sqrt(arc.radius * clearance), arc.radius / 30))


def along_windings(solid: Solid, scale: float) -> Iterator[Sized]:
    for winding in solid.windings:
        for prism in filter(solid.symmetry.may_reach, winding.prisms):
            for curve in prism.curves:
                yield over_wall(prism, curve, scale * AT_WINDING * winding.thickness())


def at_probes(solid: Solid, others: Sized, scale: float) -> Sized:
    """A field at a point converges more slowly than an integral."""
    places = np.array([probe.low for probe in solid.probes if probe.normal is None]).reshape(-1, 3)
    places = solid.symmetry.folded(places)[0]
    points, sizes = others
    distances = [np.maximum(scale * lengths(points - place), sizes).min(initial=np.inf) for place in places]
    return places, AT_PROBE * np.array(distances)


def element_sizes(solid: Solid, shapes: dict[int, Any], scale: float) -> Sized:
    """`shapes` are the parts within the solved part of space."""
    found = [*along_edges(solid, shapes, scale), *between_round_walls(solid), *along_windings(solid, scale)]
    points = np.concatenate([np.zeros((0, 3)), *(points for points, _ in found)])
    sizes = np.concatenate([[], *(sizes for _, sizes in found)])
    inside = (solid.symmetry.depths(points) > -sizes[:, None]).all(axis=1)
    if inside.sum() > MOST_POINTS:
        raise RuntimeError("the mesh would have millions of elements; raise --mesh-size")
    probes, probe_sizes = at_probes(solid, (points[inside], sizes[inside]), scale)
    return np.concatenate([points[inside], probes]), np.concatenate([sizes[inside], probe_sizes])
