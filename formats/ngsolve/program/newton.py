"""Minimizes the co-energy by Newton's method."""

from collections.abc import Callable
from functools import partial

import ngsolve as ng
import numpy as np
from field import Field
from poses import Array
from steel import Steel

MOST_STEPS = 100
STEP_REDUCTION = 0.1**2  # of a step's error, in energy
FIRST_REDUCTION = 1e-3**2  # a first step cancels T in the iron, and what it leaves of T would saturate the iron


def step_length(descent_at: Callable[[float], float], descent: float) -> float:
    """A share of the step, at most 1, at which the convex co-energy has not begun to rise steeply again."""
    low, high, share = 0.0, 1.0, 1.0
    for _ in range(30):
        found = descent_at(share)
        if found >= -0.5 * descent and (share == 1 or found <= 0.5 * descent):
            break
        low, high = (share, high) if found > 0 else (low, share)
        share = (low + high) / 2
    return share


def descent_along(steel: Steel, start: Array, change: Array, linear: tuple[float, float], share: float) -> float:
    return linear[0] - share * linear[1] + steel.integral(steel.flux_density(start - share * change), change)


def solve_linear(field: Field, tolerance: float) -> None:
    step = field.potential.vec.CreateVector()
    for _ in range(MOST_STEPS):
        residual, enough = field.linear_residual(), tolerance**2 * field.vacuum_energy()
        # The solver's measure of the error is too low by up to the condition number.
        field.solver.solve(residual, step, tolerance**2 / 10, enough / 10)
        field.potential.vec.data += step
        if ng.InnerProduct(step, residual) <= 10 * tolerance**2 * field.vacuum_energy():
            return
    raise RuntimeError("the linear equations did not converge")


def solve(field: Field, tolerance: float, guess: Array | None = None, *, keeps_matrix: bool = False) -> None:
    """Starts from the present potential, or from a `guess` of the driving field in the steel.

    `tolerance` bounds the last step, which is still taken, relative to the field in the energy norm. With
    `keeps_matrix`, the first step uses the matrix of the solve before.
    """
    steel = field.steel
    if steel is None:
        solve_linear(field, tolerance)
        return
    step = field.potential.vec.CreateVector()
    present, predicted = field.steel_field(), None
    for count in range(MOST_STEPS):
        about = present if guess is None else guess
        if count > 0 or not keeps_matrix:
            field.linearize(steel.tangent(about, predicted))
        tangent = field.tangent
        assert tangent is not None
        b = steel.flux_density(about)
        enough = tolerance**2 * (field.vacuum_energy() + steel.integral(b, about))
        if guess is not None:
            b += np.einsum("pjk,pk->pj", tangent, present - guess)
        linear_residual = field.linear_residual()
        residual = (linear_residual + steel.load(b)).Evaluate()
        field.solver.solve(residual, step, STEP_REDUCTION if guess is None else FIRST_REDUCTION, enough / 30)
        change, descent, share = steel.gradient(step), ng.InnerProduct(step, residual), 1.0
        if guess is None:
            linear = (
                ng.InnerProduct(step, linear_residual),
                ng.InnerProduct(step, (field.linear_matrix * step).Evaluate()),
            )
            share = step_length(partial(descent_along, steel, present, change, linear), descent)
        field.potential.vec.data += share * step
        if guess is None and descent <= enough:
            return
        present, predicted, guess = present - share * change, b - np.einsum("pjk,pk->pj", tangent, change), None
    raise RuntimeError("Newton's method did not converge")


def solve_from_cold(field: Field, tolerance: float) -> None:
    solve(field, tolerance, np.zeros_like(field.steel.steady_field) if field.steel else None)
