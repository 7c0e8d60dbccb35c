"""Newton's method that keeps its factor for as long as BFGS updates make good progress with it."""

from .ngsolve_field import Field
from .ngsolve_space import Vector

TOLERANCE = 2e-3  # of the last step, which is still taken, relative to the solution in the energy norm
SLOW = 0.15  # a new factor pays if a step leaves more than this share of the squared error
MOST_STEPS = 200

Update = tuple[Vector, Vector]  # a step, and the change of the residual over it


def direction(field: Field, residual: Vector, updates: list[Update]) -> Vector:
    rest, shares = -residual, []
    for step, change in reversed(updates):
        shares.append(step @ rest / (step @ change))
        rest -= shares[-1] * change
    result = field.solve(rest)
    for (step, change), share in zip(updates, reversed(shares), strict=True):
        result += (share - change @ result / (step @ change)) * step
    return result


def search_line(field: Field, load: Vector, step: Vector, descent: float) -> tuple[float, Vector]:
    """Moves to where the energy has not begun to rise steeply again. Returns the share of the step and the residual."""
    origin, share = field.values.copy(), 1.0
    while True:
        field.values[:] = origin + share * step
        residual = field.residual(load)
        rise = float(residual @ step)
        if not rise > 0.7 * descent:
            return share, residual
        share *= max(0.4, descent / (descent + rise))


def start(field: Field, currents: list[float], old: Field | None) -> None:
    """The first step on a new mesh, with the steel made linear at its state on the old one."""
    gradients = [steel.gradient_from(old.potential) for steel in field.steels] if old else field.gradients()
    field.factorize(gradients)
    if field.steels:
        offset = sum(steel.residual_at_zero(g) for steel, g in zip(field.steels, gradients, strict=True))
        field.values[:] = field.solve(field.load(currents) - offset)


def solve(field: Field, currents: list[float]) -> None:
    load = field.load(currents)
    if not field.steels:
        field.values[:] = field.solve(load)
        return
    residual = field.residual(load)
    updates: list[Update] = []
    last_descent = float("inf")
    for _ in range(MOST_STEPS):
        step = direction(field, residual, updates)
        descent = float(-residual @ step)
        if descent <= TOLERANCE**2 * abs(load @ field.values):
            field.values += step
            return
        if descent > SLOW * last_descent:
            field.factorize(field.gradients())
            updates = []
            step = direction(field, residual, updates)
            descent = float(-residual @ step)
        share, new_residual = search_line(field, load, step, descent)
        updates.append((share * step, new_residual - residual))
        residual, last_descent = new_residual, descent
    raise RuntimeError("NGSolve did not converge")
