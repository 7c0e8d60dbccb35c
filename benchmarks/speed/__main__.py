"""Times drawn models against GetDP and NGSolve, and prints Markdown. The exit status is 1 if a target is missed."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from accuracy import ROOT

from . import against_peers, error_plot, estimates, report, scaling
from .calibrate import PEERS, calibrate
from .cases import Case, load_cases
from .processes import RunError
from .programs import Emnet

PARTS: dict[str, Callable[[Emnet, list[Case]], str]] = {
    "sweeps": against_peers.sweeps,
    "ngsolve": against_peers.against_ngsolve,
    "cold": against_peers.cold,
    "accuracy": error_plot.accuracy,
    "estimates": estimates.estimates,
    "lumped": against_peers.lumped,
    "cores": scaling.cores,
    "loops": scaling.loops,
    "memory": scaling.memory,
}
PLOT = "error-against-time.svg"


def measure(emnet: Emnet, parts: list[str], cases: list[Case], *, write: bool) -> bool:
    """Returns whether every target is met."""
    met = True
    for part in parts:
        report.say(f"timing {part}")
        text = PARTS[part](emnet, cases)
        print(f"### {part}\n\n{text}\n", flush=True)
        met = met and report.MISSED not in text
        if part == "accuracy":
            plot = ROOT / ("docs" if write else "build") / PLOT
            error_plot.save_plot(emnet, cases, plot)
            report.say(f"wrote {plot}")
            text = f"![Error against time for emnet, NGSolve and GetDP]({PLOT})\n\n{text}"
        if write:
            report.write_into_page(part, text)
    return met


def main() -> int:
    known = load_cases()
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    choices = f"parts ({', '.join(PARTS)}) or calibrate, and cases ({', '.join(known)}); by default all parts and cases"
    parser.add_argument("names", nargs="*", metavar="NAME", help=choices)
    parser.add_argument("--emnet", type=Path, default=ROOT / "build/bin/emnet", help="the program to time")
    parser.add_argument("--write", action="store_true", help="put the tables and the plot into docs/performance.md")
    parser.add_argument("--peer", choices=PEERS, help="calibrate only this one")
    arguments = parser.parse_intermixed_args()
    if unknown := [name for name in arguments.names if name not in (*PARTS, *known, "calibrate")]:
        parser.error(f"{unknown[0]} is none of the {choices.partition(';')[0]}")
    parts = [part for part in PARTS if part in arguments.names]
    cases = [case for name, case in known.items() if name in arguments.names]
    if "calibrate" in arguments.names and (parts or arguments.write):
        parser.error("calibrate goes with cases only")
    if arguments.peer and "calibrate" not in arguments.names:
        parser.error("--peer goes with calibrate")
    if arguments.write and cases:
        parser.error("--write needs all cases")
    parts, cases = parts or list(PARTS), cases or list(known.values())
    if arguments.write and (homeless := [part for part in parts if not report.has_place(part)]):
        parser.error(f"{report.PAGE} lacks the lines <!-- {homeless[0]} --> and <!-- end -->")
    if not arguments.emnet.is_file():
        parser.error(f"there is no program {arguments.emnet}")

    emnet = Emnet(arguments.emnet.resolve())
    try:
        if "calibrate" in arguments.names:
            calibrate(emnet, cases, [arguments.peer] if arguments.peer else list(PEERS))
            return 0
        return 0 if measure(emnet, parts, cases, write=arguments.write) else 1
    except (RunError, OSError) as error:
        report.say(f"error: {error}")
        return 2


if __name__ == "__main__":
    sys.exit(main())
