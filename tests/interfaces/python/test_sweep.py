"""Sweeps on this machine's cores, and on executors."""

import io
import multiprocessing
import os
import pickle
from collections.abc import Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from typing import Any

import emnet
import numpy as np
import pandas as pd
import pytest
from support import ROOT, assert_same_rows, command, gap_force, gap_model

FORCE = "bodies.jaw.force_y"


@pytest.fixture(params=["here", "threads"])
def executor(request: pytest.FixtureRequest) -> Iterator[Executor | None]:
    with ThreadPoolExecutor(2) as pool:
        yield pool if request.param == "threads" else None


def test_the_last_axis_changes_fastest(executor: Executor | None) -> None:
    gaps, currents = np.linspace(0.5, 2, 4), range(1, 6)
    model = emnet.from_dict(gap_model()).with_options(chunk_size=3)
    table = model.sweep(gap=gaps, pieces=2, i=currents, executor=executor)
    assert list(table)[:5] == ["gap", "i", "converged", "iterations", "residual"]
    np.testing.assert_allclose(table[FORCE].reshape(table.shape), gap_force(np.array(currents), gaps[:, None]), 1e-12)
    assert "branches.piece1.flux" in table
    assert (table.units[FORCE], table.failures) == ("N", {})
    assert_same_rows(pickle.loads(pickle.dumps(table)), table, 0)
    assert model.sweep(i=3, executor=executor)[FORCE] == pytest.approx([gap_force(3, 1)])


def test_a_frame_of_points_changes_slowest(executor: Executor | None) -> None:
    model = emnet.from_dict(gap_model()).with_options(chunk_size=3)
    table = model.sweep(pd.DataFrame({"i": [1, 2, 3], "gap": [3, 2, 0.5]}), pieces=[1, 2], executor=executor)
    assert table.shape == (3, 2)
    np.testing.assert_allclose(table[FORCE], np.repeat(gap_force(np.array([1, 2, 3]), np.array([3, 2, 0.5])), 2), 1e-12)


def test_the_frame_is_the_csv_of_the_command() -> None:
    path = ROOT / "models/bsrm-paper.yaml"
    printed = pd.read_csv(
        io.StringIO(command("sweep", path, "--vary=theta=0.5:1:9.5", "--vary=ia=2.5,8", "--threads=1"))
    )
    frame = pd.DataFrame(emnet.load(path).with_options(threads=1).sweep(theta=np.arange(0.5, 10), ia=[2.5, 8]))
    pd.testing.assert_frame_equal(frame, printed, check_dtype=False, rtol=1e-12, atol=0)
    assert (frame["converged"].dtype, frame["iterations"].dtype) == (bool, np.int64)
    frame.loc[0, "theta"] = 0


def test_a_point_that_fails_has_a_row_of_nan(executor: Executor | None) -> None:
    model = emnet.from_dict(gap_model()).with_options(chunk_size=2)
    with pytest.warns(emnet.ModelWarning, match="3 of 5 points failed; the first is in row 0") as caught:
        table = model.sweep(gap=[-1, -2, 1, -3, 2], executor=executor)
    assert caught[0].filename == __file__
    assert list(table["converged"]) == [False, False, True, False, True]
    np.testing.assert_allclose(table[FORCE], gap_force(2, np.array([np.nan, np.nan, 1, np.nan, 2])), 1e-12)
    assert list(table.failures) == [0, 1, 3]
    assert "must not be negative, but is -3" in table.failures[3]
    with pytest.raises(emnet.InputError, match="must not be negative") as error:
        model.sweep(gap=[-1, -2, -3], executor=executor)
    assert error.value.line is not None


def test_the_columns_are_those_of_all_points(executor: Executor | None) -> None:
    model = emnet.from_dict(gap_model()).with_options(chunk_size=1)
    table = model.sweep(pieces=[1, 3, 2], executor=executor)
    assert list(np.isnan(table["branches.piece2.flux"])) == [True, False, True]
    assert_same_rows(table, model.sweep(pieces=[1, 3, 2]), 1e-12)


@pytest.mark.parametrize(
    ("points", "axes", "kind", "message"),
    [
        (None, {"gaps": [1]}, emnet.InputError, "did you mean 'gap'"),
        (None, {"gap": []}, emnet.InputError, "no values"),
        (None, {"gap": [1, np.nan]}, emnet.InputError, "not finite"),
        (None, {"gap": "12"}, TypeError, "must be a real number"),
        (None, {"gap": [1j]}, TypeError, "must be a real number"),
        (None, {"gap": [[1, 2]]}, TypeError, "flat"),
        (None, {"threads": 2}, emnet.InputError, "with_options"),
        ({"gap": [1]}, {"gap": [1]}, emnet.InputError, "twice"),
        ({"gap": [1], "i": [1, 2]}, {}, emnet.InputError, "1 for 'gap', 2 for 'i'"),
        ([1, 2], {}, TypeError, "dict of columns"),
        (None, dict.fromkeys(["gap", "i"], range(100_000)), emnet.InputError, "billion"),
    ],
)
def test_wrong_points_are_refused(
    points: Any, axes: dict[str, Any], kind: type[Exception], message: str, executor: Executor | None
) -> None:
    with pytest.raises(kind, match=message):
        emnet.from_dict(gap_model()).sweep(points, executor=executor, **axes)


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_processes_give_the_serial_rows_and_keep_their_warm_starts(start: str) -> None:
    model = emnet.load_shipped("bsrm-paper")
    axes: dict[str, Any] = {"theta": np.linspace(0, 22.5, 10), "ia": np.linspace(5, 10, 20)}
    serial = model.sweep(**axes)
    with ProcessPoolExecutor(2, multiprocessing.get_context(start)) as pool:
        warm = model.with_options(chunk_size=50).sweep(executor=pool, **axes)
        cold = model.with_options(chunk_size=1).sweep(executor=pool, **axes)
    assert_same_rows(warm, serial, 1e-6)
    for chunk in np.split(np.arange(200), 4):
        in_turn = model.with_options(threads=1).sweep({name: warm[name][chunk] for name in axes})
        assert list(warm["iterations"][chunk]) == list(in_turn["iterations"])
    assert warm["iterations"].sum() < cold["iterations"].sum()


class Recording(Executor):
    """Notes what it is given, and fails the first task without ever running the others."""

    def __init__(self) -> None:
        self.futures: list[Future[Any]] = []
        self.bytes_sent = 0

    def submit(self, function: Any, /, *arguments: Any, **keywords: Any) -> Future[Any]:
        self.bytes_sent += len(pickle.dumps(arguments))
        self.futures.append(Future())
        if len(self.futures) == 1:
            self.futures[0].set_exception(OSError(os.strerror(5)))
        return self.futures[-1]


def test_each_point_is_sent_once_and_a_fault_cancels_what_waits() -> None:
    executor = Recording()
    currents = np.linspace(0, 1, 100_000)
    with pytest.raises(OSError, match=os.strerror(5)):
        emnet.from_dict(gap_model()).sweep({"i": currents}, executor=executor)
    assert len(executor.futures) == 100
    assert all(future.cancelled() for future in executor.futures[1:])
    assert executor.bytes_sent < 2 * currents.nbytes
