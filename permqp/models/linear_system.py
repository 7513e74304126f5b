"""The response of a linear system to a train of pulses, as an affine function of their sizes."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError

_LARGEST_STATE = 1e140
# A piece's rate is its length times the norm of A. Above the first it is stiff; above the second, hopeless.
_STIFF_RATE = 300
_LARGEST_RATE = 1e15
# Far more evaluations than a system needs, unless it is absurdly fast.
_BASE_EVALUATIONS = 200_000
_EVALUATIONS_PER_SLOT = 5000


@dataclass(frozen=True, eq=False)
class LinearSystem:
    """ẋ = A(t)x + B(t)u + forcing(t) from ``x0``. A pulse of this ``shape`` and ``width`` begins at each ``step``."""

    A: Callable[[float], Floats]
    B: Callable[[float], Floats]
    forcing: Callable[[float], Floats]
    shape: Callable[[float], Floats]
    x0: Floats
    step: float
    width: float


@dataclass(frozen=True, eq=False)
class Response:
    """At ``times[i]`` the state is ``states[i] @ [1, *K]``, for pulses K laid end to end."""

    times: Floats
    states: Floats
    slot_starts: list[int]

    def to(self, pulses: Floats) -> Floats:
        """The state at each of the ``times``, with the pulses in this order."""
        return np.asarray(self.states @ np.append(1.0, pulses))


@dataclass(frozen=True)
class _Piece:
    """A stretch of the slot that starts at ``origin``, in which no pulse begins or ends.

    ``begin`` and ``end`` count from the origin, so a very short pulse keeps all the digits of its width.
    ``ages`` say how many slots ago each of the running pulses began.
    """

    origin: float
    begin: float
    end: float
    ages: list[int]


def overflow(time: float) -> InputError:
    """The error for a state that has outgrown floats by this time."""
    advice = "The system is unstable, or its numbers are too large: use fewer or shorter slots, or add damping."
    return InputError(f"The state overflows by t = {time:g}. {advice}", "A")


def respond(system: LinearSystem, *, slots: int, until: int, samples: int) -> Response:
    """Integrate through the first ``until`` slots, piece by piece between the edges of pulses."""
    n, m = system.B(0.0).shape
    times = [0.0]
    states = [np.column_stack([system.x0, np.zeros((n, slots * m))])]
    slot_starts = [0]
    evaluations = iter(range(_BASE_EVALUATIONS + _EVALUATIONS_PER_SLOT * until))
    for slot in range(until):
        for piece in _pieces(system, slot):
            columns = _driven_columns(slot, piece.ages, m)
            at_start = states[-1]
            for moment, transition, driven in _integrated(system, piece, samples, evaluations):
                state = transition @ at_start
                state[:, columns] += driven
                states.append(state)
                times.append(moment)
            if not np.abs(states[-1]).max() < _LARGEST_STATE:
                raise overflow(times[-1])
        slot_starts.append(len(times) - 1)
    return Response(np.array(times), np.array(states), slot_starts)


def _pieces(system: LinearSystem, slot: int) -> Iterator[_Piece]:
    # For the pulse that began `age` slots ago, the time that it still has to run.
    remaining = {age: system.width - age * system.step for age in range(slot + 1)}
    pulse_ends = [left for left in remaining.values() if 0 < left < system.step]
    edges = sorted({0.0, system.step, *pulse_ends})
    for begin, end in itertools.pairwise(edges):
        ages = [age for age, left in remaining.items() if left >= end]
        yield _Piece(slot * system.step, begin, end, ages)


def _driven_columns(slot: int, ages: list[int], m: int) -> list[int]:
    """The columns of the state that inputs act on: the first for the forcing, and m for each running pulse."""
    columns = [0]
    for age in ages:
        first = 1 + (slot - age) * m
        columns.extend(range(first, first + m))
    return columns


def _integrated(
    system: LinearSystem, piece: _Piece, samples: int, evaluations: Iterator[int]
) -> list[tuple[float, Floats, Floats]]:
    """At each sample: the time, the transition matrix from the piece's start, and the response to each input.

    No matrix is inverted. Time and inputs are scaled to about 1, so that one tolerance suits all sizes.
    """
    from scipy.integrate import solve_ivp

    n = len(system.x0)
    length = piece.end - piece.begin
    start_time = piece.origin + piece.begin
    end_time = piece.origin + piece.end
    sizes = _input_sizes(system, piece)

    def slope(share: float, flat: Any) -> Any:
        if not np.abs(flat).max() < _LARGEST_STATE:
            raise overflow(end_time)
        if next(evaluations, None) is None:
            raise InputError(f"The system changes too fast to integrate near t = {start_time:g}.", "A")
        change = length * system.A(start_time + share * length) @ flat.reshape(n, -1)
        change[:, n:] += _inputs(system, piece, share) / sizes
        return change.ravel()

    rate = length * float(np.abs(system.A(start_time)).sum(axis=1).max())
    is_within_reach = rate < _LARGEST_RATE and sizes.max() * length < _LARGEST_STATE
    if not is_within_reach:
        raise overflow(end_time)
    shares = np.linspace(0, 1, samples + 1)[1:]
    options: dict[str, Any] = {
        "method": "LSODA" if rate > _STIFF_RATE else "DOP853",
        "rtol": 1e-12,
        "atol": 1e-13 / max(rate, 1),
    }
    solution = solve_ivp(slope, (0, 1), np.eye(n, n + len(sizes)).ravel(), t_eval=shares, max_step=0.25, **options)
    if not solution.success:
        raise InputError(f"The system cannot be integrated near t = {start_time:g}: {solution.message}", "A")

    sampled = []
    for share, solved in zip(shares, solution.y.T.reshape(samples, n, -1), strict=True):
        transition = solved[:, :n]
        driven = solved[:, n:] * sizes * length
        sampled.append((start_time + share * length, transition, driven))
    return sampled


def _inputs(system: LinearSystem, piece: _Piece, share: float) -> Floats:
    """At this share of the piece: a column for the forcing, and those of B for each running pulse of size 1."""
    local = piece.begin + share * (piece.end - piece.begin)
    B = system.B(piece.origin + local)
    columns = [system.forcing(piece.origin + local)]
    for age in piece.ages:
        since_it_began = min(local + age * system.step, system.width)
        columns.append(B * system.shape(since_it_began))
    return np.hstack(columns)


def _input_sizes(system: LinearSystem, piece: _Piece) -> Floats:
    """About the largest entry of each column of the inputs, from a few moments inside the piece; never zero."""
    probes = [np.abs(_inputs(system, piece, share)).max(axis=0) for share in np.linspace(0.03, 0.97, 7)]
    sizes: Floats = np.max(probes, axis=0)
    sizes[sizes == 0] = 1.0
    return sizes
