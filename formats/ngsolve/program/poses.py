"""Points and poses. An array of points has a row for each point."""

from dataclasses import dataclass
from typing import Any, Self

import ngsolve as ng
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

MU0 = 4e-7 * np.pi
POSITION = ng.CF((ng.x, ng.y, ng.z))


def lengths(vectors: Array) -> Array:
    found: Array = np.sqrt(np.einsum("...k,...k", vectors, vectors))
    return found


def constant(values: Array) -> Any:
    """A vector or a matrix as a coefficient function."""
    return ng.CF(tuple(values.ravel().tolist()), dims=values.shape)


def view(vector: Any) -> Array:
    """NGSolve's vector, without a copy."""
    values: Array = vector.FV().NumPy()
    return values


@dataclass(frozen=True, eq=False)
class Pose:
    """Takes points from a frame of their own into space."""

    axes: Array  # a row for each of the frame's axes
    origin: Array

    @classmethod
    def read(cls, data: dict[str, Any], unit: float) -> Self:
        return cls(np.array(data["axes"]), np.array(data["origin"]) / unit)

    def __call__(self, points: Array) -> Array:
        return points @ self.axes + self.origin

    def undone(self, points: Array) -> Array:
        return (points - self.origin) @ self.axes.T

    def own_position(self) -> Any:
        """`undone`, as a coefficient function."""
        return constant(self.axes) * (POSITION - constant(self.origin))
