"""Conjugate gradients, with one of two preconditioners."""

from typing import Any

import ngsolve as ng

MOST_ITERATIONS = 2000
LOOK_BACK = 3  # iterations, whose gain estimates the error that is left
STALE = 8  # iterations, after which the factors of a whole earlier matrix are renewed


class LinearSolver:
    """For a matrix whose values change from time to time.

    By default, the vertices' unknowns are solved for exactly, between two sweeps of Gauss-Seidel over all unknowns.
    Factors of the whole matrix take far longer to make, and pay only over many solves.
    """

    def __init__(self, matrix: Any, free: Any, vertices: int, *, factorize_all: bool) -> None:
        self.matrix, self.free, self.factorize_all = matrix, free, factorize_all
        self.factorized = ng.BitArray(free)
        if not factorize_all:
            self.factorized[vertices:] = False
        self.factors: Any = None
        self.smoother: Any = None
        self.iterations = 0  # of the last solve
        self.residual, self.correction, self.heading, self.product = (matrix.CreateColVector() for _ in range(4))

    def take_new_values(self) -> None:
        if self.factors is None:
            self.factors = self.matrix.Inverse(self.factorized, inverse="sparsecholesky")
        elif not self.factorize_all or self.iterations > STALE:
            self.factors.Update()
        if not self.factorize_all:
            self.smoother = self.matrix.CreateSmoother(self.free)

    def _precondition(self) -> float:
        if self.factorize_all:
            self.correction.data = self.factors * self.residual
        else:
            self.correction[:] = 0
            self.smoother.Smooth(self.correction, self.residual)
            self.product.data = self.residual - self.matrix * self.correction
            self.correction.data += self.factors * self.product
            self.smoother.SmoothBack(self.correction, self.residual)
        return float(ng.InnerProduct(self.correction, self.residual))

    def solve(self, load: Any, solution: Any, reduction: float, enough: float) -> None:
        """Reduces the error's energy by `reduction`, or to about `enough`."""
        solution[:] = 0
        self.residual.data = load
        energy = self._precondition()
        gains: list[float] = []  # each iteration's fall of the error's energy
        self.heading.data = self.correction
        self.iterations = 0
        while energy > 0:
            self.iterations += 1
            if self.iterations > MOST_ITERATIONS:
                raise RuntimeError("the method of conjugate gradients did not converge")
            self.product.data = self.matrix * self.heading
            length = energy / ng.InnerProduct(self.heading, self.product)
            solution.data += length * self.heading
            self.residual.data -= length * self.product
            gains.append(length * energy)
            before, energy = energy, self._precondition()
            # Gauss-Seidel is blind to smooth errors in flat elements, so `energy` can be far too low by itself.
            left = energy if self.factorize_all else max(energy, sum(gains[-LOOK_BACK:]))
            if left <= max(reduction * sum(gains), min(enough, sum(gains) / 4)) or energy < 1e-20 * gains[0]:
                return
            self.heading *= energy / before
            self.heading.data += self.correction
