"""The answer of a run, and how far it is proved."""

import math
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from permqp.problem.arrays import Floats, Ints
from permqp.problem.html import facts_html, paragraphs_html
from permqp.problem.notation import Sense, exact, exact_value, note_lines, number, ordering, vertex, warning_lines
from permqp.problem.terminal import for_terminal
from permqp.problem.trace import Bounded, Trace

_MOST_RANKS = 10  # of the alternatives, in HTML


class Status(StrEnum):
    """``optimal`` only with a proof; otherwise the limit that ended the run."""

    OPTIMAL = "optimal"
    GAP_LIMIT = "gap_limit"
    TIME_LIMIT = "time_limit"
    WORK_LIMIT = "work_limit"
    MEMORY_LIMIT = "memory_limit"
    PRECISION_LIMIT = "precision_limit"
    STOPPED = "stopped"


@dataclass(frozen=True, eq=False)
class Alternative:
    """One of the best orderings, with the fields of a `Result` that describe it."""

    x: Floats
    perm: Ints
    fun: float
    permutation: tuple[int, ...] | None = None


@dataclass(frozen=True, eq=False)
class Result(Bounded):
    """The best ordering found, and a proved bound on how much better any ordering could be.

    Attributes
    ----------
    x, perm
        The ordering: ``x == gamma[perm]``.
    fun
        F(x), computed afresh from the data.
    lower_bound, upper_bound
        The optimum lies between them (to within ``tolerance``), whatever the status. ``fun`` is one of the two.
    alternatives
        Up to ``best`` distinct orderings, best first, beginning with this one. With the status ``optimal``,
        no ordering that is left out is better than the last of them.
    status, message
        Why the run ended, as a constant and in words.
    method
        The method that ran; ``auto`` reports the one it picked.
    work
        Vertices checked, nodes bounded or swaps made, according to the method.
    elapsed
        Seconds, not counting compilation.
    tolerance
        The difference in F below which two orderings count as equally good.
    notes
        What was assumed or changed on the way, in words.
    warnings
        The problem's own; and one more, if the result contradicts an optimum that its file states.
    permutation
        For a quadratic assignment, the permutation p as QAPLIB writes it, counting from 1. Otherwise None.
    labels
        The problem's names for the positions, if it has any.
    residual
        For least squares, Ax − b. Otherwise None.
    trace
        The course of the run.
    kept
        Internal: what ``solve(problem, resume=result)`` goes on from.
    """

    x: Floats
    perm: Ints
    fun: float
    lower_bound: float
    status: Status
    message: str
    method: str
    work: int
    elapsed: float
    tolerance: float
    notes: tuple[str, ...]
    trace: Trace = field(repr=False)
    warnings: tuple[str, ...] = ()
    permutation: tuple[int, ...] | None = None
    upper_bound: float = math.nan
    alternatives: tuple[Alternative, ...] = field(default=(), repr=False)
    residual: Floats | None = field(default=None, repr=False)
    sense: Sense = field(default=Sense.MINIMUM, repr=False)
    kept: object = field(default=None, repr=False)
    labels: tuple[str, ...] | None = field(default=None, repr=False)

    def distance(self, value: float) -> float:
        """How far a value of F is from the best; 0 if the two count as tied."""
        apart = abs(value - self.fun)
        is_tied = apart <= self.tolerance + 2 * math.ulp(self.fun)
        return 0.0 if is_tied else apart

    def __str__(self) -> str:
        lines = [self.message, *warning_lines(self.warnings)]
        lines.append(written_answer(self, 10, len(self.x)))
        lines.append(f"F = {number(self.fun, 12)}")
        if self.residual is not None:
            length = number(math.hypot(*self.residual.tolist()))
            lines.append(f"residual AX - b = {ordering(self.residual)}, of length {length}")
        if self.status is not Status.OPTIMAL:
            lower = self.sense.pick("lower", "upper")
            lines.append(f"{lower} bound = {number(self.bound, 12)}, gap = {number(self.gap, 4)}")
        for rank, other in enumerate(self.alternatives[1:], 2):
            distance = self.distance(other.fun)
            apart = f"{number(distance, 6)} worse" if distance else "tied"
            lines.append(f"{rank}. {written_answer(other, 10, len(self.x))}, F = {number(other.fun, 12)} ({apart})")
        lines += note_lines(self.notes)
        return for_terminal("\n".join(lines))

    def _repr_html_(self) -> str:
        return result_html(self)


def noise_in(result: Result) -> float:
    """A value or a difference of F that is no larger than this is only rounding."""
    return 2 * result.tolerance + 8 * math.ulp(result.fun)


def whole_answer(result: Result) -> str:
    """Every entry of X with every digit, or of p for an assignment, in a form that can be pasted back."""
    if result.permutation:
        return ", ".join(map(str, result.permutation))
    if result.x.ndim == 1:
        return ", ".join(map(exact, result.x + 0.0))  # adding zero turns −0 into 0
    return "; ".join(", ".join(map(exact, vector)) for vector in result.x + 0.0)


def groups_in(result: Result) -> dict[str, str]:
    """The positions that take each value, as teams or a selection are read. Empty unless a value repeats."""
    names = [str(position) for position in range(1, len(result.x) + 1)]
    if result.labels:  # which may hold commas, or be numbers
        names = [f"{name} ({label})" for name, label in zip(names, result.labels, strict=True)]
    values, kinds = np.unique(result.x + 0.0, axis=0, return_inverse=True)
    if len(values) == len(names):
        return {}
    groups = {}
    for kind, value in enumerate(values):
        positions = np.flatnonzero(kinds == kind).tolist()
        groups[exact_value(value)] = ", ".join(names[position] for position in positions)
    return groups


def result_html(result: Result) -> str:
    """The verdict, the whole answer, and all remarks."""
    facts = {"p" if result.permutation else "X": whole_answer(result), "F": number(result.fun)}
    if result.status is not Status.OPTIMAL:
        facts[result.sense.pick("lower bound", "upper bound")] = number(result.bound)
    if groups := groups_in(result):
        facts |= {f"value {value} is at": positions for value, positions in groups.items()}
    elif result.labels and not result.permutation:
        placed = (f"{label}: {exact_value(value)}" for label, value in zip(result.labels, result.x, strict=True))
        facts["by position"] = "; ".join(placed)
    for rank, other in enumerate(result.alternatives[1:_MOST_RANKS], 2):
        facts[f"rank {rank}"] = f"{written_answer(other, 10, 20)}, F = {number(other.fun)}"
    verdict = paragraphs_html([result.message, *warning_lines(result.warnings)])
    return verdict + facts_html(facts) + paragraphs_html(note_lines(result.notes))


def written_answer(result: Result | Alternative, digits: int, most: int) -> str:
    """X, shortened to ``most`` entries; for an assignment, its permutation."""
    if result.permutation:
        return f"p = {ordering(result.permutation, most=max(most, 12))}"
    return f"X = {vertex(result.x, digits, most)}"


def whole_if_short(result: Result, characters: int) -> str:
    """The `written_answer` with every entry, if it has no more characters than this; otherwise nothing."""
    if len(result.x) > characters:
        return ""
    written = written_answer(result, 8, result.x.size)
    return written if len(written) <= characters else ""
