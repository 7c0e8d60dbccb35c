"""The schema of `geometry`."""

from schema_terms import (
    DEPTH,
    MATERIAL,
    WINDING,
    Schema,
    exactly_one,
    keys,
    named,
    none_of,
    pair,
    point,
    ref,
    value,
    value_or_cycle,
    value_or_pair,
    when,
    word,
)


def winding(corner: Schema) -> Schema:
    path = {
        "description": "If closed, the edge of a flat loop's opening; if open, the middle of a saddle.",
        "type": "array",
        "items": corner,
        "minItems": 2,
    }
    return keys(
        "In a solid: a coil's copper, all round an opening.",
        {"z": pair("The opening's range."), "build": value("The copper's thickness.")},
        {
            "axis": word("Positive turns drive flux along it.", "x", "y", "z"),
            "x": pair("The opening's range."),
            "y": pair("The opening's range."),
            "radius": value("Of the opening's edges along the axis; 0 by default."),
            "path": path,
            "width": value("Of the copper, across an open path."),
        },
    ) | {
        "if": {"required": ["path"]},
        "then": none_of("axis", "x", "y", "radius"),
        "else": none_of("width") | {"required": ["axis", "x", "y"]},
    }


def region() -> Schema:
    radii = {"r": pair("[inner, outer]")}
    bend = keys(
        "Bends the side that starts at the corner before it.",
        {},
        {"arc": value("In degrees; anticlockwise is positive."), "through": pair("A point [x, y] on the side.")},
    )
    corner = {"if": {"type": "object"}, "then": bend | exactly_one("arc", "through"), "else": pair("A corner, [x, y].")}
    slip = word("A kind of drawing mistake.", "loose_pieces", "overlap", "break_through")
    contents = {
        "rectangle": keys("Along the axes.", {"x": pair("[from, to]"), "y": pair("[from, to]")}),
        "circle": keys("A disc.", {"r": value("The radius.")}, {"center": ref("center")}),
        "sector": keys("Without an angle, a ring or a disc.", radii, {"angle": pair("[from, to] in degrees.")}),
        "tooth": keys("Parallel-sided along +x, and ended by two arcs.", radii | {"width": value("Side to side.")}),
        "polygon": {"description": "The corners, either way round.", "type": "array", "items": corner, "minItems": 3},
        "winding": winding(corner),
        "regions": {
            "description": "A group's regions, which inherit its keys.",
            "type": "array",
            "items": ref("region"),
        },
    }
    others = {
        "name": value("Any text; regions may share one."),
        "repeat": ref("repeat"),
        "rotate": value("A turn about the origin, anticlockwise in degrees."),
        "translate": point("A move, after the turn."),
        "z": pair("In a solid: the range along z."),
        "body": value_or_cycle("The body that it moves with."),
        "magnetization": value_or_cycle(
            "A magnet's direction: an angle in degrees, outward or inward; in a solid also +z or -z."
        ),
        "allow": {
            "description": "The kinds of drawing mistake that are intended here, and so give no warning.",
            "anyOf": [slip, {"type": "array", "items": slip}],
        },
    }
    return keys("One shape, or a group.", {}, contents | others | MATERIAL | WINDING) | exactly_one(*contents)


def probe() -> Schema:
    arc = keys(
        "Points along an arc; a full circle by default.",
        {"r": value("The radius.")},
        {"angle": pair("[from, to] in degrees."), "center": point("The origin by default.")},
    )
    section = keys(
        "In a solid: a search coil, as two ranges and one number.",
        {axis: value_or_pair("A range, or the plane's place.") for axis in "xyz"},
    )
    places = {
        "at": point("One point."),
        "line": pair("The two ends of a line.", point("An end.")),
        "arc": arc,
        "section": section,
    }
    count = {"count": value("The number of points, both ends included; 101 by default.")}
    rules = exactly_one(*places) | {"dependencies": {"at": none_of("count"), "section": none_of("count")}}
    return keys("Where B is reported.", {}, places | count) | rules


def symmetry(ranges: dict[str, Schema]) -> Schema:
    counts = {
        "periodic": value("The number of equal sectors, or of sections like the drawing."),
        "antiperiodic": value("The same, where the field changes sign from each to the next."),
    }
    return keys("Only one sector or section is solved.", {}, counts | ranges) | exactly_one(*counts)


def walls() -> Schema:
    kind = word("What the flux does there.", "flux-tight", "flux-normal", "periodic", "antiperiodic")
    wall = keys("A straight line at which space ends.", {"at": value("Its x or y."), "kind": kind})
    return keys("A side without a wall stays open.", {}, dict.fromkeys(("left", "right", "bottom", "top"), wall))


def geometry() -> Schema:
    ranges = {axis: pair(f"The section's ends along {axis}.") for axis in "xy"}
    return keys(
        "A cross-section or a solid, from which emnet generates the network.",
        {
            "kind": word(
                "If axisymmetric, x is the radius and y the axis.", "planar", "rotary", "axisymmetric", "solid"
            ),
            "regions": {"description": "Painted in order; the rest is air.", "type": "array", "items": ref("region")},
        },
        DEPTH
        | {
            "symmetry": {"description": "The sectors of a rotary model, or the linear period of any other."},
            "walls": walls(),
            "applied_field": point("[Bx, By], or in a solid [Bx, By, Bz], of a field that is uniform far away, in T."),
            "tolerance": value("The widest gap between outlines that is closed; by default, what rounding leaves."),
            "probes": named("Places at which B is reported, by name.", probe()),
        },
    ) | {
        "allOf": [
            {"if": when("kind", "solid"), "then": none_of("walls", "symmetry")},
            {"if": when("kind", "axisymmetric", "solid"), "then": none_of("depth"), "else": {"required": ["depth"]}},
            {
                "if": when("kind", "rotary"),
                "then": none_of("walls") | {"properties": {"symmetry": symmetry({})}},
                "else": {"properties": {"symmetry": symmetry(ranges) | {"maxProperties": 2}}},
            },
        ]
    }
