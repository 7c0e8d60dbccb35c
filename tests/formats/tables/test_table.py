"""`emnet export --to table`, read back by SciPy and held to the closed form of an air gap."""

import io
from pathlib import Path

import numpy as np
import pytest
from program import MODELS, emnet, gap_inductance, varying, write_model
from scipy.io import loadmat

AXES = varying("i=3,-1", "gap=2:-0.5:1", "width=5:5:20", "turns=100:100:500")


def test_four_axes_are_sorted_and_in_matlabs_order(tmp_path: Path) -> None:
    outcome = emnet("export", write_model(tmp_path), "--to", "table", *AXES, "-o", tmp_path / "map.mat")
    assert outcome.stderr == ""
    table = loadmat(tmp_path / "map.mat", simplify_cells=True)
    assert list(table["dimensions"]) == ["i", "gap", "width", "turns"]
    assert (list(table["i"]), list(table["gap"])) == ([-1, 3], [1, 1.5, 2])
    i, gap, width, turns = np.meshgrid(*(table[name] for name in table["dimensions"]), indexing="ij")
    inductance = gap_inductance(gap, width, turns)
    np.testing.assert_allclose(table["coils_main_flux_linkage"], inductance * i, rtol=1e-8)
    np.testing.assert_allclose(table["bodies_jaw_force_y"], -inductance * i**2 / (2e-3 * gap), rtol=1e-8)
    units = [table["units"][name] for name in ("i", "gap", "coils_main_flux_linkage", "bodies_jaw_torque")]
    assert units == ["A", "mm", "Wb", "N m"]
    assert len(table["units"]["turns"]) == 0


def test_a_fifth_axis_is_refused():
    axes = varying("i=1,2", "gap=8,9", "offset=0,1", "roll=0,1", "pole=24,25")
    assert "from one to four" in emnet("export", MODELS / "u-magnet-lumped.yaml", "--to=table", *axes, status=2).stderr


def test_a_csv_column_reshapes_into_the_array_and_compares(tmp_path: Path) -> None:
    model = write_model(tmp_path)
    text = emnet("export", model, "--to", "table", *AXES, "--only", "coils.main.flux_linkage").stdout
    assert text.startswith("i,gap,width,turns,coils.main.flux_linkage\n")
    columns = np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1).T
    i, gap, width, turns = np.meshgrid([-1, 3], [1, 1.5, 2], [5, 10, 15, 20], np.arange(100, 501, 100), indexing="ij")
    for column, expected in zip(columns, (i, gap, width, turns, gap_inductance(gap, width, turns) * i), strict=True):
        np.testing.assert_allclose(column.reshape(i.shape, order="F"), expected, rtol=1e-8)
    (tmp_path / "map.csv").write_text(text)
    emnet("compare", model, tmp_path / "map.csv")


def test_any_names_become_distinct_identifiers(tmp_path: Path) -> None:
    coils = ["a b", "a_b", "ä", "x" * 70, "x" * 71]
    model = write_model(
        tmp_path,
        parameters={"end": 1, "units": 1, "_k": 1, "coils_a_b_current": 1, "gap": 1, "width": 10, "turns": 10},
        coils={name: {"current": k} for k, name in enumerate(coils)},
    )
    axes = varying("end=1,2", "units=1,2", "_k=1,2", "coils_a_b_current=7,8")
    outcome = emnet("export", model, "--to", "table", *axes, "--only", "coils.*.current", "-o", tmp_path / "map.MAT")
    table = loadmat(tmp_path / "map.MAT", simplify_cells=True, appendmat=False)
    assert list(table["dimensions"]) == ["end_", "units_2", "x_k", "coils_a_b_current"]
    assert list(table["coils_a_b_current"]) == [7, 8]
    names = list(table["units"])[4:]
    assert all(name.isascii() and name.isidentifier() and len(name) <= 63 for name in names)
    assert [table[name].max() for name in names] == [0, 1, 2, 3, 4]
    for coil, name in zip(coils, names, strict=True):
        assert f"'coils.{coil}.current' is named {name} " in outcome.stderr


def test_a_failed_point_leaves_the_old_file(tmp_path: Path) -> None:
    old = tmp_path / "map.mat"
    old.write_text("old")
    export = ("export", MODELS / "srm-6-4-lumped.yaml", "--to", "table", "-o", old)
    assert "at ia=50: " in emnet(*export, "--vary=ia=0,50", "--max-iterations=1", status=1).stderr
    assert "at gap=-1: " in emnet(*export, "--vary=gap=-1,1", status=2).stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_result_that_some_points_lack_is_refused(tmp_path: Path) -> None:
    piece = {"name": "p{k}", "type": "permeance", "value": 1, "from": "a", "to": "a", "coil": "main", "turns": 1}
    model = write_model(tmp_path, network=[piece | {"repeat": {"index": "k", "count": "width"}}])
    outcome = emnet("export", model, "--to", "table", "--vary=width=1,2", "--only=branches", status=2)
    assert "at width=1: there is no 'branches.p1.flux'" in outcome.stderr


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--to table", "from one to four --vary"),
        ("--to table" + " --vary i=1,2" * 2, "given twice"),
        ("--to table --vary i=1", "needs two values"),
        ("--to table --vary i=1,2,1", "1 is there twice"),
        ("--to table --vary i=1,2 --set i=3", "given twice"),
        ("--to table --vary i=0:1e-4:1 --vary gap=1:1e-4:2", "4 million points"),
        ("--to table --vary i=1,2 --mesh-size 2", "--mesh-size has no effect"),
        ("--to table --vary gap=1,2 --periodic gap", "--periodic has no effect"),
        ("--to fmu --vary i=1,2 --only bodies", "--only has no effect"),
        ("--to fmu --vary i=1,2", "name it with -o"),
        ("--to spice --vary i=1,2", "--vary has no effect"),
    ],
)
def test_bad_options(tmp_path: Path, options: str, cause: str) -> None:
    assert cause in emnet("export", write_model(tmp_path), *options.split(), status=2).stderr
