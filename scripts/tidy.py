"""Runs clang-tidy on C++ sources, once for all those that the build compiles as one file.

Each run walks all the library headers that it includes, which takes far longer than one source does.
"""

import argparse
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from unity_groups import Group, read_groups

CONFIG = Path(__file__).resolve().parents[1] / ".clang-tidy"


def tidy(group: Group) -> bool:
    """Prints the findings, and returns whether there are none."""
    with tempfile.NamedTemporaryFile("w", suffix=".cxx") as unit:
        # Against the build's order, so that a source which leans on an earlier one's includes or names fails here.
        unit.writelines(f'#include "{path}"  // NOLINT(bugprone-suspicious-include)\n' for path in group.sources[::-1])
        unit.flush()
        # Without carets, clang does not print its count of the warnings in system headers.
        command = ["clang-tidy-14", "--quiet", f"--config-file={CONFIG}", unit.name, "--", "-fno-caret-diagnostics"]
        outcome = subprocess.run(
            command + group.flags, cwd=group.directory, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        )
    print(outcome.stdout, end="", flush=True)
    return outcome.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("build", type=Path, help="a configured build folder")
    parser.add_argument("sources", type=Path, nargs="+")
    arguments = parser.parse_args()

    left = {path.resolve() for path in arguments.sources}
    groups = []
    for group in read_groups(arguments.build):
        if chosen := [path for path in group.sources if path in left]:
            groups.append(replace(group, sources=chosen))
            left -= set(chosen)
    for path in sorted(left):
        print(f"{path}: no target compiles this file, so its flags are unknown")

    groups.sort(key=lambda group: -sum(path.stat().st_size for path in group.sources))  # no long one is left to the end
    with ThreadPoolExecutor(arguments.jobs) as pool:
        passed = list(pool.map(tidy, groups))
    return 0 if all(passed) and not left else 1


if __name__ == "__main__":
    sys.exit(main())
