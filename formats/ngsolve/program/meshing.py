"""Fills the solved part of space with curved tetrahedra.

A domain of iron or magnet is named by its part's number, and the others are `air`. The boundaries at potential 0 are
`far` and `zero`.
"""

import itertools
import math
import signal
from typing import Any

import ngsolve as ng
import numpy as np
from netgen import meshing, occ
from poses import lengths
from prisms import TOUCHING
from shapes import coordinates, painted_parts, volume_of
from sizes import Sized, element_sizes
from solid import Solid

REACH = 15  # of the air, over that of the solid and its probes; a dipole's image in the far boundary falls as its cube
NEAR_REACH = 2.5  # of an inner box of air; Netgen often fails in a domain whose elements span too many sizes
MOST_OVERSIZE = 30  # of an edge, over the size asked for at its end; sound meshes have up to about 15


class MeshingError(RuntimeError):
    """A slightly different size is likely to succeed."""


def name_boundaries(solid: Solid, whole: Any, reach: float) -> None:
    symmetry = solid.symmetry
    signs = [*([] if symmetry.sides == "none" else symmetry.signs), symmetry.level_sign]
    sides: tuple[list[Any], list[Any]] = ([], [])
    for face in dict.fromkeys(whole.faces):
        points = np.array([coordinates(face.center), *(coordinates(vertex.p) for vertex in face.vertices)])
        planes = np.flatnonzero(abs(symmetry.depths(points)).max(axis=0) < 10 * TOUCHING)
        if not len(planes):
            face.name = "far" if lengths(points[0] - symmetry.centre) > reach / 2 else "inner"
        elif symmetry.sides == "periodic" and planes[0] < 2:
            face.name = "periodic"
            # The sides of half a turn lie in one plane.
            heading = np.array([math.cos(symmetry.start), math.sin(symmetry.start), 0])
            sides[int(planes[0] if len(planes) == 1 else (points[0] - symmetry.centre) @ heading < 0)].append(face)
        else:
            face.name = "zero" if signs[planes[0]] < 0 else "wall"
    if symmetry.sides == "periodic":
        turn = occ.gp_Trsf.Rotation(occ.Axis(occ.Pnt(*symmetry.centre), occ.Z), math.degrees(symmetry.angle))
        first, second = map(occ.ListOfShapes, sides)
        if not first.Identify(second, "periodic", occ.IdentificationType.PERIODIC, turn) == len(first) == len(second):
            raise RuntimeError("the two sides of the periodic sector do not match")


def tetrahedra(whole: Any, sizes: Sized, scale: float, growth: float, patience: float) -> Any:
    """Now and then Netgen searches without end, so the process is ended after several times the usual CPU time."""
    settings = meshing.MeshingParameters(
        grading=growth, curvaturesafety=max(1, 1.5 / scale), segmentsperedge=0.5, optsteps3d=2, parallel_meshing=False
    )
    for point, size in zip(*(values.tolist() for values in sizes), strict=True):
        settings.RestrictH(*point, size)
    signal.setitimer(signal.ITIMER_VIRTUAL, patience * (15 + 0.03 * len(sizes[0])))
    try:
        return ng.Mesh(occ.OCCGeometry(whole).GenerateMesh(settings))
    except meshing.NgException as error:
        raise MeshingError(str(error)) from None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def make_mesh(solid: Solid, order: int, scale: float, growth: float, patience: float = 1) -> Any:
    """`growth` is the rise of the elements' size over distance."""
    symmetry = solid.symmetry
    ends = [end for probe in solid.probes for end in (probe.low, probe.high)]
    reach = REACH * max([1.0, *(float(lengths(end - symmetry.centre)) for end in ends)])
    space = symmetry.solved_part(reach).shape()
    near_space = symmetry.solved_part(NEAR_REACH).shape()
    parts = {part: shape * space for part, shape in painted_parts(solid, symmetry.may_reach).items()}
    parts = {part: shape for part, shape in parts.items() if shape.solids}
    hulls = [prism.shape() * space for w in solid.windings for prism in filter(symmetry.may_reach, w.prisms)]
    sizes = element_sizes(solid, parts, scale)

    for part, shape in parts.items():
        shape.solids.name = str(part)
    whole = occ.Glue([*parts.values(), *(hull for hull in hulls if hull.solids), near_space, space])
    for piece in whole.solids:
        piece.name = piece.name or "air"
    name_boundaries(solid, whole, reach)

    mesh = tetrahedra(whole, sizes, scale, growth, patience)
    check_grading(mesh, sizes, growth)
    mesh.Curve(order)
    check_volumes(
        mesh,
        {"air": volume_of(space) - sum(map(volume_of, parts.values()))}
        | {str(part): volume_of(shape) for part, shape in parts.items()},
    )
    return mesh


def check_grading(mesh: Any, sizes: Sized, growth: float) -> None:
    """Now and then Netgen fills the air with needles from the finest faces, which carry far too much flux."""
    points, wanted = sizes
    vertices = mesh.ngmesh.Coordinates()
    corners = mesh.ngmesh.Elements3D().NumPy()["nodes"][:, :4] - 1
    longest = np.zeros(len(vertices))  # of the edges at each vertex
    for first, second in itertools.permutations(corners.T, 2):
        np.maximum.at(longest, first, lengths(vertices[first] - vertices[second]))
    for vertex in np.flatnonzero(longest > MOST_OVERSIZE * wanted.min(initial=np.inf)):
        if longest[vertex] > MOST_OVERSIZE * (wanted + growth * lengths(points - vertices[vertex])).min():
            raise MeshingError("the elements grow too abruptly")


def check_volumes(mesh: Any, expected: dict[str, float]) -> None:
    """Netgen and OpenCASCADE can lose a piece without a word."""
    names = np.array(mesh.GetMaterials())
    volumes = np.array(ng.Integrate(ng.CF(1), mesh, order=2, region_wise=True))
    if not (volumes > 0).all() or any(
        abs(volumes[names == name].sum() / own - 1) > 0.02 for name, own in expected.items()
    ):
        raise MeshingError("the elements do not fill the solid")
