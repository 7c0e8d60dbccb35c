"""What a model gives back."""

import difflib
import os
import struct
from collections.abc import Iterable, Iterator, Mapping
from html import escape
from pathlib import Path
from typing import Any, NoReturn

from numpy.typing import NDArray

from emnet import _core, _html
from emnet._paths import encoded

DOUBLE = struct.Struct("d")


def _refuse(name: object, known: Iterable[str]) -> NoReturn:
    likely = difflib.get_close_matches(str(name), known, n=1)
    raise KeyError(f"unknown result '{name}'" + (f"; did you mean '{likely[0]}'?" if likely else "")) from None


class Results(Mapping[str, float]):
    """The results at one point, in SI units, by names such as "bodies.rotor.torque"."""

    __slots__ = ("_layout", "_values", "iterations", "residual")

    def __init__(self, layout: dict[str, tuple[int, str]], values: bytes, iterations: int, residual: float) -> None:
        self._layout = layout  # each name's index and unit
        self._values = values
        self.iterations = iterations
        self.residual = residual

    def __getitem__(self, name: str) -> float:
        try:
            value: float = DOUBLE.unpack_from(self._values, DOUBLE.size * self._layout[name][0])[0]
        except KeyError:
            _refuse(name, self)
        return value

    def __contains__(self, name: object) -> bool:
        return name in self._layout

    def __iter__(self) -> Iterator[str]:
        return iter(self._layout)

    def __len__(self) -> int:
        return len(self._layout)

    @property
    def units(self) -> dict[str, str]:
        """Each result's unit, such as "N m". It is empty for a ratio or one of the model's `outputs`."""
        return {name: unit for name, (_, unit) in self._layout.items()}

    def __repr__(self) -> str:
        rows = self._shown()
        width = max((len(name) for name, _, _ in rows), default=0)
        lines = (f"{name:{width}}  {value:>12} {unit}".rstrip() for name, value, unit in rows)
        return "\n".join((self._caption(), *lines))

    def _repr_html_(self) -> str:
        return _html.table(self._caption(), ("result", "value", "unit"), self._shown())

    def _caption(self) -> str:
        return f"{len(self)} results; iterations: {self.iterations}"

    def _shown(self) -> list[tuple[str, str, str]]:
        """The forces and the model's own outputs come first, since a long list is cut short."""
        most = 60
        names = sorted(self, key=lambda name: not name.startswith(("outputs.", "bodies.")))
        rows = [(name, f"{self[name] + 0.0:.6g}", self._layout[name][1]) for name in names[:most]]
        return rows + ([(f"... and {len(names) - most} more", "", "")] if len(names) > most else [])


class Table(dict[str, NDArray[Any]]):
    """Named columns, such as those that `emnet sweep` writes. `pandas.DataFrame(table)` takes it as it is.

    Attributes:
        shape: the length of each axis, so that `table[name].reshape(table.shape)` is a map.
        units: each column's unit; that of a parameter is empty.
        failures: why a point failed or missed its accuracy, by its row.
    """

    shape: tuple[int, ...]
    units: dict[str, str]
    failures: dict[int, str]

    def __missing__(self, name: str) -> NoReturn:
        _refuse(name, self)

    def __repr__(self) -> str:
        names = list(self)
        listed = ", ".join("..." if k is None else names[k] for k in _html.shown(len(names), 12))
        return f"<emnet.Table of {self._caption()}: {listed}>"

    def _repr_html_(self) -> str:
        every = list(self)
        names = [None if k is None else every[k] for k in _html.shown(len(every), 30)]
        header = ["..." if n is None else f"{n} ({self.units[n]})" if self.units.get(n) else n for n in names]
        rows = (
            ["..." if row is None or name is None else self[name][row].item() for name in names]
            for row in _html.shown(self._row_count(), 10)
        )
        return _html.table(self._caption(), header, rows)

    def _row_count(self) -> int:
        return len(next(iter(self.values()), ()))

    def _caption(self) -> str:
        failed = f", {len(self.failures)} failed" if self.failures else ""
        return f"{self._row_count()} points by {len(self)} columns{failed}"


class Picture:
    """A model's drawing or graph. Jupyter shows it, and `svg` is its text."""

    def __init__(self, svg: str) -> None:
        self.svg = svg

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it as an SVG file."""
        Path(path).write_text(self.svg, encoding="utf-8")

    def __repr__(self) -> str:
        return f"<emnet.Picture: {len(self.svg)} characters of SVG>"

    def _repr_svg_(self) -> str:
        return self.svg


class Report:
    """The page of `emnet report`: one HTML file that needs no other. Jupyter shows it, and `html` is its text."""

    def __init__(self, html: str) -> None:
        self.html = html

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it as an HTML file. A file that exists is replaced only by a whole one."""
        _core.write_file(encoded(path), self.html)

    def __repr__(self) -> str:
        return f"<emnet.Report: {len(self.html)} characters of HTML>"

    def _repr_html_(self) -> str:
        return f'<iframe sandbox="allow-scripts" width="100%" height="800" srcdoc="{escape(self.html)}"></iframe>'
