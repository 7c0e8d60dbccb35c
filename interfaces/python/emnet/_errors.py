"""What emnet raises and warns of."""


class Error(Exception):
    """The base of emnet's exceptions."""


class InputError(Error, ValueError):
    """A model, a parameter or an option is wrong. The message shows the source line, where there is one."""

    file: str | None = None
    line: int | None = None
    column: int | None = None


class ConvergenceError(Error, RuntimeError):
    """A point was not solved. The message says why, and what to change."""


class ModelWarning(UserWarning):
    """A model or its results are doubtful, as when a steel is driven past the end of its B-H table."""
