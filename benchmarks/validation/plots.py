"""Plots as small SVG files that a rerun leaves as they are."""

import io
import re
from collections.abc import Iterable

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from runs import ROOT, Row


def new_figure(width: float, height: float) -> Figure:
    plt.rc("svg", fonttype="none", hashsalt="emnet")  # text stays text, and a rerun changes no id
    plt.rc("font", size=9)
    plt.rc("axes", grid=True)
    plt.rc("grid", alpha=0.3)
    plt.rc("lines", markersize=3.5, linewidth=1.2)
    plt.rc("xtick", bottom=False)
    plt.rc("ytick", left=False)
    return plt.figure(figsize=(width, height), layout="constrained")


def draw(axes: Axes, rows: Iterable[Row], x: str, y: str, scale: float, style: str, label: str = "") -> None:
    points = sorted((row[x], scale * row[y]) for row in rows)
    hollow = {"markersize": 6, "markerfacecolor": "none"} if style.endswith("s") else {}
    (line,) = axes.plot([point[0] for point in points], [point[1] for point in points], style, label=label)
    line.set(**hollow)


def compacted(svg: str) -> str:
    """Rounds coordinates to a tenth of a point, writes each style once, and drops the ids that nothing uses."""
    classes: dict[str, str] = {}

    def rounded(attribute: re.Match[str]) -> str:
        return re.sub(r"\d+\.\d+", lambda number: f"{round(float(number[0]), 1):g}", attribute[0])

    def as_class(style: re.Match[str]) -> str:
        name = classes.setdefault(style[1], f"s{len(classes)}")
        return f' class="{name}"'

    svg = re.sub(r"\s+", " ", svg[svg.index("<svg") :])
    svg = re.sub(r' transform="rotate\(-0 [^"]*"', "", svg)
    svg = re.sub(r' (d|x|y|transform)="[^"]*"', rounded, svg)
    svg = re.sub(r' style="([^"]*)"', as_class, svg)
    svg = re.sub(r'<g id="[^"]*"', "<g", svg).replace("<g/>", "")
    sheet = "".join(f".{name}{{{style}}}" for style, name in classes.items())
    return re.sub(r"> +<", "><", svg.replace("</style>", f"{sheet}</style>", 1)).strip() + "\n"


def save(figure: Figure, name: str) -> None:
    text = io.StringIO()
    figure.savefig(text, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
    (ROOT / f"docs/validation/{name}.svg").write_text(compacted(text.getvalue()), encoding="utf-8")
