"""Tables for Jupyter. Names come from users' files, so every cell is escaped."""

from collections.abc import Iterable, Sequence
from html import escape


def table(caption: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    body = "".join(_row("td", row) for row in rows)
    # Without these classes, Jupyter typesets whatever stands between two dollar signs.
    return (
        f'<table class="tex2jax_ignore mathjax_ignore"><caption>{escape(caption)}</caption>'
        f"<thead>{_row('th', header)}</thead><tbody>{body}</tbody></table>"
    )


def shown(count: int, most: int) -> list[int | None]:
    """The indices to show: all, or else the first and the last, with None for those between."""
    if count <= most:
        return list(range(count))
    return [*range(most // 2), None, *range(count - most // 2, count)]


def _row(tag: str, cells: Sequence[object]) -> str:
    texts = (f"{cell + 0.0:.6g}" if isinstance(cell, float) else str(cell) for cell in cells)
    return "<tr>" + "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts) + "</tr>"
