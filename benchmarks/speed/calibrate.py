"""Finds each peer's cheapest setting that keeps every row of a case's table within 1%."""

import itertools
import math
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from . import ngsolve_sweep
from .cases import LIMIT, Case, Row, point_of, store_case
from .exported import Problem, read_problem
from .processes import RunError
from .programs import Emnet, getdp_point
from .report import duration, say

SIZES = (50, 42, 35, 29, 24, 20, 17, 14, 12, 10, 8.5, 7, 6, 5, 4.2, 3.5, 3, 2.5, 2.1, 1.8, 1.5, 1.2, 1)
ORDERS = (3, 2)
GRADINGS = (0.7, 0.5, 0.9, 0.35)
HOPELESS = 1.4  # times the unknowns of the quickest setting so far


def worst_error(rows: list[Row], error_at: Callable[[Row], float]) -> float:
    """Stops at a row that is over the limit, and moves it to the front for the next mesh."""
    worst = 0.0
    for k, row in enumerate(rows):
        try:
            worst = max(worst, error_at(row))
        except (RunError, RuntimeError):  # a mesh so coarse that it fails
            worst = math.inf
        if worst > LIMIT:
            rows.insert(0, rows.pop(k))
            break
    return worst


def getdp_error(emnet: Emnet, case: Case, row: Row) -> float:
    return getdp_point(emnet, case, row, repeat=False).error


def calibrate_getdp(emnet: Emnet, case: Case) -> Case:
    rows = case.table()
    for size in SIZES:
        trial = replace(case, getdp_size=size)
        error = worst_error(rows, partial(getdp_error, emnet, trial))
        if error <= LIMIT:
            say(f"{case.name}: GetDP at size {size}: {error:.2%}")
            return replace(trial, getdp_error=round(error, 4))
    raise RunError(f"GetDP is not within {LIMIT:.0%} for {case.name} on any mesh")


@cache
def exported(emnet: Emnet, model: str, point: tuple[tuple[str, float], ...], size: float) -> Problem:
    with tempfile.TemporaryDirectory() as folder:
        return read_problem(emnet.export(model, dict(point), size, Path(folder)))


def ngsolve_at(emnet: Emnet, case: Case, points: list[Row]) -> ngsolve_sweep.Swept:
    problems = [exported(emnet, case.name, tuple(point_of(point).items()), case.ngsolve_size) for point in points]
    return ngsolve_sweep.sweep(problems, case.ngsolve_order, case.ngsolve_grading)


def coarsest_ngsolve(emnet: Emnet, case: Case, rows: list[Row], most_unknowns: float) -> Case | None:
    unknowns = 0

    def error_at(row: Row) -> float:
        nonlocal unknowns
        swept = ngsolve_at(emnet, case, [row])
        unknowns = swept.unknowns
        return case.error(swept.rows[0], row) if unknowns <= most_unknowns else math.inf

    for size in SIZES:
        case = replace(case, ngsolve_size=size)
        if (error := worst_error(rows, error_at)) <= LIMIT:
            return replace(case, ngsolve_error=round(error, 4))
        if unknowns > most_unknowns:
            break
    return None


def described(case: Case) -> str:
    setting = f"order {case.ngsolve_order}, grading {case.ngsolve_grading}, size {case.ngsolve_size}"
    return f"{case.name}: NGSolve at {setting}: {case.ngsolve_error:.2%}"


def calibrate_ngsolve(emnet: Emnet, case: Case) -> Case:
    """Takes the coarsest mesh for each order and grading, and of those the quickest over the sweep's start."""
    rows, points = case.table(), case.points()
    stretch = points[: len(points) // 6]
    seconds: dict[Case, float] = {}
    most_unknowns = math.inf
    for grading, order in itertools.product(GRADINGS, ORDERS):
        setting = replace(case, ngsolve_order=order, ngsolve_grading=grading)
        if found := coarsest_ngsolve(emnet, setting, rows, most_unknowns):
            swept = ngsolve_at(emnet, found, stretch)
            seconds[found] = swept.total_seconds()
            if seconds[found] == min(seconds.values()):
                most_unknowns = HOPELESS * swept.unknowns
            say(f"{described(found)}, {swept.unknowns} unknowns, {duration(seconds[found])}")
    if not seconds:
        raise RunError(f"NGSolve is not within {LIMIT:.0%} for {case.name} at any setting")
    for finalist in 2 * sorted(seconds, key=seconds.__getitem__)[:3]:  # in turns, since the machine's speed drifts
        seconds[finalist] = min(seconds[finalist], ngsolve_at(emnet, finalist, stretch).total_seconds())
    exported.cache_clear()
    return min(seconds, key=seconds.__getitem__)


PEERS = {"ngsolve": calibrate_ngsolve, "getdp": calibrate_getdp}


def calibrate(emnet: Emnet, cases: list[Case], peers: list[str]) -> None:
    for case in cases:
        for peer in peers:
            case = PEERS[peer](emnet, case)
            store_case(case)
