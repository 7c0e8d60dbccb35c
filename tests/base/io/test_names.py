"""A user's name stays text in all that emnet writes. The report's test holds the page to the same."""

import csv
import io
import subprocess
import zipfile
from xml.etree import ElementTree

import pytest
from program import emnet, write_model

NAMES = ["=1+1", "</svg><script>x</script>&", 'a\n.end\nError("x"); */ "\\', "a\rb\u2028c"]
pytestmark = pytest.mark.parametrize("name", NAMES)


def lumped(folder, name):
    gap = {"name": name, "type": "rectangle", "from": name, "to": name, "length": "gap", "width": 10, "depth": 10}
    parts = {"coils": {name: {"current": "i", "resistance": 1}}, "bodies": {name: {"translate": [0, "gap"]}}}
    return write_model(folder, name=name, network=[gap | {"coil": name, "turns": 10}], **parts)


def drawn(folder, name):
    regions = [{"name": name, "rectangle": {"x": [x, x + 1], "y": [0, 1]}, "coil": name, "turns": x} for x in (-1, 1)]
    regions.append({"name": name, "circle": {"r": 0.5, "center": [0, 3]}, "material": name, "body": name})
    parts = {"coils": {name: {"current": 1}}, "bodies": {name: None}, "materials": {name: {"mu_r": 9}}}
    return write_model(folder, name=name, geometry={"kind": "planar", "depth": 1, "regions": regions}, **parts)


def test_csv(tmp_path, name):
    for command in (["sweep"], ["export", "--to=table"]):
        emnet(*command, lumped(tmp_path, name), "--vary=i=1,2", "-o", tmp_path / "out.csv")
        header, *rows = csv.reader(io.StringIO((tmp_path / "out.csv").read_bytes().decode(), newline=""))
        assert f"coils.{name}.flux_linkage" in header
        assert [len(row) for row in rows] == [len(header)] * 2
        assert not any(cell.startswith(("=", "+", "-", "@")) for cell in header)


def test_svg(tmp_path, name):
    emnet("sweep", lumped(tmp_path, name), "--vary=i=1,2", "--plot", tmp_path / "plot.svg")
    pictures = [emnet("draw", model(tmp_path, name), "--field").stdout for model in (lumped, drawn)]
    for picture in [*pictures, (tmp_path / "plot.svg").read_text()]:
        root = ElementTree.fromstring(picture)
        assert {node.tag.partition("}")[2] for node in root.iter()} <= {"svg", "g", "path", "rect", "text", "title"}
        assert root[0].text.split() == name.split()


def without_comments(text, sign):
    return [line.partition(sign)[0].rstrip() for line in text.replace("\r", "\n").split("\n")]


def test_spice(tmp_path, name):
    netlist, plain = (emnet("export", lumped(tmp_path, own), "--to=spice").stdout for own in (name, "plain"))
    assert without_comments(netlist, "*") == without_comments(plain, "*")
    (tmp_path / "model.cir").write_text(netlist)
    subprocess.run(["ngspice", "-b", tmp_path / "model.cir"], check=True, capture_output=True)


def test_getdp(tmp_path, name):
    for own, folder in ((name, "named"), ("plain", "plain")):
        emnet("export", drawn(tmp_path, own), "--to=getdp", "-o", tmp_path / folder)
    for file in ("model.geo", "model.pro"):
        named, plain = ((tmp_path / folder / file).read_text() for folder in ("named", "plain"))
        assert without_comments(named, "//") == without_comments(plain, "//")
        assert "\\\n" not in named


def test_fmu(tmp_path, name):
    emnet("export", lumped(tmp_path, name), "--to=fmu", "--vary=i=0:1:3", "-o", tmp_path / "model.fmu")
    with zipfile.ZipFile(tmp_path / "model.fmu") as archive:
        root = ElementTree.fromstring(archive.read("modelDescription.xml"))
        assert all(part.replace(".", "_").isidentifier() for path in archive.namelist() for part in path.split("/"))
    assert root.attrib["modelName"].split() == name.split()
    assert not list(root.iter("script"))
