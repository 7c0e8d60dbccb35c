"""Each use of a table takes the files that other programs write."""

import csv
import io
import json
import math
import os
import subprocess
import sys

import openpyxl
import pytest
from program import MODELS, emnet, gap_inductance, write_model


def rows_of(outcome):
    return list(csv.DictReader(io.StringIO(outcome.stdout)))


def save_workbook(path, **sheets):
    """Each sheet's rows start at cell F7."""
    book = openpyxl.Workbook()
    book.active["A1"] = "Read me first"
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row, cells in enumerate(rows, 7):
            for column, value in enumerate(cells, 6):
                sheet.cell(row, column, value)
    book.save(path)
    return path


def steel_model(folder, bh):
    tube = {"name": "it", "type": "rectangle", "from": "a", "to": "a", "length": 1000, "width": 1, "depth": 1}
    network = [tube | {"material": "steel", "coil": "main", "turns": 1}]
    return write_model(folder, materials={"steel": {"bh": bh}}, network=network)


LOSSES = [("Losses",), ("B", "f", "Loss"), (0.5, 50, 0.4), (1, 50, 1.3)]


@pytest.mark.parametrize(
    "curve",
    [
        [(0, 0), (100, "1.0"), ("5000", "1.6")],
        [("M19",), (), ("B", "H"), ("mT", "kA/m"), (1000, 0.1), (1600, 5, None, "knee")],
    ],
)
def test_a_workbook_needs_only_its_name_where_one_sheet_is_a_curve(tmp_path, curve):
    save_workbook(tmp_path / "steel.xlsx", Loss=LOSSES, Curve=curve)
    rows = rows_of(emnet("sweep", steel_model(tmp_path, "steel.xlsx"), "--vary=i=100,5000"))
    assert [float(row["branches.it.b"]) for row in rows] == pytest.approx([1, 1.6])


def test_a_workbook_of_two_curves_names_the_key(tmp_path):
    save_workbook(tmp_path / "steel.xlsx", cold=[(100, 1)], warm=[(100, 0.9)])
    assert "'curve: NAME'" in emnet("check", steel_model(tmp_path, "steel.xlsx"), status=2).stderr
    model = steel_model(tmp_path, {"file": "steel.xlsx", "curve": "warm"})
    assert json.loads(emnet("solve", model, "--set=i=100", "--json").stdout)["branches"]["it"]["b"] == pytest.approx(
        0.9
    )


def test_materials_show_says_what_was_understood(tmp_path):
    path = tmp_path / "steel.csv"
    path.write_bytes("硅钢片\r\n磁感应强度;磁场强度\r\nmT;kA/m\r\n1000;0,1\r\n1000;0,1\r\n1600;5\r\n".encode("gbk"))
    shown = emnet("materials", "show", path, "--plot", tmp_path / "steel.svg").stdout
    slope = 0.6 / 4900 / (4e-7 * math.pi)
    for fact in (
        "GBK; semicolons; decimal commas",
        "H in kA/m in column 2, and B in mT in column 1",
        "3, on lines 4 to 6",
        "the origin is added",
        "line 5 repeats a row",
        f"1.6 T at 5000 A/m, with a slope of {slope:.3g} mu0",
        "ends short of saturation",
    ):
        assert fact in shown
    assert "H (A/m)</text>" in (tmp_path / "steel.svg").read_text()
    assert "B in G in column 1" in emnet("materials", "show", path, "--columns=B (G),H (kA/m)").stdout
    assert "reaches saturation" in emnet("materials", "show", "m470-50a").stdout
    assert "1.2 T at 20 C" in emnet("materials", "show", "NdFeB").stdout
    assert "did you mean 'NdFeB'" in emnet("materials", "show", "NdFeV", status=2).stderr


def test_points_and_references_take_any_form(tmp_path):
    model = write_model(tmp_path, parameters={"i": "2 A", "gap": "1 mm", "width": 10, "turns": 1000})
    linkages = [0.5 * gap_inductance(1.5), 2 * gap_inductance(0.25)]
    rows = [("Bench 3",), ("GAP", "I", "Coils.Main.Flux_Linkage"), ("µm", "mA", "mWb")]
    rows += [(1500, 500, 1e3 * linkages[0]), (250, 2000, 1e3 * linkages[1])]
    text = tmp_path / "bench.txt"
    text.write_text(
        "\r\n".join(
            "\t".join(str(cell).replace(".", ",") if k > 2 else cell for cell in row) for k, row in enumerate(rows)
        ),
        "utf-16",
    )
    book = save_workbook(tmp_path / "bench.xlsx", Loss=LOSSES, Run=rows)
    for table, *options in ([text], [book, "--sheet=Run"]):
        swept = emnet("sweep", model, "--points", table, *options)
        assert [float(row["coils.main.flux_linkage"]) for row in rows_of(swept)] == pytest.approx(linkages)
        assert swept.stderr == ""
        emnet("compare", model, table, "--limit=0.0001%", *options)
    assert "--sheet NAME" in emnet("sweep", model, "--points", book, status=2).stderr


def test_a_waveform_is_converted_from_its_units(tmp_path):
    def simulate(text, status=0):
        (tmp_path / "wave.csv").write_bytes(text.encode("cp1252"))
        simulation = {
            "duration": "4 ms",
            "interval": "1 ms",
            "sources": [{"coil": "main", "current": {"table": "wave.csv"}}],
        }
        return emnet("simulate", write_model(tmp_path, simulation=simulation), status=status)

    for text in (
        "Prüfstand\nZeit (µs);Strom (mA)\n0;0,0\n4000;2000,0\n",
        "i,Time\nA,ms\n0,0\n2,4\n",
        "I_mA,t_ms\n0,0\n2000,4\n",
    ):
        assert [float(row["coils.main.current"]) for row in rows_of(simulate(text))] == pytest.approx(
            [0, 0.5, 1, 1.5, 2]
        )
    assert "must be a current, but is a voltage" in simulate("t (s),u (V)\n0,0\n", status=2).stderr


def test_the_command_line_takes_units_and_holds_them_to_the_keys():
    model = MODELS / "c-core.yaml"
    assert [row["gap"] for row in rows_of(emnet("sweep", model, "--vary=gap=500um:0.05cm:0.0015m"))] == [
        "0.5",
        "1",
        "1.5",
    ]
    assert emnet("solve", model, "--set=i=500 mA").stdout == emnet("solve", model, "--set=i=0.5").stdout
    assert "must be a length, but is a current" in emnet("solve", model, "--set=gap=2A", status=2).stderr
    assert "give each value its unit" in emnet("sweep", model, "--vary=gap=1:1:3cm", status=2).stderr


def test_results_do_not_depend_on_the_locale(tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8"], check=True)
    (tmp_path / "steel.csv").write_text("100,1.25\n5000,1.6\n")
    model = steel_model(tmp_path, "steel.csv")
    german = os.environ | {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE.UTF-8"}
    script = f"""
import locale, emnet
locale.setlocale(locale.LC_ALL, "")
print(locale.localeconv()["decimal_point"], emnet.load({str(model)!r}).solve(i=100.0)["branches.it.b"])"""
    mark, b = subprocess.check_output([sys.executable, "-B", "-c", script], env=german, text=True).split()
    assert (mark, float(b)) == (",", pytest.approx(1.25))
    sweep = ["sweep", model, "--vary=i=0.5,100", "--threads=1"]  # a second thread would change the last digits
    assert emnet(*sweep, env=german).stdout == emnet(*sweep).stdout
