"""A loaded model, with the options by which it is solved."""

import operator
import warnings
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any, Literal

from numpy.typing import ArrayLike

from emnet import _core, _html, _sweep
from emnet._errors import ConvergenceError, InputError, ModelWarning
from emnet._points import Columns, read_points
from emnet._results import Picture, Results, Table

OPTIONS = ("method", "tolerance", "max_iterations", "accuracy", "max_loops", "only", "threads", "chunk_size")


class Model:
    """A typed or drawn model. It never changes, threads may share it, and it pickles with its B-H tables inside."""

    def __init__(self, core: _core.Model, options: dict[str, Any] | None = None) -> None:
        if not isinstance(core, _core.Model):
            raise TypeError("a Model comes from emnet.load, load_shipped, from_dict or from_string")
        self._core = core
        self._options = options or {}
        self._solver_options = {name: value for name, value in self._options.items() if name != "chunk_size"}
        self._core_options = _core.make_options(**self._solver_options)
        # Each call takes a solver for itself and puts it back, warm. A list's pop and append need no lock.
        self._idle: list[_core.Solver] = []

    @property
    def name(self) -> str:
        return self._core.name

    @property
    def parameters(self) -> dict[str, float]:
        """Each parameter's value where none is given, in the unit that the model writes it in."""
        return dict(zip(self._core.parameter_names, self._core.parameter_defaults(), strict=True))

    def with_options(
        self,
        *,
        method: Literal["newton", "sor", "analytic"] | None = None,
        tolerance: float | None = None,
        max_iterations: int | None = None,
        accuracy: float | None = None,
        max_loops: int | None = None,
        only: str | Sequence[str] | None = None,
        threads: int | None = None,
        chunk_size: int | None = None,
    ) -> "Model":
        """The same model with these options changed, and no warm start.

        Args:
            method: Newton's by default.
            tolerance: Newton's relative residual, or SOR's change of B in T.
            max_iterations: 200 for Newton, and 5000 for SOR.
            accuracy: the estimated error that a drawing is refined to, as a fraction; 0.01 by default.
            max_loops: about the largest size of a drawing's network.
            only: patterns for the results wanted, such as "bodies" or "coils.*.flux_linkage"; [] is all.
            threads: the most threads of a sweep; by default all cores, or one for each chunk on an executor.
            chunk_size: how many neighbouring points an executor's worker solves in turn.
        """
        if isinstance(accuracy, str):
            raise InputError(f"accuracy is a fraction, such as 0.005 for 0.5%, but is {accuracy!r}")
        if chunk_size is not None and operator.index(chunk_size) < 1:
            raise InputError(f"chunk_size must be at least 1, but is {chunk_size}")
        patterns = None if only is None else [only] if isinstance(only, str) else list(only)
        values = (method, tolerance, max_iterations, accuracy, max_loops, patterns, threads, chunk_size)
        given = {name: value for name, value in zip(OPTIONS, values, strict=True) if value is not None}
        return Model(self._core, self._options | given)

    def solve(self, point: Mapping[str, float] | None = None, /, **parameters: float) -> Results:
        """Solves one point, starting from the last. Every keyword is a parameter, and replaces one in `point`.

        Parameters that are not given have the model's own values, whatever an earlier call gave them.

        Raises:
            InputError: the model is wrong at this point.
            ConvergenceError: the iteration failed.
        """
        if point is not None:
            parameters = {**point, **parameters}
        solver = self._take_solver()
        try:
            converged, message, doubts, layout, values, iterations, residual = solver.solve(parameters)
        except (InputError, TypeError):
            self._refuse_options(parameters)
            raise
        finally:
            self._idle.append(solver)
        for doubt in doubts:
            warnings.warn(doubt, ModelWarning, stacklevel=2)
        if not converged:
            raise ConvergenceError(message)
        if message:
            warnings.warn(message, ModelWarning, stacklevel=2)
        return Results(layout, values, iterations, residual)

    def sweep(
        self,
        points: Columns | None = None,
        /,
        *,
        executor: Executor | _sweep.DaskClient | None = None,
        **parameters: ArrayLike,
    ) -> Table:
        """Solves all combinations of the values given. A point that fails has NaN for its results, and a warning.

        Args:
            points: a dict of equally long columns, or a DataFrame, with a row for each point. These change slowest.
            executor: a Dask client or a concurrent.futures executor, in place of this machine's cores.
            parameters: for each, a sequence to go through, or one number. The last changes fastest.
        """
        if not isinstance(executor, Executor | _sweep.DaskClient | None):
            raise TypeError(
                "executor must be a Dask client or a concurrent.futures.Executor; "
                "a parameter of that name goes into the first argument, a dict"
            )
        self._refuse_options(parameters)
        plan = read_points(points, parameters)
        for name in [*plan.fixed, *(name for axis in plan.axes for name in axis.names)]:
            self._core.check_parameter(name)

        if executor is None:
            solved = _sweep.solve_here(self._core, self._solver_options, plan)
        else:
            size = self._options.get("chunk_size") or _sweep.default_chunk_size(plan.count, self._core.is_drawn)
            solved = _sweep.solve_on(executor, self._core, self._solver_options, plan, size)
        for doubt in solved.warnings:
            warnings.warn(doubt, ModelWarning, stacklevel=2)
        if failures := solved.table.failures:
            row = min(failures)
            summary = f"{len(failures)} of {plan.count} points failed; the first is in row {row}: {failures[row]}"
            warnings.warn(summary, ModelWarning, stacklevel=2)
        return solved.table

    def draw(
        self,
        point: Mapping[str, float] | None = None,
        /,
        *,
        field: bool = False,
        flux_lines: bool = False,
        cells: bool = False,
        **parameters: float,
    ) -> Picture:
        """The drawing, or a typed network's graph. A fault in the model is written into the picture.

        Args:
            point: parameters, among them any that has the name of a layer.
            field: solves, and colours by |B|.
            flux_lines: solves a drawing, and shows its flux lines.
            cells: solves a drawing, and shows its cells.
        """
        if not all(isinstance(layer, bool) for layer in (field, flux_lines, cells)):
            raise TypeError("a layer is True or False; a parameter of its name goes into the first argument, a dict")
        self._refuse_options(parameters)
        if point is not None:
            parameters = {**point, **parameters}
        return Picture(_core.Solver(self._core, self._core_options).svg(parameters, field, flux_lines, cells))

    def _take_solver(self) -> _core.Solver:
        try:
            return self._idle.pop()
        except IndexError:
            return _core.Solver(self._core, self._core_options)

    def _refuse_options(self, names: Iterable[str]) -> None:
        for name in names:
            if name in OPTIONS and name not in self._core.parameter_names:
                raise InputError(f"unknown parameter '{name}'; for the option, use with_options({name}=...)") from None

    def __getstate__(self) -> tuple[bytes, dict[str, Any]]:
        return self._core.pack(), self._options

    def __setstate__(self, state: tuple[bytes, dict[str, Any]]) -> None:
        Model.__init__(self, _core.unpack(state[0]), state[1])

    def __repr__(self) -> str:
        options = "".join(f", {name}={value!r}" for name, value in self._options.items())
        return f"<emnet.Model {self.name!r}: {'drawn' if self._core.is_drawn else 'typed'}{options}>"

    def _repr_html_(self) -> str:
        return _html.table(self.name, ("parameter", "value"), self.parameters.items())
