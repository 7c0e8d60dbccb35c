"""A model against another program's results."""

import csv
import io
import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from emnet import _core, _html
from emnet._errors import InputError
from emnet._outcome import settle, table_of
from emnet._paths import PathLike, encoded
from emnet._points import Columns
from emnet._results import Table


@dataclass(frozen=True, eq=False)
class Reference:
    """A table with a row for each point: parameters, and the results that are expected there.

    Attributes:
        table: the path of a text table or a workbook; or a DataFrame or a dict of columns, where NaN expects nothing.
        columns: what a heading means, as {"F [kN]": "-2*bodies.jaw.force_y"}; "" drops the column.
        sheet: of a workbook, by its name or its number from 1.
        decimal: the decimal mark, where 1,500 could be either.
    """

    table: PathLike | Columns
    columns: Mapping[str, str] = field(default_factory=dict)
    sheet: str | int | None = None
    decimal: Literal[".", ","] | None = None


def read_reference(given: Reference | PathLike | Columns) -> _core.Reference:
    reference = given if isinstance(given, Reference) else Reference(given)
    if reference.decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark is '.' or ',', not {reference.decimal!r}")
    if isinstance(reference.table, str | os.PathLike):
        core = _core.reference_from_file(encoded(reference.table))
        if reference.decimal:
            core.set_decimal(reference.decimal == ",")
    else:
        core = _core.reference_from_string(_as_csv(reference.table))
        core.set_decimal(False)
    for heading, meaning in reference.columns.items():
        core.add_map(heading, meaning)
    if reference.sheet is not None:
        core.set_sheet(str(reference.sheet))
    return core


def _as_csv(table: Columns) -> str:
    if not hasattr(table, "keys"):
        raise TypeError(f"a reference must be a path, a DataFrame or a dict of columns, not a {type(table).__name__}")
    columns = {str(name): np.atleast_1d(table[name]).tolist() for name in table.keys()}  # noqa: SIM118
    if len({len(values) for values in columns.values()}) != 1:
        raise InputError("a reference needs columns that are equally long")
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(map(_cell, row) for row in zip(*columns.values(), strict=True))
    return text.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, float) and math.isnan(value):
        return ""
    return int(value) if isinstance(value, bool) else value


@dataclass(frozen=True, eq=False)
class Comparison:
    """Errors are fractions, measured as `emnet compare` does.

    Attributes:
        worst: over all results. It is NaN if any point has failed, so that `worst <= limit` is the whole test.
        worst_errors, rms_errors: of each result.
        table: a row for each point, with its parameters and, for each result, NAME, reference.NAME and error.NAME.
    """

    worst: float
    worst_errors: dict[str, float]
    rms_errors: dict[str, float]
    table: Table

    def _repr_html_(self) -> str:
        rows = ((name, f"{self.rms_errors[name]:.2%}", f"{worst:.2%}") for name, worst in self.worst_errors.items())
        return _html.table(f"worst error {self.worst:.2%}", ("result", "rms error", "worst error"), rows)


def comparison_of(compared: "_core._Errors") -> Comparison:
    outcome, worst, errors, columns, failures = compared
    settle(outcome, shows_failures=bool(failures), stacklevel=4)
    table = table_of(columns)
    table.failures = failures
    return Comparison(
        worst, {name: pair[0] for name, pair in errors.items()}, {name: pair[1] for name, pair in errors.items()}, table
    )
