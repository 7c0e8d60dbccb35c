"""Holds the schema to the loader, which names the keys and words that it knows whenever it refuses one."""

import copy
import json
import os
import re
import runpy
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jsonschema
import openpyxl
import pytest
import yaml

ROOT = Path(__file__).parents[2]
SCHEMA_TEXT = (ROOT / "schema/emnet.schema.json").read_text()
SCHEMA = json.loads(SCHEMA_TEXT)
VALIDATOR = jsonschema.Draft7Validator(SCHEMA)
NONSENSE = "qqqqqqqqqqqq"  # near to no name, so that the loader lists them all
ABSENT = object()

Place = tuple[str | int, ...]

# What the loader refuses for a value, a name or another entry, none of which a schema sees.
BEYOND_A_SCHEMA = re.compile(
    r"unknown (parameter|material|built-in material|coil|body) |cannot read|only this branch names|go together"
    r"|'(material|magnetization|turns|coil|body)' has no effect here|needs a magnet material|needs a 'magnetization'"
    r"|there is no repeat here|has no effect on a built-in|no region has any area|the network has no branches"
    r"|'pivot' has no effect|two branches are named|is a magnet material|nothing but air|no visible"
    r"|overlaps the region|crosses itself|hide all of it|negative radius|is a whole number|an arc must come after"
    r"|unknown variable |with the first below the second|and so needs '(mass|inertia)'"
    r"|unknown (curve|sheet) |no column is known|table has two columns|but the table has|cannot tell what"
    r"|needs open space|does not repeat in these sectors|already bounds or repeats|two ends are the same"
    r"|under a hundredth of the drawing's radius"
    r"|of 'kind: solid'|in a solid, a coil is|needs a 'z: |a winding needs|belongs among its other"
    r"|no region has any volume|and no winding, has|is a flat rectangle|this range has no width| cuts the region"
    r"|has a 'radius' of over|has no length along|touches the region"
    r"|'(translate|pivot|at|center|applied_field|\[x, y\])' must be a list of two"
    r"|'skew' is for a geometry|an open path needs|begins at one corner|slices of its body"
    r"|'mu_r' is one number"
)


def specimens() -> dict[str, tuple[Any, Place]]:
    """Each specimen as a whole model, with the place of the part that is under test."""
    parts = yaml.safe_load((Path(__file__).parent / "specimens.yaml").read_text())
    ends = {"from": "a", "to": "b"}
    back = [ends | {"type": "permeance", "value": 1} for _ in range(2)]
    frame = {"emnet": 1, "coils": {"A": {"current": 1}}, "network": back}
    found: dict[str, tuple[Any, Place]] = {f"model {k}": (model, ()) for k, model in enumerate(parts["models"])}
    for k, material in enumerate(parts["materials"]):
        found[f"material {k}"] = (frame | {"materials": {"own": material}}, ("materials", "own"))
    for k, branch in enumerate(parts["branches"]):
        found[f"{branch['type']} {k}"] = (frame | {"network": [ends | branch, *back]}, ("network", 0))
    moving: dict[str, Any] = {"bodies": {"rotor": {"translate": ["x", 0], "rotate": "turn"}}}
    moving["parameters"] = {"x": 1, "turn": 1}
    moving["coils"] = {name: {"current": 0} for name in "ABC"}
    for k, simulation in enumerate(parts["simulations"]):
        found[f"simulation {k}"] = (frame | moving | {"simulation": simulation}, ("simulation",))
    return found


def walk(node: Any, place: Place = ()) -> Iterator[tuple[Place, Any]]:
    yield place, node
    if isinstance(node, dict | list):
        for step, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from walk(child, (*place, step))


def values_by_key() -> dict[str | int, list[Any]]:
    """What each key holds anywhere in the specimens, the simplest first."""
    found: dict[str | int, list[Any]] = {}
    for model, _ in SPECIMENS.values():
        for place, node in walk(model):
            if place:
                found.setdefault(place[-1], []).append(node)
    return {key: sorted(values, key=lambda value: (len(repr(value)), repr(value))) for key, values in found.items()}


SPECIMENS = specimens()
VALUES = values_by_key()


def changed(model: Any, place: Place, value: Any) -> Any:
    parent = model = copy.deepcopy(model)
    for step in place[:-1]:
        parent = parent[step]
    if value is ABSENT:
        del parent[place[-1]]
    else:
        parent[place[-1]] = value
    return model


