"""Writes emnet.schema.json, which gives editors completion and help for model files.

It keeps to draft 7, which every editor knows. tests/schema/ holds it to the loader, and so to the tables of keys in
networks/description/.
"""

import json
from pathlib import Path

from geometry_schema import geometry, region
from material_schema import material
from network_schema import network_entry
from schema_terms import (
    NAME_PATTERN,
    SCALAR,
    Schema,
    exactly_one,
    keys,
    named,
    or_empty,
    pair,
    point,
    ref,
    value,
    value_or_cycle,
    word,
)
from simulation_schema import simulation

SCHEMA_FILE = Path(__file__).with_name("emnet.schema.json")


def model() -> Schema:
    coil = keys("A coil.", {"current": value("In A.")}, {"resistance": value("In ohm; 0 by default.")})
    skew = keys(
        "The offset from one end of the stack to the other, by an angle or a shift.",
        {},
        {
            "angle": value("About the pivot, anticlockwise in degrees."),
            "shift": pair("[x, y], in the body's own frame."),
            "slices": value("The number of straight slices; 5 by default."),
        },
    )
    body = keys(
        "A part whose force and torque are wanted.",
        {},
        {
            "rotate": value("Its angle, anticlockwise in degrees."),
            "tilt": pair("In a solid: its turns [about x, about y] in degrees, after the one about z."),
            "pivot": point("In a drawing: the point about which it turns; the origin by default."),
            "translate": point("Its displacement: [x, y], or in a solid [x, y, z]."),
            "skew": skew | exactly_one("angle", "shift"),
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
    network = {"description": "The branches of a lumped network.", "type": "array", "items": ref("network_entry")}
    include = {
        "description": "A YAML file, or a list of them, whose parameters and materials the model takes.",
        "type": [*SCALAR, "array", "null"],
        "items": {"type": SCALAR},
    }
    return keys(
        "A magnetic network, lumped (network) or drawn (geometry).",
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
