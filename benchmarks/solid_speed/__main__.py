"""Measures the solids in benchmarks/solids, and prints Markdown. The exit status is 1 if a target is missed."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from accuracy import ROOT
from speed.processes import RunError
from speed.report import MISSED, say

from . import against_ngsolve, alone
from .calibrate import calibrate
from .cases import Case, load_cases
from .own_runs import Emnet

PARTS: dict[str, Callable[[Emnet, list[Case]], str]] = {
    "tables": alone.tables,
    "cold": against_ngsolve.cold,
    "sweeps": against_ngsolve.sweeps,
    "cores": alone.cores,
    "memory": alone.memory,
}


def main() -> int:
    known = load_cases()
    parser = argparse.ArgumentParser(prog="scripts/benchmark solids", description=__doc__)
    choices = f"parts ({', '.join(PARTS)}) or calibrate, and cases ({', '.join(known)})"
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{choices}; by default all parts and cases")
    parser.add_argument("--emnet", type=Path, default=ROOT / "build/bin/emnet", help="the program to time")
    arguments = parser.parse_intermixed_args()
    if unknown := [name for name in arguments.names if name not in (*PARTS, *known, "calibrate")]:
        parser.error(f"{unknown[0]} is none of the {choices}")
    parts = [part for part in PARTS if part in arguments.names]
    cases = [case for name, case in known.items() if name in arguments.names] or list(known.values())
    if "calibrate" in arguments.names and parts:
        parser.error("calibrate goes with cases only")
    if not arguments.emnet.is_file():
        parser.error(f"there is no program {arguments.emnet}")

    emnet, status = Emnet(arguments.emnet.resolve()), 0
    if "calibrate" in arguments.names:
        parts = ["calibrate"]
    for part in parts or PARTS:
        try:
            if part == "calibrate":
                for case in cases:
                    calibrate(emnet, case)
                continue
            say(f"timing {part}")
            text = PARTS[part](emnet, cases)
            print(f"### solids: {part}\n\n{text}\n", flush=True)
            status = max(status, int(MISSED in text))
        except (RunError, OSError) as error:
            say(f"error: {error}")
            status = 2
    return status


if __name__ == "__main__":
    sys.exit(main())
