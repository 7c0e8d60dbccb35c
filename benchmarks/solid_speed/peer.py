"""Times the program that `export --to ngsolve` writes, in a process of its own and without Python's start-up."""

import multiprocessing
import signal
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import newton
import numpy as np
from field import Field
from meshing import make_mesh
from poses import Array, view
from results import Results
from solid import Solid
from speed.cases import Row
from speed.processes import RunError

from .cases import Case
from .own_runs import Emnet


@dataclass(frozen=True)
class Setting:
    order: int
    size: float
    growth: float
    tolerance: float = 0.003  # of Newton's last step, which is still taken
    factorize_all: bool = False


@dataclass(frozen=True)
class Point:
    results: Row
    seconds: float  # of CPU, with the meshing
    meshing_seconds: float
    unknowns: int


def carried_over(old: Field, new: Field) -> Array:
    """The old field at the middle of each new element of steel, with each body taken back to where it was."""
    assert new.steel
    positions = new.steel.positions()
    guess, each = np.empty_like(positions), new.steel.points_in_element
    for zone, rows in new.steel.zone_rows:
        middles, turn = positions[rows].reshape(-1, each, 3).mean(axis=1) * new.solid.unit, np.eye(3)
        if zone.part and zone.part.body is not None:
            was, now = (field.solid.bodies[zone.part.body].pose for field in (old, new))
            turn = was.axes.T @ now.axes
            middles = (middles - now.origin * new.solid.unit) @ turn.T + was.origin * old.solid.unit
        guess[rows] = np.repeat(old.sample(middles / old.solid.unit)[0] @ turn, each, axis=0)
    return guess


def wanted_results(results: Results, case: Case) -> Row:
    groups = {"coils": results.of_coils, "bodies": results.of_bodies, "probes": results.of_probes}
    wanted = {name.partition(".")[0] for name in case.results}
    found = {result.name: result.value for group in wanted & set(groups) for result in groups[group]()}
    if missing := set(case.results) - set(found):
        raise RunError(f"NGSolve's program does not give {min(missing)}")
    return found


def solve_in_turn(case: Case, files: list[Path], setting: Setting, keeps_mesh: bool) -> Iterator[Point]:
    field: Field | None = None
    results, before = None, None
    for file in files:
        solid = Solid(file)
        began = meshed = time.process_time()
        if field and results and keeps_mesh:
            potential = view(field.potential.vec)
            last, guess = potential.copy(), field.steel_field() if field.steel and before is None else None
            if before is not None:  # the currents change in equal steps
                potential += last - before
            field.currents, before = solid.currents, last
            newton.solve(field, setting.tolerance, guess, keeps_matrix=True)
        else:
            mesh = make_mesh(solid, setting.order, setting.size, setting.growth)
            meshed = time.process_time()
            old, field = field, Field(solid, mesh, setting.order, factorize_all=setting.factorize_all)
            if old and field.steel:
                newton.solve(field, setting.tolerance, carried_over(old, field))
            else:
                newton.solve_from_cold(field, setting.tolerance)
            results = Results(field)
        found = wanted_results(results, case)
        yield Point(found, time.process_time() - began, meshed - began, field.space.ndof)


def solve_within(seconds: float, case: Case, files: list[Path], setting: Setting, keeps_mesh: bool) -> list[Point]:
    signal.setitimer(signal.ITIMER_PROF, seconds)  # which ends the process
    try:
        return list(solve_in_turn(case, files, setting, keeps_mesh))
    except Exception as error:  # Netgen's own types cannot be sent to another process
        raise RunError(str(error)) from None


def solve(
    emnet: Emnet, case: Case, points: list[Row], setting: Setting, *, keeps_mesh: bool = False, seconds: float = 900
) -> list[Point]:
    """Each point starts from the one before. Raises a RunError if NGSolve fails, or takes more CPU time in all."""
    with tempfile.TemporaryDirectory() as folder:
        files = [emnet.export(case, point, Path(folder, str(k))) for k, point in enumerate(points)]
        with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
            try:
                return pool.submit(solve_within, seconds, case, files, setting, keeps_mesh).result()
            except RuntimeError as error:
                raise RunError(f"NGSolve crashed on {case.name}, or took over {seconds:.3g} s") from error
