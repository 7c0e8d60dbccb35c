"""Solves nonlinear magnetic networks: flux linkage, inductance, force and torque.

model = emnet.load_shipped("bsrm-paper")
model.solve(theta=3, ia=5)["bodies.rotor.torque"]
model.sweep(theta=range(23), ia=[2, 8])
"""

from emnet import _core
from emnet._comparison import Comparison, Reference
from emnet._dynamics import LinearModel, Stepper
from emnet._errors import CancelledError, ConvergenceError, Error, InputError, ModelWarning
from emnet._field import Field, Mesh
from emnet._loading import from_dict, from_string, load, load_shipped
from emnet._model import Model
from emnet._results import Picture, Report, Results, Table

__version__: str = _core.version()

__all__ = [
    "CancelledError",
    "Comparison",
    "ConvergenceError",
    "Error",
    "Field",
    "InputError",
    "LinearModel",
    "Mesh",
    "Model",
    "ModelWarning",
    "Picture",
    "Reference",
    "Report",
    "Results",
    "Stepper",
    "Table",
    "from_dict",
    "from_string",
    "load",
    "load_shipped",
]

# Pickles and tracebacks then hold the public names, which stay.
for _name in __all__:
    globals()[_name].__module__ = __name__
