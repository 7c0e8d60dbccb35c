"""Plots, watched drawings, and files for ParaView."""

import math
import re
import signal
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest
from program import MODELS, emnet, gap_inductance, start, wait_for, write_model


def charts_in(path):
    """By their titles."""
    return {chart.find("{*}text").text: chart for chart in ElementTree.parse(path).iterfind(".//*[@class='chart']")}


def texts_of(chart):
    return [text.text for text in chart.iterfind(".//{*}text")]


def read_off(chart, series=0):
    """A line's points, by the labels of the axes."""
    numbers = re.findall(r"-?[\d.]+", chart.findall("*[@class='series']/{*}path")[series].attrib["d"])
    pixels = np.cumsum(np.array(numbers, float).reshape(-1, 2), axis=0)
    ticks = [text for text in chart.findall("*[@class='axes']/{*}text") if re.fullmatch(r"[-\d.e+]+", text.text)]
    values = []
    for axis, anchor, baseline in (("x", "middle", 0), ("y", "end", 4.2)):
        own = [(float(t.attrib[axis]) - baseline, float(t.text)) for t in ticks if t.attrib["text-anchor"] == anchor]
        values.append(np.polyval(np.polyfit(*zip(*own, strict=True), 1), pixels[:, len(values)]))
    return values


def test_a_sweep_has_a_curve_for_each_value_of_the_shorter_axis(tmp_path):
    emnet("sweep", write_model(tmp_path), "--vary=i=1,3", "--vary=gap=1:0.1:3", "--plot", tmp_path / "plot.svg")
    charts = charts_in(tmp_path / "plot.svg")
    assert list(charts) == ["Flux linkage: main", "Force: jaw, along y", "Incremental inductance: main"]
    chart = charts["Flux linkage: main"]
    assert {"gap (mm)", "flux linkage (Wb)", "i = 1 A", "i = 3 A"} <= set(texts_of(chart))
    gaps, linkages = read_off(chart, 1)
    assert linkages == pytest.approx(3 * gap_inductance(gaps), rel=0.005)
    assert (gaps[0], gaps[-1]) == pytest.approx((1, 3), abs=0.002)


def test_a_comparison_shows_the_reference_and_the_error(tmp_path):
    table = tmp_path / "bench.csv"
    table.write_text(
        "i,coils.main.flux_linkage\n" + "".join(f"{i},{1.25 * i * gap_inductance(1)}\n" for i in (1, 2, 3))
    )
    emnet("compare", write_model(tmp_path), table, "--plot", tmp_path / "plot.svg", status=1)
    curve, errors = charts_in(tmp_path / "plot.svg").values()
    currents, linkages = read_off(curve)
    assert linkages == pytest.approx(currents * gap_inductance(1), rel=0.005)
    assert "reference" in texts_of(curve)
    assert {"error (%)", "20"} <= set(texts_of(errors))


def test_a_simulation_has_its_waveforms(tmp_path):
    simulation = {"duration": 0.2, "start": {"i": 0}, "sources": [{"coil": "main", "voltage": 6}]}
    emnet("simulate", write_model(tmp_path, simulation=simulation), "--interval=20us", "--plot", tmp_path / "plot.svg")
    times, currents = read_off(charts_in(tmp_path / "plot.svg")["Current"])
    assert currents == pytest.approx(3 * (1 - np.exp(-2 * times / gap_inductance(1))), abs=0.01)
    assert "name it .svg" in emnet("simulate", tmp_path / "model.yaml", "--plot=a.png", status=2).stderr


def test_a_watched_drawing_follows_the_files_that_the_model_names(tmp_path):
    shared, picture = tmp_path / "shared.yaml", tmp_path / "picture.svg"
    geometry = {"kind": "planar", "depth": 1, "regions": [{"circle": {"r": "radius"}, "material": "M470-50A"}]}
    model = write_model(tmp_path, include="shared.yaml", geometry=geometry, coils={}, bodies={})
    with start("draw", model, "--watch", "-o", picture) as process:
        try:
            wait_for(lambda: picture.exists() and "cannot read" in picture.read_text())
            for text, sign in (
                ("parameters: {radius: 700}", ">600<"),
                ("parameters: {radius: 7,5}", "a decimal needs"),
            ):
                shared.write_text(text)
                wait_for(lambda sign=sign: sign in picture.read_text())
                ElementTree.parse(picture)
        finally:
            process.send_signal(signal.SIGTERM)
    assert process.returncode == 0


@pytest.mark.parametrize("name", ["field.vtu", "field.vtk"])
def test_vtk_holds_the_field_of_a_round_magnet(tmp_path, name):
    """B is half the remanence inside it and that of a line dipole outside, whichever way its body has turned."""
    regions = [{"circle": {"r": 10}, "material": "magnet", "magnetization": 0, "body": "rotor"}]
    sections = {"materials": {"magnet": {"br": 1.2, "mu_r": 1}}, "bodies": {"rotor": {"rotate": 90}}, "coils": {}}
    model = write_model(tmp_path, geometry={"kind": "rotary", "depth": 20, "regions": regions}, **sections)
    emnet("export", model, "--to=vtk", "--accuracy=0.1%", "-o", tmp_path / name)
    mesh = meshio.read(tmp_path / name)
    cells, b = mesh.cells_dict["triangle6"], mesh.point_data["B"]
    region = mesh.cell_data["region"][0].ravel()
    assert np.abs(b[cells[region == 1]] - [0, 0.6, 0]).max() < 0.01
    outside = np.unique(cells[region == 0])
    x, y, _ = mesh.points[outside].T
    dipole = 0.6 * 0.01**2 * np.array([2 * x * y, y**2 - x**2, 0 * x]) / (x**2 + y**2) ** 2
    assert np.abs(b[outside] - dipole.T).max() < 0.02
    assert np.ptp(mesh.point_data["flux"]) == pytest.approx(0.6 * 0.02 * 0.02, rel=0.02)

    p = mesh.points[cells[region == 1]]
    straight = np.cross(p[:, 1] - p[:, 0], p[:, 2] - p[:, 0])[:, 2] / 2
    bulges = sum(np.cross(p[:, 3 + k] - p[:, k], p[:, (k + 1) % 3] - p[:, k])[:, 2] * 2 / 3 for k in range(3))
    assert (straight + bulges).sum() == pytest.approx(math.pi * 0.01**2, rel=1e-3)


def test_vtk_refuses_what_paraview_could_not_open(tmp_path):
    assert "no cells" in emnet("export", MODELS / "c-core.yaml", "--to=vtk", status=2).stderr
    assert ".vtu or .vtk" in emnet("export", MODELS / "spm.yaml", "--to=vtk", "-o", tmp_path / "a.txt", status=2).stderr
