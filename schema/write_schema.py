"""Writes emnet.schema.json, which gives editors completion and help for model files.

It keeps to draft 7, which every editor knows. tests/schema/ holds it to the loader.
"""

import json
from pathlib import Path
from typing import Any

Schema = dict[str, Any]

SCHEMA_FILE = Path(__file__).with_name("emnet.schema.json")
SCALAR = ["number", "string"]
NAME_PATTERN = "^[A-Za-z_][A-Za-z0-9_]*$"


def ref(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}


def value(description: str) -> Schema:
    """A number, an expression or a name: YAML does not tell them apart."""
    return {"description": description, "type": SCALAR}


def pair(description: str, item: Schema | None = None) -> Schema:
    return {
        "description": description,
        "type": "array",
        "items": item or {"type": SCALAR},
        "minItems": 2,
        "maxItems": 2,
    }


def value_or_pair(description: str) -> Schema:
    return pair(description) | {"type": [*SCALAR, "array"]}


def value_or_cycle(description: str) -> Schema:
    return {
        "description": f"{description} A list is read cyclically, by the index of the nearest repeat.",
        "type": [*SCALAR, "array"],
        "items": {"type": SCALAR},
        "minItems": 1,
    }


def word(description: str, *words: str) -> Schema:
    return {"description": description, "enum": list(words)}


def keys(description: str, required: dict[str, Schema], optional: dict[str, Schema] | None = None) -> Schema:
    schema = {"description": description, "type": "object", "properties": required | (optional or {})}
    return schema | ({"required": list(required)} if required else {}) | {"additionalProperties": False}


def named(description: str, entry: Schema) -> Schema:
    return {"description": description, "type": "object", "additionalProperties": entry}


def or_empty(schema: Schema) -> Schema:
    return schema | {"type": [schema["type"], "null"]}


def exactly_one(*names: str) -> Schema:
    return {"oneOf": [{"required": [name]} for name in names]}


def none_of(*names: str) -> Schema:
    return {"not": {"anyOf": [{"required": [name]} for name in names]}}


def when(key: str, *words: str) -> Schema:
    return {"properties": {key: {"enum": list(words)}}, "required": [key]}


def table(description: str, row: Schema, part: dict[str, Schema]) -> Schema:
    """A file, a file with how to read it, or rows."""
    columns = {
        "description": "Headings in place of the file's, with units in parentheses; `skip` leaves a column out.",
        "type": "array",
        "items": {"type": SCALAR},
    }
    options = part | {"columns": columns, "decimal": word("The mark, where 1,500 could be either.", "point", "comma")}
    file = keys(description, {"file": value("Relative to the file that names it.")}, options)
    return file | {"type": [*SCALAR, "array", "object"], "items": row}


def material() -> Schema:
    magnet_keys = ("temperature", "temperature_coefficient")
    row = pair("[H in A/m, B in T]")
    return keys(
        "Linear (mu_r), saturating (bh), a magnet (br), or a built-in material with changes (base).",
        {},
        {
            "mu_r": value_or_pair(
                "The relative permeability; of a magnet, on its recoil line. In a drawing, also [along x, along y]."
            ),
            "bh": table(
                "A B-H table: a file, relative to the model, or [[H, B], ...] in A/m and T. A magnet's H is negative.",
                row,
                {"curve": value("A workbook's sheet, or a library's block, by name or number.")},
            ),
            "br": value("A magnet's remanence at 20 degrees Celsius, in T."),
            "hc": value("A magnet's coercivity of B, in A/m; in place of mu_r."),
            "base": value("A built-in material; `emnet materials` lists them."),
            "interpolation": word("Of H(B); cubic by default.", "cubic", "linear"),
            "stacking_factor": value("The share of the section that is steel, up to 1."),
            "temperature": value("A magnet's, in degrees Celsius."),
            "temperature_coefficient": value("Of br, as a fraction for each kelvin: -0.1 %/K is -0.001."),
        },
    ) | {
        "anyOf": [{"required": [key]} for key in ("mu_r", "bh", "br", "base")],
        "dependencies": {
            "base": none_of("mu_r", "bh", "br"),
            "bh": none_of("mu_r", "br", *magnet_keys),
            "br": exactly_one("mu_r", "hc") | none_of("stacking_factor"),
            "hc": ["br"],
            "interpolation": exactly_one("bh", "base"),
            "temperature": {"anyOf": [{"required": ["base"]}, {"required": ["br", "temperature_coefficient"]}]},
            "temperature_coefficient": ["temperature"],
        },
    }


