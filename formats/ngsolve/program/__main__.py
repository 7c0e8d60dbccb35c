"""Solves a solid that emnet has exported, with Netgen and NGSolve: python3 program solid.json

The unknown is a scalar potential on curved tetrahedra. Begin reading at `solve` below.
"""

import argparse
import dataclasses
import importlib.util
import json
import multiprocessing
import sys
import time
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

TOLERANCE = 1e-3  # Newton's
ATTEMPTS = 4


def solve(path: Path, order: int, mesh_size: float | None, attempt: int) -> dict[str, Any] | None:
    """None if the meshing fails."""
    # These need NGSolve, whose absence `main` reports.
    from field import Field
    from meshing import MeshingError, make_mesh
    from newton import solve_from_cold
    from results import Results
    from solid import Solid

    began = time.perf_counter()
    solid = Solid(path)
    scale = (mesh_size or solid.mesh_size) * 0.9**attempt
    try:
        mesh = make_mesh(solid, order, scale, growth=min(0.75, 0.6 * scale**0.25), patience=2**attempt)
    except MeshingError:
        return None
    meshed = time.perf_counter()
    field = Field(solid, mesh, order)
    solve_from_cold(field, TOLERANCE * min(1, scale))
    results = Results(field)
    return {
        "results": [dataclasses.asdict(r) for r in (*results.of_coils(), *results.of_bodies(), *results.of_probes())],
        "unknowns": field.space.ndof,
        "meshing_seconds": meshed - began,
        "solving_seconds": time.perf_counter() - meshed,
    }


def solve_with_retries(path: Path, order: int, mesh_size: float | None) -> dict[str, Any]:
    """Netgen fails or crashes on a few meshes, and then succeeds on a slightly finer one."""
    for attempt in range(ATTEMPTS):
        with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool, suppress(BrokenProcessPool):
            if answer := pool.submit(solve, path, order, mesh_size, attempt).result():
                return answer
    raise RuntimeError("Netgen cannot mesh this solid, or the memory ran out; try another --mesh-size")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solid", type=Path)
    parser.add_argument("--order", type=int, choices=range(2, 6), default=3, help="of the elements (3)")
    parser.add_argument("--mesh-size", type=float, metavar="FACTOR", help="in place of the exported one")
    parser.add_argument("--json", type=Path, metavar="FILE", help="write the results there, or the missing module")
    arguments = parser.parse_args()
    if arguments.mesh_size is not None and not 0 < arguments.mesh_size < float("inf"):
        parser.error("--mesh-size must be positive")
    if missing := [name for name in ("ngsolve", "numpy") if not importlib.util.find_spec(name)]:
        if not arguments.json:
            sys.exit("error: this program needs NGSolve: python3 -m pip install ngsolve numpy")
        arguments.json.write_text(json.dumps({"missing_module": missing[0]}))
        return 0
    try:
        answer = solve_with_retries(arguments.solid, arguments.order, arguments.mesh_size)
    except Exception as error:  # Netgen and OpenCASCADE raise types of their own
        sys.exit(f"error: {error}")
    if arguments.json:
        arguments.json.write_text(json.dumps(answer, indent=1))
        return 0
    for result in answer["results"]:
        print(f"{result['name']:32} {result['value']: .6g}")
    print("{unknowns} unknowns; {meshing_seconds:.3g} s to mesh, {solving_seconds:.3g} s to solve".format(**answer))
    return 0


if __name__ == "__main__":
    sys.exit(main())
