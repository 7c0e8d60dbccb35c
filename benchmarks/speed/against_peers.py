"""The parts that hold emnet against GetDP and NGSolve. Each returns Markdown."""

import statistics
import tempfile
from pathlib import Path

from .cases import LIMIT, Case, load_cases, point_of, read_rows
from .processes import best_run, run
from .programs import Emnet, cheapest_accuracy, emnet_cold, emnet_sweep, getdp_cold, ngsolve_sweep
from .report import at_least, duration, megabytes, percent, rounded, say, table, targets, verdict

FIRST_PITCH, FIVE_PITCHES = (f"theta=0:0.25:{22.5 * pitches} ia=1:1:10" for pitches in (1, 5))


def ratio_targets(peer: str, ratios: list[float], mean: float, least: float | None = None) -> list[list[str]]:
    rows = [[f"against {peer}, geometric mean", *at_least(statistics.geometric_mean(ratios), mean)]]
    return rows if least is None else [*rows, [f"against {peer}, least", *at_least(min(ratios), least)]]


def error_target(errors: list[float]) -> list[str]:
    return ["emnet's worst error", percent(max(errors)), verdict(f"at most {LIMIT:.0%}", max(errors) <= LIMIT)]


def sweeps(emnet: Emnet, cases: list[Case]) -> str:
    """Against GetDP, with all of emnet's results."""
    rows, ratios, errors = [], [], []
    for case in cases:
        say(f"  {case.name}")
        getdp, own = getdp_cold(emnet, case), emnet_sweep(emnet, case, LIMIT, all_results=True)
        ratios.append(getdp.seconds / own.seconds)
        errors.append(own.error)
        measures = [f"{duration(t.seconds)}, {percent(t.error)}, {megabytes(t.memory)}" for t in (own, getdp)]
        rows.append([f"`{case.name}`", str(len(case.points())), *measures, f"{rounded(ratios[-1])}x"])
    verdicts = targets(*ratio_targets("GetDP", ratios, mean=100, least=20), error_target(errors))
    return "\n\n".join([verdicts, table(["time a point, error, memory", "points", "emnet", "GetDP", "ratio"], rows)])


def against_ngsolve(emnet: Emnet, cases: list[Case]) -> str:
    rows, errors = [], []
    ratios: dict[str, list[float]] = {"default": [], "cheapest": [], "unmeshed": [], "all": []}
    for case in cases:
        say(f"  {case.name}")
        loosest = cheapest_accuracy(emnet, case)
        peer, own, cheapest = (
            ngsolve_sweep(emnet, case),
            emnet_sweep(emnet, case, LIMIT),
            emnet_sweep(emnet, case, loosest),
        )
        whole = peer.seconds + peer.meshing_seconds
        errors += [own.error, cheapest.error]
        ratios["default"].append(whole / own.seconds)
        ratios["cheapest"].append(whole / cheapest.seconds)
        ratios["unmeshed"].append(peer.seconds / own.seconds)
        ratios["all"].append(whole / emnet_sweep(emnet, case, LIMIT, all_results=True).seconds)
        rows.append(
            [
                f"`{case.name}`",
                f"{duration(whole)}, {percent(peer.error)}, {megabytes(peer.memory)}",
                f"{duration(own.seconds)}, {percent(own.error)}",
                f"{rounded(ratios['default'][-1])}x",
                f"{100 * loosest:g}%: {duration(cheapest.seconds)}, {percent(cheapest.error)}",
                f"{rounded(ratios['cheapest'][-1])}x",
            ]
        )
    mean_of = {kind: f"{rounded(statistics.geometric_mean(values))}x" for kind, values in ratios.items()}
    verdicts = targets(
        *ratio_targets("NGSolve, each at its cheapest setting", ratios["cheapest"], mean=10, least=1),
        *ratio_targets("NGSolve, emnet at its default", ratios["default"], mean=10, least=1),
        ["the same mean without NGSolve's meshing", mean_of["unmeshed"]],
        ["the same mean with all of emnet's results", mean_of["all"]],
        error_target(errors),
    )
    header = ["time a point, error", "NGSolve", "emnet's default", "ratio", "emnet's cheapest", "ratio"]
    return "\n\n".join([verdicts, table(header, rows)])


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
        [
            f"the same over the first pitch: {duration(first.seconds / first_points)}",
            f"{rounded(getdp * first_points / first.seconds)}x",
        ],
        ["`bsrm-lumped`'s worst error over the table", f"{lumped_error(emnet, drawn):.1%}"],
    )
