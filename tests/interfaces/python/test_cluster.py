"""Sweeps on a real Dask cluster: a scheduler here and two worker processes, all on the loopback interface."""

import csv
import os
import signal
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import distributed
import emnet
import numpy as np
import pytest
from support import ROOT, TORQUE, assert_same_rows

dask: Any = distributed  # it is only partly typed


class LoseWorker(distributed.SchedulerPlugin):
    """Once three chunks are done, kills a worker that has been given another."""

    def __init__(self, scheduler: Any, process_ids: dict[str, int]) -> None:
        self.scheduler = scheduler
        self.process_ids = process_ids
        self.done = 0
        self.lost_chunk: object = None
        self.assignments: list[object] = []

    def transition(self, key: Any, start: Any, finish: Any, *args: Any, **kwargs: Any) -> None:
        self.done += finish == "memory"
        if finish != "processing":
            return
        self.assignments.append(key)
        if self.done >= 3 and self.lost_chunk is None:
            self.lost_chunk = key
            os.kill(self.process_ids[self.scheduler.tasks[key].processing_on.address], signal.SIGKILL)


@pytest.fixture(scope="module")
def client() -> Iterator[Any]:
    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "scheduler_port": 0}
    # Without an address of its own, the scheduler would serve its health pages on a fixed port.
    no_dashboard = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        dask.LocalCluster(dashboard_address=None, scheduler_kwargs=no_dashboard, **settings) as cluster,
        dask.Client(cluster) as client,
    ):
        yield client


def sweep_losing_a_worker(client: Any, model: emnet.Model, axes: dict[str, Any]) -> emnet.Table:
    client.wait_for_workers(2)
    scheduler = client.cluster.scheduler
    plugin = LoseWorker(scheduler, client.run(os.getpid))
    scheduler.add_plugin(plugin, name="lose-worker")
    table = model.sweep(executor=client, **axes)
    scheduler.remove_plugin("lose-worker")
    assert plugin.assignments.count(plugin.lost_chunk) >= 2
    assert not plugin.process_ids.keys() <= scheduler.workers.keys()
    return table


def assert_identical_to_an_undisturbed_run(table: emnet.Table, model: emnet.Model, axes: dict[str, Any]) -> None:
    with ThreadPoolExecutor(1) as pool:
        undisturbed = model.sweep(executor=pool, **axes)
    np.testing.assert_equal(dict(table), dict(undisturbed))


def test_a_lumped_sweep_survives_the_loss_of_a_worker(client: Any) -> None:
    model = emnet.load_shipped("bsrm-lumped").with_options(chunk_size=50, threads=1)
    axes: dict[str, Any] = {"theta": np.arange(0, 22.75, 0.25), "ia": range(1, 11)}
    table = sweep_losing_a_worker(client, model, axes)
    assert_same_rows(table, model.sweep(**axes), 1e-6)
    assert_identical_to_an_undisturbed_run(table, model, axes)
    assert abs(table[TORQUE]).max() > 0.1


def test_a_drawn_sweep_survives_it_too(client: Any) -> None:
    model = emnet.load_shipped("solenoid").with_options(
        chunk_size=2, threads=1, only=["bodies", "coils.*.flux_linkage"]
    )
    axes: dict[str, Any] = {"gap": np.linspace(0.5, 3, 6), "i": [0.4, 0.8, 1.2, 1.6]}
    table = sweep_losing_a_worker(client, model, axes)
    assert_same_rows(table, model.sweep(**axes), 0.01)
    assert_identical_to_an_undisturbed_run(table, model, axes)


def test_a_solid_sweeps_on_the_cluster_as_its_closed_form_says(client: Any) -> None:
    with (ROOT / "benchmarks/solids/cube-magnets.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["mu"] == "1"][:2]
    path = "bodies.upper.force_z"
    model = emnet.load(ROOT / "benchmarks/solids/cube-magnets.yaml")
    model = model.with_options(chunk_size=1, threads=1, only=[path], accuracy=0.02)
    axes: dict[str, Any] = {"shift": [float(row["shift"]) for row in rows]}
    table = model.sweep(executor=client, **axes)
    assert table[path] == pytest.approx([float(row[path]) for row in rows], rel=0.02)
    assert_identical_to_an_undisturbed_run(table, model, axes)


def test_an_error_comes_back_located(client: Any) -> None:
    with pytest.raises(emnet.InputError, match=r"c-core\.yaml:\d+: 'length' must not be negative"):
        emnet.load_shipped("c-core").sweep(gap=[-1, -2], executor=client)
