"""The parts that need no other program. Each returns Markdown."""

import math
from statistics import geometric_mean, mean

from speed.cases import read_rows
from speed.processes import RunError, run, run_with_memory
from speed.report import at_least, at_most, duration, megabytes, percent, rounded, say, table, targets, verdict

from .cases import Case
from .own_runs import Emnet, Solved, solved

WORST_DIFFERENCE = 0.015
MOST_MEMORY = 2e9


def tables(emnet: Emnet, cases: list[Case]) -> str:
    """Solves every row from cold, at the default accuracy."""
    rows, differences, memories = [], [], []
    excesses = []  # of each difference over its table's own error, in estimates
    covered = 0
    for case in cases:
        say(f"  {case.name}")
        runs = [solved(emnet.point(case, row)) for row in case.table]
        errors = [case.error(done.rows[0], row) for done, row in zip(runs, case.table, strict=True)]
        pairs = list(zip(errors, (done.rows[0]["accuracy.estimate"] for done in runs), strict=True))
        excesses += [max(0, error - case.table_error()) / estimate for error, estimate in pairs]
        within = sum(error <= estimate for error, estimate in pairs)
        covered += within
        differences.append(max(errors))
        memories.append(max(done.memory for done in runs))
        sizes = f"{max(done.unknowns for done in runs):,}", duration(mean(done.seconds for done in runs))
        rows.append(
            [f"`{case.name}`", str(len(runs)), percent(max(errors)), str(within), *sizes, megabytes(memories[-1])]
        )
    share = mean(excess <= 1 for excess in excesses)
    verdicts = targets(
        [
            "the worst difference",
            percent(max(differences)),
            verdict("at most 1.5%", max(differences) <= WORST_DIFFERENCE),
        ],
        ["the most memory", megabytes(max(memories)), verdict("under 2 GB", max(memories) < MOST_MEMORY)],
        ["points within the estimate", f"{covered} of {len(excesses)}"],
        ["the same, plus the table's own error", f"{share:.0%}", verdict("at least 90%", share >= 0.9)],
        ["the worst difference, less that error, over the estimate", *at_most(max(excesses), 2)],
    )
    header = [
        "case",
        "points",
        "worst difference",
        "within the estimate",
        "most unknowns",
        "mean CPU time",
        "most memory",
    ]
    return "\n\n".join([verdicts, table(header, rows)])


def cores(emnet: Emnet, cases: list[Case]) -> str:
    """By the clock, on each table's first row."""
    rows, ratios = [], []
    for case in cases:
        say(f"  {case.name}")
        pairs: list[list[float]] = []
        while len(pairs) < 5 and sum(map(sum, pairs)) < 10:  # in turns, since the machine's speed drifts
            pairs.append([run(emnet.point(case, case.table[0], threads)).wall_seconds for threads in (1, 2)])
        one, two = map(min, zip(*pairs, strict=True))
        ratios.append(one / two)
        rows.append([f"`{case.name}`", duration(one), duration(two), f"{rounded(one / two)}x"])
    verdicts = targets(["two threads against one, geometric mean", *at_least(geometric_mean(ratios), 1.5)])
    return "\n\n".join([verdicts, table(["one point", "one thread", "two threads", "ratio"], rows)])


def memory(emnet: Emnet, cases: list[Case]) -> str:
    """On the case of median size, which is refined until it reaches a limit on its unknowns."""
    ranked = sorted(cases, key=lambda case: solved(emnet.point(case, case.table[0])).unknowns)
    case = ranked[(len(ranked) - 1) // 2]
    command = emnet.point(case, case.table[0])
    coarse = solved(command)
    done, peak = run_with_memory([*command, "--accuracy=0.001%", f"--max-loops={14 * coarse.unknowns}"], may_fail=True)
    fine = Solved(read_rows(done.output.splitlines()), done.seconds, peak)
    growth = fine.unknowns / coarse.unknowns
    if growth < 5:
        raise RunError(f"{case.name} could be refined to only {fine.unknowns} unknowns")
    tenfold = (fine.memory / coarse.memory) ** (1 / math.log10(growth))
    rows = [[f"{own.unknowns:,}", megabytes(own.memory), duration(own.seconds)] for own in (coarse, fine)]
    verdicts = targets(["the memory for ten times the unknowns, by the power law through both", *at_most(tenfold, 15)])
    return "\n\n".join([verdicts, table([f"unknowns of `{case.name}`", "memory", "CPU time"], rows)])
