"""The ranking: the allowed vertices by rising δ, until Θ meets F(Y) + δ. Levels tie exactly."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from permqp.paper.arithmetic import Vector, dot, minus, products, times
from permqp.paper.orderings import Orderings
from permqp.paper.quadratic import Quadratic
from permqp.paper.walk import Visit

Case = Literal[1, 2]


@dataclass(frozen=True)
class Level:
    """Level ``m``: F at each of its vertices, their δ, the best F so far, and the bound F(Y) + δ.

    ``left`` counts the vertices beyond it. ``next_bound`` is F(Y) + δ of the nearest of them, and bounds them too.
    """

    m: int
    values: dict[Vector, Fraction]
    delta: Fraction
    theta: Fraction
    bound: Fraction
    left: int
    next_bound: Fraction | None
    sign: int

    @property
    def bounds_meet(self) -> bool:
        """The paper's test."""
        return self.sign * self.theta <= self.sign * self.bound

    @property
    def next_bound_suffices(self) -> bool:
        """Whether the next level's δ already shows that nothing beyond is better."""
        return self.next_bound is not None and self.sign * self.theta <= self.sign * self.next_bound


def case_at(Y: Visit, orderings: Orderings, sign: int) -> Case:
    """Case 2° if XᵀG is the same on all vertices, and there is more than one."""
    highest = orderings.lowest(times(-sign, Y.G))
    is_level = dot(minus(highest, Y.Z), Y.G) == 0
    return 2 if is_level and orderings.directions else 1


def deltas(Y: Visit, orderings: Orderings, case: Case, curvature: Fraction) -> dict[Vector, Fraction]:
    """δ for every allowed vertex: (X − Y)ᵀG in case 1°, and λ‖X − Y‖² in case 2°."""
    if case == 1:
        slope = Y.G
        offset = -dot(Y.X, Y.G)
    else:  # ‖X‖² is the same for all, so the squared distance is linear in X too
        slope = times(-2 * curvature, Y.X)
        offset = curvature * (dot(orderings.first, orderings.first) + dot(Y.X, Y.X))
    return {X: score + offset for X, score in zip(orderings.allowed, products(orderings.allowed, slope), strict=True)}


def levels(F: Quadratic, F_Y: Fraction, delta_of: dict[Vector, Fraction], sign: int) -> tuple[Level, ...]:
    """Up to the first at which the bounds meet, or all of them."""
    values_at: dict[Fraction, dict[Vector, Fraction]] = defaultdict(dict)
    for (X, delta), value in zip(delta_of.items(), F.values(list(delta_of)), strict=True):  # faster all at once
        values_at[delta][X] = value
    order = sorted(values_at, reverse=sign < 0)
    best = min if sign > 0 else max
    found: list[Level] = []
    left = len(delta_of)
    for m, delta in enumerate(order, 1):
        values = values_at[delta]
        earlier = [found[-1].theta] if found else []
        theta = best([*earlier, *values.values()])
        left -= len(values)
        next_bound = F_Y + order[m] if left else None
        found.append(Level(m, values, delta, theta, F_Y + delta, left, next_bound, sign))
        if found[-1].bounds_meet:
            break
    return tuple(found)
