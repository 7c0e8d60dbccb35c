"""The tables of the page."""

from collections.abc import Iterable, Sequence

from runs import compare

Fields = dict[str, str]  # the text for each $name of the template


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [header, ["---"] * len(header), *rows])


def difference(value: float, reference: float) -> str:
    return f"{value / reference - 1:+.1%}"


def error_table(fem_table: str, *models: str) -> str:
    errors = [compare(model, fem_table) for model in models]
    rows = ([f"`{path}`", *(f"{error[path].worst} ({error[path].rms})" for error in errors)] for path in errors[0])
    return table([f"error against `{fem_table}.csv`", *(f"`{model}`" for model in models)], rows)
