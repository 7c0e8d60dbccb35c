"""The ways to a Model."""

import difflib
import os
import warnings
from collections.abc import Mapping
from pathlib import Path

from emnet import _core
from emnet._dict_text import as_yaml
from emnet._errors import InputError, ModelWarning
from emnet._model import Model
from emnet._paths import encoded

SHIPPED = Path(_core.__file__).parent / "models"


def load(path: str | os.PathLike[str]) -> Model:
    """Reads a model's YAML file, and the B-H tables that it names."""
    return _opened(_core.from_file(encoded(path)))


def load_shipped(name: str) -> Model:
    """One of the models that come with emnet, such as "bsrm". The command `emnet models` lists them."""
    known = sorted(path.stem for path in SHIPPED.glob("*.yaml"))
    if name not in known:
        likely = difflib.get_close_matches(name, known, n=1)
        hint = f"did you mean '{likely[0]}'?" if likely else f"known here: {', '.join(known)}"
        raise InputError(f"unknown model '{name}'; {hint}")
    return _opened(_core.from_file(encoded(SHIPPED / f"{name}.yaml")))


def from_string(yaml: str, *, folder: str | os.PathLike[str] = "") -> Model:
    """A model from YAML text. The files that it names are relative to `folder`, or to the working directory."""
    return _opened(_core.from_string(yaml, encoded(folder)))


def from_dict(model: Mapping[str, object], *, folder: str | os.PathLike[str] = "") -> Model:
    """A model from a dict with the keys of a model's file. NumPy's arrays and numbers may stand in it."""
    if not isinstance(model, Mapping):
        raise TypeError(f"from_dict takes a dict, not a {type(model).__name__}")
    return _opened(_core.from_string(as_yaml(model), encoded(folder)))


def _opened(core: _core.Model) -> Model:
    for warning in core.warnings:
        warnings.warn(warning, ModelWarning, stacklevel=3)
    return Model(core, {})
