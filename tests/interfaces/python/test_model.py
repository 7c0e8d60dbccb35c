"""Loading, solving, errors, and how things show themselves."""

import ast
import copy
import json
import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import emnet
import numpy as np
import pytest
import yaml
from support import ROOT, TORQUE, command, gap_force, gap_model

FORCE = "bodies.jaw.force_y"


def test_a_solve_gives_the_closed_form_and_forgets_the_parameters_before_it() -> None:
    model = emnet.from_dict(gap_model())
    assert model.parameters == {"i": 2, "gap": 1, "pieces": 1}
    first = model.solve(i=3, gap=0.5)
    assert model.solve()[FORCE] == pytest.approx(gap_force(2, 1), rel=1e-12)
    assert model.solve({"i": 1, "gap": 2}, i=5)[FORCE] == pytest.approx(gap_force(5, 2), rel=1e-12)
    assert first[FORCE] == pytest.approx(gap_force(3, 0.5), rel=1e-12)
    assert first.units[FORCE] == "N"


@pytest.mark.parametrize("name", ["bsrm-paper", "bsrm"])
def test_the_bsrm_is_that_of_the_command(name: str) -> None:
    path = ROOT / f"models/{name}.yaml"
    printed = json.loads(command("solve", path, "--set=theta=3", "--set=ia=5", "--json"))
    results = emnet.load(path).solve(theta=3, ia=5)
    assert results[TORQUE] == pytest.approx(printed["bodies"]["rotor"]["torque"], rel=1e-12)
    assert results.iterations == printed["iterations"]
    assert command("--version") == f"emnet {emnet.__version__}\n"


def test_names_follow_a_parameter_that_sets_a_count() -> None:
    model = emnet.from_dict(gap_model())
    one, two = model.solve(), model.solve(pieces=2)
    assert "branches.piece1.flux" not in one
    assert two["branches.piece1.flux"] == pytest.approx(one["branches.piece0.flux"] / 2, rel=1e-12)
    assert one.get("branches.piece1.flux") is None
    with pytest.raises(KeyError, match=r"did you mean 'bodies\.jaw\.force_y'"):
        one["bodies.jaw.forcey"]


def test_each_shipped_model_loads_alike_from_its_file_its_text_and_its_dict() -> None:
    for path in ROOT.glob("models/*.yaml"):
        expected = emnet.load_shipped(path.stem).parameters
        assert emnet.from_string(path.read_text(), folder=path.parent).parameters == expected
        assert emnet.from_dict(yaml.safe_load(path.read_text()), folder=path.parent).parameters == expected
    with pytest.raises(emnet.InputError, match="did you mean 'bsrm'"):
        emnet.load_shipped("bsrn")


def test_a_dict_may_hold_numpy_values_and_any_text() -> None:
    name = 'null: "a"\n# \\ {é\U0001f9f2}'
    described: dict[str, Any] = gap_model() | {
        "name": name,
        "materials": {"linear": {"bh": np.array([[1e3, 1.0], [2e3, 2.0]])}},
    }
    described["parameters"] |= {"i": np.float32(0.5), "pieces": np.int64(1)}
    described["network"][1]["material"] = "linear"
    model = emnet.from_dict(described)
    assert model.name == name
    assert model.solve(i=np.float32(0.0078125))["branches.piece0.b"] == pytest.approx(0.78125, rel=1e-6)  # type: ignore[arg-type]


def test_an_error_in_a_dict_names_its_place_there() -> None:
    described = gap_model()
    described["network"][1]["lenght"] = described["network"][1].pop("length")
    with pytest.raises(emnet.InputError, match=r"(?s)did you mean 'length'.*model\['network'\]\[1\]\['lenght'\]"):
        emnet.from_dict(described).solve()
    for wrong in (float("nan"), True, object()):
        with pytest.raises(emnet.InputError, match=r"model\['parameters'\]\['i'\] must be"):
            emnet.from_dict(gap_model() | {"parameters": {"i": wrong}})


