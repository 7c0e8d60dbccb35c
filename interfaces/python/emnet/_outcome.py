"""Turns what became of a study into Python's warnings and exceptions."""

import warnings
from collections.abc import Callable, Iterable
from typing import TypeAlias

import numpy as np

from emnet._errors import CancelledError, ConvergenceError, ModelWarning
from emnet._results import Table

Progress: TypeAlias = Callable[[int, int], object]
Outcome: TypeAlias = tuple[str, str, list[str]]


def settle(
    outcome: Outcome, *, partial: Table | None = None, shows_failures: bool = False, stacklevel: int = 3
) -> None:
    """Warns, and raises unless there are results. With `shows_failures`, failed points are among the results."""
    status, message, texts = outcome
    for text in texts:
        warnings.warn(text, ModelWarning, stacklevel=stacklevel)
    if status == "solved":
        return
    if status == "inaccurate" or (status == "not_converged" and shows_failures):
        warnings.warn(message, ModelWarning, stacklevel=stacklevel)
        return
    error = CancelledError(message) if status == "cancelled" else ConvergenceError(message)
    error.partial = partial
    raise error


def table_of(columns: Iterable[tuple[str, str, bytearray]], shape: tuple[int, ...] | None = None) -> Table:
    table = Table()
    table.units = {}
    for name, unit, values in columns:
        table[name] = np.frombuffer(values)
        table.units[name] = unit
    table.shape = (len(next(iter(table.values()), ())),) if shape is None else shape
    table.failures = {}
    return table
