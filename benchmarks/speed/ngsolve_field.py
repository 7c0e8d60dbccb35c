"""The field's equations on one mesh in NGSolve. All that is linear is assembled once."""

from typing import Any

import ngsolve as ng
import numpy as np
from numpy.typing import NDArray

from .exported import Magnet
from .ngsolve_space import MU0, Space, Vector, array, symmetric_form, times
from .ngsolve_steel import Steel


def entry_keys(matrix: Any) -> NDArray[np.int64]:
    """A rising number for the row and column of each stored entry."""
    _, columns, starts = matrix.CSR()
    size = int(matrix.height)
    rows = np.repeat(np.arange(size), np.diff(starts).astype(np.int64))
    return np.asarray(rows * size + np.asarray(columns), dtype=np.int64)


def turned_remanence(magnet: Magnet) -> Any:
    """By a quarter turn anticlockwise."""
    if magnet.origin is None:
        return (-magnet.remanence.imag, magnet.remanence.real)
    return magnet.remanence.real * ng.Normalize(ng.CF((magnet.origin.imag - ng.y, ng.x - magnet.origin.real)))


def assembled(integral: Any) -> Vector:
    return array(ng.LinearForm(integral).Assemble().vec).copy()


class Field:
    def __init__(self, space: Space, coils: int) -> None:
        self.space, parts = space, space.parts
        self.potential = ng.GridFunction(space.functions)
        self.values = array(self.potential.vec)
        self.steels = [Steel(space, table) for table in set(parts.steels.values())]

        u, v = space.functions.TnT()
        reluctivity = space.by_group({group: 1 / (MU0 * mu) for group, mu in parts.permeabilities.items()})
        everywhere = space.dx(parts.outlines.groups)  # so that the matrix has room for the steel's entries
        stiffness = space.spread * reluctivity * ng.grad(u) * ng.grad(v) * everywhere
        self._linear = symmetric_form(space.functions, stiffness).Assemble().mat
        self._matrix = self._linear.CreateMatrix()
        self._factor: Any = None
        self._steel_entries: list[NDArray[np.intp]] = []

        density = space.by_group({group: winding.turn_density for group, winding in parts.windings.items()})
        self._coils = np.zeros((coils, len(self.values)))
        for coil in range(coils):
            self._coils[coil] = assembled(
                density * v * space.dx([g for g, w in parts.windings.items() if w.coil == coil])
            )
        self._magnets = np.zeros(len(self.values))
        if parts.magnets:
            turned = space.by_group({group: turned_remanence(m) for group, m in parts.magnets.items()}, (0.0, 0.0))
            sense = -1 if space.axisymmetric else 1  # a positive current flows into the page there
            self._magnets = sense * assembled(reluctivity * turned * ng.grad(v) * space.dx(parts.magnets))

    def load(self, currents: list[float]) -> Vector:
        load: Vector = np.array(currents) @ self._coils + self._magnets
        return load

    def flux_linkages(self) -> Vector:
        return self.space.extent * (self._coils @ self.values)

    def gradients(self) -> list[Vector]:
        return [steel.gradient(self.values) for steel in self.steels]

    def residual(self, load: Vector) -> Vector:
        residual = times(self._linear, self.values) - load
        for steel in self.steels:
            residual += steel.residual(steel.gradient(self.values))
        return residual

    def factorize(self, gradients: list[Vector]) -> None:
        """The ordering is found once."""
        tangents = [steel.tangent(gradient) for steel, gradient in zip(self.steels, gradients, strict=True)]
        if self._factor is None:
            self._steel_entries = [np.searchsorted(entry_keys(self._linear), entry_keys(t)) for t in tangents]
        entries = array(self._matrix.AsVector())
        entries[:] = array(self._linear.AsVector())
        for places, tangent in zip(self._steel_entries, tangents, strict=True):
            entries[places] += array(tangent.AsVector())
        if self._factor is None:
            self._factor = self._matrix.Inverse(self.space.functions.FreeDofs(), inverse="sparsecholesky")
        else:
            self._factor.Update()

    def solve(self, right_side: Vector) -> Vector:
        return times(self._factor, right_side)