DEPTH = {"depth": value("The size across the plane: the stack length.")}
NODE = {
    "from": value("The node from which flux counts. {expression} becomes its whole-number value."),
    "to": value("The node to which flux counts. {expression} becomes its whole-number value."),
}
WINDING = {"coil": ref("coil"), "turns": ref("turns")}
MATERIAL = {"material": ref("material_name")}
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


def region() -> Schema:
    radii = {"r": pair("[inner, outer]")}
    bend = keys(
        "Bends the side that starts at the corner before it.",
        {},
        {"arc": value("In degrees; anticlockwise is positive."), "through": pair("A point [x, y] on the side.")},
    )
    corner = {"if": {"type": "object"}, "then": bend | exactly_one("arc", "through"), "else": pair("A corner, [x, y].")}
    slip = word("A kind of slip.", "loose_pieces", "overlap", "break_through")
    contents = {
        "rectangle": keys("Along the axes.", {"x": pair("[from, to]"), "y": pair("[from, to]")}),
        "circle": keys("A disc.", {"r": value("The radius.")}, {"center": ref("center")}),
        "sector": keys("Without an angle, a ring or a disc.", radii, {"angle": pair("[from, to] in degrees.")}),
        "tooth": keys("Parallel-sided along +x, and ended by two arcs.", radii | {"width": value("Side to side.")}),
        "polygon": {"description": "The corners, either way round.", "type": "array", "items": corner, "minItems": 3},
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
        "translate": pair("A move [x, y], after the turn."),
        "body": value_or_cycle("The body that it moves with."),
        "magnetization": value_or_cycle("A magnet's direction: an angle in degrees, outward or inward."),
        "allow": {
            "description": "The kinds of slip that are meant here, and so are not warned of.",
            "anyOf": [slip, {"type": "array", "items": slip}],
        },
    }
    return keys("One shape, or a group.", {}, contents | others | MATERIAL | WINDING) | exactly_one(*contents)


def probe() -> Schema:
    arc = keys(
        "Points along an arc; a full circle by default.",
        {"r": value("The radius.")},
        {"angle": pair("[from, to] in degrees."), "center": ref("center")},
    )
    places = {"at": pair("One point, [x, y]."), "line": pair("The two ends of a line.", pair("[x, y]")), "arc": arc}
    count = {"count": value("The number of points, both ends included; 101 by default.")}
    rules = exactly_one(*places) | {"dependencies": {"at": none_of("count")}}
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
        "A cross-section, from which emnet generates the network.",
        {
            "kind": word("If axisymmetric, x is the radius and y the axis.", "planar", "rotary", "axisymmetric"),
            "regions": {"description": "Painted in order; the rest is air.", "type": "array", "items": ref("region")},
        },
        DEPTH
        | {
            "symmetry": {"description": "The sectors of a rotary model, or the linear period of any other."},
            "walls": walls(),
            "applied_field": pair("[Bx, By] of a field that is uniform far away, in T."),
            "tolerance": value("The widest gap between outlines that is closed; by default, what rounding leaves."),
            "probes": named("Places at which B is reported, by name.", probe()),
        },
    ) | {
        "allOf": [
            {"if": when("kind", "axisymmetric"), "then": none_of("depth"), "else": {"required": ["depth"]}},
            {
                "if": when("kind", "rotary"),
                "then": none_of("walls") | {"properties": {"symmetry": symmetry({})}},
                "else": {"properties": {"symmetry": symmetry(ranges) | {"maxProperties": 2}}},
            },
        ]
    }


TABLE = {
    "table": table(
        "A file of two columns, relative to the model, or [[argument, value], ...].",
        pair("[argument, value]"),
        {"sheet": value("A workbook's, by name or number.")},
    )
    | {"minItems": 1},
    "over": value("The table's argument, as an expression; time by default."),
}


