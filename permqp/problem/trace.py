"""The course of a run, as plain data: the paper's steps and levels, the progress over time, and the top of the tree."""

import math
from dataclasses import dataclass, field
from typing import Literal

from permqp.problem.arrays import Floats, Ints
from permqp.problem.notation import Sense


@dataclass(frozen=True, eq=False)
class TreeTop:
    """The top of the search tree at one moment, with an entry in each array for each of its widest nodes.

    The whole tree spans [0, 1], and a node's children share its span by a guess at their work. A node at ``depth``
    (from 1) puts ``value`` at ``position``. ``open`` is the share of its span that is not ruled out yet; it is 0
    only if none is. ``own_shifts`` says that the search has begun again, with a shift for each position.
    """

    depth: Ints
    start: Floats
    width: Floats
    position: Ints
    value: Floats
    open: Floats
    own_shifts: bool


class Bounded:
    """The best value found, at one end of the range that holds the optimum."""

    fun: float
    lower_bound: float
    upper_bound: float
    sense: Sense

    def __post_init__(self) -> None:
        if math.isnan(self.upper_bound):  # it was left out, as it may be for a minimum
            object.__setattr__(self, "upper_bound", self.fun)

    @property
    def gap(self) -> float:
        """The most by which the optimum can be better than ``fun``."""
        return self.upper_bound - self.lower_bound

    @property
    def bound(self) -> float:
        """The end of the range that is not ``fun``."""
        return self.sense.pick(self.lower_bound, self.upper_bound)


@dataclass(frozen=True)
class Progress(Bounded):
    """The state of a run at one moment: ``lower_bound`` ≤ the optimum ≤ ``upper_bound``, and ``fun`` is one of them.

    In the phase ``compile``, ``x`` is the ordering whose value is ``fun``. ``average`` is the mean of F over the
    orderings that keep the fixed values. Branch and bound has a ``tree``, which may be a moment old.
    While a certificate or a table of placements is made, ``share`` says about how much of it is done.
    """

    phase: str
    work: int
    elapsed: float
    fun: float
    lower_bound: float
    x: Floats | None = field(default=None, compare=False, repr=False)
    upper_bound: float = math.nan
    average: float = field(default=math.nan, compare=False, repr=False)
    tree: TreeTop | None = field(default=None, compare=False, repr=False)
    sense: Sense = field(default=Sense.MINIMUM, repr=False)
    share: float = field(default=math.nan, compare=False, repr=False)

    @property
    def gap_share(self) -> float:
        """The gap, over the distance from a random ordering to the bound; at most 1. Units and c do not change it."""
        whole = abs(self.average - self.bound)
        if whole > self.gap:
            return self.gap / whole
        return 1.0 if self.gap > 0 else 0.0


def progress_at(phase: str, work: int, elapsed: float, signed_F: float, bound: float, sense: Sense) -> Progress:
    """``signed_F`` is the best value of what is minimised, and ``bound`` a lower bound on that."""
    fun = sense.sign * signed_F + 0.0  # adding 0 turns −0 into 0
    other_end = sense.sign * min(bound, signed_F) + 0.0
    lower_bound, upper_bound = sorted([fun, other_end])
    return Progress(phase, work, elapsed, fun, lower_bound, upper_bound=upper_bound, sense=sense)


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
    """The course of a run. Long runs keep their first and last records and an even sample between.

    All is in terms of the user's F. When that is maximised, φ, δ and the curvature change sign.
    """

    steps: tuple[Step, ...] = ()
    relaxation: Relaxation | None = None
    levels: tuple[Level, ...] = ()
    progress: tuple[Progress, ...] = ()
    closed_by: Literal["bound", "exhaustion"] | None = None
