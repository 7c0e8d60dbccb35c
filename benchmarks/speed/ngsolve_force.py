"""Force and torque by virtual work: Maxwell's stress along the gradient of a first-order harmonic weight."""

from typing import Any

import ngsolve as ng

from .ngsolve_space import MU0, Space, symmetric_form


def harmonic_weight(space: Space, iron: list[int]) -> Any:
    """Falls from 1 on a body's iron and magnets to 0 on all others and far away."""
    functions = ng.H1(space.mesh, order=1)
    u, v = functions.TnT()
    magnetic = space.region(space.parts.magnetic)
    laplace = symmetric_form(functions, ng.grad(u) * ng.grad(v) * ng.dx(~magnetic)).Assemble().mat
    fixed = functions.GetDofs(magnetic)
    if not space.axisymmetric:
        fixed |= functions.GetDofs(space.mesh.Boundaries("rim"))
    weight = ng.GridFunction(functions)
    weight.vec[functions.GetDofs(space.region(iron))] = 1
    weight.vec.data -= laplace.Inverse(~fixed, inverse="sparsecholesky") * (laplace * weight.vec)
    return weight


class BodyForce:
    def __init__(self, space: Space, potential: Any, index: int) -> None:
        self.space, windings, body = space, space.parts.windings, space.parts.bodies[index]
        weight = harmonic_weight(space, body.iron)
        slope, fall = ng.grad(potential), ng.grad(weight)
        force = space.spread / MU0 * (ng.InnerProduct(slope, fall) * slope - 0.5 * ng.InnerProduct(slope, slope) * fall)
        self.currents = {coil: ng.Parameter(0) for coil in {winding.coil for winding in windings.values()}}
        if windings:  # the stress has counted the weight's share of each current, and Lorentz's force puts that right
            current = space.by_group({group: self.currents[winding.coil] for group, winding in windings.items()})
            turns = space.by_group({group: winding.turn_density for group, winding in windings.items()})
            moves = space.by_group({group: 1.0 for group, winding in windings.items() if winding.body == index})
            force += current * turns * (moves - weight) * slope
        torque = (ng.x - body.pivot.real) * force[1] - (ng.y - body.pivot.imag) * force[0]
        self.density = ng.CF((force, torque)).Compile()
        self.air = ~space.region(space.parts.magnetic)

    def evaluate(self, currents: list[float]) -> dict[str, float]:
        for coil, parameter in self.currents.items():
            parameter.Set(currents[coil])
        sums = ng.Integrate(self.density, self.space.mesh, definedon=self.air, order=2 * self.space.order - 1)
        return dict(zip(("force_x", "force_y", "torque"), (self.space.extent * s for s in sums), strict=True))
