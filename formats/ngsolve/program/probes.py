"""The flux density at points, and its mean through search coils."""

import ngsolve as ng
import numpy as np
from field import Field
from netgen import occ
from poses import POSITION, Array, lengths
from prisms import TOUCHING, Prism
from shapes import painted_parts
from solid import Probe


def at_points(field: Field, probes: list[Probe]) -> Array:
    """A row of B for each probe."""
    return field.sample(np.array([probe.low for probe in probes]))[1] if probes else np.zeros((0, 3))


def through_section(field: Field, probe: Probe) -> tuple[float, float]:
    """The mean of B's normal component, and of its size. The quadrature is cut at the parts, where B jumps."""
    assert probe.normal is not None

    def meets(prism: Prism) -> bool:
        apart = np.maximum(prism.corners.min(axis=0) - probe.high, probe.low - prism.corners.max(axis=0))
        return bool(apart.max() < TOUCHING)

    sides = np.delete(np.diag(probe.high - probe.low), probe.normal, axis=0)
    corners = [occ.Pnt(*corner) for corner in probe.low + np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) @ sides]
    rectangle = occ.Face(occ.Wire([occ.Segment(corners[k - 1], corners[k]) for k in range(4)]))
    cuts = [rectangle * shape for shape in painted_parts(field.solid, meets).values()]
    pieces = occ.Glue([rectangle, *(face for cut in cuts for face in cut.faces)])
    mesh = ng.Mesh(occ.OCCGeometry(pieces).GenerateMesh(maxh=np.sqrt(rectangle.mass) / 30, curvaturesafety=12))
    rule = ng.IntegrationRule([(1 / 6, 1 / 6), (2 / 3, 1 / 6), (1 / 6, 2 / 3)], [1 / 6] * 3)
    areas = np.repeat(ng.Integrate(ng.CF(1), mesh, ng.BND, element_wise=True).NumPy(), 3)
    b = field.sample(POSITION(mesh.MapToAllElements(rule, ng.BND)))[1]
    return float(np.average(b[:, probe.normal], weights=areas)), float(np.average(lengths(b), weights=areas))
