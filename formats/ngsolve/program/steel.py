"""The terms of saturating materials. Their laws are evaluated by NumPy, at the quadrature points."""

from typing import Any

import ngsolve as ng
import numpy as np
from laws import SaturatingLaw
from poses import POSITION, Array, view
from solid import Solid
from zones import Zone

UPPER = np.triu_indices(3)


class Steel:
    """All saturating zones. An array has a row for each quadrature point."""

    def __init__(self, solid: Solid, zones: list[Zone], space: Any) -> None:
        mesh = space.mesh
        self.region = zones[0].region
        for zone in zones[1:]:
            self.region = self.region + zone.region
        points = ng.comp.IntegrationRuleSpace(mesh, order=space.globalorder - 1, definedon=self.region)
        rules = points.GetIntegrationRules()
        self._points = mesh.MapToAllElements(rules[ng.TET], self.region)
        self.points_in_element = len(rules[ng.TET].weights)
        dx = ng.dx(self.region, intrules=rules)
        self.weights = view(ng.LinearForm(points.TestFunction() * dx).Assemble().vec).copy()

        self.steady_field = np.zeros((len(self.weights), 3))
        self.coil_fields: dict[int, Array] = {}
        self.zone_rows: list[tuple[Zone, Any]] = []
        self._laws: list[tuple[SaturatingLaw, Any]] = []
        domains = mesh.ngmesh.Elements3D().NumPy()["index"][self._points["nr"]] - 1
        for zone in zones:
            assert isinstance(zone.law, SaturatingLaw)
            rows = np.flatnonzero(np.array(list(zone.region.Mask()))[domains])
            self.zone_rows.append((zone, rows))
            self._laws.append((zone.law, rows))
            self.steady_field[rows] = zone.steady_field(solid)(self._points[rows])
            for coil, field in zone.coil_fields().items():
                self.coil_fields.setdefault(coil, np.zeros_like(self.steady_field))[rows] = field(self._points[rows])

        u, v = space.TnT()
        self._potential = ng.GridFunction(space)
        self._b, self._tangent = ng.GridFunction(points**3), ng.GridFunction(points**6)
        self._load = ng.LinearForm(self._b * ng.grad(v) * dx)
        tensor = ng.CF(tuple(self._tangent[k] for k in (0, 1, 2, 1, 3, 4, 2, 4, 5)), dims=(3, 3))
        self._form = ng.BilinearForm(space, symmetric=True, check_unused=False)
        self._form += ng.CacheCF(tensor.Compile()) * ng.grad(u) * ng.grad(v) * dx

    def positions(self) -> Array:
        return np.asarray(POSITION(self._points))

    def gradient(self, potential: Any) -> Array:
        self._potential.vec.data = potential
        return np.asarray(ng.grad(self._potential)(self._points))

    def source(self, currents: list[float]) -> Array:
        return self.steady_field + sum(currents[coil] * field for coil, field in self.coil_fields.items())

    def flux_density(self, field: Array) -> Array:
        b = np.empty_like(field)
        for law, rows in self._laws:
            b[rows] = law.flux_density(field[rows])
        return b

    def tangent(self, field: Array, predicted: Array | None) -> Array:
        tensors = np.empty((len(field), 3, 3))
        for law, rows in self._laws:
            tensors[rows] = law.tangent(field[rows], None if predicted is None else predicted[rows])
        return tensors

    def integral(self, first: Array, second: Array) -> float:
        return float(self.weights @ np.einsum("pk,pk->p", first, second))

    def load(self, b: Array) -> Any:
        """The integral of B times each shape function's gradient."""
        view(self._b.vec)[:] = b.T.ravel()
        return self._load.Assemble().vec

    def matrix(self, tangent: Array) -> Any:
        view(self._tangent.vec)[:] = tangent[:, UPPER[0], UPPER[1]].T.ravel()
        return self._form.Assemble().mat
