"""Finds and stores NGSolve's cheapest setting that keeps a case's sample of rows within 1%."""

import csv
import itertools
import statistics
from dataclasses import replace
from pathlib import Path

from speed.cases import LIMIT, Row
from speed.processes import RunError
from speed.report import duration, percent, say

from . import peer
from .cases import Case
from .own_runs import Emnet
from .peer import Point, Setting

STORE = Path(__file__).with_name("settings.csv")
SIZES = (12, 8, 6, 4.5, 3.5, 2.8, 2.2, 1.8, 1.4, 1.1, 0.9, 0.7, 0.55, 0.45)
ORDERS = (4, 3, 2)
GROWTHS = (0.9, 0.6)
LONGEST = 200  # s, for one point


def stored_rows() -> dict[str, dict[str, str]]:
    return {row["name"]: row for row in csv.DictReader(STORE.read_text().splitlines())} if STORE.exists() else {}


def store(case: Case, setting: Setting, error: float) -> None:
    row = {"name": case.name} | {
        key: f"{value:g}" for key, value in (vars(setting) | {"error": round(error, 4)}).items()
    }
    rows = [",".join(row), *(",".join(own.values()) for _, own in sorted((stored_rows() | {case.name: row}).items()))]
    partial = STORE.with_suffix(".partial")
    partial.write_text("\n".join(rows) + "\n")
    partial.replace(STORE)


def trial(emnet: Emnet, case: Case, rows: list[Row], setting: Setting, seconds: float) -> tuple[list[Point], float]:
    """The points and their worst error. Stops at a row that is over the limit, and moves it to the front."""
    points, worst = [], 0.0
    for k, row in enumerate(rows):
        points += peer.solve(emnet, case, [row], setting, seconds=seconds)
        worst = max(worst, case.error(points[-1].results, row))
        if worst > LIMIT:
            rows.insert(0, rows.pop(k))
            break
    return points, worst


def calibrate(emnet: Emnet, case: Case) -> None:
    """For each order and growth, refines until the mesh is fine enough, or is slower than the best so far."""
    rows = case.sample
    best: tuple[Setting, float] | None = None
    least = slowest_row = float(LONGEST)

    def is_settled_by(setting: Setting) -> bool:
        nonlocal best, least, slowest_row
        try:
            points, error = trial(emnet, case, rows, setting, 1.2 * slowest_row)
        except RunError as failure:
            say(f"  {setting}: {failure}")
            return best is not None and isinstance(failure.__cause__, RuntimeError)
        seconds = statistics.mean(point.seconds for point in points)
        say(f"  {setting}: {percent(error)}, {points[-1].unknowns} unknowns, {duration(seconds)}")
        if error <= LIMIT and seconds < least:
            best, least, slowest_row = (setting, error), seconds, max(point.seconds for point in points)
        return error <= LIMIT or seconds > 0.9 * slowest_row

    say(f"calibrating {case.name}")
    for growth, order in itertools.product(GROWTHS, ORDERS):
        for size in SIZES:
            if is_settled_by(Setting(order, size, growth)):
                break
    if best is None:
        raise RunError(f"NGSolve is not within {LIMIT:.0%} of the table of {case.name} at any setting")
    is_settled_by(replace(best[0], factorize_all=True))
    store(case, *best)


def setting_of(emnet: Emnet, case: Case) -> Setting:
    if case.name not in stored_rows():
        calibrate(emnet, case)
    row = stored_rows()[case.name]
    return Setting(int(row["order"]), float(row["size"]), float(row["growth"]), row["factorize_all"] == "1")
