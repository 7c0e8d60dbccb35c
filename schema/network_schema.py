"""The schema of an entry of `network`, for each type of element."""

from schema_terms import (
    DEPTH,
    MATERIAL,
    SCALAR,
    WINDING,
    Schema,
    exactly_one,
    keys,
    none_of,
    pair,
    ref,
    value,
    value_or_pair,
    when,
    word,
)

NODE = {
    "from": value("The node from which flux counts. {expression} becomes its whole-number value."),
    "to": value("The node to which flux counts. {expression} becomes its whole-number value."),
}
ROTARY_GAP = {
    "radius": value("Where arcs along the gap are measured."),
    "gap": value("The radial gap, with the rotor centred."),
} | DEPTH
ROTOR_PLACE = {
    "angle": value("The rotor's, anticlockwise in degrees; 0 by default."),
    "eccentricity": pair("The rotor's centre, [x, y]."),
    "rotor": word("With eccentricity: where the rotor is; inside by default.", "inside", "outside"),
}
ROTOR_NEEDS_ECCENTRICITY = {"dependencies": {"rotor": ["eccentricity"]}}


def element(description: str, required: dict[str, Schema], optional: dict[str, Schema]) -> Schema:
    return keys(description, required, {"type": {}, "name": ref("branch_name"), "repeat": ref("repeat")} | optional)


def branch(description: str, required: dict[str, Schema], optional: dict[str, Schema] | None = None) -> Schema:
    return element(description, NODE | required, WINDING | {"coils": ref("coils")} | (optional or {}))


def row(required: dict[str, Schema], optional: dict[str, Schema]) -> Schema:
    return keys(
        "A row of nodes: the stator's under `from`, and the rotor's or mover's under `to`.",
        {"node": value('A name such as "tip{j}", for j from 0.'), "count": value("The number of nodes.")} | required,
        {"index": ref("index"), "first": value("The angle or position of member 0; 0 by default.")} | optional,
    )


def tooth_rows(sizes: dict[str, Schema]) -> dict[str, Schema]:
    flank = {
        "height": value("A tooth's height; without it, the slots are endlessly deep."),
        "reach": value("How far beside its face a tooth's flank takes flux."),
    }
    return dict.fromkeys(NODE, row(sizes, flank) | {"dependencies": {"reach": ["height"]}})


def tooth_gap() -> Schema:
    description = "The gap between two rows of teeth, one of which moves."
    motion = {"motion": word("Rotary by default.", "rotary", "linear")}
    straight = tooth_rows({"width": value("A tooth's face."), "pitch": value("From one tooth to the next.")})
    linear = element(
        description,
        straight | {"gap": value("From face to face.")} | DEPTH,
        motion
        | {
            "position": value("The mover's; 0 by default."),
            "ends": word("Whether the rows end (the default) or repeat.", "open", "periodic"),
        },
    )
    rotary = element(
        description,
        tooth_rows({"arc": value("The angle of a tooth's face, in degrees.")}) | ROTARY_GAP,
        motion
        | ROTOR_PLACE
        | {"field": word("Straight lines and arcs (the default), or Laplace's equation.", "strips", "laplace")},
    )
    without_reach = {"properties": dict.fromkeys(NODE, none_of("reach"))}
    rotary |= ROTOR_NEEDS_ECCENTRICITY | {"if": when("field", "laplace"), "then": without_reach}
    return {"description": description, "if": when("motion", "linear"), "then": linear, "else": rotary}


def pole_gap() -> Schema:
    side = row({}, {}) | {"description": "One node, or a row of them.", "type": [*SCALAR, "object"]}
    return ROTOR_NEEDS_ECCENTRICITY | element(
        "The gap between pole faces (from) and a smooth rotor (to).",
        dict.fromkeys(NODE, side) | ROTARY_GAP | {"arc": value("The angle of a pole's face, in degrees.")},
        ROTOR_PLACE | {"opening": value("The width of the slot beside a face, for fringing.")},
    )


