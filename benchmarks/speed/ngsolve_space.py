"""A model's finite element space in NGSolve, for the vector potential, times the radius if it is axisymmetric."""

import functools
import math
from collections.abc import Container, Mapping
from typing import Any

import ngsolve as ng
import numpy as np
from numpy.typing import NDArray

from .exported import Parts

Vector = NDArray[np.float64]

MU0 = 4e-7 * math.pi


def array(vector: Any) -> Vector:
    """A view, not a copy."""
    view: Vector = vector.FV().NumPy()
    return view


def times(operator: Any, values: Vector) -> Vector:
    given, product = ng.BaseVector(len(values)), ng.BaseVector(operator.height)
    array(given)[:] = values
    operator.Mult(given, product)
    return array(product).copy()


@functools.cache
def constant(value: float | tuple[float, float]) -> Any:
    """Making one takes NGSolve as long as assembling fifty elements."""
    return ng.CF(value)


def symmetric_form(space: Any, integral: Any) -> Any:
    return ng.BilinearForm(space, symmetric=True, symmetric_storage=True, check_unused=False).Add(integral)


class Space:
    def __init__(self, parts: Parts, mesh: Any, order: int) -> None:
        self.parts, self.mesh, self.order = parts, mesh, order
        self.axisymmetric = parts.depth is None
        self.extent = parts.depth or 2 * math.pi
        self.spread = 1 / ng.x if self.axisymmetric else constant(1.0)  # |B| / |grad u|
        # Half the quadrature's degree. NGSolve's rule of degree 2 has its points on the edges, and so on the axis.
        self.half_degree = max(order - 1, 2 if self.axisymmetric else 1)
        self.functions = ng.H1(mesh, order=order, dirichlet="rim")

    def region(self, groups: Container[int]) -> Any:
        return ng.Region(self.mesh, ng.VOL, ng.BitArray([group in groups for group in self.parts.outlines.groups]))

    def by_group(self, values: Mapping[int, Any], elsewhere: float | tuple[float, float] = 0.0) -> Any:
        own = (values.get(group, elsewhere) for group in self.parts.outlines.groups)
        return ng.CF([v if isinstance(v, ng.CF) else constant(v) for v in own])

    def dx(self, groups: Container[int]) -> Any:
        return ng.dx(self.region(groups), intrules={ng.TRIG: ng.IntegrationRule(ng.TRIG, 2 * self.half_degree)})