@pytest.fixture(autouse=True)
def beside_a_workbook(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    book = openpyxl.Workbook()
    book.create_sheet("curve").append([100, 1])
    book.save(tmp_path / "steel.xlsx")
    monkeypatch.chdir(tmp_path)


def refusal(model: Any) -> str:
    """The first line of the loader's error, or nothing."""
    Path("model.yaml").write_text(json.dumps(model))
    outcome = subprocess.run([os.environ["EMNET_PROGRAM"], "check", "model.yaml"], capture_output=True, text=True)
    assert outcome.returncode in (0, 2), outcome.stderr
    return next((line for line in outcome.stderr.splitlines() if line.startswith("error:")), "")


def known_to_loader(model: Any, place: Place, kind: str) -> set[str]:
    listed = re.search(rf"unknown {kind} '{NONSENSE}'; known here: (.*)", refusal(changed(model, place, NONSENSE)))
    return set(listed[1].split(", ")) if listed else set()


def offered_by_schema(model: Any, node: Any) -> dict[str, Any]:
    """The keys that an editor offers in this map: those of the closed subschemas that apply to it."""
    offered: dict[str, Any] = {}

    def note(validator: Any, others: Any, instance: Any, schema: Any) -> Any:
        if instance is node and others is False:
            offered.update(schema["properties"])
        return VALIDATOR.VALIDATORS["additionalProperties"](validator, others, instance, schema)

    extend: Any = jsonschema.validators.extend
    extend(jsonschema.Draft7Validator, {"additionalProperties": note})(SCHEMA).validate(model)
    return offered


def disagreement(model: Any, place: Place, value: Any) -> list[str]:
    mutant = changed(model, place, value)
    error = refusal(mutant)
    agreed = (not error or BEYOND_A_SCHEMA.search(error)) if VALIDATOR.is_valid(mutant) else error
    if agreed:
        return []
    return [f"{place} = {'nothing' if value is ABSENT else repr(value)}: {error or 'only the schema refuses it'}"]


def test_the_file_is_a_schema_and_is_up_to_date(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.syspath_prepend(ROOT / "schema")
    jsonschema.Draft7Validator.check_schema(SCHEMA)
    written = runpy.run_path(str(ROOT / "schema/write_schema.py"))["schema_text"]()
    assert json.loads(written) == SCHEMA, "run schema/write_schema.py"


@pytest.mark.parametrize("path", sorted(ROOT.glob("models/*.yaml")), ids=lambda path: path.stem)
def test_a_shipped_model_is_valid(path: Path) -> None:
    VALIDATOR.validate(yaml.safe_load(path.read_text()))


def test_the_specimens_use_every_key_and_type() -> None:
    keys = {key for place, node in walk(SCHEMA) if place[-1:] == ("properties",) for key in node}
    assert keys <= VALUES.keys()
    model, place = SPECIMENS["rectangle 0"]
    types = SCHEMA["definitions"]["network_entry"]["properties"]["type"]["enum"]
    assert set(VALUES["type"]) == set(types) == known_to_loader(model, (*place, "type"), "type")


@pytest.mark.parametrize("name", SPECIMENS)
def test_both_know_the_same_keys_and_words(name: str) -> None:
    model, part = SPECIMENS[name]
    assert refusal(model) == ""
    for place, node in walk(model):
        if not isinstance(node, dict) or place[: len(part)] != part:
            continue
        offered = offered_by_schema(model, node)
        listed = known_to_loader(model, (*place, NONSENSE), "key")
        assert offered.keys() <= listed, place
        for key in listed - offered.keys():  # known only so that it can be refused with a reason
            assert key in VALUES, f"the schema lacks '{key}' at {place}"
            assert "no effect" in (error := refusal(changed(model, (*place, key), VALUES[key][0]))), (place, key, error)
        for key in node.keys() & offered.keys() - {"type"}:
            words = known_to_loader(
                model, (*place, key), "(?!built-in|material|coil|body|parameter|variable|curve|sheet).*"
            )
            assert words == set(offered[key].get("anyOf", [offered[key]])[0].get("enum", [])), (place, key)
        for key, schema in offered.items():
            assert key == "type" or "description" in schema or "$ref" in schema, (place, key)


@pytest.mark.parametrize("name", SPECIMENS)
def test_both_refuse_the_same_structures(name: str) -> None:
    model, part = SPECIMENS[name]
    found = []
    for place, node in walk(model):
        if place[: len(part)] != part:
            continue
        if place:
            for value in (ABSENT, None, NONSENSE, [1, 1], [1, 1, 1], {NONSENSE: 1}):
                found += disagreement(model, place, value)
        if isinstance(node, dict):
            for key in offered_by_schema(model, node).keys() - node.keys():
                found += disagreement(model, (*place, key), VALUES[key][0])
    assert not found, "\n".join(found)
