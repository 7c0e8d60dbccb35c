"""`emnet export --to fmu`, run by FMPy and held to closed forms, the balance of energy and the model itself."""

import io
import math
import re
import shutil
import subprocess
from ctypes import byref
from pathlib import Path
from typing import Any

import fmpy
import numpy as np
import pytest
from fmpy import fmi2
from fmpy.fmi1 import FMICallException
from fmpy.validation import validate_fmu
from program import MODELS, emnet, gap_inductance, varying, write_model
from scipy.integrate import simpson
from scipy.linalg import expm

CURRENT, LINKAGE, VOLTAGE = "coils.main.current", "coils.main.flux_linkage", "coils.main.voltage"
RESISTANCE, INITIAL = "coils.main.resistance", "coils.main.initial_current"
GAP, FORCE = "bodies.jaw.y", "bodies.jaw.force_y"
FINE = "--accuracy=0.2%"  # two runs can agree to 1% only if each has its field well within that


def read_csv(text: str) -> dict[str, Any]:
    header, _, rows = text.partition("\n")
    return dict(zip(header.split(","), np.loadtxt(io.StringIO(rows), delimiter=",").T, strict=True))


def export(model: Path, folder: Path, *options: str) -> Path:
    """Returns the folder into which the validated FMU is unpacked, whose URI has characters to decode."""
    emnet("export", model, "--to", "fmu", *options, "-o", folder / "map.fmu")
    assert validate_fmu(str(folder / "map.fmu")) == []
    return Path(fmpy.extract(folder / "map.fmu", folder / "un packed ü"))


class Instance:
    def __init__(self, folder: Path, start: dict[str, float] | None = None) -> None:
        self.description = fmpy.read_model_description(folder)
        self.references = {variable.name: variable.valueReference for variable in self.description.modelVariables}
        self.log: list[str] = []
        self.callbacks = fmi2.fmi2CallbackFunctions()
        self.callbacks.logger = fmi2.fmi2CallbackLoggerTYPE(lambda *words: self.log.append(words[-1].decode()))
        identifier = self.description.coSimulation.modelIdentifier
        self.fmu = fmi2.FMU2Slave(guid=self.description.guid, unzipDirectory=folder, modelIdentifier=identifier)
        self.fmu.instantiate(callbacks=self.callbacks)
        self.initialize(start or {})

    def initialize(self, start: dict[str, float]) -> None:
        self.time = 0.0
        self.fmu.setupExperiment()
        self.fmu.enterInitializationMode()
        for name, value in start.items():
            self[name] = value
        self.fmu.exitInitializationMode()

    def __getitem__(self, name: str) -> float:
        return float(self.fmu.getReal([self.references[name]])[0])

    def __setitem__(self, name: str, value: float) -> None:
        self.fmu.setReal([self.references[name]], [value])

    def is_outside(self) -> bool:
        return bool(self.fmu.getBoolean([self.references["outside_map"]])[0])

    def step(self, seconds: float) -> None:
        self.fmu.doStep(self.time, seconds)
        self.time += seconds


