"""Materials, as B against H. Stacked sheets have air between them: beside them along a sheet, and in series across."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from poses import MU0, Array, lengths


def outer(first: Array, second: Array) -> Array:
    return first[..., :, None] * second[..., None, :]


@dataclass(frozen=True, eq=False)
class LinearLaw:
    """B = permeability H + remanence m, where m is the direction of magnetization."""

    permeability: Array
    remanence: float


class SaturatingLaw:
    """B against G = H + coercivity m. In a sheet, B is parallel to G, and its size comes from a table."""

    def __init__(self, data: dict[str, Any], normal: Array) -> None:
        self.h, self.b = np.array(data["bh"]).T.copy()
        self.slopes = np.diff(self.b) / np.diff(self.h)
        self.coercivity: float = data["coercivity"]
        self.steel: float = data["stacking_factor"]
        self.normal = normal
        self.across = outer(normal, normal)
        self.along = np.eye(3) - self.across

    def _on_curve(self, h: Array) -> tuple[Array, Array]:
        """B and its slope."""
        row = np.searchsorted(self.h[1:-1], h)
        return self.b[row] + self.slopes[row] * (h - self.h[row]), self.slopes[row]

    def _h_at(self, b: Array) -> Array:
        row = np.searchsorted(self.b[1:-1], b)
        return np.asarray(self.h[row] + (b - self.b[row]) / self.slopes[row])

    def _in_sheet(self, field: Array) -> tuple[Array, Array]:
        """The sheets' own field, and its size."""
        if self.steel < 1:
            # Across the stack, G = steel g + (1 - steel) B / mu0. Bisection of the logarithm finds g / G.
            along, across = lengths(field @ self.along), field @ self.normal
            gap = (1 - self.steel) / MU0
            low, high = (-np.log(self.steel + gap * slope) for slope in (self.slopes.max(), self.slopes.min()))
            ratio = np.full(len(field), np.exp((low + high) / 2))
            for halving in range(2, 30):
                size = np.sqrt(along**2 + (ratio * across) ** 2) + 1e-30
                is_high = ratio * (self.steel + gap * self._on_curve(size)[0] / size) > 1
                ratio *= np.exp(np.where(is_high, low - high, high - low) / 2**halving)
            field = field @ self.along + (ratio * across)[:, None] * self.normal
        return field, lengths(field) + 1e-30

    def flux_density(self, field: Array) -> Array:
        own, size = self._in_sheet(field)
        b: Array = (self._on_curve(size)[0] / size)[:, None] * own
        return b if self.steel == 1 else b + (1 - self.steel) * (MU0 * own - b) @ self.along

    def tangent(self, field: Array, predicted: Array | None) -> Array:
        """dB/dG. `predicted` is the B that the last linearization gave for this field.

        Newton's method on a curve that flattens overshoots from above the knee. The chord from the present G to the
        predicted B does not, and becomes the tangent as the two come together.
        """
        own, size = self._in_sheet(field)
        b, slope = self._on_curve(size)
        if predicted is not None:
            in_sheet = predicted + (1 / self.steel - 1) * (predicted - MU0 * field) @ self.along
            other_b = np.einsum("pk,pk->p", in_sheet, own) / size
            run = np.copysign(self._h_at(abs(other_b)), other_b) - size
            chord = np.divide(other_b - b, run, out=slope.copy(), where=abs(run) > 1e-6 * size + 1e-20)
            slope = np.maximum(slope, chord)
        secant, heading = b / size, own / size[:, None]
        sheet: Array = secant[:, None, None] * np.eye(3) + outer((slope - secant)[:, None] * heading, heading)
        if self.steel == 1:
            return sheet
        air = 1 - self.steel
        b_by_own = sheet + air * self.along @ (MU0 * np.eye(3) - sheet)
        g_by_own = np.eye(3) + air * self.across @ (sheet / MU0 - np.eye(3))
        return np.asarray(b_by_own @ np.linalg.inv(g_by_own))


def read_law(data: dict[str, Any], axes: Array) -> LinearLaw | SaturatingLaw:
    """`axes` are the material's own, by rows. Sheets are stacked along the last."""
    if "bh" in data:
        return SaturatingLaw(data, axes[2])
    steel, (x, y, z) = data["stacking_factor"], data["mu_r"]
    mu_r = [steel * x + 1 - steel, steel * y + 1 - steel, 1 / (steel / z + 1 - steel)]
    return LinearLaw(MU0 * axes.T @ np.diag(mu_r) @ axes, data["remanence"])


AIR = LinearLaw(MU0 * np.eye(3), 0)
