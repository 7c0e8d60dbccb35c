"""The program that `export --to ngsolve` writes, against closed forms and other programs' tables, and `verify`."""

import csv
import json
import math
import os
import platform
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from program import MODELS, ROOT, emnet

SOLIDS = ROOT / "benchmarks/solids"
MU0 = 4e-7 * math.pi

pytestmark = pytest.mark.skipif(platform.machine() == "aarch64", reason="NGSolve has no wheel for Linux on ARM")


@pytest.fixture(autouse=True)
def python_with_ngsolve(monkeypatch):
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")


def write_solid(folder, geometry, **sections):
    path = folder / "model.yaml"
    path.write_text(
        json.dumps({"emnet": 1, "units": {"length": "mm"}, "geometry": {"kind": "solid"} | geometry} | sections)
    )
    return path


def by_ngsolve(model, folder, *options):
    emnet("export", model, "--to=ngsolve", "-o", folder / "export", *options)
    subprocess.run([sys.executable, "program", "solid.json", "--json=out.json"], cwd=folder / "export", check=True)
    return {
        result["name"]: result["value"] for result in json.loads((folder / "export/out.json").read_text())["results"]
    }


def first_row(path):
    return {name: float(cell) for name, cell in next(csv.DictReader(path.read_text().splitlines())).items()}


def test_verify_gives_the_closed_form_of_six_components_between_magnets(tmp_path):
    options = ["--accuracy=3%", "--limit=3%", "-o", tmp_path / "fem.csv"]
    printed = emnet("verify", SOLIDS / "cube-magnets.yaml", *options).stdout
    assert "NGSolve" in printed and "within the limit" in printed
    exact = {name: value for name, value in first_row(SOLIDS / "cube-magnets.csv").items() if "." in name}
    assert first_row(tmp_path / "fem.csv") == pytest.approx(exact, rel=0.003)


def test_a_tilted_coil_in_a_uniform_field_has_the_torque_of_its_moment_and_the_field_on_its_axis(tmp_path):
    inner, outer, half, turns, current, applied, tilt = 4e-3, 8e-3, 3e-3, 100, 2, 0.02, math.radians(20)
    name = "a\"'\\ b"  # stays text
    winding = {"axis": "z", "x": [-4, 4], "y": [-4, 4], "z": [-3, 3], "radius": 4, "build": 4}
    geometry = {
        "applied_field": [0, 0, applied],
        "regions": [{"winding": winding, "coil": name, "turns": turns, "body": "coil"}],
        "probes": {"axis": {"line": [[0, 0, 0], [0, 5 * math.sin(tilt), -5 * math.cos(tilt)]], "count": 2}},
    }
    model = write_solid(tmp_path, geometry, coils={name: {"current": current}}, bodies={"coil": {"tilt": [20, 0]}})
    found = by_ngsolve(model, tmp_path)

    area = math.pi * (outer**3 - inner**3) / (3 * (outer - inner))
    assert found["bodies.coil.torque_x"] == pytest.approx(-turns * current * area * applied * math.sin(tilt), rel=0.003)
    for sample, z in enumerate((0, 5e-3)):
        ends = (
            s * math.log((outer + math.hypot(outer, s)) / (inner + math.hypot(inner, s))) for s in (half + z, half - z)
        )
        own = MU0 * turns * current / (4 * half * (outer - inner)) * sum(ends)
        b = [found[f"probes.axis.{sample}.b_{axis}"] for axis in "xyz"]
        assert b == pytest.approx([0, -own * math.sin(tilt), applied + own * math.cos(tilt)], abs=0.005 * own)


def test_a_saturating_solenoid_agrees_with_its_axisymmetric_table(tmp_path):
    row = first_row(SOLIDS / "solenoid-solid.csv")
    found = by_ngsolve(
        SOLIDS / "solenoid-solid.yaml", tmp_path, f"--set=i={row.pop('i')}", f"--set=gap={row.pop('gap')}"
    )
    assert {name: found[name] for name in row} == pytest.approx(row, rel=0.005)


