"""Opens reports in headless Chromium."""

import csv
import json
import math
import re
import shutil
import signal

import numpy as np
import pytest
from cuboid import HALF, cuboid_model, flux_density
from playwright.sync_api import expect, sync_playwright
from program import MODELS, ROOT, emnet, gap_inductance, start, wait_for, write_model

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
MU0 = 4e-7 * math.pi
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)


@pytest.fixture
def open_page(browser):
    """No page may log an error or ask for anything but itself, unless the test allows it."""
    faults = []
    page = browser.new_page(viewport={"width": 1366, "height": 900}, has_touch=True)
    page.on("console", lambda message: message.type in ("error", "warning") and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))

    def opened(path, beside=()):
        allowed = [path.as_uri(), *(path.with_name(name).as_uri() for name in beside)]
        page.on("request", lambda request: re.split("[?#]", request.url)[0] in allowed or faults.append(request.url))
        page.goto(path.as_uri())
        expect(page.locator("body[data-point]")).to_be_attached()
        return page

    yield opened
    page.close()
    assert faults == []


def report(folder, model, *options, status=0):
    emnet("report", model, *options, "-o", folder / "report.html", status=status)
    return folder / "report.html"


def slide(page, name, stop, point):
    page.locator(f"input[name={name}]").fill(str(stop))
    expect(page.locator("body")).to_have_attribute("data-point", str(point))


def shown(page, path):
    return float(page.locator(f'[data-result="{path}"]').inner_text())


def curves(page, title):
    """Each of the chart's series, as its label and its points."""
    script = "canvas => Chart.getChart(canvas).data.datasets.map(set => [set.label, set.data.map(p => [p.x, p.y])])"
    return page.get_by_role("img", name=title, exact=True).first.evaluate(script)


def test_the_bsrm_shows_what_solve_gives(tmp_path, open_page):
    model, reference = MODELS / "bsrm.yaml", ROOT / "benchmarks/fem/bsrm.csv"
    point = ["--set=ia=2", "--set=ix=2"]
    path = report(tmp_path, model, "--vary=theta=0:0.75:21.75", *point, "--reference", reference)
    assert path.stat().st_size < 10e6
    page = open_page(path)
    pictures = set()
    for stop in (4, 11, 29):
        slide(page, "theta", stop, stop)
        solved = json.loads(emnet("solve", model, f"--set=theta={0.75 * stop}", *point, "--json").stdout)
        assert shown(page, "bodies.rotor.torque") == float(f"{solved['bodies']['rotor']['torque']:.4e}")
        assert f"{solved['accuracy']['estimate']:.2%}" in page.inner_text("#accuracy")
        own = float(page.locator("#inductance td.strong").first.inner_text())
        assert own == pytest.approx(1e3 * solved["inductance"]["incremental"]["A"]["A"], rel=1e-4)
        pictures.add(page.inner_html("#picture .borders"))
    assert len(pictures) == 3

    held = {"ia": "2", "ix": "2"} | dict.fromkeys(("ex", "ey", "ib", "ic", "iy"), "0")
    rows = [row for row in csv.DictReader(reference.read_text().splitlines()) if held.items() <= row.items()]
    line, _, marked, _ = curves(page, "Torque")
    assert len(line[1]) == 30
    assert marked[1] == [[float(row["theta"]), float(row["bodies.rotor.torque"])] for row in rows] != []
    assert "bodies.rotor.torque (N m)" in page.inner_text("#reference table")


