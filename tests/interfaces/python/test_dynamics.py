"""simulate, steps, linearize and ac, against closed forms."""

import math
import pickle

import emnet
import numpy as np
import pandas
import pytest
import scipy.signal
from support import MU0, gap_force, gap_model

R = 2
L = MU0 * 1e-4 * 100**2 / 1e-3
TAU = L / R
CURRENT = "coils.main.current"
VOLTAGE = "sources.main.voltage"


def coil(parameters=None, **simulation):
    model = gap_model(u=10, **(parameters or {}))
    model["coils"]["main"]["resistance"] = R
    model["simulation"] = {
        "duration": 5 * TAU,
        "start": {"i": 0},
        "sources": [{"coil": "main", "voltage": "u"}],
    } | simulation
    return emnet.from_dict(model)


def test_a_coil_charges_exponentially():
    table = coil().simulate(u=6, duration=2 * TAU, interval=TAU / 10)
    frame = pandas.DataFrame(table)
    assert table.shape == (21,)
    assert frame[CURRENT].to_numpy() == pytest.approx(3 * (1 - np.exp(-frame["time"] / TAU)), abs=1e-4)
    assert [table.units[name] for name in ("time", CURRENT, "energy.stored")] == ["s", "A", "J"]


def test_a_failed_run_keeps_its_rows():
    model = coil(sources=[{"coil": "main", "voltage": f"sqrt({TAU} - time)"}])
    with pytest.raises(emnet.ConvergenceError) as raised:
        model.simulate()
    assert raised.value.partial["time"][-1] == pytest.approx(TAU, rel=0.01)


def test_a_keyword_is_never_taken_for_a_parameter_of_its_name():
    model = coil({"duration": TAU}, duration="duration")
    with pytest.raises(emnet.InputError, match="both a keyword"):
        model.simulate(duration=2 * TAU)
    assert model.simulate({"duration": 2 * TAU})["time"][-1] == pytest.approx(2 * TAU)


def test_steps_follow_a_voltage_that_the_caller_switches():
    stepper = coil().stepper(duration=100 * TAU)
    assert (stepper.results["time"], stepper.results[CURRENT]) == (0, 0)
    assert stepper.results["coils.main.voltage"] == pytest.approx(10)
    random = np.random.default_rng(1)
    time = current = 0
    for seconds, volts in zip(TAU * 10 ** random.uniform(-4, 0.5, 60), random.uniform(-10, 10, 60), strict=True):
        results = stepper.step(seconds, {VOLTAGE: volts})
        time += seconds
        current = volts / R + (current - volts / R) * math.exp(-seconds / TAU)
        assert results["time"] == pytest.approx(time, rel=1e-12)
        assert results[CURRENT] == pytest.approx(current, abs=1e-4)
        assert results["coils.main.voltage"] == pytest.approx(volts)
    assert abs(results["energy.imbalance"]) < 1e-4 * results["energy.copper_loss"]


def test_a_signal_a_current_and_a_load_are_inputs_too():
    model = coil(sources=[{"coil": "main", "voltage": "2*signals.demand"}], signals={"demand": 0})
    assert model.stepper().step(TAU, {"signals.demand": 3})[CURRENT] == pytest.approx(3 * (1 - 1 / math.e), rel=1e-4)

    stepper = coil(sources=[], motion={"gap": {"mass": 2}}).stepper(duration=1)
    results = stepper.step(1e-3, {"sources.main.current": 3, "motion.gap.load": gap_force(3, 1)})
    assert results["coils.main.flux_linkage"] == pytest.approx(3 * L)
    assert results["gap"] == pytest.approx(1)  # the load balances the pull
    results = stepper.step(1e-2, {"sources.main.current": 0, "motion.gap.load": -4})
    assert results["gap"] == pytest.approx(1 + 1000 * (4 / 2) * 1e-2**2 / 2, rel=1e-5)


