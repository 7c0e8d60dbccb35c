"""The parts that hold emnet against NGSolve, in CPU time on one thread. Each returns Markdown."""

from contextlib import suppress
from dataclasses import replace
from statistics import geometric_mean, mean

from speed.cases import LIMIT
from speed.processes import RunError
from speed.report import at_least, duration, percent, rounded, say, table, targets

from . import peer
from .calibrate import setting_of
from .cases import Case
from .own_runs import Emnet, solved
from .peer import Point
from .sweeps import KINDS, STEPS, Sweep, sweep_of

NEW_MESHES = 2  # NGSolve is timed on only this many steps of a position, since each costs about the same
LOOSER_ACCURACIES = (1.5, 2, 3, 5, 8)  # %


def cheapest_seconds(emnet: Emnet, case: Case) -> float:
    """With the hindsight that NGSolve has: at the quickest `--accuracy` that keeps the sample within the limit."""
    seconds = [mean(solved(emnet.point(case, row)).seconds for row in case.sample)]
    for accuracy in LOOSER_ACCURACIES:
        runs = [solved([*emnet.point(case, row), f"--accuracy={accuracy}%"]) for row in case.sample]
        if max(case.error(done.rows[0], row) for done, row in zip(runs, case.sample, strict=True)) > LIMIT:
            break
        seconds.append(mean(done.seconds for done in runs))
    return min(seconds)


def cold(emnet: Emnet, cases: list[Case]) -> str:
    rows, ratios, unmeshed, cheapest = [], [], [], []
    for case in cases:
        say(f"  {case.name}")
        setting = setting_of(emnet, case)
        theirs = [peer.solve(emnet, case, [row], setting)[0] for row in case.sample]
        ours = [solved(emnet.point(case, row)) for row in case.sample]
        their_error = max(case.error(point.results, row) for point, row in zip(theirs, case.sample, strict=True))
        our_error = max(case.error(point.rows[0], row) for point, row in zip(ours, case.sample, strict=True))
        if their_error > 1.5 * LIMIT:
            raise RunError(f"NGSolve is {percent(their_error)} off on {case.name}; calibrate it again")
        their_seconds, our_seconds = mean(point.seconds for point in theirs), mean(point.seconds for point in ours)
        ratios.append(their_seconds / our_seconds)
        cheapest.append(their_seconds / cheapest_seconds(emnet, case))
        unmeshed.append(mean(point.seconds - point.meshing_seconds for point in theirs) / our_seconds)
        rows.append(
            [
                f"`{case.name}`",
                f"{duration(our_seconds)}, {percent(our_error)}, {max(point.unknowns for point in ours):,}",
                f"{duration(their_seconds)}, {percent(their_error)}, {max(point.unknowns for point in theirs):,}",
                str(setting.order),
                f"{rounded(ratios[-1])}x",
                f"{rounded(cheapest[-1])}x",
            ]
        )
    verdicts = targets(
        ["a cold point against NGSolve, geometric mean", *at_least(geometric_mean(ratios), 10)],
        ["the same, least", *at_least(min(ratios), 1)],
        ["the same mean without NGSolve's meshing", f"{rounded(geometric_mean(unmeshed))}x"],
        ["with emnet at its cheapest setting too, geometric mean", *at_least(geometric_mean(cheapest), 10)],
        ["the same, least", *at_least(min(cheapest), 1)],
    )
    header = ["time, error, unknowns", "emnet", "NGSolve", "its order", "ratio", "at emnet's cheapest"]
    return "\n\n".join([verdicts, table(header, rows)])


def warm_seconds(points: list[Point]) -> float:
    return mean(point.seconds for point in points[1:])


def ngsolve_sweep(emnet: Emnet, case: Case, sweep: Sweep, kind: str) -> list[Point]:
    setting = setting_of(emnet, case)
    if kind == "position":
        points = sweep.points()[: 1 + NEW_MESHES]
        for factor in (1, 1.03):  # Netgen fails on a few meshes, and that time is not counted
            with suppress(RunError):
                return peer.solve(emnet, case, points, replace(setting, size=factor * setting.size))
        return peer.solve(emnet, case, points, replace(setting, size=0.97 * setting.size))
    runs = [peer.solve(emnet, case, sweep.points(), replace(setting, factorize_all=False), keeps_mesh=True)]
    # Factors of the whole matrix may pay here. Making them is not counted, unless it takes too long altogether.
    patience = 3 * sum(point.seconds for point in runs[0])
    with suppress(RunError):
        direct = replace(setting, factorize_all=True)
        runs.append(peer.solve(emnet, case, sweep.points(), direct, keeps_mesh=True, seconds=patience))
    return min(runs, key=warm_seconds)


def sweeps(emnet: Emnet, cases: list[Case]) -> str:
    """The mean time of the points after the first."""
    rows, verdicts = [], []
    for kind in KINDS:
        ratios = []
        for case in cases:
            sweep = sweep_of(emnet, case, kind)
            say(f"  {case.name}: {sweep or f'no {kind} to vary'}")
            if not sweep:
                continue
            theirs, ours = ngsolve_sweep(emnet, case, sweep, kind), solved(emnet.sweep(case, sweep.axes()))
            seconds = (ours.seconds - solved(emnet.point(case, case.table[0])).seconds) / STEPS
            if seconds <= 0:
                raise RunError(f"the sweep of {case.name} took less time than its first point; is the machine busy?")
            ratios.append(warm_seconds(theirs) / seconds)
            apart = max(case.error(point.results, row) for point, row in zip(theirs, ours.rows, strict=False))
            times = duration(seconds), duration(warm_seconds(theirs))
            rows.append([f"`{case.name}`", f"{kind}: {sweep}", *times, f"{rounded(ratios[-1])}x", percent(apart)])
        if ratios:
            verdicts.append([f"a new {kind} against NGSolve, geometric mean", *at_least(geometric_mean(ratios), 30)])
            verdicts.append(["the same, least", f"{rounded(min(ratios))}x"])
    header = ["a further point", "sweep", "emnet", "NGSolve", "ratio", "worst difference between them"]
    return "\n\n".join([targets(*verdicts), table(header, rows)])
