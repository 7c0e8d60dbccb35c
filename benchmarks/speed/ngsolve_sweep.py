"""Solves exported points with NGSolve, in one process, and prints the results and times as JSON.

Starting Python and reading the exports are not timed. A short sweep is repeated, and its best time counts.
"""

import argparse
import json
import math
import time
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import ngsolve

from . import netgen_mesh, ngsolve_newton
from .exported import Parts, Problem, read_problem
from .ngsolve_field import Field
from .ngsolve_force import BodyForce
from .ngsolve_space import Space


@dataclass(frozen=True)
class Swept:
    rows: list[dict[str, float]]
    seconds: float  # for one point, without meshing
    meshing_seconds: float
    unknowns: int  # on the last mesh

    def total_seconds(self) -> float:
        return self.seconds + self.meshing_seconds


def by_geometry(problems: list[Problem]) -> list[list[int]]:
    """The points that share a mesh, in an order that always goes on to the nearest currents."""
    groups: list[list[int]] = []
    for k, problem in enumerate(problems):
        group = next((group for group in groups if problems[group[0]].parts == problem.parts), None)
        if group is None:
            groups.append([k])
        else:
            group.append(k)
    currents = [0.0] * len(problems[0].currents)
    for group in groups:
        for place in range(len(group)):
            group[place:] = sorted(group[place:], key=lambda k: math.dist(problems[k].currents, currents))
            currents = problems[group[place]].currents
    return groups


def results(problem: Problem, field: Field, forces: list[BodyForce]) -> dict[str, float]:
    values = {f"coil_{k}.flux_linkage": float(linkage) for k, linkage in enumerate(field.flux_linkages(), 1)}
    for k, force in enumerate(forces, 1):
        values |= {f"body_{k}.{name}": value for name, value in force.evaluate(problem.currents).items()}
    return {path: values[label] for label, path in problem.paths.items()}


def sweep(problems: list[Problem], order: int, grading: float) -> Swept:
    ngsolve.SetNumThreads(1)
    rows: list[dict[str, float]] = [{} for _ in problems]
    meshing = solving = 0.0
    old = None
    for group in by_geometry(problems):
        first = problems[group[0]]
        sketch = netgen_mesh.sketch_of(first.parts.outlines)
        start = time.process_time()
        mesh = netgen_mesh.generate(sketch, grading, order)
        meshed = time.process_time()
        space = Space(first.parts, mesh, order)
        field = Field(space, len(first.currents))
        ngsolve_newton.start(field, first.currents, old)
        forces = [BodyForce(space, field.potential, k) for k in range(len(first.parts.bodies))]
        for k in group:
            ngsolve_newton.solve(field, problems[k].currents)
            rows[k] = results(problems[k], field, forces)
        old = field
        meshing += meshed - start
        solving += time.process_time() - meshed
    return Swept(rows, solving / len(rows), meshing / len(rows), len(field.values))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--order", type=int, required=True)
    parser.add_argument("--grading", type=float, required=True)
    arguments = parser.parse_args()
    shared: list[Parts] = []  # one copy of each geometry, so that the memory is NGSolve's
    problems = []
    for problem in map(read_problem, arguments.folders):
        if problem.parts not in shared:
            shared.append(problem.parts)
        problems.append(replace(problem, parts=shared[shared.index(problem.parts)]))
    runs = [sweep(problems, arguments.order, arguments.grading)]
    while len(runs) < 5 and sum(run.total_seconds() for run in runs) * len(problems) < 3:
        runs.append(sweep(problems, arguments.order, arguments.grading))
    print(json.dumps(asdict(min(runs, key=Swept.total_seconds))))


if __name__ == "__main__":
    main()
