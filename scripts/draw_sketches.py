"""Draws the sketches of docs/elements.md. Iron is grey, a tube or a path through air is pale, and flux is blue."""

import math
from pathlib import Path

Point = tuple[float, float]

IRON, AIR, MAGNET, FLUX, INK = "#b7bec7", "#e3effa", "#e8837a", "#1464b4", "#22262b"


def shape(outline: str, fill: str = IRON) -> str:
    return f'<path d="{outline}" fill="{fill}" stroke="{INK}" stroke-width="{0.5 if fill == AIR else 1}"/>'


def block(x: float, y: float, width: float, height: float, fill: str = IRON) -> str:
    return shape(f"M{x} {y}h{width}v{height}h{-width}z", fill)


def flux(*lines: str) -> str:
    return "".join(f'<path d="{line}" stroke="{FLUX}" stroke-width="1.3" marker-end="url(#tip)"/>' for line in lines)


def label(x: float, y: float, text: str) -> str:
    return f'<text x="{x:g}" y="{y + 4:g}" fill="{INK}" text-anchor="middle">{text}</text>'


def size(start: Point, end: Point, text: str, aside: Point) -> str:
    """A dimension line, with its text `aside` from its middle."""
    (x0, y0), (x1, y1) = start, end
    ends = 'marker-start="url(#bar)" marker-end="url(#bar)"'
    line = f'<path d="M{x0:g} {y0:g}L{x1:g} {y1:g}" stroke="{INK}" stroke-width=".7" {ends}/>'
    return line + label((x0 + x1) / 2 + aside[0], (y0 + y1) / 2 + aside[1], text)


def bar(fill: str) -> str:
    solid = (
        shape("M55 45l20-18h100l-20 18z", fill) + shape("M155 45l20-18v40l-20 18z", fill) + block(55, 45, 100, 40, fill)
    )
    sizes = size((55, 94), (155, 94), "length", (0, 10)) + size((46, 45), (46, 85), "width", (-21, 0))
    return solid + flux("M70 65h70") + sizes + size((47, 39), (67, 21), "depth", (-22, -9))


def sector() -> str:
    def at(radius: float, degrees: float) -> str:
        return (
            f"{100 + radius * math.cos(math.radians(degrees)):.1f} {112 - radius * math.sin(math.radians(degrees)):.1f}"
        )

    body = shape(f"M{at(52, 130)}L{at(95, 130)}A95 95 0 0 1 {at(95, 50)}L{at(52, 50)}A52 52 0 0 0 {at(52, 130)}")
    rays = f'<path d="M{at(52, 130)}L100 112L{at(52, 50)}" stroke="{INK}" stroke-width=".6" stroke-dasharray="3 2"/>'
    ways = flux(f"M{at(66, 122)}A66 66 0 0 1 {at(66, 82)}", f"M{at(58, 66)}L{at(89, 66)}")
    names = label(100, 84, "angle") + label(160, 76, "inner") + label(180, 44, "outer")
    return body + rays + ways + names + label(86, 35, "tangential") + label(152, 14, "radial")


def source(symbol: str) -> str:
    ends = "".join(f'<circle cx="{x}" cy="60" r="3.5" fill="#fff" stroke="{INK}"/>' for x in (30, 170))
    return (
        flux("M30 60h115")
        + f'<path d="M145 60h25" stroke="{FLUX}"/>'
        + symbol
        + ends
        + label(30, 77, "from")
        + label(170, 77, "to")
    )


def disc(text: str) -> str:
    return f'<circle cx="95" cy="60" r="16" fill="#fff" stroke="{INK}"/>' + label(95, 60, text)


def two_poles() -> str:
    return block(15, 72, 72, 40) + block(113, 72, 72, 40)


def pole_over_plane() -> str:
    return block(25, 10, 60, 66) + block(15, 98, 170, 14)


def cube(x: float, y: float, width: float, height: float) -> str:
    top = shape(f"M{x} {y}l22-18h{width}l-22 18z", "#d0d5dc")
    return top + shape(f"M{x + width} {y}l22-18v{height}l-22 18z", "#9da6b1") + block(x, y, width, height)


def corner_to_corner(path: str, ways: str, sizes: str) -> str:
    return cube(12, 66, 66, 34) + cube(110, 66, 60, 34) + shape(path, AIR) + flux(ways) + sizes


def corner_to_plane(path: str, ways: str, sizes: str) -> str:
    return shape("M8 112l40-36h146l-40 36z", "#d0d5dc") + cube(36, 28, 60, 44) + shape(path, AIR) + flux(ways) + sizes


