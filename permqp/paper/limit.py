"""Y exactly, by Wolfe's method (1976). The paper takes it as a limit, which its steps may never reach.

Keep a convex combination of a few vertices. Go to the lowest of their combinations, and drop any whose weight falls
to 0. If a sort then finds a vertex downhill, take it in and repeat. F falls each time, so no set comes twice.
"""

from fractions import Fraction

from permqp.paper.arithmetic import Vector, combined, dot, eliminate, minus, products, scaled, times
from permqp.paper.relaxation import Iterate, iterate_at
from permqp.paper.statement import Orderings, Quadratic

Combination = dict[Vector, Fraction]  # the weight of each vertex, as in (1.3)


def minimum_over_L(F: Quadratic, orderings: Orderings, combination: Combination) -> tuple[Iterate, Combination]:
    """Y, and the vertices that make it, from any convex combination of points of L."""
    if sum(combination.values()) != 1 or min(combination.values()) < 0 or not all(map(orderings.holds, combination)):
        raise ValueError("The hint for Y is not a convex combination of points of L.")
    while True:
        combination = _lowest_combination(F, combination)
        here = iterate_at(F, orderings, combined(list(combination.values()), list(combination)))
        if here.is_Y:
            return here, combination
        combination = {**combination, here.Z: Fraction(0)}


def _lowest_combination(F: Quadratic, combination: Combination) -> Combination:
    """Move the weights toward the lowest point of the vertices' affine hull, until they reach it."""
    while len(combination) > 1:
        weights = tuple(combination.values())
        change, is_all_the_way = _way_down(F, list(combination), weights)
        lengths = [weight / -step for weight, step in zip(weights, change, strict=True) if step < 0]
        if is_all_the_way:
            lengths.append(Fraction(1))
        length = min(lengths)
        moved = {X: combination[X] + length * step for X, step in zip(combination, change, strict=True)}
        combination = {X: weight for X, weight in moved.items() if weight > 0}
        if is_all_the_way and length == 1:
            break
    return combination


def _way_down(F: Quadratic, vertices: list[Vector], weights: Vector) -> tuple[Vector, bool]:
    """A change of the weights, and whether it ends at the lowest point. If not, F is linear and does not rise."""
    corner, *others = vertices
    edges = [minus(other, corner) for other in others]
    rows = scaled(edges)
    curvatures = rows.times_rows_of(F.scaled_N).times_rows_of(rows).fractions()
    slopes = products(edges, F.gradient(corner))
    system = tuple((*times(2, row), -slope) for row, slope in zip(curvatures, slopes, strict=True))
    elimination = eliminate(system)
    if elimination.definite:  # the gradient along the edges vanishes at one point
        along = elimination.weights_for(len(edges))
        return minus((1 - sum(along, Fraction(0)), *along), weights), True
    flat = elimination.pivots.index(Fraction(0))  # with the edges before it, this one spans a line of no curvature
    along = (*elimination.weights_for(flat), Fraction(-1), *[Fraction(0)] * (len(edges) - flat - 1))
    if dot(along, slopes) > 0:
        along = times(-1, along)
    return (-sum(along, Fraction(0)), *along), False
