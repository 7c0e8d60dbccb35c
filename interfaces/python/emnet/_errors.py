"""What emnet raises and warns of."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from emnet._results import Table


class Error(Exception):
    """The base of emnet's exceptions."""


class InputError(Error, ValueError):
    """A model, a parameter or an option is wrong. The message shows the source line, where there is one."""

    file: str | None = None
    line: int | None = None
    column: int | None = None


class ConvergenceError(Error, RuntimeError):
    """A point was not solved. The message says why, and what to change."""

    partial: "Table | None" = None  # the rows of a simulation up to the failure


class CancelledError(Error):
    """The progress callback has returned False."""

    partial: "Table | None" = None  # what a sweep or a simulation has finished


class ModelWarning(UserWarning):
    """A model or its results are doubtful, as when a steel is driven past the end of its B-H table."""
