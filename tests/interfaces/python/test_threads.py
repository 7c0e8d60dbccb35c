"""The GIL, threads that share a model, and Ctrl-C."""

import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import emnet
import numpy as np
import pytest
from support import TORQUE, python


def test_threads_that_share_a_model_get_their_own_points() -> None:
    model = emnet.load_shipped("bsrm-paper")
    angles = np.linspace(0, 22.5, 400)
    with ThreadPoolExecutor(4) as pool:
        torques = list(pool.map(lambda theta: model.solve(theta=theta, ia=5)[TORQUE], angles))
    np.testing.assert_allclose(torques, model.sweep(theta=angles, ia=5)[TORQUE], rtol=1e-6, atol=1e-8)


@pytest.mark.parametrize(
    "work", [emnet.Model.solve, emnet.Model.sweep, lambda model: model.draw(field=True)], ids=["solve", "sweep", "draw"]
)
def test_another_thread_runs_meanwhile(work: Callable[[emnet.Model], object]) -> None:
    """With so long an interval, a thread gives up the GIL only where it chooses to."""
    model = emnet.load_shipped("bsrm")
    events = []
    started = threading.Event()

    def note() -> None:
        started.wait()
        events.append("other thread")

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        other = threading.Thread(target=note)
        other.start()
        started.set()
        work(model)
        events.append("done")
        other.join()
    finally:
        sys.setswitchinterval(interval)
    assert events == ["other thread", "done"]


# A tolerance that over-relaxation cannot reach, so that only the signal ends the call. The thread that asks for the
# signal cannot run before the solver has released the GIL.
ENDLESS = """
import signal, sys, threading, emnet
signal.signal(signal.SIGINT, signal.default_int_handler)
model = emnet.load_shipped("u-magnet").with_options(method="sor", tolerance=1e-15, max_iterations=10**9)
sys.setswitchinterval(1000)
started = threading.Event()
threading.Thread(target=lambda: (started.wait(), print("ready", flush=True))).start()
started.set()
try:
    model.{call}
except KeyboardInterrupt:
    print("interrupted, and then", model.solve(i=0)["coenergy"])
"""


@pytest.mark.parametrize("call", ["solve(i=500)", "sweep(i=[500, 600, 700, 800])", "draw(i=500, field=True)"])
def test_ctrl_c_ends_the_call_and_the_model_goes_on(call: str) -> None:
    source = ENDLESS.format(call=call)
    with subprocess.Popen(python(source), stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout is not None
            assert process.stdout.readline() == "ready\n"
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=120)[0] == "interrupted, and then 0.0\n"
        finally:
            process.kill()


def test_python_may_exit_while_a_daemon_thread_solves() -> None:
    source = """
import threading, emnet
model = emnet.load_shipped("bsrm-paper")
running = threading.Event()
def solve_for_ever():
    while True:
        model.solve()
        running.set()
threading.Thread(target=solve_for_ever, daemon=True).start()
running.wait()
"""
    outcome = subprocess.run(python(source), capture_output=True, text=True)
    assert (outcome.returncode, outcome.stderr) == (0, "")
