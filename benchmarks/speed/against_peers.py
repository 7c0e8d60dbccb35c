"""The parts that hold emnet against GetDP and NGSolve. Each returns Markdown."""

import statistics
import tempfile
from pathlib import Path

from .cases import LIMIT, Case, load_cases, point_of, read_rows
from .processes import best_run, run
from .programs import Emnet, emnet_cold, emnet_sweep, getdp_cold, ngsolve_sweep
from .report import at_least, duration, megabytes, percent, rounded, say, table, targets, verdict

FIRST_PITCH, FIVE_PITCHES = (f"theta=0:0.25:{22.5 * pitches} ia=1:1:10" for pitches in (1, 5))


def ratio_targets(peer: str, ratios: list[float], mean: float, least: float | None = None) -> list[list[str]]:
    rows = [[f"against {peer}, geometric mean", *at_least(statistics.geometric_mean(ratios), mean)]]
    return rows if least is None else [*rows, [f"against {peer}, least", *at_least(min(ratios), least)]]


def error_target(errors: list[float]) -> list[str]:
    return ["emnet's worst error", percent(max(errors)), verdict(f"at most {LIMIT:.0%}", max(errors) <= LIMIT)]


def sweeps(emnet: Emnet, cases: list[Case]) -> str:
    times, others, errors, to_getdp, to_ngsolve, to_solver_alone, to_all = [], [], [], [], [], [], []
    for case in cases:
        say(f"  {case.name}")
        getdp, own, ngsolve = getdp_cold(emnet, case), emnet_sweep(emnet, case, LIMIT), ngsolve_sweep(emnet, case)
        whole = ngsolve.seconds + ngsolve.meshing_seconds
        full = emnet_sweep(emnet, case, LIMIT, all_results=True)
        errors += [own.error, full.error]
        to_getdp.append(getdp.seconds / full.seconds)
        to_all.append(whole / full.seconds)
        to_ngsolve.append(whole / own.seconds)
        to_solver_alone.append(ngsolve.seconds / own.seconds)
        name, programs = f"`{case.name}`", (own, getdp, ngsolve)
        durations = map(duration, (own.seconds, full.seconds, getdp.seconds, whole, ngsolve.seconds))
        times.append(
            [name, str(len(case.points())), *durations, f"{rounded(to_getdp[-1])}x", f"{rounded(to_ngsolve[-1])}x"]
        )
        others.append([name, *(percent(p.error) for p in programs), *(megabytes(p.memory) for p in programs)])
    alone = f"{rounded(statistics.geometric_mean(to_solver_alone))}x"
    verdicts = targets(
        *ratio_targets("GetDP", to_getdp, mean=100, least=20),
        *ratio_targets("NGSolve", to_ngsolve, mean=10, least=1),
        ["against NGSolve without its meshing, geometric mean", alone],
        ["against NGSolve, with all of emnet's results, geometric mean", f"{rounded(statistics.geometric_mean(to_all))}x"],
        error_target(errors),
    )
    header = [
        "time a point",
        "points",
        "emnet",
        "with all results",
        "GetDP",
        "NGSolve",
        "without meshing",
        "GetDP / all results",
        "NGSolve / emnet",
    ]
    other_header = ["case", "emnet's error", "GetDP's", "NGSolve's", "emnet's memory", "GetDP's", "NGSolve's"]
    return "\n\n".join([verdicts, table(header, times), table(other_header, others)])


def cold(emnet: Emnet, cases: list[Case]) -> str:
    rows, ratios, errors = [], [], []
    for case in cases:
        own, getdp = emnet_cold(emnet, case), getdp_cold(emnet, case)
        ratios.append(getdp.seconds / own.seconds)
        errors.append(own.error)
        durations = map(duration, (own.seconds, getdp.seconds, getdp.meshing_seconds))
        rows.append(
            [f"`{case.name}`", *durations, f"{rounded(ratios[-1])}x", percent(own.error), megabytes(own.memory)]
        )
    header = ["one point", "emnet", "GetDP", "Gmsh, not counted", "GetDP / emnet", "emnet's error", "emnet's memory"]
    return "\n\n".join([targets(*ratio_targets("GetDP", ratios, mean=10), error_target(errors)), table(header, rows)])


def lumped_error(emnet: Emnet, drawn: Case) -> float:
    points = [point_of(row) for row in drawn.table()]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "points.csv")
        file.write_text("\n".join(",".join(map(str, line)) for line in [points[0], *(p.values() for p in points)]))
        solved = read_rows(run(emnet.sweep("bsrm-lumped", "", f"--points={file}")).output.splitlines())
    return max(drawn.error(results, row) for results, row in zip(solved, drawn.table(), strict=True))


def lumped(emnet: Emnet, _cases: list[Case]) -> str:
    drawn = load_cases()["bsrm"]
    only = ["--only=coils.*.flux_linkage", "--only=bodies"]
    whole, _ = best_run(emnet.sweep("bsrm-lumped", FIVE_PITCHES, *only))
    first, _ = best_run(emnet.sweep("bsrm-lumped", FIRST_PITCH, *only))
    first_points = len(read_rows(first.output.splitlines()))
    warm = (whole.seconds - first.seconds) / (len(read_rows(whole.output.splitlines())) - first_points)
    getdp = getdp_cold(emnet, drawn).seconds
    return targets(
        [f"GetDP on `bsrm` / `bsrm-lumped`: {duration(getdp)} / {duration(warm)}", *at_least(getdp / warm, 30_000)],
        [f"the same over the first pitch: {duration(first.seconds / first_points)}", f"{rounded(getdp * first_points / first.seconds)}x"],
        ["`bsrm-lumped`'s worst error over the table", f"{lumped_error(emnet, drawn):.1%}"],
    )
