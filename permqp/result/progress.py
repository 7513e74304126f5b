"""How far a run has come: its best value, and the bound that it has proved."""

import math
from dataclasses import dataclass, field

from permqp.numeric.arrays import Floats
from permqp.result.tree_top import TreeTop
from permqp.wording.sense import Sense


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
    While a certificate is written, ``share`` is a guess at how much of it is done.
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
