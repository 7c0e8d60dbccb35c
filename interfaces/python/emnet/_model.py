"""A loaded model, with the options by which it is solved."""

import operator
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any, Literal

from numpy.typing import ArrayLike

from emnet import _core, _html, _sweep
from emnet._comparison import Comparison, Reference, comparison_of, read_reference
from emnet._dynamics import LinearModel, Stepper, ac_drive
from emnet._errors import CancelledError, ConvergenceError, InputError, ModelWarning
from emnet._field import Field
from emnet._outcome import Progress, settle, table_of
from emnet._paths import PathLike, encoded
from emnet._points import Columns, Points, read_points
from emnet._results import Picture, Report, Results, Table

OPTIONS = (
    "method",
    "tolerance",
    "max_iterations",
    "accuracy",
    "max_loops",
    "only",
    "threads",
    "chunk_size",
    "probes",
    "progress",
)
CANCELLED = "cancelled"  # the library's message for it


class Model:
    """A lumped or drawn model. It never changes, threads may share it, and it pickles with its B-H tables inside."""

    def __init__(self, core: _core.Model, options: dict[str, Any] | None = None) -> None:
        if not isinstance(core, _core.Model):
            raise TypeError("a Model comes from emnet.load, load_shipped, from_dict or from_string")
        self._core = core
        self._options = options or {}
        self._solver_options = {
            name: value for name, value in self._options.items() if name not in ("chunk_size", "progress")
        }
        self._progress: Progress | None = self._options.get("progress")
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
        probes: Mapping[str, tuple[float | str, float | str]] | None = None,
        progress: Progress | None = None,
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
            probes: further point probes of a drawing, as {"sensor": (12.5, "0.2in")}.
            progress: is called as progress(done, total), and cancels by returning False. A pickle leaves it out.
        """
        if progress is not None and not callable(progress):
            raise TypeError("progress must be a function of (done, total)")
        added = None if probes is None else [f"{name}={x},{y}" for name, (x, y) in probes.items()]
        if isinstance(accuracy, str):
            raise InputError(f"accuracy is a fraction, such as 0.005 for 0.5%, but is {accuracy!r}")
        if chunk_size is not None and operator.index(chunk_size) < 1:
            raise InputError(f"chunk_size must be at least 1, but is {chunk_size}")
        patterns = None if only is None else [only] if isinstance(only, str) else list(only)
        values = (
            method,
            tolerance,
            max_iterations,
            accuracy,
            max_loops,
            patterns,
            threads,
            chunk_size,
            added,
            progress,
        )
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
            converged, message, texts, layout, values, iterations, residual = solver.solve(parameters, self._progress)
        except (InputError, TypeError):
            self._refuse_options(parameters)
            raise
        finally:
            self._idle.append(solver)
        for text in texts:
            warnings.warn(text, ModelWarning, stacklevel=2)
        if not converged:
            raise CancelledError(message) if message == CANCELLED else ConvergenceError(message)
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
        plan = self._points(points, parameters)
        if executor is None:
            solved = _sweep.solve_here(self._core, self._solver_options, plan, self._progress)
        else:
            size = self._options.get("chunk_size") or _sweep.default_chunk_size(plan.count, self._core.is_drawn)
            solved = _sweep.solve_on(executor, self._core, self._solver_options, plan, size, self._progress)
        for text in solved.warnings:
            warnings.warn(text, ModelWarning, stacklevel=2)
        if solved.table.failures.get(plan.count - 1) == CANCELLED:
            settle((CANCELLED, CANCELLED, []), partial=solved.table)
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
        """The drawing, or a lumped network's graph. A fault in the model is written into the picture.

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
        svg = _core.Solver(self._core, self._core_options).svg(parameters, field, flux_lines, cells, self._progress)
        if not svg:
            raise CancelledError(CANCELLED)
        return Picture(svg)

    def field(self, point: Mapping[str, float] | None = None, /, **parameters: float) -> Field:
        """A drawing's field at one point: `field.at(x, y)` gives B and H anywhere, and `field.mesh` the mesh.

        A solid has `field.at(x, y, z)`, and no `mesh`.
        """
        if not self._core.is_drawn:
            raise InputError(
                "a lumped network has no field at points; its results hold the flux density of each branch"
            )
        return Field(self._borrowed_solver, self._point(point, parameters).fixed, self._progress, self._core.is_solid)

    def simulate(
        self,
        point: Mapping[str, float] | None = None,
        /,
        *,
        duration: float | None = None,
        interval: float | None = None,
        **parameters: float,
    ) -> Table:
        """Runs the model's `simulation`, and returns the columns of `emnet simulate`.

        Args:
            point: parameters, among them any that has the name of a keyword.
            duration: in s, in place of the model's own.
            interval: the time between rows, likewise.

        Raises:
            ConvergenceError: the run has stopped early. Its `partial` has the rows up to there.
        """
        at = self._point(point, parameters, duration=duration, interval=interval).whole()
        outcome, columns = _core.simulate(self._core, at, self._core_options, duration, interval, self._progress)
        table = table_of(columns)
        settle(outcome, partial=table)
        return table

    def stepper(
        self, point: Mapping[str, float] | None = None, /, *, duration: float | None = None, **parameters: float
    ) -> Stepper:
        """Starts the model's `simulation`, to run it in steps. The steps end at `duration`, or at the model's own."""
        at = self._point(point, parameters, duration=duration).whole()
        return Stepper(_core.start(self._core, at, self._core_options, duration))

    def linearize(
        self,
        point: Mapping[str, float] | None = None,
        /,
        *,
        find: Literal["currents", "positions"] | None = None,
        **parameters: float,
    ) -> LinearModel:
        """Finds an equilibrium of the model's `simulation`, and linearizes there.

        Args:
            point: parameters, among them any that has the name of a keyword.
            find: what may change to balance the forces; the currents by default.
        """
        at = self._point(point, parameters, find=find).whole()
        if find not in (None, "currents", "positions"):
            raise InputError(f"find is 'currents' or 'positions', not {find!r}")
        outcome, text = _core.linearize(self._core, at, self._core_options, find == "positions", self._progress)
        settle(outcome)
        return LinearModel._from_json(text)

    def ac(
        self,
        point: Mapping[str, float] | None = None,
        /,
        *,
        frequency: float,
        currents: Mapping[str, float | tuple[float, float]] | None = None,
        travels: Mapping[str, float] | None = None,
        samples: int | None = None,
        **parameters: float,
    ) -> Results:
        """The coils' RMS voltages, powers and power factors over one period.

        Args:
            point: parameters, among them any that has the name of a keyword.
            frequency: in Hz.
            currents: the parameters that are sinusoids, each as its RMS value or as (RMS, degrees).
            travels: what parameters gain in a period, at a steady rate.
            samples: the points solved in a period; 32 by default.
        """
        at = self._point(point, parameters, frequency=frequency, currents=currents, travels=travels, samples=samples)
        drive = ac_drive(frequency, currents or {}, travels or {}, samples)
        outcome, layout, values, iterations, residual = _core.ac(
            self._core, at.whole(), self._core_options, drive, self._progress
        )
        settle(outcome)
        return Results(layout, values, iterations, residual)

    def compare(
        self,
        reference: Reference | PathLike | Columns,
        point: Mapping[str, float] | None = None,
        /,
        **parameters: float,
    ) -> Comparison:
        """Solves each row of a table of parameters and expected results, and measures the errors."""
        at = self._point(point, parameters).whole()
        return comparison_of(
            _core.compare(self._core, at, self._core_options, read_reference(reference), self._progress)
        )

    def verify(
        self, points: Columns | None = None, /, *, mesh_size: float | None = None, **parameters: ArrayLike
    ) -> Comparison:
        """Holds a drawing against finite elements, by running gmsh and getdp, or NGSolve for a solid.

        Args:
            points, parameters: as for `sweep`.
            mesh_size: scales the finite elements; larger is coarser, and 1 is the default.
        """
        plan = self._points(points, parameters, mesh_size=mesh_size).whole()
        size = 1 if mesh_size is None else mesh_size
        return comparison_of(_core.verify(self._core, plan, self._core_options, size, self._progress))

    def report(
        self,
        points: Columns | None = None,
        /,
        *,
        reference: Reference | PathLike | Columns | None = None,
        simulation: bool | None = None,
        **parameters: ArrayLike,
    ) -> Report:
        """One HTML page with the field, a slider for each axis, curves, inductances and waveforms.

        Args:
            points, parameters: as for `sweep`, with one parameter on each axis.
            reference: a table to compare the model with, as for `compare`.
            simulation: False leaves out the model's `simulation`.
        """
        plan = self._points(points, parameters, reference=reference, simulation=simulation).whole()
        table = None if reference is None else read_reference(reference)
        runs = simulation is None or bool(simulation)
        outcome, html = _core.report(self._core, plan, self._core_options, table, runs, self._progress)
        settle(outcome, shows_failures=True)
        return Report(html)

    def export(
        self,
        to: Literal["spice", "getdp", "vtk", "table", "fmu", "ngsolve"],
        path: PathLike,
        points: Columns | None = None,
        /,
        *,
        periodic: str | Sequence[str] | None = None,
        mesh_size: float | None = None,
        **parameters: ArrayLike,
    ) -> dict[str, float]:
        """Writes the model for another program, as `emnet export` does.

        Args:
            to: the format.
            path: the file; for GetDP and NGSolve, a folder.
            points, parameters: as for `sweep`. Only a table and an FMU have axes.
            periodic: the axes of an FMU that span one period.
            mesh_size: scales the finite elements.

        Returns:
            For each output of an FMU, the worst error between the map's nodes, as a fraction. Otherwise nothing.
        """
        plan = self._points(points, parameters, periodic=periodic, mesh_size=mesh_size).whole()
        for name, value, needs in (("periodic", periodic, ["fmu"]), ("mesh_size", mesh_size, ["getdp", "ngsolve"])):
            if value is not None and to not in needs:
                raise InputError(f"{name} has no effect on the format '{to}'")
        axes = [periodic] if isinstance(periodic, str) else list(periodic or ())
        size = 1 if mesh_size is None else mesh_size
        outcome, errors = _core.export(
            self._core, plan, self._core_options, to, encoded(path), size, axes, self._progress
        )
        settle(outcome)
        return errors

    def _points(self, table: Columns | None, parameters: Mapping[str, ArrayLike], /, **keywords: object) -> Points:
        """`keywords` are the study's own, which a caller may have meant as parameters."""
        self._refuse_options(parameters)
        points = read_points(table, parameters)
        given = [*points.fixed, *(name for axis in points.axes for name in axis.names)]
        for name in given:
            self._core.check_parameter(name)
        for name, value in keywords.items():
            if name in ("duration", "interval", "frequency", "mesh_size") and isinstance(value, str):
                raise TypeError(f"'{name}' must be a real number, without a unit")
            if value is not None and name in self._core.parameter_names and name not in given:
                raise InputError(
                    f"'{name}' is both a keyword of this call and a parameter of the model; give the parameter in a "
                    f"dict, as {{'{name}': ...}}, and the keyword only beside that dict"
                )
        return points

    def _point(
        self, point: Mapping[str, float] | None, parameters: Mapping[str, float], /, **keywords: object
    ) -> Points:
        points = self._points(None, {**(point or {}), **parameters}, **keywords)
        if points.axes:
            raise TypeError(f"'{points.axes[0].names[0]}' must be one real number")
        return points

    @contextmanager
    def _borrowed_solver(self) -> Iterator[_core.Solver]:
        solver = self._take_solver()
        try:
            yield solver
        finally:
            self._idle.append(solver)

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
        return self._core.pack(), {name: value for name, value in self._options.items() if name != "progress"}

    def __setstate__(self, state: tuple[bytes, dict[str, Any]]) -> None:
        Model.__init__(self, _core.unpack(state[0]), state[1])

    def __repr__(self) -> str:
        options = "".join(f", {name}={value!r}" for name, value in self._options.items())
        return f"<emnet.Model {self.name!r}: {'drawn' if self._core.is_drawn else 'lumped'}{options}>"

    def _repr_html_(self) -> str:
        return _html.table(self.name, ("parameter", "value"), self.parameters.items())
