"""What the tests of the Python package share."""

import math
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import emnet
import numpy as np

ROOT = Path(__file__).parents[3]
MU0 = 4e-7 * math.pi
TORQUE = "bodies.rotor.torque"


def gap_model(**parameters: float) -> dict[str, Any]:
    """100 turns across one air gap of 10 mm by 10 mm, which is `pieces` gaps side by side."""
    piece = {"type": "rectangle", "from": "b", "to": "a", "length": "gap", "width": "10/pieces", "depth": 10}
    return {
        "emnet": 1,
        "units": {"length": "mm"},
        "parameters": {"i": 2, "gap": 1, "pieces": 1} | parameters,
        "coils": {"main": {"current": "i"}},
        "bodies": {"jaw": {"translate": [0, "gap"]}},
        "network": [
            {"type": "mmf_source", "from": "a", "to": "b", "value": 0, "coil": "main", "turns": 100},
            piece | {"name": "piece{k}", "repeat": {"index": "k", "count": "pieces"}},
        ],
    }


def gap_force(i: Any, gap: Any) -> Any:
    return -MU0 * 1e-4 * (100 * i) ** 2 / (2 * (gap * 1e-3) ** 2)


def command(*arguments: object) -> str:
    words = [os.environ["EMNET_PROGRAM"], *map(str, arguments)]
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def python(source: str) -> list[str]:
    return [sys.executable, "-B", "-c", source]


def assert_same_rows(table: emnet.Table, expected: emnet.Table, share: float) -> None:
    """Each result must be within this share of the largest one with its unit."""
    assert list(table) == list(expected)
    assert (table.shape, table.units, table.failures) == (expected.shape, expected.units, expected.failures)
    largest: dict[str, float] = {}
    for name, unit in expected.units.items():
        largest[unit] = max(largest.get(unit, 0), np.nanmax(np.abs(expected[name], dtype=float)))
    for name in table.keys() - {"iterations", "residual"}:
        if unit := expected.units[name]:
            np.testing.assert_allclose(table[name], expected[name], rtol=0, atol=share * largest[unit], err_msg=name)
        elif "." in name:
            np.testing.assert_allclose(table[name], expected[name], rtol=share, err_msg=name)
        else:
            np.testing.assert_array_equal(table[name], expected[name], err_msg=name)
