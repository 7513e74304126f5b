"""Demyanov and Khudyakov's method of 1964, in exact fractions. Numbers in brackets are the paper's equations.

statement    §1: the function F, and the set Ω of orderings
relaxation   §2: Frank–Wolfe's steps toward Y, the minimum of F over the convex hull L of Ω
proof        §3: from Y to the best ordering, level by level
appendix     the orderings by rising XᵀG, without listing them first

Two files are ours: limit finds Y exactly, and arithmetic has vectors and matrices. §4 is in models/pulses.py.

>>> from permqp.paper.arithmetic import vector
>>> N = (vector([3, -2, 1]), vector([-2, 3, 1]), vector([1, 1, 3]))
>>> F = Quadratic(N, B=vector([2, 0, -16]), c=Fraction(0))
>>> solution = solve(F, Orderings(vector([1, 2, 3])), start=vector([2, 3, 1]), steps=2)
>>> print("F(Y):", solution.Y.F, "bounds:", *(level.bound for level in solution.levels), "minimum:", solution.fun)
F(Y): 22/5 bounds: 22/5 32/5 minimum: 6
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction

from permqp.paper.arithmetic import Vector
from permqp.paper.limit import Combination, minimum_over_L
from permqp.paper.proof import Case, Level, case_at, confirmed_lambda, levels_of
from permqp.paper.relaxation import Iterate, Step, frank_wolfe
from permqp.paper.statement import Orderings, Quadratic


@dataclass(frozen=True)
class Solution:
    """If the steps did not reach Y, ``combination`` has the vertices that make it. ``lambda_`` is for case 2°."""

    iterates: tuple[Iterate, ...]
    steps: tuple[Step, ...]
    Y: Iterate
    combination: Combination | None
    case: Case
    lambda_: Fraction
    levels: tuple[Level, ...]

    @property
    def fun(self) -> Fraction:
        """The minimum (1.2)."""
        return self.levels[-1].theta


def solve(
    F: Quadratic,
    orderings: Orderings,
    start: Vector,
    steps: int,
    near_Y: Callable[[], Combination] | None = None,
    lambdas: Iterable[Fraction] = (Fraction(0),),
) -> Solution:
    """Minimise a convex F over Ω, taking at most ``steps`` steps from ``start``.

    ``near_Y`` and ``lambdas`` are hints, which are checked. With the default λ = 0, case 2° visits every vertex.
    """
    if tuple(zip(*F.N, strict=True)) != F.N or not orderings.holds(start):
        raise ValueError("N must be symmetric, and the start must be in L.")
    lambda_ = confirmed_lambda(F, orderings, lambdas)
    iterates, taken = frank_wolfe(F, orderings, start, steps)
    Y = iterates[-1]
    combination = None
    if not Y.is_Y:
        Y, combination = minimum_over_L(F, orderings, near_Y() if near_Y else {Y.Z: Fraction(1)})
    case = case_at(Y, orderings)
    return Solution(iterates, taken, Y, combination, case, lambda_, levels_of(F, orderings, Y, case, lambda_))
