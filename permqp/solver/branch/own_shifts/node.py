"""The arrays that this bound works on. In them, rows are a node's free positions and columns its values, copies too."""

from typing import NamedTuple

import numpy as np

from permqp.problem.arrays import Floats, Ints
from permqp.solver.compiled.padding import LANES, SPARE_ROWS, padded, roomy

# Entries of ``PricedNode.scalars``.
CONSTANT = 0  # f where every free position has the mean value
RADIUS = 1  # the length of the values that are left, which is no less than their length about the mean
LINEAR_SIZE = 2  # the sizes of the linear term's entries, added up
MINIMUM = 3  # of what the prices leave of f, without the constant
LOG_DET = 4  # of S
PREDICTED_GAIN = 5  # the rise that the last step of tuning expected

# Rows of ``PricedNode.on_plane``: the linear term of f, what the prices leave of it, and S times y.
LINEAR, LINEAR_LEFT, S_Y = range(3)


class PricedNode(NamedTuple):
    """Each position pays a price for each *feature* of its value: the products wₛwᵣ (the shift), then each wₛ.

    For numbers, those are w² and w. Values are measured from their ``mean``. On the plane, the last position is minus
    the sum of the others, and component s of position a has the index s·(k − 1) + a.

    Attributes
    ----------
    m
        The length of a vector; None for numbers.
    components
        The (s, r) of each feature. The component m stands for the number 1.
    features
        A row for each feature, with its amount in each value.
    prices, prices_before
        A row for each feature and a last row for the values' own prices: now, and before the step.
    R, on_plane
        R and three vectors, on the plane.
    factor
        The Cholesky factor of S = R − the shift; beside it, the linear term and each coordinate, solved by it.
    y, W
        The minimiser, with a last row of ones; and the inverse of S, whose (s, r) block starts at `block_row`.
    costs, weights
        What each position pays for each value, and how the smooth surrogate shares the position among the values.
    pairs
        For each position and value, the highest bound so far on the vertices that join them; infinite if struck out.
    system
        Newton's equations.
    paths, rows
        Working space.
    """

    m: int | None
    components: Ints
    features: Floats
    mean: Floats
    prices: Floats
    prices_before: Floats
    R: Floats
    on_plane: Floats
    factor: Floats
    y: Floats
    W: Floats
    costs: Floats
    weights: Floats
    pairs: Floats
    system: Floats
    paths: Floats
    rows: Floats
    scalars: Floats


def price_rows(m: int) -> int:
    """One for each product of two components, one for each component, and one for the values' own prices."""
    return m * (m + 1) // 2 + m + 1


def new_priced_node(n: int, m: int) -> PricedNode:
    """With room for n positions."""
    products = [(s, r) for s in range(m) for r in range(s, m)]
    singles = [(s, m) for s in range(m)]
    unknowns = price_rows(m) * n
    node = PricedNode(
        m=None if m == 1 else m,
        components=np.array(products + singles),
        features=roomy(price_rows(m) - 1, n),
        mean=np.zeros(m),
        prices=roomy(price_rows(m), n),
        prices_before=roomy(price_rows(m), n),
        R=roomy(n * m, n * m),
        on_plane=roomy(3, n * m),
        factor=roomy(n * m, padded(n * m) + m * padded(n)),
        y=roomy(m + 1, n),
        W=roomy((m + 1) ** 2 * (n + SPARE_ROWS), n),  # the blocks of the component m stay zero
        costs=roomy(n, n),
        weights=roomy(n, n),
        pairs=roomy(n, n),
        system=roomy(unknowns, unknowns + 1),
        paths=roomy(max(n, m), LANES + n),
        rows=roomy(4, unknowns),
        scalars=np.zeros(6),
    )
    node.y[m] = 1.0
    return node