def test_a_sector_that_changes_sign_gives_the_field_of_a_magnets_charges_everywhere(tmp_path):
    """Two bars with mu_r 1 in a pinwheel, which has no upright mirror."""
    bar = {"rectangle": {"x": [2, 10], "y": [1, 5]}, "z": [-2, 2], "material": "rigid", "magnetization": ["+z", "-z"]}
    probes = {"near": {"at": [3, 2, 3]}, "image": {"at": [-6, -2, -4]}}
    probes["search"] = {"section": {"x": [-8, 4], "y": [-4, 3], "z": 4}}
    geometry = {"regions": [bar | {"repeat": {"index": "k", "count": 2}, "rotate": "180*k"}], "probes": probes}
    found = by_ngsolve(write_solid(tmp_path, geometry, materials={"rigid": {"br": 1, "mu_r": 1}}), tmp_path)
    symmetry = json.loads((tmp_path / "export/solid.json").read_text())["symmetry"]
    assert (symmetry["sides"], symmetry["signs"][0], symmetry["level_sign"]) == ("periodic", -1, -1)

    def b_z(x, y, z):
        """Each pole face's solid angle."""
        total = 0
        for side, face, i, j in np.ndindex(2, 2, 2, 2):
            dx, dy, dz = (-1) ** side * (2, 10)[i] - x, (-1) ** side * (1, 5)[j] - y, z - (2, -2)[face]
            total += (-1) ** (side + face + i + j) * np.arctan(dx * dy / (dz * np.sqrt(dx**2 + dy**2 + dz**2)))
        return total / (4 * math.pi)

    shares = (np.arange(200) + 0.5) / 200
    assert found["probes.near.b_z"] == pytest.approx(b_z(3, 2, 3), rel=0.01)
    assert found["probes.image.b_z"] == pytest.approx(b_z(-6, -2, -4), rel=0.01)
    assert found["probes.search.b_normal"] == pytest.approx(
        b_z(-8 + 12 * shares, -4 + 7 * shares[:, None], 4).mean(), rel=0.01
    )


def test_a_stack_of_sheets_is_the_same_by_a_table_by_a_permeability_and_by_three(tmp_path):
    along, across = 0.9 * 50 + 0.1, 1 / (0.9 / 50 + 0.1)
    geometry = {
        "applied_field": [0.01, 0, 0.01],
        "regions": [{"rectangle": {"x": [-5, 5], "y": [-5, 5]}, "z": [-5, 5], "material": "stack", "body": "cube"}],
    }
    torques = []
    for stack in (
        {"mu_r": [along, along, across]},
        {"mu_r": 50, "stacking_factor": 0.9},
        {"bh": [[h, 50 * MU0 * h] for h in (0, 1e4, 2e4, 3e4)], "stacking_factor": 0.9, "interpolation": "linear"},
    ):
        model = write_solid(tmp_path, geometry, materials={"stack": stack}, bodies={"cube": {}})
        torques.append(by_ngsolve(model, tmp_path, "--mesh-size=3")["bodies.cube.torque_y"])
    assert torques[0] < -1e-5  # turns the sheets towards the field; an isotropic cube has none
    assert torques[1:] == pytest.approx([torques[0]] * 2, rel=0.002)


def test_verify_says_how_to_install_ngsolve_and_reports_a_failure(tmp_path):
    def complaint(status):
        return emnet("verify", SOLIDS / "team-20.yaml", status=status, env={"PATH": str(tmp_path)}).stderr

    assert "cannot run python3" in complaint(2) and "pip install ngsolve" in complaint(2)
    python = tmp_path / "python3"
    python.write_text(f'#!/bin/sh\nexec "{sys.executable}" -S "$@"\n')  # without any installed package
    python.chmod(0o700)
    assert "cannot import ngsolve" in complaint(2) and "pip install ngsolve" in complaint(2)
    python.write_text('#!/bin/sh\necho \'{"unknowns": 1, "results": [{"value": NaN}]}\' >"$4"\n')
    assert "not a number" in complaint(1) and "--to ngsolve" in complaint(1)


def test_what_the_program_cannot_solve_is_refused_with_its_line(tmp_path):
    def complaint(model, *options):
        return emnet("export", model, "--to=ngsolve", "-o", tmp_path / "export", *options, status=2).stderr

    assert "solenoid.yaml:" in complaint(MODELS / "solenoid.yaml")
    assert "team-20.yaml:" in complaint(SOLIDS / "team-20.yaml", "--set=gap=0")
    assert "takes no winding along a 'path'" in complaint(MODELS / "linear-stator-solid.yaml")
    assert not (tmp_path / "export").exists()