def elements() -> dict[str, Schema]:
    length = {"length": value("Along the flux.")}
    box = length | {"width": value("Across the flux.")} | DEPTH
    tapered = value_or_pair("A number, or [at from, at to].")
    radii = {"r": pair("[inner, outer]")}
    gap = {"gap": value("From face to face.")}
    edge = {"depth": value("The length of the edge along which the path runs.")}
    thickness = {"thickness": value("The shell's.")}
    flank = "How far from the edge a pole's flank gives fringing flux"
    return {
        "rectangle": branch("A straight flux tube.", box, MATERIAL),
        "sector": branch(
            "A flux tube that is part of a ring.",
            radii | {"angle": value("In degrees.")} | DEPTH,
            MATERIAL | {"flux": word("Its direction; tangential by default.", "tangential", "radial", "axial")},
        ),
        "taper": branch("A flux tube whose section changes.", length | {"width": tapered, "depth": tapered}, MATERIAL),
        "magnet": branch("A permanent magnet, which drives flux from `from` to `to`.", box, MATERIAL),
        "permeance": branch("A given permeance.", {"value": value("In H.")}),
        "mmf_source": branch("A given MMF without reluctance, or a place for a coil.", {"value": value("In A.")}),
        "flux_source": branch("A given flux.", {"value": value("In Wb.")}),
        "tooth_gap": tooth_gap(),
        "pole_gap": pole_gap(),
        "offset_gap": branch(
            "The gap between two rectangular poles, with the fringing of both sides.",
            gap | DEPTH | {"width": tapered, "height": value_or_pair(f"{flank}: a number, or [left, right].")},
            {"offset": value("How far the middle of the `from` face lies to the right of the other's.")},
        ),
        "tilted_gap": branch(
            "The wedge between a pole face and a plane.",
            {"gap": value_or_pair("A number, or [at one end, at the other]."), "width": value("From end to end.")}
            | DEPTH,
        ),
        "end_fringe": branch("The flux round a pole's square end.", gap | {"height": value(f"{flank}.")} | DEPTH),
        "half_cylinder": branch("Leakage from edge to edge.", edge),
        "quarter_cylinder": branch("Leakage from an edge to a plane.", edge),
        "half_shell": branch("Leakage from flank to flank.", radii | edge),
        "quarter_shell": branch("Leakage from a flank to a plane.", radii | edge),
        "quarter_sphere": branch("Leakage from corner to corner.", gap),
        "eighth_sphere": branch("Leakage from a corner to a plane.", gap),
        "quarter_sphere_shell": branch("Leakage around a corner, from pole to pole.", thickness),
        "eighth_sphere_shell": branch("Leakage around a corner, from a pole to a plane.", thickness),
        "slot": branch(
            "Leakage across a slot, between the tips of its teeth.",
            {"height": value("The slot's."), "width": value_or_pair("A number, or [at the bottom, at the top].")}
            | DEPTH,
            {"winding": word("What fills the slot; uniform by default.", "uniform", "none")},
        ),
    }


def network_entry() -> Schema:
    types = elements()
    descriptions = [schema["description"] for schema in types.values()]
    children = {"description": "The entries of a group.", "type": "array", "items": ref("network_entry")}
    group = keys(
        "A group, whose entries inherit its material, coil and turns.",
        {"branches": children},
        {"repeat": ref("repeat")} | MATERIAL | WINDING,
    )
    return {
        "type": "object",
        "properties": {
            "type": word("The kind of branch.", *types) | {"enumDescriptions": descriptions},
            "branches": {"description": children["description"]},
            "repeat": ref("repeat"),
        },
        **exactly_one("type", "branches"),
        "allOf": [{"if": {"required": ["branches"]}, "then": group}]
        + [{"if": when("type", name), "then": schema} for name, schema in types.items()],
    }
