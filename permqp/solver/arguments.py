"""Checking the options of the public functions. Each error names its argument."""

import math
import numbers
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from permqp.problem import Problem, by_position, real_array
from permqp.problem.arrays import Floats
from permqp.problem.entries import row_as_list
from permqp.problem.errors import InputError
from permqp.problem.notation import ordering, quoted
from permqp.problem.trace import Progress
from permqp.solver.polytope.assignments import is_in_hull
from permqp.solver.polytope.permutohedron import Permutohedron

_NOT_IN_L = "start is not an ordering of gamma or a convex combination of orderings"


def checked_start(problem: Problem, start: ArrayLike) -> Floats:
    """The option ``start`` as an array, if it is in L to within rounding."""
    gamma = problem.gamma
    point = real_array("start", start)
    if gamma.ndim == 1:
        point = row_as_list(point)
    if point.shape != gamma.shape:
        raise InputError(f"start has shape {point.shape}, but gamma has shape {gamma.shape}.", "start")
    point = by_position(problem, "start", start, point)
    if gamma.ndim > 1:
        if not is_in_hull(point, gamma):
            raise InputError(f"{_NOT_IN_L}.", "start")
        return point
    nearest = Permutohedron(gamma).project(point)
    near_enough = 1e-9 * np.ptp(gamma) + 8 * np.spacing(np.abs(gamma).max())
    if np.abs(nearest - point).max() > near_enough:
        message = f"{_NOT_IN_L}; the nearest is {ordering(nearest)}."
        raise InputError(message, "start")
    return point


def checked_choice(name: str, value: Any, choices: tuple[str, ...]) -> str:
    """The option of this name, if it is one of the choices."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} is {quoted(value)}; choose from {', '.join(choices)}.", name)
    return value


def checked_callback(callback: Callable[[Progress], object] | None) -> Callable[[Progress], object] | None:
    """The option ``callback``, if it is a function or None."""
    if callback is not None and not callable(callback):
        raise InputError("callback must be a function of one argument.", "callback")
    return callback


def checked_seconds(time_limit: Any) -> float:
    """The option ``time_limit``, which is infinite for None."""
    return math.inf if time_limit is None else checked_amount("time_limit", time_limit)


def checked_amount(name: str, value: Any) -> float:
    """The option of this name, if it is a number that is not negative."""
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not (is_number and float(value) >= 0):
        raise InputError(f"{name} must be a number, zero or more; it is {quoted(value)}.", name)
    return float(value)


def checked_whole(name: str, value: Any, least: int, most: float = math.inf) -> int:
    """The option of this name, if it is a whole number within these limits."""
    is_whole = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if not (is_whole and least <= int(value) <= most):
        allowed = f"{least} or more" if most == math.inf else f"from {least} to {most}"
        raise InputError(f"{name} must be a whole number, {allowed}; it is {quoted(value)}.", name)
    return int(value)
