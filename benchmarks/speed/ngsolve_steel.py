"""The steel's terms, from its law at the integration points.

A stored gradient operator and NumPy give the residual several times faster than a form with a compiled BSpline.
"""

from typing import Any

import ngsolve as ng
import numpy as np

from .ngsolve_space import Space, Vector, array, symmetric_form, times


class Steel:
    """All regions with one B-H table. A gradient has a row for x and one for y, and a column for each point."""

    def __init__(self, space: Space, table: tuple[float, ...]) -> None:
        self.b, self.h = np.array(table[0::2]), np.array(table[1::2])
        self.slopes = np.diff(self.h) / np.diff(self.b)
        groups = {group for group, own in space.parts.steels.items() if own == table}
        region, dx = space.region(groups), space.dx(groups)
        points = ng.comp.IntegrationRuleSpace(space.mesh, order=space.half_degree, definedon=region)
        u, v = space.functions.TnT()
        self.weights = array(ng.LinearForm(points.TestFunction() * dx).Assemble().vec).copy()
        self.spread = np.ones(1)
        if space.axisymmetric:
            self.spread = array(ng.LinearForm(space.spread * points.TestFunction() * dx).Assemble().vec) / self.weights
        sampling = ng.BilinearForm(ng.grad(u) * (points**2).TestFunction() * dx, check_unused=False)
        self.weighted_gradient = sampling.Assemble().mat
        self.tensor = ng.GridFunction(points**3)
        xx, xy, yy = self.tensor[0], self.tensor[1], self.tensor[2]
        tensor = ng.CacheCF(ng.CF((xx, xy, xy, yy), dims=(2, 2)).Compile())
        self.form = symmetric_form(space.functions, tensor * ng.grad(u) * ng.grad(v) * dx)
        self.points = space.mesh.MapToAllElements(points.GetIntegrationRules()[ng.TRIG], region)

    def gradient(self, potential: Vector) -> Vector:
        return times(self.weighted_gradient, potential).reshape(2, -1) / self.weights

    def gradient_from(self, other: Any) -> Vector:
        """Of a potential on another mesh."""
        there = other.space.mesh(ng.x(self.points).ravel(), ng.y(self.points).ravel())
        return np.ascontiguousarray(ng.grad(other)(there).T)

    def _reluctivities(self, gradient: Vector) -> tuple[Vector, Vector]:
        """H / B and dH / dB, each times the spread."""
        b = self.spread * np.sqrt(gradient[0] ** 2 + gradient[1] ** 2) + 1e-12
        k = np.searchsorted(self.b[1:-1], b)
        slope = self.slopes[k]
        return self.spread * (self.h[k] + slope * (b - self.b[k])) / b, self.spread * slope

    def residual(self, gradient: Vector) -> Vector:
        return times(self.weighted_gradient.T, (self._reluctivities(gradient)[0] * gradient).ravel())

    def residual_at_zero(self, gradient: Vector) -> Vector:
        """Of the law made linear at this gradient."""
        secant, slope = self._reluctivities(gradient)
        return times(self.weighted_gradient.T, ((secant - slope) * gradient).ravel())

    def tangent(self, gradient: Vector) -> Any:
        secant, slope = self._reluctivities(gradient)
        x, y = gradient
        stiffening = (slope - secant) / (x * x + y * y + 1e-100)
        entries = secant + stiffening * x * x, stiffening * x * y, secant + stiffening * y * y
        array(self.tensor.vec)[:] = np.concatenate(entries)
        return self.form.Assemble().mat
