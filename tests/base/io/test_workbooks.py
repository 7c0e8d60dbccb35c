"""What spreadsheets and their libraries leave in a file is read as it was meant, or is named."""

import csv
import datetime
import io
import re
import zipfile

import openpyxl
import pytest
from openpyxl.worksheet.table import Table
from program import MODELS, ROOT, emnet

FAULTS = ROOT / "tests/faults"
HEADER = ("gap (mm)", "i (A)")
ROWS = [(0.5, 1.5), (1, 4), (2, 2)]


def sweep(path, *options, status=0):
    return emnet("sweep", MODELS / "c-core.yaml", "--only=coenergy", "--points", path, *options, status=status)


def points(outcome):
    return [(float(row["gap"]), float(row["i"])) for row in csv.DictReader(io.StringIO(outcome.stdout))]


def book_of(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def saved(book, folder, edit=lambda name, text: (name, text)):
    """`edit` changes each part's name and XML."""
    book.save(plain := io.BytesIO())
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(folder / "points.xlsx", "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(*edit(name, source.read(name).decode()))
    return folder / "points.xlsx"


def with_values(*values, calculation='fullCalcOnLoad="1"'):
    """Gives the formulas these saved values, in order."""
    rest = iter(values)

    def edit(name, text):
        text = re.sub(r"</f><v ?/>|</f><v></v>", lambda _: f"</f><v>{next(rest)}</v>", text)
        return name, text.replace('fullCalcOnLoad="1"', calculation)

    return edit


def test_a_formula_that_was_never_calculated_is_refused_by_its_cell(tmp_path):
    error = sweep(FAULTS / "xlsxwriter-formula.xlsx", status=2).stderr
    assert "[Sheet1]:3: the formula in column 'i' has no saved value, in cell B3" in error
    book = book_of(HEADER, (1, "=1-1"), (1, "=B2+2"))
    manual = with_values(0, 0, calculation='calcMode="manual" calcOnSave="0"')
    assert "cell B2" in sweep(saved(book, tmp_path, manual), status=2).stderr
    assert "cell A2" in sweep(saved(book_of(HEADER, ("=1", "=2")), tmp_path, with_values(0, 0)), status=2).stderr
    calculated = sweep(saved(book, tmp_path, with_values(0, 2, calculation="")))
    assert (points(calculated), calculated.stderr) == ([(1, 0), (1, 2)], "")
    assert "cell B2 is read as its saved 0" in sweep(saved(book, tmp_path, with_values(0, 2))).stderr


def test_an_escaped_line_break_is_one():
    assert points(sweep(FAULTS / "x000d-points.xlsx")) == [(0.5, 1), (0.6, 2)]


def test_a_hidden_sheet_is_read_only_by_its_name_and_a_hidden_row_is_warned_of(tmp_path):
    assert points(sweep(FAULTS / "hidden-sheet-points.xlsx")) == [(1, 1.5), (1, 3)]
    book = book_of(("H", "B"), (100, 1), (5000, 1.6))
    book.active.sheet_state = "hidden"
    book.create_sheet("Shown").append((200, 1.1))
    book.active = 1
    assert "1.1 T at 200 A/m" in emnet("materials", "show", saved(book, tmp_path)).stdout
    assert "1.6 T at 5000 A/m" in emnet("materials", "show", saved(book, tmp_path), "--curve=Sheet").stdout
    book = book_of(HEADER, *ROWS)
    book.active.sheet_state = "hidden"
    book.create_sheet("Empty")
    book.active = 1
    assert "[Sheet]: this sheet is hidden" in sweep(saved(book, tmp_path)).stderr
    book = book_of(HEADER, *ROWS)
    book.active.row_dimensions[3].hidden = True
    assert "[Sheet]:3: this row is hidden" in sweep(saved(book, tmp_path)).stderr


def test_the_parts_are_found_wherever_the_archive_says_and_however_it_spells_them(tmp_path):
    shown = emnet("materials", "show", FAULTS / "workbook2.xlsx").stdout
    assert "9, on lines 2 to 10" in shown
    assert "2.02 T at 50000 A/m" in shown
    for edit in (
        lambda name, text: (name.replace("/", "\\"), text),
        lambda name, text: ("/" + name.upper(), text),
        lambda name, text: (name.replace("xl/", "my book/"), text.replace("xl/", "my%20book/")),
        lambda name, text: (name, text.replace("/xl/worksheets/", "worksheets\\")),
    ):
        assert points(sweep(saved(book_of(HEADER, *ROWS), tmp_path, edit))) == ROWS


@pytest.mark.parametrize("row", [2, 3, 4])
@pytest.mark.parametrize("shown", ["d-mmm", "mm-dd-yy", "[$-407]d\\. mmm;@", "[h]:mm", "mm:ss.000"])
def test_a_cell_that_became_a_date_is_refused(tmp_path, row, shown):
    book = book_of(HEADER, *ROWS)
    book.active.cell(row, 1, 46143).number_format = shown
    assert f"cell A{row} in column 'gap' holds a date" in sweep(saved(book, tmp_path), status=2).stderr


def test_a_format_with_a_unit_is_no_date_and_a_column_of_dates_is_passed_over(tmp_path):
    book = book_of((*HEADER, "measured"), *((*row, datetime.date(2026, 5, 1)) for row in ROWS))
    for row, shown in enumerate(['0.0 "mm"', "0.0\\m\\m;[Red]-0.0", "0.00E+00"], 2):
        book.active.cell(row, 1).number_format = shown
    for book.iso_dates in (False, True):
        outcome = sweep(saved(book, tmp_path))
        assert points(outcome) == ROWS
        assert "'measured' holds no numbers" in outcome.stderr


@pytest.mark.parametrize(
    "rows",
    [
        [HEADER, *ROWS, ("=SUM(A2:A4)", "=SUM($B$2:$B$4)")],
        [HEADER, *ROWS, ("Total", "=SUBTOTAL(109,Points[i (A)])")],
        [HEADER, *ROWS, ("=AVERAGE(A2:A4)", "=AVERAGE(B2:B4)")],
        [(None, *HEADER), *((None, *row) for row in ROWS), ("Total:", 3.5, 7.5)],
        [("case", *HEADER), *(("a", *row) for row in ROWS), ("Grand Total", 3.5, 7.5)],
    ],
)
def test_a_totals_row_is_left_out_with_a_warning(tmp_path, rows):
    book = book_of(*rows)
    if "SUBTOTAL" in str(rows):
        book.active.add_table(Table(displayName="Points", ref="A1:B5", totalsRowCount=1))
    outcome = sweep(saved(book, tmp_path, with_values(3.5, 7.5, calculation="")))
    assert points(outcome) == ROWS
    assert "[Sheet]:5: this row is a total" in outcome.stderr


def test_an_empty_cell_or_column_is_refused(tmp_path):
    for rows in ([(1,), (1, 3)], [(1,), (2,)]):  # the first 1 is no count of the rows under it
        assert "[Sheet]:2: column 'i' is empty" in sweep(saved(book_of(HEADER, *rows), tmp_path), status=2).stderr


def test_a_sum_beside_the_table_takes_no_row_of_it(tmp_path):
    book = book_of(HEADER, *ROWS)
    book.active["E4"], book.active["F4"] = "Total", "=SUM(F1:F3)"
    outcome = sweep(saved(book, tmp_path, with_values(7, calculation="")))
    assert (points(outcome), outcome.stderr) == (ROWS, "")


@pytest.mark.parametrize(
    "header",
    [
        "GAP (UM),I (A)",
        "GAP_UM,I_A",
        "GAP IN UM,I/A",
        "GAP,I\nUM,A",
        "gap (um),i (A)\num,-",
        "Gap [Um],i (a)",
        '"gap\nin um",i',
    ],
)
def test_a_unit_may_have_lost_its_case(tmp_path, header):
    (tmp_path / "points.csv").write_text(header + "\n500,2\n")
    assert points(sweep(tmp_path / "points.csv")) == [(0.5, 2)]


def test_a_capital_m_is_milli_where_the_case_says_nothing(tmp_path):
    upper = sweep(FAULTS / "upper-case.csv")
    assert (points(upper), upper.stderr) == ([(1, 1.5)], "")
    (tmp_path / "points.csv").write_text("GAP (MM),I (MA)\n1,500\n")
    outcome = sweep(tmp_path / "points.csv")
    assert points(outcome) == [(1, 0.5)]
    assert "the MA of 'I (MA)' is read as mA" in outcome.stderr
    (tmp_path / "points.csv").write_text("gap (mm),I (M A)\n1,500\n")
    assert "unknown unit 'M A'" in sweep(tmp_path / "points.csv", status=2).stderr
    (tmp_path / "points.csv").write_text("gap (mm),i (MA)\n1,2e-6\n")
    assert points(sweep(tmp_path / "points.csv")) == [(1, 2)]


def test_motor_cads_database_gives_its_one_curve():
    assert "1.8 T at 11000 A/m" in emnet("materials", "show", FAULTS / "motor-cad.mdb").stdout
