"""What a run returns: the answer, how far it is proved, and the trace of how it was reached."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Literal

from permqp.arrays import Floats, Ints
from permqp.notation import number, ordering, warning_lines
from permqp.terminal import for_terminal


class Status(StrEnum):
    """``optimal`` only with a proof; otherwise the limit that ended the run."""

    OPTIMAL = "optimal"
    GAP_LIMIT = "gap_limit"
    TIME_LIMIT = "time_limit"
    WORK_LIMIT = "work_limit"
    MEMORY_LIMIT = "memory_limit"
    PRECISION_LIMIT = "precision_limit"
    STOPPED = "stopped"


@dataclass(frozen=True)
class Progress:
    """The state of a run at one moment: ``lower_bound`` ≤ the optimum ≤ ``fun``.

    In the phase ``compile``, ``x`` is the ordering whose value is ``fun``.
    """

    phase: str
    work: int
    elapsed: float
    fun: float
    lower_bound: float
    x: Floats | None = field(default=None, compare=False, repr=False)

    @property
    def gap(self) -> float:
        return self.fun - self.lower_bound


@dataclass(frozen=True, eq=False)
class Step:
    """One Frank–Wolfe step, from X to ``alpha``·X + (1 − ``alpha``)·Z.

    An away step leaves from the point ``away`` instead: it replaces Z in that formula, and ``alpha`` > 1.
    """

    X: Floats
    F: float
    G: Floats
    Z: Floats
    phi: float
    alpha: float
    away: Floats | None = None


@dataclass(frozen=True, eq=False)
class Level:
    """Level ``m`` of the ranking: ``size`` tied vertices, of which the first few are kept.

    ``theta`` is the least F on this level and those before. ``bound`` is F(Y) + ``delta``, which
    bounds only the vertices not yet checked. ``complete`` is False if the run ended inside the level.
    """

    m: int
    delta: float
    theta: float
    bound: float
    size: int
    checked: int
    vertices: Floats
    values: Floats
    complete: bool


@dataclass(frozen=True, eq=False)
class Relaxation:
    """The minimiser Y over the permutohedron, and the gradient G there.

    The function minimised is F(X) − ``shift``·(‖X − μ‖² − r²), which equals F on every ordering.
    ``curvature`` is the smallest eigenvalue of N on the plane. ``case`` is the paper's 1° or 2°.
    For vector values, both numbers are taken after scaling the components to a like range.
    """

    Y: Floats
    F: float
    G: Floats
    phi: float
    shift: float
    curvature: float
    case: Literal[1, 2]


@dataclass(frozen=True, eq=False)
class Trace:
    """The course of a run. Long runs keep their first and last records and an even sample between."""

    steps: tuple[Step, ...] = ()
    relaxation: Relaxation | None = None
    levels: tuple[Level, ...] = ()
    progress: tuple[Progress, ...] = ()
    closed_by: Literal["bound", "exhaustion"] | None = None


@dataclass(frozen=True, eq=False)
class Result:
    """The best ordering found, and a proved bound on how much better any ordering could be.

    Attributes
    ----------
    x, perm
        The ordering: ``x == gamma[perm]``.
    fun
        F(x), computed afresh from the data.
    lower_bound
        No ordering has a smaller F (to within ``tolerance``), whatever the status.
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
        Why the problem solved may not be the one that was meant. Read them before trusting the verdict.
    permutation
        For a quadratic assignment, the permutation p as QAPLIB writes it, counting from 1. Otherwise None.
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

    @property
    def gap(self) -> float:
        return self.fun - self.lower_bound

    def __str__(self) -> str:
        lines = [self.message, *warning_lines(self.warnings)]
        lines += [written_answer(self, 10, len(self.x)), f"F = {number(self.fun, 12)}"]
        if self.status is not Status.OPTIMAL:
            lines.append(f"lower bound = {number(self.lower_bound, 12)}, gap = {number(self.gap, 4)}")
        return for_terminal("\n".join([*lines, *(f"Note: {note}" for note in self.notes)]))


def written_answer(result: Result, digits: int, most: int) -> str:
    """X, shortened to ``most`` entries; for an assignment, its permutation."""
    if result.permutation:
        return f"p = {ordering(result.permutation, most=max(most, 12))}"
    return f"X = {ordering(result.x, digits, most)}"
