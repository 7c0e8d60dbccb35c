"""Finds and stores NGSolve's cheapest setting that keeps a case's sample of rows within 1%."""

import csv
import itertools
import statistics
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from speed.cases import LIMIT, Row
from speed.processes import RunError
from speed.report import duration, percent, say

from . import peer
from .cases import Case
from .own_runs import Emnet
from .peer import Point, Setting

STORE = Path(__file__).with_name("settings.csv")
SIZES = (9, 6, 4.5, 3.5, 2.8, 2.2, 1.8, 1.4, 1.1, 0.9, 0.7, 0.55, 0.45)
ORDERS = (4, 3, 2)
GROWTHS = (0.6, 0.8)
SHORT_CUTS: tuple[dict[str, Any], ...] = ({"tolerance": 0.01}, {"tolerance": 0.03}, {"factorize_all": True})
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


@dataclass
class Trial:
    setting: Setting
    points: list[Point]
    error: float  # the worst

    def mean_seconds(self) -> float:
        return statistics.mean(point.seconds for point in self.points)

    def most_seconds(self) -> float:
        return max(point.seconds for point in self.points)


def trial(emnet: Emnet, case: Case, rows: list[Row], setting: Setting, seconds: float) -> Trial | None:
    """Stops at a row that is over the limit, and moves it to the front for the next mesh."""
    found = Trial(setting, [], 0)
    for k, row in enumerate(rows):
        try:
            found.points += peer.solve(emnet, case, [row], setting, seconds=seconds)
        except RunError as failure:
            say(f"  {setting}: {failure}")
            return None
        found.error = max(found.error, case.error(found.points[-1].results, row))
        if found.error > LIMIT:
            rows.insert(0, rows.pop(k))
            break
    say(f"  {setting}: {percent(found.error)}, {found.points[-1].unknowns} unknowns, {duration(found.mean_seconds())}")
    return found


def calibrate(emnet: Emnet, case: Case) -> None:
    """For each order and growth, refines until the mesh is fine enough, or is about as slow as the best so far."""
    say(f"calibrating {case.name}")
    rows = case.sample
    passed: list[Trial] = []

    def longest() -> float:
        return min(passed, key=Trial.mean_seconds).most_seconds() if passed else LONGEST

    def attempt(setting: Setting) -> Trial | None:
        found = trial(emnet, case, rows, setting, 1.2 * longest())
        if found and found.error <= LIMIT:
            passed.append(found)
        return found

    for growth, order in itertools.product(GROWTHS, ORDERS):
        failures = 0  # in a row; Netgen fails on a few meshes, and a second failure is mostly for lack of time
        for size in SIZES:
            found = attempt(Setting(order, size, growth))
            failures = 0 if found else failures + bool(passed)
            if failures == 2 or (found and (found.error <= LIMIT or found.most_seconds() > 0.9 * longest())):
                break
    if not passed:
        raise RunError(f"NGSolve is not within {LIMIT:.0%} of the table of {case.name} at any setting")
    for short_cut in SHORT_CUTS:
        attempt(replace(min(passed, key=Trial.mean_seconds).setting, **short_cut))
    best = min(passed, key=Trial.mean_seconds)
    store(case, best.setting, best.error)


def setting_of(emnet: Emnet, case: Case) -> Setting:
    if case.name not in stored_rows():
        calibrate(emnet, case)
    row = stored_rows()[case.name]
    return Setting(
        int(row["order"]),
        float(row["size"]),
        float(row["growth"]),
        float(row["tolerance"]),
        row["factorize_all"] == "1",
    )