def test_an_error_in_a_file_is_located_even_if_the_line_is_not_utf8(tmp_path: Path) -> None:
    path = tmp_path / "wrong.yaml"
    path.write_bytes(b"emnet: 1\nnetwork: []\nunits: {length: cubit}  # 20 \xb0C\n")
    with pytest.raises(emnet.InputError, match=r"wrong\.yaml:3: unknown unit 'cubit'") as caught:
        emnet.load(path)
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.file, error.line, error.column) == (str(path), 3, 17)
    with pytest.raises(emnet.InputError, match="cannot read"):
        emnet.load(tmp_path / "absent.yaml")


@pytest.mark.parametrize(
    ("point", "kind", "message"),
    [
        ({"gaps": 1}, emnet.InputError, "did you mean 'gap'"),
        ({"gap": -1}, emnet.InputError, "must not be negative"),
        ({"gap": float("nan")}, emnet.InputError, "finite"),
        ({"gap": "1"}, TypeError, "'gap' must be one real number"),
        ({"gap": [1, 2]}, TypeError, "'gap' must be one real number"),
        ({1: 1}, TypeError, "must be a str"),
        ({"accuracy": 0.1}, emnet.InputError, r"with_options\(accuracy="),
        ({"only": "bodies"}, emnet.InputError, r"with_options\(only="),
    ],
)
def test_a_wrong_point_is_refused_and_does_no_harm(point: Any, kind: type[Exception], message: str) -> None:
    model = emnet.from_dict(gap_model())
    with pytest.raises(kind, match=message):
        model.solve(point)
    assert model.solve()[FORCE] == pytest.approx(gap_force(2, 1), rel=1e-12)


def test_a_parameter_may_have_the_name_of_an_option_or_an_argument() -> None:
    names = ["tolerance", "self", "point", "executor", "field", "lambda"]
    model = emnet.from_dict(gap_model(**dict.fromkeys(names, 0)) | {"outputs": {"sum": " + ".join(names)}})
    assert model.solve(**dict.fromkeys(names, 1))["outputs.sum"] == len(names)
    assert list(model.sweep({"executor": [1, 2]}, tolerance=[10, 20])["outputs.sum"]) == [11, 21, 12, 22]
    with pytest.raises(TypeError, match="first argument"):
        model.sweep(executor=[1, 2])  # type: ignore[arg-type]
    with pytest.raises(TypeError, match="first argument"):
        model.draw(field=1.5)  # type: ignore[arg-type]


def test_options_add_up_and_leave_the_original_as_it_is() -> None:
    model = emnet.load_shipped("bsrm-paper")
    few = model.with_options(only="bodies")
    assert list(few.solve()) == ["bodies.rotor.force_x", "bodies.rotor.force_y", TORQUE]
    assert len(few.with_options(tolerance=1e-6).solve()) == 3
    assert list(few.with_options(only=[]).solve()) == list(model.solve())
    assert model.with_options(method="sor").solve(ia=8).iterations > model.with_options().solve(ia=8).iterations
    with pytest.raises(emnet.ConvergenceError):
        model.with_options(max_iterations=1).solve(ia=10)
    wrong: dict[str, Any] = {"method": "magic", "accuracy": -1, "tolerance": 0, "threads": -1, "chunk_size": 0}
    for name, value in wrong.items():
        with pytest.raises(emnet.InputError):
            model.with_options(**{name: value})


def test_a_drawing_meets_its_accuracy_or_warns() -> None:
    model = emnet.load_shipped("solenoid")
    assert model.with_options(accuracy=0.001).solve()["accuracy.estimate"] <= 0.001
    with pytest.warns(emnet.ModelWarning, match="size limit"):
        assert model.with_options(accuracy=1e-4, max_loops=1000).solve()["accuracy.estimate"] > 1e-4


def test_warnings_point_at_the_caller() -> None:
    described: dict[str, Any] = gap_model() | {"materials": {"short": {"bh": [[100, 0.5], [100, 0.501], [200, 1]]}}}
    described["network"][1]["material"] = "short"
    with pytest.warns(emnet.ModelWarning) as loading:
        model = emnet.from_dict(described)
    with pytest.warns(emnet.ModelWarning) as solving:
        model.solve()
    assert any("past the end of its B-H table" in str(warning.message) for warning in solving)
    assert {warning.filename for warning in [*loading, *solving]} == {__file__}


