"""Groups a mesh's domains into zones, in each of which the material and the source field have one formula."""

from dataclasses import dataclass
from typing import Any

import ngsolve as ng
import numpy as np
from laws import AIR, LinearLaw, SaturatingLaw
from poses import MU0, POSITION, Array, constant
from solid import Part, Solid
from windings import Source


@dataclass(frozen=True, eq=False)
class Zone:
    region: Any
    part: Part | None  # None for air and copper
    sources: list[Source]

    @property
    def law(self) -> LinearLaw | SaturatingLaw:
        return self.part.law if self.part else AIR

    def steady_field(self, solid: Solid) -> Any:
        """What adds to H whatever the currents are: the applied field, and a magnet's coercivity."""
        applied = constant(solid.applied_field / MU0)
        if self.part is None:
            return applied
        law = self.part.law
        if isinstance(law, SaturatingLaw):
            return applied + law.coercivity * self.part.magnetization
        return applied + constant(law.remanence * np.linalg.inv(law.permeability)) * self.part.magnetization

    def coil_fields(self) -> dict[int, Any]:
        """T for one ampere in each coil that has any here."""
        fields: dict[int, Any] = {}
        for source in self.sources:
            fields[source.coil] = fields[source.coil] + source.field if source.coil in fields else source.field
        return fields


def element_middles(mesh: Any, where: Any) -> Any:
    return mesh.MapToAllElements(ng.IntegrationRule([(0.25, 0.25, 0.25)], [1]), where)


def inner_points(mesh: Any) -> Array:
    """For each domain, the middle of its largest element."""
    domains = mesh.ngmesh.Elements3D().NumPy()["index"] - 1
    volumes = ng.Integrate(ng.CF(1), mesh, order=0, element_wise=True).NumPy()
    largest = [np.where(domains == domain, volumes, 0).argmax() for domain in range(len(mesh.GetMaterials()))]
    return np.asarray(POSITION(element_middles(mesh, ng.VOL)[largest]))


def zones_of(solid: Solid, mesh: Any) -> list[Zone]:
    names = mesh.GetMaterials()
    zones: dict[tuple[str, str], tuple[list[int], list[Source]]] = {}
    for domain, (name, point) in enumerate(zip(names, inner_points(mesh), strict=True)):
        sources = {k: source for k, winding in enumerate(solid.windings) if (source := winding.source_around(point))}
        kinds = str([(k, source.current_density is None) for k, source in sources.items()])
        zones.setdefault((name, kinds), ([], list(sources.values())))[0].append(domain)
    return [
        Zone(
            ng.Region(mesh, ng.VOL, ng.BitArray([domain in domains for domain in range(len(names))])),
            None if name == "air" else solid.parts[int(name)],
            sources,
        )
        for (name, _), (domains, sources) in zones.items()
    ]
