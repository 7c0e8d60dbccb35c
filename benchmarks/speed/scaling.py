"""The parts that hold emnet against itself: more threads, more loops and more points. Each returns Markdown."""

import json
import math
import statistics
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from .cases import Case, load_cases
from .processes import RunError, best_run, run, run_with_memory
from .programs import Emnet, table_results
from .report import at_least, at_most, duration, megabytes, targets, verdict

MACHINE = "bsrm"
LONG_SWEEP = "theta=0:0.1875:11.25 ia=2:1.5:8"  # the case's own, with steps a quarter as long
LONGEST_SWEEP = "theta=0:0.046875:11.25 ia=2:1.5:8"  # and a sixteenth
FINER = ("0.3%", "0.1%", "0.05%", "0.03%", "0.02%", "0.01%")


class Solved(NamedTuple):
    loops: int
    seconds: float
    memory: float


def cores(emnet: Emnet, _cases: list[Case]) -> str:
    only = table_results(load_cases()[MACHINE])

    def seconds(threads: int, sweep: str = LONG_SWEEP) -> float:
        return run(emnet.sweep(MACHINE, sweep, *only, threads=threads)).wall_seconds

    def side_by_side() -> float:
        with ThreadPoolExecutor(2) as pool:
            return statistics.mean(pool.map(seconds, (1, 1)))

    runs = [
        (seconds(1), seconds(2), side_by_side(), seconds(1, LONGEST_SWEEP), seconds(2, LONGEST_SWEEP)) for _ in range(3)
    ]
    one, two, both, long_one, long_two = (statistics.median(times) for times in zip(*runs, strict=True))
    return targets(
        [f"305 points, one thread / two: {duration(one)} / {duration(two)}", *at_least(one / two, 1.7)],
        [f"1,205 points: {duration(long_one)} / {duration(long_two)}", *at_least(long_one / long_two, 1.7)],
        [f"the machine's own gain, from two separate sweeps at once: {duration(both)}", f"{2 * one / both:.2f}x", ""],
    )


def loops(emnet: Emnet, _cases: list[Case]) -> str:
    idle, idle_memory = best_run([emnet.program, "--version"])

    def solved(accuracy: str) -> Solved:
        done, memory = best_run(emnet.solve(MACHINE, {"theta": 3, "ia": 8}, f"--accuracy={accuracy}"))
        return Solved(json.loads(done.output)["accuracy"]["loops"], done.seconds - idle.seconds, memory - idle_memory)

    small = solved("1%")
    large = next((finer for finer in map(solved, FINER) if finer.loops >= 5 * small.loops), None)
    if large is None:
        raise RunError(f"no accuracy down to {FINER[-1]} gives {MACHINE} five times the loops")
    power = 1 / math.log10(large.loops / small.loops)
    times = f"{duration(large.seconds)} / {duration(small.seconds)}"
    memories = f"{megabytes(large.memory)} / {megabytes(small.memory)}"
    return targets(
        [f"loops: {large.loops:,} / {small.loops:,}"],
        [f"time: {times}; for ten times the loops", *at_most((large.seconds / small.seconds) ** power, 25)],
        [f"memory: {memories}; for ten times the loops", *at_most((large.memory / small.memory) ** power, 15)],
    )


def memory(emnet: Emnet, _cases: list[Case]) -> str:
    def swept(sweep: str) -> tuple[int, float]:
        done, peak = run_with_memory(emnet.sweep(MACHINE, sweep))
        return len(done.output.splitlines()) - 1, peak

    case = load_cases()[MACHINE]
    (few, short), (many, long) = swept(case.sweep), swept(LONG_SWEEP)
    most = max(short, *(run_with_memory(emnet.solve(MACHINE, row))[1] for row in case.sample()))
    return targets(
        [f"`{MACHINE}` at 1%, a point or its sweep", megabytes(most), verdict("under 200 MB", most < 200e6)],
        [f"a sweep of {many} points / {few}: {megabytes(long)} / {megabytes(short)}", *at_most(long / short, 1.1)],
    )
