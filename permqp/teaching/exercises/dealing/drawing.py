"""What every version draws its problems with."""

import math
import operator
import random
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import TypeVar

import numpy as np

from permqp.paper.arithmetic import Vector, vector
from permqp.paper.statement import Quadratic
from permqp.problem import Problem
from permqp.teaching.working.exact_data import Allowed, orderings_of

Item = TypeVar("Item")


@dataclass(frozen=True)
class Draw:
    """A problem in whole numbers with c = 0, and the ordering to start from."""

    F: Quadratic
    start: Vector

    @property
    def problem(self) -> Problem:
        """The same data, with γ in rising order."""
        N, B, gamma = (np.array(part, dtype=float) for part in (self.F.N, self.F.B, sorted(self.start)))
        return Problem(N, B, gamma)


def one_of(stream: random.Random, items: Sequence[Item]) -> Item:
    """Python promises the same numbers from a seed for `random` alone, and not for `choice`."""
    return items[int(stream.random() * len(items))]


@cache
def orderings_for(gamma: tuple[int, ...]) -> Allowed:
    """With no constraints."""
    return orderings_of(Problem(np.eye(len(gamma)), np.zeros(len(gamma)), gamma))


def with_gradient(N: Sequence[Sequence[int]], Y: Vector, G: Sequence[int], largest: int) -> Quadratic | None:
    """The F that has this gradient at Y, but for a constant. None unless B comes out whole and at most ``largest``."""
    # Most attempts end here, so the sums are in whole numbers: in units of Y's denominator.
    unit = math.lcm(*(entry.denominator for entry in Y))
    whole_Y = [entry.numerator * unit // entry.denominator for entry in Y]
    B = [unit * slope - 2 * sum(map(operator.mul, row, whole_Y)) for slope, row in zip(G, N, strict=True)]
    median = sorted(B)[len(B) // 2]
    centred = [b - median for b in B]
    if any(b % unit or abs(b) > largest * unit for b in centred):
        return None
    return Quadratic(tuple(map(vector, N)), vector([b // unit for b in centred]), Fraction(0))
