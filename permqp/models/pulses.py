"""The paper's §4: the order of pulses that keeps a linear system quietest."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from permqp.models.linear_system import LinearSystem, Response, overflow, respond
from permqp.problem import Problem, check_values, real_array
from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError
from permqp.solver.blas import one_blas_thread

Varying = ArrayLike | Callable[[float], ArrayLike]

_LONGEST_TIME = 1e150


@dataclass(frozen=True, eq=False)
class PulseModel:
    """A system, its response to any order of the pulses, and the problem of choosing that order."""

    system: LinearSystem
    response: Response
    problem: Problem


def pulse_problem(
    A: Varying,
    B: Varying,
    pulses: ArrayLike,
    *,
    x0: ArrayLike,
    step: float,
    width: float,
    shape: Callable[[float], float] | None = None,
    forcing: Varying | None = None,
    weight: ArrayLike | None = None,
) -> Problem:
    """The problem whose value, for pulses in a given order, is J = Σⱼ x(tⱼ)ᵀ·weight·x(tⱼ).

    The system is ẋ = A(t)x + B(t)u(t) + forcing(t), with x(0) = x0. Slot j begins at tⱼ = j·step, for
    j = 0…q − 1, and its pulse K adds K·shape(t − tⱼ) to u for a time ``width``. Pulses may overlap.

    Parameters
    ----------
    A, B, forcing
        Arrays, or functions of t that return arrays: n×n, n×m and n. No forcing means zero.
    pulses
        q numbers, or q vectors of length m.
    x0
        The state at t = 0: n numbers.
    step, width
        The time from the start of one slot to the next, and the time for which a pulse lasts.
    shape
        A function of the time since the pulse began, from 0 to ``width``. The default is 1.
    weight
        An n×n matrix. The default is the identity.
    """
    return pulse_model(A, B, pulses, x0, step, width, shape, forcing, weight, samples=1).problem


def pulse_model(
    A: Varying,
    B: Varying,
    pulses: ArrayLike,
    x0: ArrayLike,
    step: float,
    width: float,
    shape: Callable[[float], float] | None,
    forcing: Varying | None,
    weight: ArrayLike | None,
    *,
    samples: int,
) -> PulseModel:
    """The problem together with the response, sampled ``samples`` times between pulse edges, for drawing."""
    values = real_array("pulses", pulses)
    start = real_array("x0", x0).ravel()
    check_values(values, "pulses")
    n = len(start)
    q = len(values)
    if n == 0:
        raise InputError("x0 is empty.", "x0")
    if forcing is None:
        forcing = np.zeros(n)
    if weight is None:
        weight = np.eye(n)
    system = LinearSystem(
        A=_checked("A", A, (n, n)),
        B=_checked("B", B, (n, values.size // q)),
        forcing=_checked("forcing", forcing, (n, 1)),
        shape=_checked("shape", 1.0 if shape is None else shape, (1, 1)),
        x0=start,
        step=_positive("step", step),
        width=_positive("width", width),
    )
    W = _checked("weight", weight, (n, n))(0.0)
    until = q if samples > 1 else q - 1  # J ends at the start of the last slot, but a drawing goes on
    import_module("scipy.integrate")  # it brings a BLAS of its own
    with one_blas_thread():
        response = respond(system, slots=q, until=until, samples=samples)
    return PulseModel(system, response, _problem(response, W, values, system.step))


def _problem(response: Response, W: Floats, pulses: Floats, step: float) -> Problem:
    """With x(tⱼ) = hⱼ + HⱼK, the sum of [hⱼ Hⱼ]ᵀW[hⱼ Hⱼ] holds c, B and N."""
    n = len(W)
    q = len(pulses)
    states = response.states[response.slot_starts[:q]]
    with np.errstate(over="ignore", invalid="ignore"):
        form = states.reshape(q * n, -1).T @ (W @ states).reshape(q * n, -1)
        form = (form + form.T) / 2
    try:
        # B's columns have settled that a single row of pulses is one vector.
        return Problem(N=form[1:, 1:], B=2 * form[0, 1:], gamma=pulses, c=form[0, 0], one_vector=True)
    except InputError:
        raise overflow((q - 1) * step) from None


def _checked(name: str, given: Any, shape: tuple[int, int]) -> Callable[[float], Floats]:
    """A function of time that gives finite arrays of this shape; a column may be given flat."""

    def array(data: Any, when: str) -> Floats:
        try:
            values = real_array(name, data)
        except InputError as error:
            raise InputError(f"{when}{error}", name, error.entry) from None
        is_given_flat = values.ndim < 2 and 1 in shape and values.size == max(shape)
        if values.shape != shape and not is_given_flat:
            rows, columns = shape
            needed = f"{rows}×{columns}"
            raise InputError(f"{when}{name} has shape {values.shape}, but x0 and the pulses need {needed}.", name)
        return values.reshape(shape)

    if callable(given):
        return lambda t: array(given(t), f"At t = {t:g}, ")
    constant = array(given, "")
    return lambda t: constant


def _positive(name: str, value: float) -> float:
    array = real_array(name, value)
    if array.ndim or not 0 < array < _LONGEST_TIME:
        raise InputError(f"{name} must be one positive number.", name)
    return float(array)