@pytest.fixture(scope="module")
def air_gap(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("air_gap")
    return export(write_model(folder), folder, *varying("gap=0.5:0.05:2", "i=0:2.5:5"))


@pytest.fixture(scope="module")
def solenoid(tmp_path_factory: pytest.TempPathFactory) -> Path:
    axes = varying("i=0:0.1:1.5", "gap=0.25:0.125:5")
    return export(MODELS / "solenoid-pull-in.yaml", tmp_path_factory.mktemp("solenoid"), *axes, FINE)


@pytest.mark.parametrize("step", [1e-4, 0.05, 1e3])
def test_an_rl_circuit_at_any_step(air_gap: Path, step: float) -> None:
    coil = Instance(air_gap, {VOLTAGE: 8, INITIAL: 1})
    inductance = gap_inductance(1)
    for _ in range(5):
        coil.step(step)
        current = 4 - 3 * math.exp(-2 * coil.time / inductance)
        assert coil[CURRENT] == pytest.approx(current, abs=5e-4)  # ten inner steps' tolerance
        assert coil[LINKAGE] == pytest.approx(inductance * coil[CURRENT])
        assert coil[FORCE] == pytest.approx(-inductance * coil[CURRENT] ** 2 / 2e-3)
    assert coil.log == []


def test_a_shorted_coil_keeps_its_flux_as_the_gap_moves(air_gap: Path) -> None:
    coil = Instance(air_gap, {RESISTANCE: 0, INITIAL: 2})
    for gap in (1.93, 0.52, 1.21):
        coil[GAP] = gap * 1e-3
        coil.step(1)
        assert coil[CURRENT] == pytest.approx(2 * gap, rel=1e-4)
        assert coil[FORCE] == pytest.approx(-gap_inductance(1) * 2**2 / 2e-3, rel=1e-3)


def test_coupled_coils(tmp_path: Path) -> None:
    loop = {"type": "permeance", "from": "a", "to": "a"}
    turns = np.array([[100, -50, 20], [30, 0, 0], [0, 40, 0], [0, 0, 60]])
    model = write_model(
        tmp_path,
        parameters={"a": 0, "b": 0, "c": 0},
        coils={name: {"current": f"-{name}/2", "resistance": k + 1} for k, name in enumerate("abc")},
        bodies={},
        network=[loop | {"value": 1e-6, "coils": dict(zip("abc", row, strict=True))} for row in turns.tolist()],
    )
    coils = Instance(export(model, tmp_path, *varying("c=-9,9", "a=-9,0,9", "b=-9,9")), {"coils.a.voltage": 3})
    decay = np.linalg.solve(1e-6 * turns.T @ turns, np.diag([1, 2, 3]))
    for _ in range(10):
        coils.step(1e-3)
        expected = (np.eye(3) - expm(-decay * coils.time)) @ [3, 0, 0]
        assert [coils[f"coils.{name}.current"] for name in "abc"] == pytest.approx(expected, abs=9e-4)


def test_a_closed_cycle_conserves_energy_even_outside_the_map(solenoid: Path) -> None:
    """Flux linkage and position go round a rectangle, so the electrical work must all become mechanical."""
    gap, force = "bodies.armature.y", "bodies.armature.force_y"
    magnet = Instance(solenoid, {RESISTANCE: 0, gap: 5.3e-3, INITIAL: 0.2})
    electrical = mechanical = 0.0
    for volts, travel in ((0.06, -4.9e-3), (-0.06, 4.9e-3)):
        magnet[VOLTAGE] = volts
        currents = [magnet[CURRENT]]
        for _ in range(1000):
            magnet.step(1e-3)
            currents.append(magnet[CURRENT])
        electrical += volts * simpson(currents, dx=1e-3)
        forces = []
        for position in magnet[gap] + np.linspace(0, travel, 2001):
            magnet[gap] = position
            forces.append(magnet[force])
        mechanical += simpson(forces, dx=travel / 2000)
    assert magnet[CURRENT] == pytest.approx(0.2)
    assert electrical > 0.01
    assert mechanical == pytest.approx(electrical, rel=1e-5)


def test_fine_steps_of_position_do_not_magnify_a_drawings_noise(tmp_path: Path) -> None:
    model = MODELS / "solenoid.yaml"
    folder = export(model, tmp_path, *varying("i=0:0.2:1.2", "gap=3:0.01:3.2"))
    between = (*varying("gap=3.005:0.01:3.2", "i=0.3,0.7,1.1"), "--only=bodies.*.force_y")
    for gap, current, force in zip(
        *read_csv(emnet("export", model, "--to=table", *between).stdout).values(), strict=True
    ):
        magnet = Instance(folder, {INITIAL: current, "bodies.armature.y": gap * 1e-3})
        assert magnet["bodies.armature.force_y"] == pytest.approx(force, rel=0.01)


def test_the_solenoid_pulls_in_as_it_does_in_simulate(solenoid: Path) -> None:
    expected = read_csv(emnet("simulate", MODELS / "solenoid-pull-in.yaml", FINE).stdout)
    mass, step, stop = 0.026, 1e-5, 0.25e-3
    gap, speed = 5e-3, 0.0
    magnet = Instance(solenoid, {VOLTAGE: 12, "bodies.armature.y": gap})
    rows = []
    while magnet.time < expected["time"][-1] + step:  # Verlet's method, with each step at its middle's position
        magnet["bodies.armature.y"] = gap
        force = magnet["bodies.armature.force_y"]
        rows.append((magnet.time, 1e3 * gap, magnet[CURRENT], magnet[LINKAGE], force))
        speed += step * force / mass
        gap, before = max(gap + step * speed, stop), gap
        magnet["bodies.armature.y"] = (before + gap) / 2
        magnet.step(step)
    time, *columns = np.array(rows).T
    for name, column in zip(("gap", CURRENT, LINKAGE, "bodies.armature.force_y"), columns, strict=True):
        error = np.interp(expected["time"], time, column) - expected[name]
        assert np.abs(error).max() < 0.01 * np.abs(expected[name]).max(), name
    assert gap == stop
    assert magnet.log == []


def test_a_three_phase_rotor_turns_for_ever(tmp_path: Path) -> None:
    """Its permeances are sinusoids, and a magnet gives it back EMF and cogging."""
    phases = {"a": 0, "b": 120, "c": 240}
    network: list[dict[str, Any]] = []
    for name, shift in phases.items():
        permeance = f"1e-6*(2 + cos(4*theta - {shift}))"
        network += [
            {"type": "permeance", "value": permeance, "from": name, "to": name * 2, "coil": name, "turns": 100},
            {"type": "mmf_source", "value": 50 + shift, "from": name * 2, "to": name},
        ]
    model = write_model(
        tmp_path,
        parameters=dict.fromkeys([*phases, "theta"], 0),
        coils={name: {"current": name} for name in phases},
        bodies={"rotor": {"rotate": "theta"}},
        network=network,
    )
    axes = varying("theta=0:1:90", "a=-4:4:4", "b=-4:4:4", "c=-4:4:4")
    folder = export(model, tmp_path, *axes, "--periodic=theta")
    currents, shifts = np.array([3, -1, 0.5]), np.array(list(phases.values()))
    mmf = 100 * currents + 50 + shifts
    start = {f"coils.{name}.initial_current": current for name, current in zip(phases, currents, strict=True)}
    for angle in (0.3, -7.7, math.pi / 2, 1000):
        motor = Instance(folder, start | {"bodies.rotor.angle": angle})
        phase = 4 * angle - np.radians(shifts)
        linkages = [motor[f"coils.{name}.flux_linkage"] for name in phases]
        assert linkages == pytest.approx(1e-4 * (2 + np.cos(phase)) * mmf, rel=1e-5)
        assert motor["bodies.rotor.torque"] == pytest.approx(-2e-6 * np.sin(phase) @ mmf**2, abs=1e-5)
        assert not motor.is_outside()


def test_leaving_the_map_is_reported_once_each_time(air_gap: Path) -> None:
    coil = Instance(air_gap)
    for volts, is_outside, reports in ((9, False, 0), (14, True, 1), (16, True, 1), (0, False, 1), (-2, True, 2)):
        coil[VOLTAGE] = volts
        coil.step(10)
        assert (coil.is_outside(), len(coil.log)) == (is_outside, reports)
        assert coil[CURRENT] == pytest.approx(volts / 2, abs=1e-4)
    assert coil.log[0].startswith("at 20 s, coils.main.current = 7 is outside the map's 0 to 5")
    coil[GAP] = 1
    with pytest.raises(FMICallException):
        coil.step(1)
    assert "bodies.jaw.y = 1 is outside" in coil.log[-1]


def test_states_instances_and_reset(air_gap: Path, solenoid: Path) -> None:
    first, second = Instance(air_gap, {VOLTAGE: 8}), Instance(air_gap, {VOLTAGE: 1, GAP: 2e-3, RESISTANCE: 5})

    def run(coil: Instance) -> list[float]:
        coil.step(0.02)
        return [coil[name] for name in (CURRENT, LINKAGE, FORCE)]

    at_first = run(first)
    state = first.fmu.getFMUstate()
    elsewhere = run(second)
    later = run(first)
    assert at_first != later != elsewhere
    first.fmu.setFMUstate(state)
    assert run(first) == later
    second.fmu.setFMUstate(second.fmu.deSerializeFMUstate(first.fmu.serializeFMUstate(state)))
    assert run(second) == later
    with pytest.raises(FMICallException):
        Instance(solenoid).fmu.setFMUstate(state)
    first.fmu.freeFMUstate(state)
    second[RESISTANCE] = 7
    second.fmu.terminate()
    second.fmu.reset()
    second.initialize({VOLTAGE: 8})
    assert run(second) == at_first


@pytest.mark.parametrize(("name", "value"), [(GAP, math.nan), (RESISTANCE, -1), (INITIAL, 1), (CURRENT, 1), (FORCE, 1)])
def test_a_wrong_value_is_refused(air_gap: Path, name: str, value: float) -> None:
    coil = Instance(air_gap)
    with pytest.raises(FMICallException):
        coil[name] = value
    assert len(coil.log) == 1


def test_the_binary_needs_only_the_c_library_and_the_sources_rebuild_it(tmp_path: Path) -> None:
    folder = export(write_model(tmp_path), tmp_path, "--vary=i=0,5")
    (binary,) = folder.glob("binaries/linux64/*")
    needs = subprocess.run(["objdump", "-p", binary], check=True, capture_output=True, text=True).stdout
    assert set(re.findall(r"NEEDED +(\w+)", needs)) == {"libc", "libm"}
    binary.unlink()
    sources = fmpy.read_model_description(folder).buildConfigurations[0].sourceFileSets[0].sourceFiles
    subprocess.run(
        ["cc", "-std=c99", "-shared", "-fPIC", *sources, "-lm", "-o", binary], cwd=folder / "sources", check=True
    )
    result = fmpy.simulate_fmu(str(folder), stop_time=0.1, start_values={VOLTAGE: 2})
    assert result[CURRENT][-1] == pytest.approx(1 - math.exp(-0.2 / gap_inductance(1)), abs=5e-4)


# Takes one step of 0.1 s at 2 V in each FMU, and prints the current.
IMPORTER = """
#include <stdio.h>
#include "fmi2FunctionTypes.h"
#define RUN(prefix, guid, uri) { \\
  extern fmi2InstantiateTYPE prefix##fmi2Instantiate; extern fmi2DoStepTYPE prefix##fmi2DoStep; \\
  extern fmi2EnterInitializationModeTYPE prefix##fmi2EnterInitializationMode, prefix##fmi2ExitInitializationMode; \\
  extern fmi2SetRealTYPE prefix##fmi2SetReal; extern fmi2GetRealTYPE prefix##fmi2GetReal; \\
  const fmi2ValueReference voltage = VOLTAGE, current = CURRENT; double value = 2; \\
  fmi2Component it = prefix##fmi2Instantiate("it", fmi2CoSimulation, guid, uri, NULL, 0, 0); \\
  prefix##fmi2EnterInitializationMode(it); prefix##fmi2ExitInitializationMode(it); \\
  prefix##fmi2SetReal(it, &voltage, 1, &value); prefix##fmi2DoStep(it, 0, 0.1, 1); \\
  prefix##fmi2GetReal(it, &current, 1, &value); printf("%g\\n", value); }
"""
HEADERS = Path(fmpy.__file__).parent / "c-code"


@pytest.mark.parametrize("with_headers", [True, False])
def test_the_sources_of_two_fmus_link_into_one_program(tmp_path: Path, with_headers: bool) -> None:
    # FMPy's fmi2Functions.h is the standard's without the prefix, which this puts back.
    headers = shutil.copytree(HEADERS, tmp_path / "headers")
    plain, prefixed = "#define fmi2FullName(name) name", "#define fmi2FullName(name) PASTE(FMI2_FUNCTION_PREFIX, name)"
    text = (headers / "fmi2Functions.h").read_text()
    assert plain in text
    pasting = "#define JOIN(a, b) a##b\n#define PASTE(a, b) JOIN(a, b)\n"
    (headers / "fmi2Functions.h").write_text(text.replace(plain, pasting + prefixed))
    sources, calls = [], ""
    for name, resistance in (("left", 2), ("right", 4)):
        (tmp_path / name).mkdir()
        model = write_model(tmp_path / name, name=name, coils={"main": {"current": "i", "resistance": resistance}})
        folder = export(model, tmp_path / name, "--vary=i=0,5")
        sources += folder.glob("sources/*.c")
        coil = Instance(folder)
        identifier = coil.description.coSimulation.modelIdentifier
        calls += f'RUN({identifier}_, "{coil.description.guid}", "{(folder / "resources").as_uri()}")'
    (tmp_path / "main.c").write_text(IMPORTER + f"int main(void) {{ {calls} }}")
    references = [f"-DVOLTAGE={coil.references[VOLTAGE]}", f"-DCURRENT={coil.references[CURRENT]}"]
    subprocess.run(["cc", "-c", f"-I{headers}", *references, "main.c"], cwd=tmp_path, check=True)
    options = ["-std=c99", "-Wall", "-Werror", *([f"-I{headers}"] if with_headers else [])]
    subprocess.run(["cc", *options, "main.o", *sources, "-lm", "-o", "main"], cwd=tmp_path, check=True)
    currents = subprocess.check_output([tmp_path / "main"]).split()
    expected = [2 / r * (1 - math.exp(-0.1 * r / gap_inductance(1))) for r in (2, 4)]
    assert list(map(float, currents)) == pytest.approx(expected, abs=5e-4)


@pytest.mark.parametrize("option", [f"-I{HEADERS}", "-DFMI2_OVERRIDE_FUNCTION_PREFIX"])
def test_an_importer_can_build_the_sources_without_their_prefix(tmp_path: Path, option: str) -> None:
    folder = export(write_model(tmp_path), tmp_path, "--vary=i=0,5")
    (binary,) = folder.glob("binaries/linux64/*")
    subprocess.run(["cc", "-shared", "-fPIC", option, *folder.glob("sources/*.c"), "-lm", "-o", binary], check=True)
    assert Instance(folder, {INITIAL: 2})[LINKAGE] == pytest.approx(2 * gap_inductance(1))


def test_the_resources_are_found_by_each_form_of_uri(
    air_gap: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    coil = Instance(air_gap)

    def finds(uri: str) -> bool:
        guid = coil.description.guid.encode()
        instantiate = coil.fmu.dll.fmi2Instantiate
        component = instantiate(b"it", fmi2.fmi2CoSimulation, guid, uri.encode(), byref(coil.callbacks), 0, 0)
        coil.fmu.dll.fmi2FreeInstance(component)
        return bool(component)

    monkeypatch.chdir(tmp_path)
    for folder in ("C:/my fmu", "100%25"):  # here a relative path stands in for Windows's drive
        shutil.copytree(air_gap / "resources", tmp_path / folder)
    path = (air_gap / "resources").as_uri().removeprefix("file://")
    for start in ("file:", "file://", "FILE://LocalHost", "file://this-machine"):
        assert finds(start + path), start
    for start in (
        "file:///C:",
        "file:/C:",
        "file://C:",
        "file:C:",
        "file:///C%3A",
        "file:///C|",
        "file://localhost/C:",
    ):
        assert finds(start + "/my%20fmu/"), start
    assert finds(f"file://{tmp_path}/100%25")
    assert not finds("file:///D:/my%20fmu")
    assert "cannot read map.bin in the FMU's resources, at 'file:///D:/my" in coil.log[-1]


def test_a_finished_step_is_signalled_and_one_past_the_stop_time_is_refused(air_gap: Path) -> None:
    coil = Instance(air_gap)
    finished: list[int] = []
    coil.callbacks.stepFinished = fmi2.fmi2StepFinishedTYPE(lambda _, status: finished.append(status))
    coil.fmu.instantiate(callbacks=coil.callbacks)
    coil.fmu.setupExperiment(stopTime=0.3)
    coil.fmu.enterInitializationMode()
    coil.fmu.exitInitializationMode()
    for _ in range(3):
        coil.step(0.1)  # their sum is 0.30000000000000004
    with pytest.raises(FMICallException):
        coil.step(0.1)
    assert finished == [fmi2.fmi2OK] * 3
    assert "past the stop time" in coil.log[-1]


def test_names_stay_text(tmp_path: Path) -> None:
    name = '<a b="ü"/> & %s'
    model = write_model(tmp_path, name="../" + name, coils={name: {"current": "i", "resistance": 1}})
    coil = Instance(export(model, tmp_path, "--vary=i=0,1"), {f"coils.{name}.initial_current": 2})
    assert coil.description.modelName == "../" + name
    assert coil[f"coils.{name}.current"] == 2
    assert "%" not in coil.log[0]


def test_a_coarse_map_is_measured_and_one_that_is_not_convex_is_refused(tmp_path: Path) -> None:
    options = ("--to", "fmu", "-o", tmp_path / "map.fmu")
    knee = emnet("export", MODELS / "srm-6-4-lumped.yaml", *options, "--set=theta=0", "--vary=ia=0,50", status=1)
    assert "not positive for ia from 0 to 50" in knee.stderr
    twins = write_model(
        tmp_path,
        coils={"a": {"current": "i"}, "b": {"current": "width"}},
        network=[{"type": "permeance", "value": 1e-6, "from": "a", "to": "a", "coils": {"a": 3, "b": 7}}],
    )
    assert "others do not link" in emnet("export", twins, *options, *varying("i=0,1", "width=0,1"), status=1).stderr
    assert not (tmp_path / "map.fmu").exists()
    coarse = emnet("export", write_model(tmp_path), *options, *varying("i=0,1", "gap=1,2"))
    assert re.search(r"force_y is up to \d+\.\d\d% from the model's", coarse.stderr)


@pytest.mark.parametrize(
    ("current", "options", "cause"),
    [
        ("i", "--vary gap=1,2", "needs a --vary for a coil's current"),
        ("i", "--vary i=0,1 --vary width=1,2", "'width' changes no current and no coordinate"),
        ("i*gap", "--vary gap=1,2", "changes coils.main.current and bodies.jaw.y"),
        ("i + width", "--vary i=0,1 --vary width=1,2", "both change coils.main.current"),
        ("i*gap", "--vary i=0,1 --vary gap=1,2", "changes with an axis that is not its own"),
        ("i^2", "--vary i=-1,0,1", "must only rise or only fall"),
        ("i", "--vary i=0,1 --periodic i", "must be a varied parameter that moves a body"),
        ("i", "--vary i=0,1 --vary gap=1,2 --periodic gap", "over a whole period"),
    ],
)
def test_axes_that_make_no_fmu(tmp_path: Path, current: str, options: str, cause: str) -> None:
    model = write_model(tmp_path, coils={"main": {"current": current}})
    assert cause in emnet("export", model, "--to=fmu", *options.split(), "-o", tmp_path / "map.fmu", status=2).stderr
