"""Paths as the library takes them."""

import os
from typing import TypeAlias

from emnet._errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]


def encoded(path: PathLike) -> bytes:
    as_bytes = os.fsencode(path)
    if b"\0" in as_bytes:
        raise InputError(f"{path!r} is not a path: it holds a null character")
    return as_bytes
