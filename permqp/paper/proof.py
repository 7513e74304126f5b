"""§3. From Y to the best ordering. With G taken at Y, every X has

    F(X) = F(Y) + (X − Y)ᵀG + (X − Y)ᵀN(X − Y)    (3.1)

On L, neither of the last two terms is negative. So F(X) ≥ F(Y) + δ, with δ = (X − Y)ᵀG in case 1°, and δ = λ‖X − Y‖²
in case 2°. Check the vertices by rising δ, until F(Y) + δ reaches the least F that has been seen.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from operator import itemgetter
from typing import Literal

from permqp.paper.arithmetic import Vector, dot, eliminate, minus, times
from permqp.paper.relaxation import Iterate
from permqp.paper.statement import Orderings, Quadratic

Case = Literal[1, 2]


@dataclass(frozen=True)
class Level:
    """The vertices Xₘ₁, Xₘ₂, … that share δₘ, each with its F. ``theta`` is Θₘ, and ``bound`` is F(Y) + δₘ."""

    m: int
    values: dict[Vector, Fraction]
    delta: Fraction
    theta: Fraction
    bound: Fraction
    bounds_meet: bool


def case_at(Y: Iterate, orderings: Orderings) -> Case:
    """Case 2° if XᵀG is the same at all vertices, so that it cannot rank them."""
    highest = orderings.lowest(times(-1, Y.G))
    return 2 if orderings.directions and dot(minus(highest, Y.Z), Y.G) == 0 else 1


def confirmed_lambda(F: Quadratic, orderings: Orderings, lambdas: Iterable[Fraction]) -> Fraction:
    """The first λ ≥ 0 of these with DᵀND ≥ λ‖D‖² for all D in the plane. Any such λ also shows that F is convex."""
    for lambda_ in lambdas:
        if lambda_ >= 0 and eliminate(orderings.on_the_plane(F.shifted(-lambda_, orderings.gamma).N)).semidefinite:
            return lambda_
    raise ValueError("F is not convex on the plane, or every λ is too large.")


def delta_as_linear(Y: Iterate, orderings: Orderings, case: Case, lambda_: Fraction) -> tuple[Vector, Fraction]:
    """The slope and offset with δ = Xᵀslope + offset at every vertex X."""
    if case == 1:  # δ = (X − Y)ᵀG
        return Y.G, -dot(Y.X, Y.G)
    # The paper leaves this bound to its reader: δ = λ‖X − Y‖². It is linear too, since ‖X‖² = ‖γ‖² on Ω.
    return times(-2 * lambda_, Y.X), lambda_ * (dot(orderings.gamma, orderings.gamma) + dot(Y.X, Y.X))


def levels_of(F: Quadratic, orderings: Orderings, Y: Iterate, case: Case, lambda_: Fraction) -> tuple[Level, ...]:
    """Up to the first at which Θₘ ≤ F(Y) + δₘ, or all of them. Either way, the last Θₘ is the minimum."""
    slope, offset = delta_as_linear(Y, orderings, case, lambda_)
    levels: list[Level] = []
    for m, (score, tied) in enumerate(groupby(orderings.ranked(slope), key=itemgetter(0)), 1):
        values = {X: F.value(X) for _, X in sorted(tied)}
        theta = min(values.values())
        if levels:
            theta = min(theta, levels[-1].theta)  # over all of Rₘ
        delta = score + offset
        # (3.4): each vertex outside Rₘ has F > F(Y) + δₘ. The paper prints "in Rₘ" by mistake.
        bound = Y.F + delta
        levels.append(Level(m, values, delta, theta, bound, bounds_meet=theta <= bound))
        if levels[-1].bounds_meet:
            break
    return tuple(levels)
