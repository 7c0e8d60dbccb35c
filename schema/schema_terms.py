"""The small schemas from which those of the sections are built."""

from typing import Any

Schema = dict[str, Any]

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


def point(description: str) -> Schema:
    """Only a solid takes the third value."""
    return pair(description) | {"maxItems": 3}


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


DEPTH = {"depth": value("The size across the plane: the stack length.")}
WINDING = {"coil": ref("coil"), "turns": ref("turns")}
MATERIAL = {"material": ref("material_name")}
