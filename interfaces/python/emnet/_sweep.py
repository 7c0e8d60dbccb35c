"""Solves a sweep's points: in this process, or in chunks on an executor."""

import math
from collections import deque
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from typing import Any, Protocol, runtime_checkable

import numpy as np

from emnet import _core
from emnet._errors import CancelledError, InputError
from emnet._outcome import Progress
from emnet._points import Points
from emnet._results import Table


@runtime_checkable
class DaskClient(Protocol):
    def get_executor(self, **kwargs: Any) -> Any: ...


@dataclass(frozen=True)
class Solved:
    table: Table
    warnings: list[str]


def solve_here(model: _core.Model, options: dict[str, Any], points: Points, progress: Progress | None = None) -> Solved:
    columns, converged, iterations, residuals, failures, warnings = _core.sweep(
        model, points.whole(), points.first, points.count, _core.make_options(**options), progress
    )
    varied = sum(len(axis.names) for axis in points.axes)
    table = Table((name, np.frombuffer(values)) for name, _, values in columns[:varied])
    table["converged"] = np.frombuffer(converged, np.bool_)
    table["iterations"] = np.frombuffer(iterations, np.int64)
    table["residual"] = np.frombuffer(residuals)
    table.update((name, np.frombuffer(values)) for name, _, values in columns[varied:])
    table.shape = points.shape
    table.units = dict.fromkeys(table, "") | {name: unit for name, unit, _ in columns}
    table.failures = failures
    return Solved(table, warnings)


def solve_chunk(packed: bytes, options: dict[str, Any], points: Points) -> Solved:
    """What a worker runs. It keeps nothing, so that a chunk gives the same rows wherever and however often it runs."""
    return solve_here(_core.unpack(packed), options, points)


def default_chunk_size(points: int, is_drawn: bool) -> int:
    """Long enough to repay loading the model and a cold start, which for a drawing includes refining its network."""
    most_chunks = 256
    return max(16 if is_drawn else 1000, math.ceil(points / most_chunks))


def solve_on(
    executor: Executor | DaskClient,
    model: _core.Model,
    options: dict[str, Any],
    points: Points,
    chunk_size: int,
    progress: Progress | None,
) -> Solved:
    # Dask would otherwise let equal sweeps share their tasks, and one cancel the other's.
    pool: Executor = executor.get_executor(pure=False) if isinstance(executor, DaskClient) else executor
    packed = model.pack()
    options = {"threads": 1} | options  # the executor's workers already fill the cores
    chunks = points.split(chunk_size)
    waiting: deque[Future[Solved]] = deque()
    parts = []
    try:
        for chunk in chunks:
            # A drawing is refined for the whole sweep, so that its chunks have the same network.
            waiting.append(pool.submit(solve_chunk, packed, options, chunk if model.is_drawn else chunk.narrowed()))
        for chunk in chunks:
            if isinstance(waiting[0].exception(), InputError) and not model.is_drawn:
                # The model is wrong all through this chunk, which is an error only if it is so at all other points too.
                waiting[0] = pool.submit(solve_chunk, packed, options, chunk)
            parts.append(waiting[0].result())
            waiting.popleft()
            if progress is not None and progress(chunk.first + chunk.count, points.count) is False and waiting:
                raise CancelledError("cancelled")
    finally:
        for future in waiting:
            future.cancel()
    return _joined(parts, chunks)


def _joined(parts: list[Solved], chunks: list[Points]) -> Solved:
    """Where a parameter sets a count of branches, the chunks differ in their columns."""
    table = Table()
    table.shape = chunks[0].shape
    table.units = {name: unit for part in parts for name, unit in part.table.units.items()}
    table.failures = {}
    for part, chunk in zip(parts, chunks, strict=True):
        table.failures |= {chunk.first + row: cause for row, cause in part.table.failures.items()}
    for name in table.units:
        pieces = (
            part.table.pop(name) if name in part.table else np.full(chunk.count, np.nan)
            for part, chunk in zip(parts, chunks, strict=True)
        )
        table[name] = np.concatenate(list(pieces))
    return Solved(table, list(dict.fromkeys(warning for part in parts for warning in part.warnings)))