@pytest.mark.parametrize(
    ("name", "duration", "share"), [("u-magnet-lumped", 0.02, 1e-3), ("solenoid-pull-in", 0.015, 0.01)]
)
def test_steps_without_inputs_are_the_simulation(name, duration, share):
    """One has a sampled controller, and the other a drawing that strikes its stop."""
    model = emnet.load_shipped(name).with_options(only="coils.*.current")
    table = model.simulate(duration=duration, interval=duration / 20)
    stepper = model.stepper(duration=duration)
    rows = pandas.DataFrame([stepper.results, *(stepper.step(duration / 20) for _ in range(20))])
    for column, values in table.items():
        assert rows[column].to_numpy() == pytest.approx(values, abs=share * np.abs(values).max()), column


def test_a_wrong_step_is_refused_and_changes_nothing():
    stepper = coil().stepper()
    for arguments, cause in [
        ((6 * TAU,), "passes the simulation's duration"),
        ((0,), "at least"),
        ((math.nan,), "at least"),
        ((TAU, {"u": 1}), f"fixed when the run starts; the inputs are: {VOLTAGE}"),
        ((TAU, {"sources.main.voltag": 1}), "did you mean"),
        ((TAU, {VOLTAGE: math.inf}), "not a finite number"),
    ]:
        with pytest.raises(emnet.InputError, match=cause):
            stepper.step(*arguments)
    assert stepper.step(TAU)[CURRENT] == pytest.approx(5 * (1 - 1 / math.e), rel=1e-4)


def test_a_hanging_jaw_has_the_poles_of_its_negative_stiffness():
    mass, weight = 0.1, -gap_force(2, 1)
    model = coil(sources=[{"coil": "main", "current": 0}], motion={"gap": {"mass": mass, "gravity": weight / mass}})
    linear = model.linearize(i=1.5)
    assert linear.equilibrium["sources.main.current"] == pytest.approx(2, rel=1e-6)
    assert linear.stiffness["current"]["gap"]["main"] == pytest.approx(-weight, rel=1e-4)
    rate = math.sqrt(2 * weight / 1e-3 / mass)
    assert linear.poles == pytest.approx([rate, -rate], rel=1e-4)
    system = linear.state_space()
    assert isinstance(system, scipy.signal.StateSpace)
    assert sorted(np.linalg.eigvals(system.A)) == pytest.approx([-rate, rate], rel=1e-4)
    assert system.D.shape == (len(linear.outputs), len(linear.inputs))
    assert model.linearize(i=1, find="positions").equilibrium["motion.gap.position"] == pytest.approx(0.5e-3, rel=1e-6)


def test_an_alternating_current_meets_the_coil_s_impedance():
    results = coil().ac(frequency=400, currents={"i": (3, 30)}, gap=0.5)
    impedance = math.hypot(R, 2 * math.pi * 400 * 2 * L)
    assert pandas.Series(results)["coils.main.voltage_rms"] == pytest.approx(3 * impedance)
    assert results["power_factor"] == pytest.approx(R / impedance)
    for wrong, cause in [
        ({}, "nothing alternates"),
        ({"currents": {"i": -1}}, "negative"),
        ({"currents": {"j": 1}}, "unknown"),
    ]:
        with pytest.raises(emnet.InputError, match=cause):
            coil().ac(frequency=50, **wrong)


def test_progress_counts_up_to_the_end_and_is_left_out_of_a_pickle():
    calls = []
    model = coil().with_options(progress=lambda done, total: calls.append((done, total)))
    model.simulate(interval=TAU)
    assert calls[-1] == (6, 6)
    assert [done for done, _ in calls] == sorted(done for done, _ in calls)
    calls.clear()
    pickle.loads(pickle.dumps(model)).simulate()
    assert not calls


def test_a_cancelled_run_keeps_its_rows_and_a_callback_s_exception_arrives():
    model = emnet.load_shipped("solenoid-pull-in")
    with pytest.raises(emnet.CancelledError) as raised:
        model.with_options(progress=lambda done, total: done == 0).simulate(interval=1e-7)
    assert 0 < len(raised.value.partial["time"]) < 200_000
    with pytest.raises(ZeroDivisionError):
        model.with_options(progress=lambda done, total: 1 / 0).simulate()


def test_a_false_from_numpy_cancels_too():
    with pytest.raises(emnet.CancelledError):
        coil().with_options(progress=lambda done, total: np.False_).sweep(i=range(5))