def test_a_pickle_holds_the_tables_and_the_options(tmp_path: Path) -> None:
    command("new", tmp_path / "ring", "--from", "magnet-ring")
    model = emnet.load(tmp_path / "ring.yaml").with_options(only="branches")
    for file in tmp_path.iterdir():
        file.unlink()
    results = model.solve()
    assert pickle.loads(pickle.dumps(model)).solve() == results
    assert copy.deepcopy(model).solve() == results
    assert pickle.loads(pickle.dumps(results)) == results
    assert b"emnet._" not in pickle.dumps((model, results))


def test_users_text_stays_text_in_jupyter(tmp_path: Path) -> None:
    hostile = "<script>a</script>&"
    model = emnet.from_dict(gap_model() | {"name": hostile, "bodies": {hostile: {"translate": [0, "gap"]}}})
    picture = model.draw(field=True, i=1)
    shown = [model._repr_html_(), model.solve()._repr_html_(), model.sweep(i=range(99))._repr_html_()]
    for markup in [*shown, picture._repr_svg_()]:
        assert "<script" not in markup
        assert hostile in "".join(ElementTree.fromstring(markup).itertext())
    assert f"{gap_force(2, 1):.6g}" in shown[1]
    assert f"{gap_force(98, 1):.6g}" in shown[2]
    assert shown[2].count("<tr>") == 12
    assert f"{gap_force(2, 1):.6g} N" in repr(model.solve())
    picture.save(tmp_path / "graph.svg")
    assert (tmp_path / "graph.svg").read_text() == picture.svg


def test_a_picture_is_that_of_the_command() -> None:
    path = ROOT / "models/solenoid.yaml"
    expected = command("draw", path, "--set=gap=2", "--flux-lines", "--cells")
    assert emnet.load(path).draw(gap=2, flux_lines=True, cells=True).svg == expected


def arguments(function: ast.FunctionDef) -> tuple[int, list[str]]:
    return len(function.args.posonlyargs + function.args.args), [named.arg for named in function.args.kwonlyargs]


def assert_stub_fits(stub: ast.Module | ast.ClassDef, real: object) -> None:
    """mypy's stubtest cannot inspect nanobind's functions, but each has its signature as text."""
    declared = {node.name: node for node in stub.body if isinstance(node, ast.ClassDef | ast.FunctionDef)}
    assert declared.keys() - {"__init__"} == {name for name in vars(real) if not name.startswith("__")}
    for name, node in declared.items():
        member = getattr(real, name)
        if isinstance(node, ast.ClassDef):
            assert_stub_fits(node, member)
            continue
        assert isinstance(member, property) == bool(node.decorator_list), name
        signature = getattr(member, "fget", member).__nb_signature__[0][0].replace("\\", "")
        bound = ast.parse(signature.replace("def (", "def get(").replace("= =", "= ") + ": ...").body[0]
        assert isinstance(bound, ast.FunctionDef)
        assert arguments(node) == arguments(bound), name


def test_the_stub_fits_the_compiled_module() -> None:
    assert_stub_fits(ast.parse((ROOT / "interfaces/python/emnet/_core.pyi").read_text()), emnet._core)


def test_the_example_makes_the_magnet_lighter_at_the_same_lift() -> None:
    script = ROOT / "examples/python/lighter_magnet.py"
    lines = subprocess.run([sys.executable, "-B", script], check=True, capture_output=True, text=True).stdout
    rows = {name: (float(a), float(b)) for name, a, b in (line.rsplit(None, 2) for line in lines.splitlines()[1:])}
    ratios = {name: after / before for name, (before, after) in rows.items()}
    assert ratios["mass (kg)"] < 0.95
    assert ratios["copper loss (W)"] < 1.001
    assert ratios["lift (N)"] == pytest.approx(1, abs=1e-4)
    assert ratios["lift as drawn (N)"] == pytest.approx(1, abs=0.03)
