"""A model in time: its steps, and its linear model."""

import json
import threading
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from emnet import _core
from emnet._outcome import settle
from emnet._results import Results


class Stepper:
    """A model's `simulation`, run in steps between which its inputs may change."""

    def __init__(self, core: _core.Stepper) -> None:
        self._core = core
        self._lock = threading.Lock()  # a step releases the GIL
        self._warned = 0
        self._results = self._read(stacklevel=5)

    @property
    def results(self) -> Results:
        """The columns of `Model.simulate` at the present time."""
        return self._results

    def step(self, seconds: float, inputs: Mapping[str, float] | None = None) -> Results:
        """Advances in time, and returns the results there.

        Args:
            seconds: of any length, since the error is controlled within the step.
            inputs: values that are held from now on, by the names "sources.COIL.voltage" or "sources.COIL.current",
                "motion.NAME.load" or "motion.NAME.speed", and "signals.NAME".
        """
        with self._lock:
            for name, value in (inputs or {}).items():
                self._core.set(name, value)
            self._core.step(seconds)
            self._results = self._read(stacklevel=4)
            return self._results

    def _read(self, stacklevel: int) -> Results:
        (status, message, texts), layout, values, iterations, residual = self._core.results()
        new, self._warned = texts[self._warned :], len(texts)
        settle((status, message, new), stacklevel=stacklevel)
        return Results(layout, values, iterations, residual)


@dataclass(frozen=True, eq=False)
class LinearModel:
    """dx/dt = A x + B u and y = C x + D u, for small changes about an equilibrium, in SI units.

    Attributes:
        states, inputs, outputs: the names of x, u and y.
        equilibrium: the value of each of those names.
        poles: in 1/s, the least stable first.
        stiffness: the slopes of the magnetic force, as stiffness["current"][MOTION][COIL] and
            stiffness["displacement"][MOTION][MOTION].
    """

    states: list[str]
    inputs: list[str]
    outputs: list[str]
    A: NDArray[np.float64]
    B: NDArray[np.float64]
    C: NDArray[np.float64]
    D: NDArray[np.float64]
    equilibrium: dict[str, float]
    poles: NDArray[np.complex128]
    stiffness: dict[str, dict[str, dict[str, float]]]

    def state_space(self) -> Any:
        """The model as a scipy.signal.StateSpace."""
        from scipy.signal import StateSpace  # only this needs SciPy

        return StateSpace(self.A, self.B, self.C, self.D)

    @classmethod
    def _from_json(cls, text: str) -> Self:
        read = json.loads(text)
        x, u, y = (len(read[names]) for names in ("states", "inputs", "outputs"))
        shapes = {"A": (x, x), "B": (x, u), "C": (y, x), "D": (y, u)}
        read |= {name: np.array(read[name], dtype=float).reshape(shape) for name, shape in shapes.items()}
        read["poles"] = np.array([complex(pole["real"], pole["imag"]) for pole in read["poles"]], dtype=complex)
        return cls(**read)


def ac_drive(
    frequency: float,
    currents: Mapping[str, float | tuple[float, float]],
    travels: Mapping[str, float],
    samples: int | None,
) -> _core.AcDrive:
    drive = _core.AcDrive(frequency)
    for name, given in currents.items():
        rms, degrees = given if isinstance(given, tuple | list) else (given, 0)
        drive.add_current(name, rms, degrees)
    for name, distance in travels.items():
        drive.add_travel(name, distance)
    if samples is not None:
        drive.set_samples(samples)
    return drive