SKETCHES = {
    "rectangle": bar(IRON),
    "magnet": bar(MAGNET),
    "sector": sector(),
    "taper": shape("M55 22L150 42v30L55 92z")
    + flux("M68 57h68")
    + size((55, 100), (150, 100), "length", (0, 10))
    + size((46, 22), (46, 92), "at from", (-24, 0))
    + size((159, 42), (159, 72), "at to", (18, 0)),
    "permeance": source(block(70, 50, 50, 20, "#fff") + label(95, 60, "P")),
    "mmf_source": source(disc("F")),
    "flux_source": source(disc("&#934;")),
    "tooth_gap": shape("M10 14h180v10h-25v28h-45v-28h-45v28h-45v-28h-20z")
    + shape("M10 106h180v-10h-42v-30h-46v30h-44v-30h-48z")
    + flux(
        "M38 52v13",
        "M50 52v13",
        "M68 52v14q0 10-9 10",
        "M126 52v13",
        "M140 52v13",
        "M158 52v14q0 10-9 10",
        "M119 42q-10 0-10 10v13",
    )
    + label(52, 35, "from")
    + label(125, 85, "to")
    + size((178, 52), (178, 66), "gap", (0, -15))
    + size((80, 66), (80, 96), "", (0, 0))
    + label(80, 113, "height"),
    "pole_gap": shape("M15 116A105 105 0 0 1 185 116z")
    + shape("M62 10h76v50A120 120 0 0 0 62 60z")
    + flux("M74 57l4 16", "M100 54v17", "M126 57l-4 16")
    + size((62, 44), (138, 44), "arc", (0, -9))
    + label(100, 19, "from")
    + label(100, 98, "to")
    + size((150, 65), (143, 81), "gap", (17, -4)),
    "tilted_gap": shape("M50 12h100v38L50 72z")
    + block(15, 90, 170, 14)
    + flux("M65 69q4 10 4 20", "M100 61q6 14 6 28", "M135 53q8 18 8 36")
    + size((41, 72), (41, 90), "g1", (-13, 0))
    + size((160, 50), (160, 90), "g2", (13, 0))
    + size((50, 36), (150, 36), "width", (0, -9)),
    "end_fringe": pole_over_plane()
    + flux("M85 70q18 4 18 27", "M85 50q42 4 42 47", "M85 26q68 4 68 71")
    + size((40, 76), (40, 98), "gap", (17, 0))
    + size((77, 26), (77, 76), "height", (-22, 0)),
    "offset_gap": block(70, 6, 80, 44)
    + block(50, 70, 80, 44)
    + flux("M85 50v19", "M115 50v19", "M150 40q16 44-19 46", "M70 34q-34 2-21 46")
    + size((90, 84), (110, 84), "offset", (0, 12))
    + label(110, 28, "from")
    + size((22, 50), (22, 70), "gap", (0, -19)),
    "half_cylinder": two_poles()
    + shape("M87 72a13 13 0 0 1 26 0z", AIR)
    + flux("M88 71q12-14 24 0")
    + label(100, 40, "along depth"),
    "quarter_cylinder": pole_over_plane()
    + shape("M85 76a22 22 0 0 1 22 22h-22z", AIR)
    + flux("M85 77q13 7 13 20")
    + label(142, 66, "along depth"),
    "half_shell": two_poles()
    + shape("M50 72a50 50 0 0 1 100 0h-37a13 13 0 0 0-26 0z", AIR)
    + flux("M68 72a32 32 0 0 1 64-1")
    + label(127, 80, "inner")
    + label(166, 64, "outer"),
    "quarter_shell": pole_over_plane()
    + shape("M85 32a66 66 0 0 1 66 66h-44a22 22 0 0 0-22-22z", AIR)
    + flux("M85 54a44 44 0 0 1 44 43")
    + label(107, 105, "inner")
    + label(153, 105, "outer"),
    "quarter_sphere": corner_to_corner(
        "M78 66a16 16 0 0 1 32 0q-16 12-32 0", "M79 66q15-10 30 0", size((78, 106), (110, 106), "gap", (0, 7))
    ),
    "eighth_sphere": corner_to_plane(
        "M96 72q24 2 26 24q-16 12-38 8q-2-22 12-32", "M96 73q9 10 9 27", size((72, 72), (72, 98), "gap", (-16, 0))
    ),
    "quarter_sphere_shell": corner_to_corner(
        "M50 66a44 44 0 0 1 88 0h-28a16 16 0 0 0-32 0z",
        "M64 66a30 26 0 0 1 60-1",
        size((50, 74), (78, 74), "thickness", (-18, 11)),
    ),
    "eighth_sphere_shell": corner_to_plane(
        "M96 42q54 4 54 56l-30 4q0-26-24-30z", "M96 57q40 4 40 42", size((88, 42), (88, 72), "thickness", (-27, 0))
    ),
    "slot": shape("M20 12h48l6 82h52l6-82h48v100h-160z")
    + shape("M68 12l6 82h52l6-82z", "#fbe3bb")
    + flux("M69 24h61", "M71 46h57", "M73 72h53")
    + size((146, 12), (146, 94), "height", (18, 0))
    + label(100, 103, "width"),
}

DEFINITIONS = f"""<marker id="tip" viewBox="0 -3 6 6" refX="6" markerWidth="5" markerHeight="5" orient="auto">\
<path d="M0-3L6 0L0 3z" fill="{FLUX}"/></marker>\
<marker id="bar" viewBox="-1 -3 2 6" markerWidth="3" markerHeight="9" orient="auto">\
<path d="M0-3v6" stroke="{INK}" stroke-width=".8"/></marker>"""

if __name__ == "__main__":
    for name, markup in SKETCHES.items():
        Path(__file__).parents[1].joinpath("docs", "elements", f"{name}.svg").write_text(
            '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="122" viewBox="0 0 200 122" fill="none" '
            f'font-family="Helvetica, Arial, sans-serif" font-size="11"><defs>{DEFINITIONS}</defs>'
            f'<rect width="200" height="122" fill="#fff"/>{markup}</svg>\n'
        )