def source(description: str) -> Schema:
    """An expression of the run's variables, or a table."""
    return keys(description, {}, TABLE) | {"type": [*SCALAR, "object"], "required": ["table"]}


def signal() -> Schema:
    pid = keys(
        "A sampled controller, whose output is held.",
        {"error": source("What it brings to 0."), "frequency": value("Of the samples, in Hz.")},
        {
            "kp": value("The proportional gain; 0 by default."),
            "ki": value("The gain of the error's integral over seconds; 0 by default."),
            "kd": value("The gain of the error's rate in each second; 0 by default."),
            "filter": value("The time constant of the derivative, in s; 0 by default."),
            "offset": source("Added to the output, before the limits."),
            "limits": pair("[low, high] of the output."),
        },
    ) | {"dependencies": {"filter": ["kd"]}}
    return keys("An expression, a table or a controller.", {}, TABLE | {"pid": pid}) | {
        "type": [*SCALAR, "object"],
        "if": {"type": "object"},
        "then": exactly_one("table", "pid"),
        "dependencies": {"over": ["table"]},
    }


def feed() -> Schema:
    bridge = keys(
        "An asymmetric half-bridge with its diodes.",
        {"supply": value("In V.")},
        {
            "enable": source("Both switches are open unless this is positive; by default it is."),
            "current": source("Chops by hysteresis about this current, in A."),
            "band": value("Of the hysteresis, from top to bottom, in A."),
            "duty": source("Chops by PWM with this share of each period, from 0 to 1."),
            "frequency": value("Of the PWM, in Hz."),
            "chopping": word("With both switches (the default), or with one.", "hard", "soft"),
        },
    )
    bridge["dependencies"] = {
        "current": ["band"],
        "band": ["current"],
        "duty": ["frequency"],
        "frequency": {"required": ["duty"]} | none_of("current"),
        "chopping": exactly_one("current", "duty"),
    }
    capacitor = keys(
        "In series with the coil and any voltage.",
        {"capacitance": value("In F.")},
        {"initial_voltage": value("In V, and 0 by default. A positive one drives a positive current.")},
    )
    rectifier = keys(
        "A full-wave rectifier of ideal diodes, into a battery in series with a resistance.",
        {},
        {"voltage": source("The battery's, in V; 0 by default."), "resistance": value("In ohm; 0 by default.")},
    ) | {"minProperties": 1}
    phases = named("The voltage at each coil's terminal, by the coil's name.", source("In V.")) | {"minProperties": 2}
    star = phases | {
        "description": "The voltage at each coil's terminal, by the coil's name; for a diode bridge, a list of coils.",
        "type": ["object", "array"],
        "items": {"type": SCALAR},
        "minItems": 2,
    }
    targets = {"coil": value("The coil, by name."), "star": star, "delta": phases}
    in_series = {
        "voltage": source("In V."),
        "capacitor": capacitor,
        "diode": word("An ideal diode in series; or one in series and one across the coil.", "series", "freewheeling"),
    }
    alone = {"current": source("In A."), "half_bridge": bridge, "diode_bridge": rectifier}
    drives = in_series | alone
    return keys("What drives one coil, or the phases of a star or a delta.", {}, targets | drives) | {
        **exactly_one(*targets),
        "dependencies": {name: none_of(*(other for other in drives if other != name)) for name in alone}
        | {"delta": none_of(*drives), "star": none_of(*in_series, "current", "half_bridge")},
        "allOf": [
            {"if": {"required": ["coil"]}, "then": {"minProperties": 2}},
            {
                "if": {"required": ["diode_bridge"]},
                "then": {"properties": {"star": {"type": "array"}}},
                "else": {"properties": {"star": {"type": "object"}}},
            },
        ],
    }