def test_the_pointer_finds_the_field_of_a_ring_round_a_wire(tmp_path, open_page):
    """H is I / (2 pi r). The ring's permeability is 1000 up to 1 T, and a fifth of that at 1.2 T."""
    knee_h = 1.2 / (200 * MU0)
    current = 2 * math.pi * 0.015 * knee_h
    regions = [
        {"name": "wire", "circle": {"r": 4}, "coil": "main", "turns": 1},
        {"name": "ring", "sector": {"r": [10, 20]}, "material": "iron"},
        {"sector": {"r": [24, 26]}, "coil": "main", "turns": -1},
    ]
    iron = {"bh": [[1 / (1000 * MU0), 1], [knee_h, 1.2], [10 * knee_h, 1.5]], "interpolation": "linear"}
    geometry = {"kind": "planar", "depth": 10, "regions": regions}
    model = write_model(tmp_path, geometry=geometry, materials={"iron": iron}, bodies={})
    page = open_page(report(tmp_path, model, f"--set=i={current}"))
    box = page.locator("#picture .regions path").nth(1).bounding_box()
    for radius, b, region in ((7, MU0 * current / (2 * math.pi * 0.007), "air"), (15, 1.2, "ring: iron")):
        page.mouse.move(box["x"] + box["width"] * (0.5 + radius / 40), box["y"] + box["height"] / 2)
        value, x, y, name = re.match(
            r"\|B\| = (\S+) T at \((\S+), (\S+)\) mm in (.*)", page.inner_text("#pointer")
        ).groups()
        assert float(value) == pytest.approx(b, rel=0.1 if region == "air" else 0.02)
        assert (float(x), float(y)) == pytest.approx((radius, 0), abs=0.2)
        assert name.startswith(region)
    *_, knee, share = page.locator("#iron tbody td").all_inner_texts()
    assert knee == "1.20"
    assert float(share.rstrip("%")) == pytest.approx(100 * (15**2 - 10**2) / (20**2 - 10**2), abs=2)


def test_a_lumped_model_has_its_graph_curves_between_the_pictures_and_its_waveforms(tmp_path, open_page):
    simulation = {"duration": 0.2, "start": {"i": 0}, "sources": [{"coil": "main", "voltage": 6}]}
    page = open_page(
        report(tmp_path, write_model(tmp_path, simulation=simulation), "--vary=gap=1:0.01:3", "--vary=i=1,3")
    )
    slide(page, "i", 0, 200)
    slide(page, "gap", 0, 0)
    gaps, linkages = zip(*curves(page, "Flux linkage")[0][1], strict=True)
    assert len(gaps) == 201
    assert linkages == pytest.approx([gap_inductance(gap) for gap in gaps], rel=1e-6)
    assert f"{MU0 * 1000 / 1e-3:.4g} T" in page.locator("#picture .branches title").text_content()
    for time, current in curves(page, "Current")[0][1]:
        assert current == pytest.approx(3 * (1 - math.exp(-2 * time / gap_inductance(1))), abs=1e-4)


def test_names_stay_text_and_a_failed_point_is_shown(tmp_path, open_page):
    name = '</script></title></svg><img src=x onerror="document.title=1"><!--\n'
    tube = {"name": name, "type": "rectangle", "from": name, "to": name, "length": "gap", "width": 1, "depth": 1}
    model = write_model(tmp_path, name=name, coils={name: {"current": 1}}, network=[tube | {"coil": name, "turns": 1}])
    page = open_page(report(tmp_path, model, "--vary=gap=-1,1,2", status=1))
    assert page.text_content("h1") == name
    assert page.title() == name.strip()
    assert page.locator("img").count() == 0
    slide(page, "gap", 0, 0)
    assert "must not be negative" in page.inner_text("#failure")


def under_pointer(page, right=0, down=0):
    """|B|, the position and the part that the turning view shows, so many pixels from its middle."""
    page.evaluate("new Promise(requestAnimationFrame)")
    box = page.locator("#turning canvas").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2 + right, box["y"] + box["height"] / 2 + down)
    found = re.match(r"\|B\| = (\S+) T at \((.*?)\) mm in (.*)", page.text_content("#turning output"), re.S)
    return found and (float(found[1]), np.array(found[2].split(", "), float), found[3])


def colour_in_the_middle(page):
    page.evaluate("new Promise(requestAnimationFrame)")
    script = "canvas => [...canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data]"
    return page.locator("#turning canvas").evaluate(script)


