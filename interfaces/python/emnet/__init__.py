"""Solves nonlinear magnetic networks: flux linkage, inductance, force and torque.

model = emnet.load_shipped("bsrm-paper")
model.solve(theta=3, ia=5)["bodies.rotor.torque"]
model.sweep(theta=range(23), ia=[2, 8])
"""

from emnet import _core
from emnet._errors import ConvergenceError, Error, InputError, ModelWarning
from emnet._loading import from_dict, from_string, load, load_shipped
from emnet._model import Model
from emnet._results import Picture, Results, Table

__version__: str = _core.version()

__all__ = [
    "ConvergenceError",
    "Error",
    "InputError",
    "Model",
    "ModelWarning",
    "Picture",
    "Results",
    "Table",
    "from_dict",
    "from_string",
    "load",
    "load_shipped",
]

# Pickles and tracebacks then hold the public names, which stay.
for _name in __all__:
    globals()[_name].__module__ = __name__
