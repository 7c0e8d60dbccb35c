"""The scalar potential u on one mesh. H = T - grad u, and div B = 0."""

from typing import Any

import ngsolve as ng
import numpy as np
from laws import LinearLaw, SaturatingLaw
from linear_solver import LinearSolver
from poses import MU0, Array, constant, view
from solid import Solid
from steel import Steel
from zones import Zone, zones_of

# NGSolve's idle threads spin, which on a busy machine costs several times what they gain.
ng.SetNumThreads(1)


def potential_space(solid: Solid, mesh: Any, order: int) -> Any:
    space = ng.H1(mesh, order=order, dirichlet="far|zero")
    if solid.symmetry.sides != "periodic":
        return space
    if solid.symmetry.signs[0] > 0:
        return ng.Periodic(space)
    # The axis is its own image, so the potential is 0 there.
    on_axis = np.hypot(*(mesh.ngmesh.Coordinates() - solid.symmetry.centre)[:, :2].T) < 1e-6
    space = ng.Periodic(space, phase=[-1])
    for edge in mesh.edges:
        if all(on_axis[vertex.nr] for vertex in edge.vertices):
            for node in (edge, *edge.vertices):
                for unknown in space.GetDofNrs(node):
                    space.FreeDofs()[unknown] = False
    return space


def entry_keys(matrix: Any) -> Any:
    """A rising number for each stored entry, from its row and its column."""
    _, columns, firsts = matrix.CSR()
    counts = np.diff(np.array(firsts)).astype(np.int64)
    return np.repeat(np.arange(matrix.height) * matrix.width, counts) + np.array(columns)


class Field:
    def __init__(self, solid: Solid, mesh: Any, order: int, *, factorize_all: bool = False) -> None:
        self.solid, self.mesh, self.order = solid, mesh, order
        self.zones = zones_of(solid, mesh)
        self.space = potential_space(solid, mesh, order)
        self.potential = ng.GridFunction(self.space)
        self.currents = list(solid.currents)
        saturating = [zone for zone in self.zones if isinstance(zone.law, SaturatingLaw)]
        self.steel = Steel(solid, saturating, self.space) if saturating else None

        u, v = self.space.TnT()
        form = ng.BilinearForm(self.space, symmetric=True)
        self._steady_load = ng.LinearForm(self.space)
        self._coil_loads = [ng.LinearForm(self.space) for _ in solid.coils]
        for zone in self.zones:
            if not isinstance(zone.law, LinearLaw):
                continue
            mu = self.permeability(zone)
            dx = ng.dx(zone.region, intrules={ng.TET: ng.IntegrationRule(ng.TET, self.quadrature_degree(zone))})
            form += mu * ng.grad(u) * ng.grad(v) * ng.dx(zone.region)
            if zone.law.remanence or solid.applied_field.any():
                self._steady_load += (mu * zone.steady_field(solid)).Compile() * ng.grad(v) * dx
            for coil, field in zone.coil_fields().items():
                self._coil_loads[coil] += (mu * field).Compile() * ng.grad(v) * dx
        for load in (self._steady_load, *self._coil_loads):
            load.Assemble()
        if self.steel:
            # This term is 0, and makes room for the steel's entries.
            form += ng.Parameter(0) * u * v * ng.dx(self.steel.region, intrules={ng.TET: ng.IntegrationRule(ng.TET, 0)})
        self.linear_matrix = form.Assemble().mat
        self._matrix = self.linear_matrix.CreateMatrix() if self.steel else self.linear_matrix
        self._steel_entries: Any = None
        self.tangent: Array | None = None  # the steel's permeabilities in the solver's matrix
        self.solver = LinearSolver(self._matrix, self.space.FreeDofs(), mesh.nv, factorize_all=factorize_all)
        if not self.steel:
            self.solver.take_new_values()

        self.first_order = ng.H1(mesh, order=1, dirichlet="far")
        if solid.symmetry.sides == "periodic":
            self.first_order = ng.Periodic(self.first_order)
        u, v = self.first_order.TnT()
        self.laplacian = ng.BilinearForm(ng.grad(u) * ng.grad(v) * ng.dx, symmetric=True).Assemble().mat

    def quadrature_degree(self, zone: Zone) -> int:
        """Exact for the product of two gradients, and finer where T is not uniform."""
        is_copper = any(source.current_density is not None for source in zone.sources)
        return max(2 * self.order - 2, 5 * is_copper)

    @staticmethod
    def permeability(zone: Zone) -> Any:
        assert isinstance(zone.law, LinearLaw)
        tensor = zone.law.permeability
        is_isotropic = np.allclose(tensor / tensor[0, 0], np.eye(3), rtol=0, atol=1e-12)
        return float(tensor[0, 0]) if is_isotropic else constant(tensor)

    def driving_field(self, zone: Zone) -> Any:
        """H, plus the coercivity in a magnet."""
        field = zone.steady_field(self.solid) - ng.grad(self.potential)
        for coil, source in zone.coil_fields().items():
            field = field + self.currents[coil] * source
        return field

    def steel_field(self) -> Array:
        assert self.steel
        return self.steel.source(self.currents) - self.steel.gradient(self.potential.vec)

    def linear_residual(self) -> Any:
        residual = (self._steady_load.vec - self.linear_matrix * self.potential.vec).Evaluate()
        for current, load in zip(self.currents, self._coil_loads, strict=True):
            residual.data += current * load.vec
        return residual

    def linearize(self, tangent: Array) -> None:
        """Gives the solver the matrix for these permeabilities of the steel."""
        assert self.steel
        own, self.tangent = self.steel.matrix(tangent), tangent
        if self._steel_entries is None:
            self._steel_entries = np.searchsorted(entry_keys(self._matrix), entry_keys(own))
        self._matrix.AsVector().data = self.linear_matrix.AsVector()
        view(self._matrix.AsVector())[self._steel_entries] += view(own.AsVector())
        self.solver.take_new_values()

    def vacuum_energy(self) -> float:
        """Roughly twice that of grad u, as a scale for tolerances."""
        corners = self.potential.vec[: self.mesh.nv]
        return MU0 * float(ng.InnerProduct(corners, (self.laplacian * corners).Evaluate()))

    def sample(self, points: Array) -> tuple[Array, Array]:
        """The driving field and B, anywhere in space."""
        folded, matrices = self.solid.symmetry.folded(points)
        places = self.mesh(*folded.T)
        if (places["nr"] < 0).any():
            raise RuntimeError("a point lies in no element; try another --mesh-size")
        domains = self.mesh.ngmesh.Elements3D().NumPy()["index"][places["nr"]] - 1
        field, b = np.empty_like(points), np.empty_like(points)
        for zone in self.zones:
            rows = np.array(list(zone.region.Mask()))[domains]
            if rows.any():
                field[rows] = self.driving_field(zone)(places[rows])
                law = zone.law
                b[rows] = (
                    field[rows] @ law.permeability if isinstance(law, LinearLaw) else law.flux_density(field[rows])
                )
        return np.einsum("pj,pjk->pk", field, matrices), np.einsum("pj,pjk->pk", b, matrices)
