"""Runs a program and measures it."""

import os
import resource
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}

Command = Sequence[str | Path]


class RunError(Exception):
    pass


@dataclass(frozen=True)
class Run:
    output: str
    seconds: float  # of CPU
    wall_seconds: float


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(command: Command, *, may_fail: bool = False) -> Run:
    """`may_fail` allows the status 1, as of a solve that misses its accuracy."""
    cpu, wall = children_seconds(), time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | ONE_THREAD, check=False)
    if done.returncode not in (0, int(may_fail)):
        words = " ".join(map(str, command))
        raise RunError(f"{words[:300]} ended with status {done.returncode}:\n{(done.stderr or done.stdout)[-1000:]}")
    return Run(done.stdout, children_seconds() - cpu, time.perf_counter() - wall)


def run_with_memory(command: Command, *, may_fail: bool = False) -> tuple[Run, float]:
    """Also gives the peak in bytes. A child's count starts at its parent's size, so GNU time stands between."""
    with tempfile.NamedTemporaryFile("r") as peak:
        done = run(["time", "--quiet", "--format=%M", f"--output={peak.name}", *command], may_fail=may_fail)
        return done, 1024 * float(peak.read())


def best_run(command: Command) -> tuple[Run, float]:
    """The quickest of up to five runs, fewer if they take seconds, and the peak memory."""
    first, memory = run_with_memory(command)
    runs = [first]
    while len(runs) < 5 and sum(done.seconds for done in runs) < 3:
        runs.append(run(command))
    return min(runs, key=lambda done: done.seconds), memory
