"""Writes a dict as the YAML that the loader reads."""

import json
import math
import numbers
import os
from collections.abc import Iterator, Mapping

import numpy as np

from emnet._errors import InputError


def as_yaml(model: Mapping[str, object]) -> str:
    """One value a line, with its path in the dict as a comment: an error quotes the line, and so names the place."""
    return "\n".join(_lines(model, lead="", path="model", end="")) + "\n"


def _lines(value: object, lead: str, path: str, end: str) -> Iterator[str]:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        yield f"{lead}{{  # {path}"
        for key, item in value.items():
            yield from _lines(item, f"{_scalar(str(key), path)}: ", f"{path}[{str(key)!r}]", ",")
        yield "}" + end
    elif isinstance(value, list | tuple | range):
        yield f"{lead}[  # {path}"
        for index, item in enumerate(value):
            yield from _lines(item, "", f"{path}[{index}]", ",")
        yield "]" + end
    else:
        yield f"{lead}{_scalar(value, path)}{end}  # {path}"


def _scalar(value: object, path: str) -> str:
    if value is None:
        return "null"
    if isinstance(value, str | os.PathLike):
        return json.dumps(os.fspath(value), ensure_ascii=False)
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not math.isfinite(value):
        raise InputError(f"{path} must be a finite number, a text, a list or a dict, but is {value!r}")
    return str(value) if isinstance(value, int) else repr(float(value))
