"""Y exactly, by Wolfe's method (1976) in fractions, begun from the face that floats suggest.

Keep a point as a blend of a few vertices. Go to the lowest of their blends, dropping those whose weight falls to 0.
If a sort then finds a vertex downhill, take it in and repeat. F falls each time, so no set of vertices comes twice.
"""

from fractions import Fraction

import numpy as np
from scipy.optimize import nnls

from permqp.paper.arithmetic import Vector, blend, dot, eliminate, minus, products, scaled, times
from permqp.paper.orderings import Orderings
from permqp.paper.quadratic import Quadratic
from permqp.paper.walk import Visit, visit

Mixture = dict[Vector, Fraction]  # the weight of each vertex

# The guess treats a flat direction as having this share of F's size for its curvature.
_LEAST_CURVATURE = 1e-7


def lowest_point(F: Quadratic, orderings: Orderings, sign: int) -> tuple[Visit, Mixture]:
    """A lowest point of a bowl, with its test, and the vertices that it is a blend of."""
    mixture = _guess(F, orderings, sign)
    while True:
        mixture = _lowest_blend(F, sign, mixture)
        here = visit(F, orderings, sign, blend(list(mixture.values()), list(mixture)))
        if here.is_Y:
            return here, mixture
        mixture[here.Z] = Fraction(0)


def _lowest_blend(F: Quadratic, sign: int, mixture: Mixture) -> Mixture:
    """Move the weights toward the lowest point of the flat that holds the vertices, until they reach it."""
    while len(mixture) > 1:
        weights = tuple(mixture.values())
        change, is_all_the_way = _way_down(F, sign, list(mixture), weights)
        lengths = [weight / -step for weight, step in zip(weights, change, strict=True) if step < 0]
        if is_all_the_way:
            lengths.append(Fraction(1))
        length = min(lengths)
        moved = {vertex: mixture[vertex] + length * step for vertex, step in zip(mixture, change, strict=True)}
        mixture = {vertex: weight for vertex, weight in moved.items() if weight > 0}
        if is_all_the_way and length == 1:
            break
    return mixture


def _way_down(F: Quadratic, sign: int, vertices: list[Vector], weights: Vector) -> tuple[Vector, bool]:
    """A change of the weights, and whether it ends at the lowest point. If not, F is straight along it."""
    corner, *others = vertices
    edges = [minus(other, corner) for other in others]
    rows = scaled(edges)
    bends = rows.times_rows_of(F.scaled_N).times_rows_of(rows).fractions()
    slopes = times(sign, products(edges, F.gradient(corner)))
    system = tuple((*times(2 * sign, row), -slope) for row, slope in zip(bends, slopes, strict=True))
    elimination = eliminate(system)
    if elimination.definite:
        along = elimination.combination_for(len(edges))
        return minus((1 - sum(along, Fraction(0)), *along), weights), True
    flat = elimination.pivots.index(Fraction(0))
    along = (*elimination.combination_for(flat), Fraction(-1), *[Fraction(0)] * (len(edges) - flat - 1))
    if dot(along, slopes) > 0:
        along = times(-1, along)
    return (-sum(along, Fraction(0)), *along), False


def _guess(F: Quadratic, orderings: Orderings, sign: int) -> Mixture:
    """Nearly the lowest blend, in floats. Any blend would do, but each vertex that is missing costs an elimination."""
    corner = orderings.allowed[0]
    directions = orderings.directions
    vertices = scaled(orderings.allowed)
    offsets = (vertices.numerators - vertices.numerators[0])[:, [i for i, _ in directions]]
    farthest = np.abs(offsets).max()
    reach = Fraction(farthest, vertices.denominator)
    G = F.gradient(corner)
    slopes = tuple(G[i] - G[last] for i, last in directions)
    bends = [times(reach, row) for row in orderings.on_the_plane(F.N)]
    size = max(abs(entry) for row in [slopes, *bends] for entry in row)
    if size == 0 or reach == 0:
        return {corner: Fraction(1)}

    # Stretched so that F is the squared distance from its centre, the task is to find the blend nearest to that.
    curvatures, axes = np.linalg.eigh(np.array([times(sign / size, row) for row in bends], dtype=float))
    stretch = np.sqrt(np.maximum(curvatures, _LEAST_CURVATURE))
    centre = -np.array(times(sign / size, slopes), dtype=float) @ axes / (2 * stretch)
    points = (offsets / farthest).astype(float) @ axes * stretch - centre
    target = np.append(np.zeros(len(centre)), 1.0)
    try:
        weights, _ = nnls(np.vstack([points.T, np.ones(len(points))]), target)
    except RuntimeError:  # it ran out of steps
        return {corner: Fraction(1)}
    chosen = {X: Fraction(weight) for X, weight in zip(orderings.allowed, weights.tolist(), strict=True) if weight > 0}
    total = sum(chosen.values())
    return {X: weight / total for X, weight in chosen.items()} or {corner: Fraction(1)}
