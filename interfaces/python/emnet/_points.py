"""The points of a sweep, in a form that can travel to another process."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from emnet import _core
from emnet._errors import InputError


class Columns(Protocol):
    """A dict of arrays, or a pandas DataFrame."""

    def keys(self) -> Iterable[Any]: ...
    def __getitem__(self, name: Any, /) -> Any: ...


@dataclass(frozen=True)
class Axis:
    names: list[str]
    rows: NDArray[np.float64]  # a row for each step along the axis, and a column for each name


@dataclass(frozen=True)
class Points:
    """Of all combinations of the axes, the last changing fastest, the `count` from `first` on."""

    axes: list[Axis]
    fixed: dict[str, float]
    first: int
    count: int

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(axis.rows) for axis in self.axes)

    def split(self, size: int) -> list[Self]:
        return [replace(self, first=first, count=min(size, self.count - first)) for first in range(0, self.count, size)]

    def narrowed(self) -> Self:
        """The same points, without the rows of the first axis that none of them is on."""
        if not self.axes:
            return self
        stride = math.prod(self.shape[1:])
        low, high = self.first // stride, (self.first + self.count - 1) // stride
        slowest = replace(self.axes[0], rows=self.axes[0].rows[low : high + 1])
        return replace(self, axes=[slowest, *self.axes[1:]], first=self.first - low * stride)

    def whole(self) -> _core.Points:
        points = _core.Points()
        for axis in self.axes:
            points.vary(axis.names, axis.rows.tobytes())
        for name, value in self.fixed.items():
            points.set(name, value)
        return points


def read_points(table: Columns | None, keywords: Mapping[str, ArrayLike]) -> Points:
    """The table's columns make one axis, and each keyword's sequence another. A single number is fixed."""
    if table is not None and not hasattr(table, "keys"):
        raise TypeError(f"the points must be a dict of columns or a DataFrame, not a {type(table).__name__}")
    columns = [] if table is None else [(str(key), _numbers(key, table[key])) for key in table.keys()]  # noqa: SIM118
    others = [(name, _numbers(name, values)) for name, values in keywords.items()]
    if twice := dict(columns).keys() & keywords.keys():
        raise InputError(f"the parameter '{min(twice)}' is given twice")

    together = {name: values for name, values in columns if values.ndim == 1}
    if len({len(values) for values in together.values()}) > 1:
        lengths = ", ".join(f"{len(values)} for '{name}'" for name, values in together.items())
        raise InputError(f"the columns of the points must be equally long, but have {lengths}")
    axes = [Axis(list(together), np.column_stack(list(together.values())))] if together else []
    axes += [Axis([name], values[:, np.newaxis]) for name, values in others if values.ndim == 1]
    fixed = {name: float(values) for name, values in columns + others if values.ndim == 0}
    count = math.prod(len(axis.rows) for axis in axes)
    if count > 10**9:
        raise InputError(f"a sweep may have 1 billion points at most, and this has {count:,}")
    return Points(axes, fixed, 0, count)


def _numbers(name: object, given: ArrayLike) -> NDArray[np.float64]:
    values = np.asarray(given)
    if values.dtype.kind not in "biuf" or values.ndim > 1:
        raise TypeError(f"'{name}' must be a real number, or a flat list or array of them")
    if values.size == 0:
        raise InputError(f"'{name}' has no values")
    if not np.isfinite(values).all():
        raise InputError(f"'{name}' has a value that is not finite")
    return values.astype(np.float64)