def test_a_solid_turns_by_keys_mouse_and_touch_and_follows_the_sliders(tmp_path, open_page):
    name = '</script><img src=x onerror="document.title=1">'
    path = report(tmp_path, write_model(tmp_path, **cuboid_model(name)), "--vary=br=0.6,1.2", "--vary=lift=-1,1")
    assert path.stat().st_size < 1e6
    page = open_page(path)
    canvas = page.locator("#turning canvas")
    assert page.locator("#picture .section").count() == 3

    def check_seen_from(direction, br=1.2, lift=1):
        """The line of sight passes through the origin, and leaves the magnet by the face that it meets first."""
        direction, centre = np.array(direction), np.array([0, 0, lift])
        wanted = direction * min((HALF + np.sign(direction) * centre) / np.maximum(abs(direction), 1e-9))
        b, position, part = under_pointer(page)
        assert position == pytest.approx(wanted, abs=0.15)
        assert b == pytest.approx(np.linalg.norm(flux_density(0.97 * (wanted - centre), br)), rel=0.1)
        assert part == name

    first = [math.sqrt(3) / 4, -3 / 4, 1 / 2]
    check_seen_from(first)
    for _ in range(4):
        canvas.press("ArrowDown")
    check_seen_from([0, 0, 1])
    bright = colour_in_the_middle(page)
    slide(page, "br", 0, 1)
    slide(page, "lift", 0, 0)
    check_seen_from([0, 0, 1], br=0.6, lift=-1)
    assert colour_in_the_middle(page)[1] < bright[1] - 30  # viridis grows greener with |B|, on one scale for all
    slide(page, "br", 1, 2)
    slide(page, "lift", 1, 3)

    # A drag over the view's height is half a turn.
    box = canvas.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 4
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + box["height"] / 2, y)
    page.mouse.up()
    check_seen_from([-math.sqrt(3) / 2, -1 / 2, 0])
    canvas.press("Home")
    check_seen_from(first)
    touch = page.context.new_cdp_session(page)
    for kind, heights in (("Start", [0]), ("Move", [1 / 6]), ("Move", [1 / 3]), ("End", [])):
        points = [{"x": x, "y": y + share * box["height"]} for share in heights]
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    check_seen_from([0, 0, 1])

    reach = under_pointer(page, right=80)[1][0]
    for _ in range(4):
        canvas.press("+")
    assert under_pointer(page, right=80)[1][0] == pytest.approx(reach / 2, abs=0.05)
    page.check("#by-part")
    red, green, blue, _ = colour_in_the_middle(page)
    assert red > 1.5 * max(green, blue)  # as magnets are
    page.get_by_label(name).uncheck()
    assert under_pointer(page) is None
    assert page.locator("img").count() == 0


def test_a_watched_report_follows_the_model_and_shows_its_errors(tmp_path, open_page):
    model, path = write_model(tmp_path), tmp_path / "report.html"
    good = model.read_text()
    with start("report", model, "--watch", "-o", path) as process:
        try:
            wait_for(path.with_name("report.html.watch.js").exists)
            page = open_page(path, beside=["report.html.watch.js"])
            model.write_text(good.replace('"length": "gap"', '"length": "gapp"'))
            expect(page.locator("#fault")).to_contain_text("did you mean 'gap'")
            assert shown(page, "coils.main.current") == 2
            model.write_text(good.replace('"i": 2', '"i": 7'))
            expect(page.locator('[data-result="coils.main.current"]')).to_have_text("7.0000")
            expect(page.locator("#fault")).to_be_hidden()
            page.goto("about:blank")
        finally:
            process.send_signal(signal.SIGINT)
    assert process.returncode == 0
    assert sorted(file.name for file in tmp_path.iterdir()) == ["model.yaml", "report.html"]
    assert "watch.js" not in path.read_text()