def motion() -> Schema:
    kinds = {
        "mass": value("Of a length, in kg."),
        "inertia": value("Of an angle, in kg m^2."),
        "speed": source("A given speed, in m/s or rad/s."),
    }
    spring = {"stiffness": value("In N/m or N m/rad."), "rest": value("The parameter's value at which it is slack.")}
    free = {
        "initial_speed": value("In m/s or rad/s; 0 by default."),
        "spring": keys("A linear spring.", spring),
        "damping": value("In N s/m or N m s/rad."),
        "load": source("A force or torque that lowers the parameter, in N or N m."),
        "gravity": value("Its part that raises the parameter, in m/s^2."),
        "stops": pair("[low, high] of the parameter."),
    }
    rules = {"dependencies": {"speed": none_of(*free), "inertia": none_of("gravity")}}
    return keys("How a parameter moves.", {}, kinds | free) | exactly_one(*kinds) | rules


def simulation() -> Schema:
    return keys(
        "What `emnet simulate` runs in time, and `emnet linearize` linearizes.",
        {"duration": value("In s.")},
        {
            "interval": value("The time between rows, in s; a thousandth of the duration by default."),
            "tolerance": value("The relative error of a step; 1e-6, or a hundredth of a drawing's accuracy."),
            "start": named("Parameters that have another value at time 0.", value("A number or an expression.")),
            "signals": named("Values that sources may name, as signals.NAME.", signal())
            | {"propertyNames": {"pattern": NAME_PATTERN}},
            "sources": {"description": "What drives the coils.", "type": "array", "items": feed()},
            "motion": named("The parameters that move bodies, by name.", motion()),
        },
    )


def model() -> Schema:
    coil = keys("A coil.", {"current": value("In A.")}, {"resistance": value("In ohm; 0 by default.")})
    body = keys(
        "A part whose force and torque are wanted.",
        {},
        {
            "rotate": value("Its angle, anticlockwise in degrees."),
            "pivot": pair("In a drawing: the point [x, y] about which it turns; the origin by default."),
            "translate": pair("Its displacement, [x, y]."),
        },
    )
    unit = word("The unit of all lengths; m by default.", "m", "cm", "mm", "in")
    plain_names = {"propertyNames": {"pattern": NAME_PATTERN}}
    parameter = value("A number, or an expression of other parameters.")
    output = value("An expression of parameters, results and the outputs above it.")
    sections = {
        "units": keys("Angles are in degrees, and all but lengths and angles is SI.", {}, {"length": unit}),
        "parameters": named("Named values, which a solve or a sweep may replace.", parameter) | plain_names,
        "materials": named("The model's own materials, by name.", material()),
        "coils": named("The coils, by name.", coil),
        "bodies": named("The bodies, by name.", or_empty(body)),
        "outputs": named("Results of your own, by name.", output) | plain_names,
        "simulation": simulation(),
    }
    network = {"description": "The branches of a typed network.", "type": "array", "items": ref("network_entry")}
    include = {
        "description": "A YAML file, or a list of them, whose parameters and materials the model takes.",
        "type": [*SCALAR, "array", "null"],
        "items": {"type": SCALAR},
    }
    return keys(
        "A magnetic network, typed (network) or drawn (geometry).",
        {"emnet": {"description": "The format's version.", "const": 1}},
        {
            "name": value("A title; by default the file's name."),
            "include": include,
            "network": network,
            "geometry": geometry(),
        }
        | {key: or_empty(section) for key, section in sections.items()},
    ) | exactly_one("network", "geometry")


def schema_text() -> str:
    definitions = {
        "network_entry": network_entry(),
        "region": region(),
        "repeat": keys("Makes the entry stand several times.", {"index": ref("index"), "count": value("How often.")}),
        "index": {
            "description": "The name of an index, which counts from 0.",
            "type": "string",
            "pattern": NAME_PATTERN,
        },
        "branch_name": value("Unique. Only named branches have results."),
        "material_name": value_or_cycle("A material of the model's, or a built-in one; air by default."),
        "coil": value_or_cycle("The coil, by name."),
        "turns": value_or_cycle("The coil's signed turns."),
        "coils": named("Several coils around the branch, as in {A: 50, B: -20}.", value("The signed turns.")),
        "center": pair("[x, y]; the origin by default."),
    }
    head = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "emnet model"}
    note = {"$comment": "Written by schema/write_schema.py in emnet's source."}
    return json.dumps(head | note | model() | {"definitions": definitions}, separators=(",", ":")) + "\n"


if __name__ == "__main__":
    SCHEMA_FILE.write_text(schema_text())
