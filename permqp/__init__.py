"""Minimise F(X) = XᵀNX + XᵀB + c over all orderings of the numbers γ."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from permqp import models
from permqp.formats.reading import load
from permqp.problem import Problem
from permqp.problem.errors import InputError, NotCertified, Question
from permqp.problem.result import Alternative, Result, Status
from permqp.problem.trace import Progress, TreeTop
from permqp.solver.solve import solve

if TYPE_CHECKING:
    from permqp import figures
    from permqp.certificate import Certified, certify, verify
    from permqp.figures.animation import animate
    from permqp.solver.what_if.parametric import ParametricPath, parametric
    from permqp.solver.what_if.sensitivity import Sensitivity, sensitivity
    from permqp.teaching.working import explain

__all__ = [
    "Alternative",
    "Certified",
    "InputError",
    "NotCertified",
    "ParametricPath",
    "Problem",
    "Progress",
    "Question",
    "Result",
    "Sensitivity",
    "Status",
    "TreeTop",
    "animate",
    "certify",
    "explain",
    "figures",
    "load",
    "models",
    "parametric",
    "sensitivity",
    "solve",
    "verify",
]

# Each of these is imported from its module when it is first used, so that a plain solve does not wait for it.
_IMPORTED_LATE = {
    "Certified": "permqp.certificate",
    "ParametricPath": "permqp.solver.what_if.parametric",
    "Sensitivity": "permqp.solver.what_if.sensitivity",
    "animate": "permqp.figures.animation",
    "certify": "permqp.certificate",
    "explain": "permqp.teaching.working",
    "figures": "permqp.figures",
    "parametric": "permqp.solver.what_if.parametric",
    "sensitivity": "permqp.solver.what_if.sensitivity",
    "verify": "permqp.certificate",
}


def __getattr__(name: str) -> Any:
    if name not in _IMPORTED_LATE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = import_module(_IMPORTED_LATE[name])
    is_the_module_itself = module.__name__ == f"{__name__}.{name}"
    return module if is_the_module_itself else getattr(module, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_IMPORTED_LATE})
