"""The studies of a solid, against the same device as an axisymmetric drawing."""

import os
import platform
import sys
from pathlib import Path

import emnet
import meshio
import numpy as np
import pytest
import yaml
from program import MODELS, ROOT

SOLIDS = ROOT / "benchmarks/solids"
RUN = {
    "duration": 0.004,
    "interval": 0.001,
    "start": {"i": 0, "gap": 1},
    "sources": [{"coil": "main", "voltage": 24}],
    "motion": {"gap": {"mass": 0.03, "gravity": -20, "stops": [0.25, 1]}},
}


def solenoids():
    for path in (SOLIDS / "solenoid-solid.yaml", MODELS / "solenoid.yaml"):
        keys = yaml.safe_load(path.read_text()) | {"simulation": RUN}
        keys["coils"]["main"]["resistance"] = 10
        yield emnet.from_dict(keys, folder=path.parent)


def test_a_solid_moves_along_z_as_the_drawing_does_along_y():
    solid, drawn = (model.with_options(accuracy=0.02).simulate() for model in solenoids())
    assert drawn["gap"][-1] < 0.95
    for name in ("gap", "coils.main.current"):
        assert solid[name] == pytest.approx(drawn[name], abs=0.02 * max(drawn[name]))


def test_a_sweep_is_the_same_on_any_number_of_threads_and_agrees_with_the_drawing():
    solid, drawn = solenoids()
    table, wanted = (model.sweep(gap=[0.5, 0.6, 3], i=[0.5, 2]) for model in (solid, drawn))
    assert table["bodies.armature.force_z"] == pytest.approx(wanted["bodies.armature.force_y"], rel=0.015)
    for name in ("inductance.apparent.main.main", "inductance.incremental.main.main"):
        assert table[name] == pytest.approx(wanted[name], rel=0.02)
    team = emnet.load(SOLIDS / "team-20.yaml")
    assert dict(team.with_options(threads=1).solve()) == dict(team.with_options(threads=2).solve())


def test_vtk_has_the_whole_solid_with_its_field(tmp_path):
    solid, drawn = solenoids()
    solid.export("vtk", tmp_path / "field.vtu")
    mesh = meshio.read(tmp_path / "field.vtu")
    cells = mesh.cells_dict["hexahedron20"][mesh.cell_data["region"][0].ravel() == 5]  # the armature
    corners = mesh.points[cells]
    heights = corners[:, 4, 2] - corners[:, 0, 2]
    areas = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])[:, 2] / 2
    assert min(heights * areas) > 0
    assert sum(heights * areas) == pytest.approx(np.pi * 25e-6 * 26e-3, rel=0.02)
    mean = np.average(np.linalg.norm(mesh.point_data["B"][cells], axis=2).mean(axis=1), weights=heights * areas)
    assert mean == pytest.approx(drawn.solve()["regions.armature.b_mean"], rel=0.05)


def test_a_picture_has_a_view_and_three_sections_and_other_studies_say_what_they_lack():
    solid, _ = solenoids()
    svg = solid.draw().svg
    assert (svg.count('class="view"'), svg.count('class="section"')) == (1, 3)
    assert '"kind":"solid"' in solid.report(simulation=False).html
    with pytest.raises(emnet.InputError, match="this is a solid"):
        _ = solid.field().mesh


@pytest.mark.skipif(platform.machine() == "aarch64", reason="NGSolve has no wheel for Linux on ARM")
def test_ngsolve_agrees(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    solid, _ = solenoids()
    assert solid.verify(gap=[1]).worst < 0.01
    solid.export("ngsolve", tmp_path, mesh_size=2)
    assert (tmp_path / "program/__main__.py").is_file()


def test_a_tiny_alternating_current_beside_a_magnet_gives_the_voltage_of_its_inductance():
    winding = {"axis": "z", "x": [-2.5, 2.5], "y": [-2.5, 2.5], "radius": 2.5, "z": [-8, -1], "build": 2}
    regions = [
        {"circle": {"r": 3}, "z": [-20, -10], "material": "NdFeB", "magnetization": "+z"},
        {"circle": {"r": 2}, "z": [-10, 0], "material": "M470-50A"},
        {"winding": winding, "coil": "a", "turns": 500},
    ]
    sections = {"emnet": 1, "units": {"length": "mm"}, "parameters": {"i": 0}, "coils": {"a": {"current": "i"}}}
    pickup = emnet.from_dict(sections | {"geometry": {"kind": "solid", "regions": regions}})
    reactance = 2 * np.pi * 1000 * pickup.solve()["inductance.incremental.a.a"]
    voltage = pickup.ac(frequency=1000, currents={"i": 1e-5})["coils.a.voltage_rms"]
    assert voltage == pytest.approx(reactance * 1e-5, rel=0.02)
