"""The solid's parts as shapes of OpenCASCADE."""

from collections.abc import Callable
from typing import Any

import numpy as np
from poses import Array
from prisms import TOUCHING, Prism
from solid import NO_PART, Solid


def coordinates(point: Any) -> Array:
    return np.array([point.x, point.y, point.z])


def volume_of(shape: Any) -> float:
    return float(sum(piece.mass for piece in shape.solids))


def overlap(first: Prism, second: Prism) -> bool:
    """Of their boxes."""
    low = np.maximum(first.corners.min(axis=0), second.corners.min(axis=0))
    return bool((np.minimum(first.corners.max(axis=0), second.corners.max(axis=0)) - low > TOUCHING).all())


def painted_parts(solid: Solid, matters: Callable[[Prism], bool]) -> dict[int, Any]:
    """What is left of each part when the later prisms have been painted over it. Only prisms that matter are used."""
    shapes: dict[int, Any] = {}
    earlier: list[tuple[Prism, int]] = []
    for prism, part in solid.prisms:
        if not matters(prism):
            continue
        shape = prism.shape()
        for covered in sorted(
            {other for below, other in earlier if other != part and overlap(below, prism)} & set(shapes)
        ):
            shapes[covered] = shapes[covered] - shape
            if not shapes[covered].solids:
                del shapes[covered]
        if part != NO_PART:
            shapes[part] = shapes[part] + shape if part in shapes else shape
        earlier.append((prism, part))
    return shapes
