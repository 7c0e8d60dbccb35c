"""Markdown tables, the verdicts on targets, and their places in the manual."""

import re
import sys
from collections.abc import Iterable, Sequence

from accuracy import ROOT

PAGE = ROOT / "docs" / "performance.md"
MISSED = "MISSED"


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def rounded(value: float) -> str:
    return f"{value:.3g}" if value < 100 else f"{float(f'{value:.3g}'):,.0f}"


def duration(seconds: float) -> str:
    if seconds < 1e-3:
        return f"{rounded(seconds * 1e6)} us"
    return f"{rounded(seconds * 1e3)} ms" if seconds < 1 else f"{rounded(seconds)} s"


def megabytes(size: float) -> str:
    return f"{size / 1e6:.0f} MB"


def percent(error: float) -> str:
    return f"{error:.2%}"


def verdict(target: str, met: bool) -> str:
    return f"{target}: {'met' if met else MISSED}"


def at_least(ratio: float, bound: float) -> list[str]:
    """The cells of the result and of the target."""
    return [f"{rounded(ratio)}x", verdict(f"at least {bound:,g}x", ratio >= bound)]


def at_most(ratio: float, bound: float) -> list[str]:
    return [f"{rounded(ratio)}x", verdict(f"at most {bound:,g}x", ratio <= bound)]


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join([*cells, *[''] * (len(header) - len(cells))])} |" for cells in lines)


def targets(*rows: Sequence[str]) -> str:
    return table(["measure", "result", "target"], rows)


def place_of(part: str) -> re.Pattern[str]:
    return re.compile(rf"(?<=<!-- {part} -->\n).*?(?=<!-- end -->)", re.DOTALL)


def has_place(part: str) -> bool:
    return place_of(part).search(PAGE.read_text(encoding="utf-8")) is not None


def write_into_page(part: str, text: str) -> None:
    page = place_of(part).sub(lambda _: f"\n{text}\n\n", PAGE.read_text(encoding="utf-8"), count=1)
    PAGE.write_text(page, encoding="utf-8")
