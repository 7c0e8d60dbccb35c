"""Runs emnet, GetDP and NGSolve on a case."""

import json
import math
import re
import statistics
import sys
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from accuracy import look_up

from .cases import LIMIT, Case, Row, model_file, point_of, read_rows
from .exported import read_paths
from .processes import Command, RunError, best_run, run, run_with_memory

CHOLMOD = ("-pc_type", "cholesky", "-pc_factor_mat_solver_type", "cholmod")  # quicker than GetDP's default, MUMPS


@dataclass(frozen=True)
class Timing:
    seconds: float  # for one point
    error: float
    memory: float  # bytes
    meshing_seconds: float = 0  # a peer's, which is not in `seconds`


def set_options(point: Row) -> list[str]:
    return [f"--set={name}={value}" for name, value in point_of(point).items()]


@dataclass(frozen=True)
class Emnet:
    program: Path

    def solve(self, model: str, point: Row, *options: str) -> Command:
        return [self.program, "solve", model_file(model), "--json", *set_options(point), *options]

    def sweep(self, model: str, sweep: str, *options: str, threads: int = 1) -> Command:
        vary = [f"--vary={axis}" for axis in sweep.split()]
        return [self.program, "sweep", model_file(model), f"--threads={threads}", *vary, *options]

    def export(self, model: str, point: Row, size: float, folder: Path) -> Path:
        options = ["--to=getdp", f"--mesh-size={size}", "-o", str(folder), *set_options(point)]
        run([self.program, "export", model_file(model), *options])
        return folder

    def defaults(self, model: str) -> Row:
        listing = run([self.program, "check", model_file(model)]).output
        return {
            name: float(value) for name, value in re.findall(r"^ *(\w+) +(-?[\d.]+(?:e\S+)?)(?: |$)", listing, re.M)
        }


def table_results(case: Case) -> list[str]:
    """The options for the results that the peers are calibrated for, and the estimate of their error."""
    return [*(f"--only={column}" for column in case.table()[0] if "." in column), "--only=accuracy.estimate"]


@cache
def emnet_rows(emnet: Emnet, case: Case, accuracy: float, *, all_results: bool = False) -> tuple[list[Row], Timing]:
    only = [] if all_results else table_results(case)
    done, memory = best_run(emnet.sweep(case.name, case.sweep, f"--accuracy={100 * accuracy:g}%", *only))
    rows = read_rows(done.output.splitlines())
    return rows, Timing(done.seconds / len(rows), case.sweep_error(rows, emnet.defaults(case.name)), memory)


def emnet_sweep(emnet: Emnet, case: Case, accuracy: float, *, all_results: bool = False) -> Timing:
    return emnet_rows(emnet, case, accuracy, all_results=all_results)[1]


def cheapest_accuracy(emnet: Emnet, case: Case) -> float:
    """The loosest that keeps both the sweep and each row of the table, solved from cold, within the limit."""

    def cold_error(row: Row, accuracy: float) -> float:
        options = [f"--accuracy={100 * accuracy:g}%", *table_results(case)]
        results = json.loads(run(emnet.solve(case.name, row, *options)).output)
        return case.error({path: look_up(results, path) for path in row if "." in path}, row)

    for accuracy in (0.05, 0.03, 0.02, 0.015):
        if (
            all(cold_error(row, accuracy) <= LIMIT for row in case.table())
            and emnet_sweep(emnet, case, accuracy).error <= LIMIT
        ):
            return accuracy
    return LIMIT


def summary(timings: list[Timing]) -> Timing:
    return Timing(
        seconds=statistics.mean(timing.seconds for timing in timings),
        error=max(timing.error for timing in timings),
        memory=max(timing.memory for timing in timings),
        meshing_seconds=statistics.mean(timing.meshing_seconds for timing in timings),
    )


def emnet_point(emnet: Emnet, model: str, case: Case, row: Row) -> Timing:
    done, memory = best_run(emnet.solve(model, row))
    results = json.loads(done.output)
    return Timing(done.seconds, case.error({path: look_up(results, path) for path in row if "." in path}, row), memory)


@cache
def emnet_cold(emnet: Emnet, case: Case) -> Timing:
    return summary([emnet_point(emnet, case.name, case, row) for row in case.sample()])


def getdp_point(emnet: Emnet, case: Case, row: Row, *, repeat: bool) -> Timing:
    with tempfile.TemporaryDirectory() as name:
        folder = emnet.export(case.name, row, case.getdp_size, Path(name))
        meshing = run(["gmsh", "-2", folder / "model.geo", "-v", "2"])
        command: Command = ["getdp", folder / "model.pro", "-solve", "Static", "-v", "2", *CHOLMOD]
        done, memory = best_run(command) if repeat else run_with_memory(command)
        values = {line.split()[0]: float(line.split()[1]) for line in (folder / "results.txt").read_text().splitlines()}
        paths = read_paths((folder / "model.pro").read_text())
    if not values["converged"]:
        raise RunError(f"GetDP did not converge for {case.name} at {point_of(row)}")
    error = case.error({path: values[label] for label, path in paths.items()}, row)
    return Timing(done.seconds, error, memory, meshing.seconds)


def checked(peer: str, case: Case, timing: Timing) -> Timing:
    """A little over the limit only favours the peer. Far over it, the export has changed or is misread."""
    if timing.error > 2 * LIMIT:
        raise RunError(f"{peer} is {timing.error:.1%} off for {case.name}; run scripts/benchmark calibrate {case.name}")
    return timing


@cache
def getdp_cold(emnet: Emnet, case: Case) -> Timing:
    if math.isnan(case.getdp_size):
        raise RunError(
            f"GetDP has no mesh size for {case.name}; run scripts/benchmark calibrate {case.name} --peer getdp"
        )
    return checked("GetDP", case, summary([getdp_point(emnet, case, row, repeat=True) for row in case.sample()]))


@cache
def ngsolve_sweep(emnet: Emnet, case: Case) -> Timing:
    points = case.points()
    with tempfile.TemporaryDirectory() as name:
        folders = [emnet.export(case.name, p, case.ngsolve_size, Path(name, str(k))) for k, p in enumerate(points)]
        options = [f"--order={case.ngsolve_order}", f"--grading={case.ngsolve_grading}"]
        done, memory = run_with_memory([sys.executable, "-m", f"{__package__}.ngsolve_sweep", *options, *folders])
    swept = json.loads(next(line for line in done.output.splitlines() if line.startswith("{")))  # Netgen prints too
    error = case.sweep_error(swept["rows"], emnet.defaults(case.name))
    return checked("NGSolve", case, Timing(swept["seconds"], error, memory, swept["meshing_seconds"]))
