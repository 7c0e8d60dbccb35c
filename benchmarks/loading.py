"""Measures how soon input past each limit is refused, and how loading grows below them. It prints Markdown.

The exit status is 1 if a refusal takes over two seconds or 1 GB, or if ten times the input takes over 15 times as long.
"""

import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

HEAD = "emnet: 1\n"
BRANCH = "{type: permeance, from: a, to: a, value: 1}"
LOOP = f"network: [{BRANCH}]\n"
DISC = "geometry:\n  kind: planar\n  depth: 1\n  regions:\n  - {circle: {r: 1}, material: M470-50A}\n"
MEGABYTE = 2**20


@dataclass(frozen=True)
class Input:
    """A file, which is `model.yaml` unless it is a table, and the command that reads it."""

    write: Callable[[Path], object]
    command: tuple[str, ...] = ("check",)

    def arguments(self, folder: Path) -> list[str]:
        self.write(folder / "input")
        return [*self.command, str(folder / "input")]


def model(text: Callable[[], str], *command: str) -> Input:
    return Input(lambda path: path.write_text(HEAD + text()), command or ("check",))


def table(text: Callable[[], str]) -> Input:
    return Input(lambda path: path.write_text(text()), ("materials", "show"))


def workbook(rows: Callable[[], str]) -> Input:
    def write(path: Path) -> None:
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("xl/workbook.xml", '<workbook><sheets><sheet name="a" id="1"/></sheets></workbook>')
            archive.writestr(
                "xl/_rels/workbook.xml.rels", '<r><Relationship Id="1" Type="/worksheet" Target="a.xml"/></r>'
            )
            archive.writestr("xl/a.xml", f"<worksheet><sheetData>{rows()}</sheetData></worksheet>")

    return Input(write, ("materials", "show"))


def sparse_file(megabytes: int) -> Input:
    def write(path: Path) -> None:
        with path.open("wb") as file:
            file.truncate(megabytes * MEGABYTE)

    return Input(write)


def chain(count: int, first: str, link: str) -> str:
    return f"a0: &a0 {first}\n" + "".join(f"a{k}: &a{k} {link.replace('*', f'*a{k - 1}')}\n" for k in range(1, count))


def repeated(count: int, inside: str) -> str:
    return f"{{repeat: {{index: k, count: {count}}}, branches: [{inside}]}}"


def teeth(count: int) -> str:
    row = f'{{node: "n{{j}}", count: {count}, arc: 0.001}}'
    return f"{{type: tooth_gap, radius: 9, gap: 1, depth: 1, from: {row}, to: {row}}}"


def discs(count: int, radius: float) -> str:
    place = "translate: [2 + mod(k, 100), floor(k/100)]"
    return f"  - {{repeat: {{index: k, count: {count}}}, {place}, circle: {{r: {radius}}}, material: M470-50A}}"


def each(count: int, line: str) -> str:
    return "".join(line.replace("#", str(k)) for k in range(1, count + 1))


