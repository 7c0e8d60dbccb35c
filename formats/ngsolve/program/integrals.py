"""Flux linkages, forces and torques. Each comes with its gross value, the same integral with nothing cancelling."""

from typing import Any

import ngsolve as ng
import numpy as np
from field import Field
from laws import LinearLaw
from poses import MU0, POSITION, Array, constant, lengths, view
from zones import Zone


def integrate(field: Field, zone: Zone, integrand: Any) -> Array:
    degree = field.quadrature_degree(zone)
    return np.array(ng.Integrate(integrand.Compile(), field.mesh, order=degree, definedon=zone.region))


def flux_linkages(field: Field) -> Array:
    """A row for each coil, with the integral of T . B and its gross value."""
    sums = np.zeros((len(field.currents), 2))
    for zone in field.zones:
        for coil, source in zone.coil_fields().items() if isinstance(zone.law, LinearLaw) else ():
            b = field.permeability(zone) * field.driving_field(zone)
            sums[coil] += integrate(field, zone, ng.CF((source * b, ng.Norm(source) * ng.Norm(b))))
    if field.steel and field.steel.coil_fields:
        b = field.steel.flux_density(field.steel_field())
        for coil, source in field.steel.coil_fields.items():
            sums[coil] += field.steel.integral(source, b), field.steel.weights @ (lengths(source) * lengths(b))
    return sums * len(field.solid.symmetry.images) * field.solid.unit**3


def weight_of(field: Field, body: int) -> Any:
    """1 on the body's iron and magnets, 0 on all others and far away, and harmonic between."""
    space = field.first_order
    weight, free = ng.GridFunction(space), ng.BitArray(space.FreeDofs())
    for zone in field.zones:
        if zone.part:
            held = space.GetDofs(zone.region)
            free &= ~held
            weight.vec[held] = float(zone.part.body == body)
    if view(weight.vec).any():
        load = (field.laplacian * weight.vec).Evaluate()
        weight.vec.data -= field.laplacian.Inverse(free, inverse="sparsecholesky") * load
    return weight


def force_and_torque(field: Field, body: int, weight: Any) -> Array:
    """A row for each of the six components, with its value and its gross value.

    Maxwell's stress along the weight's gradient gives the force on the body's iron and magnets, and on that share of
    every current. Lorentz's force makes up the difference to the body's own currents.
    """
    solid = field.solid
    pivot, slope = solid.bodies[body].pivot, ng.grad(weight)
    sums = np.zeros(8)
    for zone in field.zones:
        if zone.part:
            continue
        h = field.driving_field(zone)
        density = h * h / 2 * slope - h * slope * h
        for source in zone.sources:
            if source.current_density is not None:
                share = float(source.body == body) - weight
                density = density + field.currents[source.coil] * share * ng.Cross(source.current_density, h)
        moment = ng.Cross(POSITION - constant(pivot), density)
        sums += integrate(field, zone, ng.CF((density, moment, ng.Norm(density), ng.Norm(moment))))

    net, arm = np.zeros((2, 3)), pivot - solid.symmetry.centre
    for turn, _ in solid.symmetry.images:
        force = sums[:3] @ turn
        net += force, np.linalg.det(turn) * sums[3:6] @ turn + np.cross(arm @ turn - arm, force)
    gross = np.repeat(sums[6:], 3) * len(solid.symmetry.images)
    units = MU0 * np.repeat([solid.unit**2, solid.unit**3], 3)
    return np.asarray(np.column_stack([net.ravel(), gross]) * units[:, None])
