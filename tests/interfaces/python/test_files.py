"""compare, verify, report and export."""

import math
import os
import subprocess
import sys

import emnet
import numpy as np
import pandas
import pytest
from support import ROOT, command, gap_force, gap_model

FORCE = "bodies.jaw.force_y"


def test_a_comparison_finds_the_row_that_is_off():
    gaps = np.array([1, 1.5, 2])
    reference = pandas.DataFrame({"gap": gaps, FORCE: gap_force(3, gaps) / [1, 1.02, 1]})
    comparison = emnet.from_dict(gap_model()).compare(reference, i=3)
    assert comparison.worst == comparison.worst_errors[FORCE] == pytest.approx(0.02)
    assert comparison.rms_errors[FORCE] == pytest.approx(0.02 / math.sqrt(3))
    assert comparison.table[f"error.{FORCE}"] == pytest.approx([0, 0.02, 0], abs=1e-9)
    assert comparison.table[FORCE] == pytest.approx(gap_force(3, gaps))


def test_another_program_s_columns_are_mapped(tmp_path):
    path = tmp_path / "bench.csv"
    path.write_text(f"Luftspalt;F [mN]\n0,5;{-1000 * gap_force(2, 0.5):.4f}\n".replace(".", ","))
    reference = emnet.Reference(path, columns={"Luftspalt": "gap", "F [mN]": f"-{FORCE}"})
    assert emnet.from_dict(gap_model()).compare(reference).worst < 1e-6


def test_a_point_that_fails_cannot_pass_a_limit():
    model = emnet.load_shipped("bsrm-paper").with_options(max_iterations=1)
    with pytest.warns(emnet.ModelWarning, match="points failed"):
        comparison = model.compare(ROOT / "benchmarks/fem/bsrm.csv")
    assert math.isnan(comparison.worst)
    assert comparison.table.failures


def test_a_probe_s_h_can_be_compared():
    model = emnet.load_shipped("solenoid").with_options(probes={"p": (2.5, 20)})
    h = model.field().at(2.5, 20)["h_y"]
    assert model.compare({"gap": [model.parameters["gap"]], "probes.p.h_y": h}).worst < 0.02


def test_getdp_agrees():
    comparison = emnet.load_shipped("solenoid").verify(gap=[1], mesh_size=3)
    assert 0 < comparison.worst < 0.02
    assert comparison.table["reference.bodies.armature.force_y"][0] < 0


def test_a_report_is_the_command_s(tmp_path):
    path = ROOT / "models/c-core.yaml"
    command("report", path, "--vary", "gap=1,2", "--set", "i=3", "-o", tmp_path / "command.html")
    report = emnet.load(path).report(gap=[1, 2], i=3)
    report.save(tmp_path / "python.html")
    assert (tmp_path / "python.html").read_bytes() == (tmp_path / "command.html").read_bytes()
    assert "<script" not in report._repr_html_()


@pytest.mark.parametrize(
    ("name", "to", "file", "points", "flags"),
    [
        ("c-core", "spice", "m.cir", {"i": 3}, ["--set=i=3"]),
        ("c-core", "table", "m.csv", {"i": [1, 2], "gap": [2, 1]}, ["--vary=i=1,2", "--vary=gap=2,1"]),
        ("c-core", "fmu", "m.fmu", {"i": [0, 1, 2]}, ["--vary=i=0,1,2"]),
        ("solenoid", "vtk", "m.vtu", {}, []),
        ("solenoid", "getdp", "m/model.pro", {}, []),
    ],
)
@pytest.mark.filterwarnings("ignore:coil 'main' has no resistance")
def test_an_export_is_the_command_s(tmp_path, name, to, file, points, flags):
    path = ROOT / f"models/{name}.yaml"
    folders = [tmp_path / "command", tmp_path / "python"]
    for folder in folders:
        folder.mkdir()
    command("export", path, "--to", to, *flags, "-o", folders[0] / file.split("/")[0])
    errors = emnet.load(path).export(to, folders[1] / file.split("/")[0], **points)
    assert (folders[1] / file).read_bytes() == (folders[0] / file).read_bytes()
    assert errors == pytest.approx({"coils.main.flux_linkage": 0} if to == "fmu" else {}, abs=1e-6)


def test_a_refused_or_cancelled_export_leaves_the_old_file(tmp_path):
    path = tmp_path / "map.csv"
    path.write_text("old")
    model = emnet.load_shipped("plunger")
    with pytest.raises(emnet.CancelledError):
        model.with_options(progress=lambda done, total: done == 0).export("table", path, i=np.linspace(1, 2, 2000))
    for arguments, points, cause in [
        (("table", ""), {"i": [1, 2]}, "empty"),
        (("getdp", path), {"i": [1, 2]}, "holds one point"),
        (("tables", path), {}, "unknown format"),
        (("table", path, {"i": [1, 2], "stroke": [1, 2]}), {}, "each axis of a map has one parameter"),
        (("table", path), {"periodic": "i"}, "no effect"),
    ]:
        with pytest.raises(emnet.InputError, match=cause):
            model.export(*arguments, **points)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("map.csv", "old")]


def test_the_example_goes_from_a_drawing_to_a_report_without_another_program(tmp_path):
    script = ROOT / "examples/python/solenoid_study.py"
    words = [sys.executable, "-B", script]
    text = subprocess.run(
        words, check=True, capture_output=True, text=True, cwd=tmp_path, env=os.environ | {"PATH": ""}
    ).stdout
    assert 2 < float(text.partition("closes after ")[2].split()[0]) < 20
    assert '"waveforms"' in (tmp_path / "solenoid.html").read_text()