# For each limit, an input past it and words of its refusal.
PAST_LIMITS = {
    "a file": (sparse_file(4000), "larger than 128 MB"),
    "a model": (model(lambda: "a: [" + "1," * (33 * MEGABYTE)), "64 MB at most"),
    "nested brackets": (model(lambda: "a: " + "[" * (60 * MEGABYTE)), "nested over 200 deep"),
    "nested blocks": (model(lambda: "a:\n" + "- " * (20 * MEGABYTE)), "nested over 200 deep"),
    "nested aliases": (model(lambda: chain(300, "[1]", "[*]")), "nested over 200 deep"),
    "aliases": (model(lambda: chain(70, "[1, 1]", "[*, *]")), "over 10 million values"),
    "repeats": (
        model(lambda: f"network: [{repeated(1000, repeated(1000, repeated(1000, BRANCH)))}]"),
        "2 million entries",
    ),
    "repeated rows": (model(lambda: f"network: [{repeated(10**6, teeth(5000))}]"), "2 million entries"),
    "a row": (model(lambda: f"network: [{teeth(10**6)}]"), "10,000 nodes"),
    "an expression": (model(lambda: LOOP + "parameters: {a: " + "(" * MEGABYTE + "1}"), "nested over 100 deep"),
    "includes": (model(lambda: LOOP + "include:\n" + each(101, "- #.yaml\n")), "100 files"),
    "coils": (model(lambda: LOOP + "coils:\n" + each(1001, "  c#: {current: 1}\n")), "1,000 coils"),
    "bodies": (model(lambda: LOOP + "bodies:\n" + each(1001, "  b#:\n")), "1,000 bodies"),
    "regions": (model(lambda: DISC + "  - {repeat: {index: k, count: 1e6}, circle: {r: 1 + k}}"), "20,000 regions"),
    "corners": (model(lambda: DISC + "  - polygon:\n" + each(10_001, "    - [#, 1]\n")), "10,000 corners"),
    "probes": (
        model(lambda: DISC + "  probes:\n" + each(999, "    p#: {arc: {r: 2}, count: 1e5}\n")),
        "100,000 points",
    ),
    "loops": (model(lambda: DISC, "solve", "--max-loops=1000000000"), "--max-loops"),
    "a drawing's first network": (model(lambda: DISC + discs(9000, 0.499), "solve"), "--max-loops"),
    "a sweep": (model(lambda: LOOP + "parameters: {a: 1}", "sweep", "--vary=a=0:1e-9:2"), "a billion points"),
    "a table's lines": (table(lambda: "1,1\n" * (30 * MEGABYTE)), "2 million lines"),
    "a table's cells": (table(lambda: ("1," * 1000 + "\n") * 60_000), "10 million cells"),
    "a table's row": (table(lambda: "1," * MEGABYTE), "100,000 cells"),
    "a workbook": (workbook(lambda: " " * (300 * MEGABYTE)), "unpacks to more than 32 MB"),
    "a workbook's span": (workbook(lambda: '<row><c r="XFD1"><v>1</v></c></row>' * 100_000), "10 million cells"),
}

# Inputs of a size.
GROWING: dict[str, Callable[[int], Input]] = {
    "branches": lambda n: model(
        lambda: "network:\n" + each(n, "- {name: b#, type: permeance, from: n#, to: n#, value: 1}\n")
    ),
    "parameters": lambda n: model(lambda: LOOP + "parameters:\n  p1x: 1\n" + each(n, "  p#: p1x + # mm\n")),
    "materials": lambda n: model(
        lambda: (
            "materials:\n"
            + each(n, "  m#: {mu_r: #}\n")
            + "network:\n"
            + each(n, "- {type: rectangle, from: a, to: a, length: 1, width: 1, depth: 1, material: m#}\n")
        )
    ),
    "regions, a tenth as many": lambda n: model(lambda: DISC + discs(n // 10, 0.2)),
    "rows of a table": lambda n: table(lambda: "H;B\n" + each(n, "#;#,0e-5\n")),
    "rows of a workbook": lambda n: workbook(lambda: each(n, "<row><c><v>#</v></c><c><v>#e-5</v></c></row>")),
}


def measured(program: str, given: Input, status: int) -> tuple[float, float]:
    """CPU seconds and peak megabytes. A child's count starts at its parent's size, so GNU time stands between."""
    with tempfile.TemporaryDirectory() as name:
        peak = Path(name, "peak")
        command = ["time", "--quiet", "--format=%M", f"--output={peak}", program, *given.arguments(Path(name))]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, ended, usage = os.wait4(process.pid, 0)
        if os.waitstatus_to_exitcode(ended) != status:
            sys.exit(f"{given.command} did not end with the status {status}")
        return usage.ru_utime + usage.ru_stime, int(peak.read_text()) / 1024


def main(program: str) -> int:
    met = True
    print("| past the limit on | refused after | memory |\n| --- | --- | --- |")
    for name, (given, _) in PAST_LIMITS.items():
        seconds, megabytes = measured(program, given, 2)
        met = met and seconds <= 2 and megabytes <= 1000
        print(f"| {name} | {seconds:.2f} s | {megabytes:.0f} MB |", flush=True)
    print("\n| 50,000 against 5,000 | time | ratio |\n| --- | --- | --- |")
    for name, of_size in GROWING.items():
        small, large = (min(measured(program, of_size(n), 0)[0] for _ in range(3)) for n in (5000, 50_000))
        met = met and large <= 15 * small
        print(f"| {name} | {large:.2f} s | {large / small:.1f} |", flush=True)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
