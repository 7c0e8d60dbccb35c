"""A cuboid magnet with mu_r = 1, and its field from the charges on its two faces."""

from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

HALF = np.array([6.0, 4.0, 3.0])  # mm


def cuboid_model(name: str = "block") -> dict[str, Any]:
    x, y, z = ([-half, half] for half in HALF.tolist())
    region = {"name": name, "rectangle": {"x": x, "y": y}, "z": z, "material": "magnet", "magnetization": "+z"}
    return {
        "emnet": 1,
        "units": {"length": "mm"},
        "parameters": {"br": 1.2, "angle": 0, "tilt": 0, "lift": 0},
        "materials": {"magnet": {"br": "br", "mu_r": 1}},
        "coils": {},
        "bodies": {"block": {"rotate": "angle", "tilt": ["tilt", 0], "translate": [0, 0, "lift"]}},
        "geometry": {"kind": "solid", "regions": [region | {"body": "block"}]},
    }


def mu0_h(points: Any, br: float = 1.2) -> NDArray[np.float64]:
    """In T, for rows of x, y and z in the magnet's own frame."""
    total = np.zeros(np.shape(points))
    for corner in product((-1, 1), repeat=3):
        u, v, w = (points - HALF * corner).T
        r = np.sqrt(u * u + v * v + w * w)
        total += np.prod(corner) * np.stack([-np.log(v + r), -np.log(u + r), np.arctan(u * v / (w * r))], axis=-1)
    return br / (4 * np.pi) * total


def flux_density(points: Any, br: float = 1.2) -> NDArray[np.float64]:
    is_inside = (np.abs(points) < HALF).all(axis=-1, keepdims=True)
    return mu0_h(points, br) + np.where(is_inside, [0, 0, br], 0)
