"""The arrays that the compiled search works on. Kernels allocate nothing, so all that they need is made here.

In kernels, a node has ``k`` free positions. ``a`` counts those positions and ``b`` the values that are left, both from
0 to k − 1. ``s`` and ``r`` count the m components of a value, and component s of a position has the index
position·m + s in R.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from permqp.problem.arrays import Floats, Ints
from permqp.solver.branch import parameters
from permqp.solver.compiled.padding import LANES, roomy
from permqp.solver.prepare.prepared import Prepared
from permqp.solver.prepare.twins import NO_TWINS

# A move puts a kind at a position. It is a row with these columns.
POSITION, KIND, RULE = range(3)

# Its rule leaves to other branches the vertices that they reach too, or of which they reach an image (children.py).
HIGHEST_OF_ORBIT = 0  # the other positions of its orbit take no higher kind
FIRST_COPY = 1  # no earlier orbit takes a copy of this value
FIRST_EXTREME = 2  # nor one of its mirror image
NO_MOVE = 3  # the root
FORCED = 4  # it has no siblings, and leaves nothing to them

NEVER = 2**15 - 1  # deeper than any node

_SCRATCH_ROWS = 14  # as many as any bound with one shift names


class KernelForm(NamedTuple):
    """The parts of `Prepared` that kernels need, with R's rows padded. The best ``keep`` vertices are wanted.

    ``m`` is None for numbers, which makes theirs a kernel of its own. Without twins, their arrays are empty.
    """

    m: int | None
    R: Floats
    q: Floats
    kind_values: Floats
    rising: Ints
    lambda_min: float
    lambda_max: float
    mirrored: bool
    group: Ints
    family: Ints
    group_size: Ints
    keep: int


class Stack(NamedTuple):
    """The nodes from the root to the one in hand. All but the two for strikes have one row for each depth.

    Attributes
    ----------
    path
        The move from the node to the next one down.
    free, left
        The first n − depth entries are the node's free positions, and the kinds that are left. Both rise.
    leader
        For each free position, the first one of its orbit.
    constant, linear
        Over the free positions, f = constant + linear·u + uᵀRu.
    y
        The node's relaxed point, from which its children's are sought.
    lambda_min, lambda_max
        No eigenvalue of R on the plane of the free positions lies outside these.
    moves, bounds, children, taken
        The node has ``children`` children, in rising order of their bounds. The first ``taken`` have been entered.
    struck_from, deepest_strike
        For each position and kind, the depth from which that pair is ruled out, or `NEVER`; and one number that no
        other entry exceeds.
    prices, smoothing
        These serve the bound with a shift for each position.
    """

    path: Ints
    free: Ints
    left: Ints
    leader: Ints
    constant: Floats
    linear: Floats
    y: Floats
    lambda_min: Floats
    lambda_max: Floats
    moves: Ints
    bounds: Floats
    children: Ints
    taken: Ints
    struck_from: Ints
    deepest_strike: Ints
    prices: Floats
    smoothing: Floats


class Scratch(NamedTuple):
    """Working space for one node, and two things that outlast it.

    Attributes
    ----------
    rows, indices, links
        Each module that uses one of these names its rows.
    matrix
        R on the plane of the free positions.
    costs, reduced_costs
        For vectors: the assignment in hand, and what is left of the costs of the one that gave the highest bound.
    tally
        For each group, how many of its positions are free; and for each orbit, its leader.
    key, cached_keys, cached_values
        The set of free positions, as bits; and the extreme eigenvalues of the sets that were met before.
    found, found_values
        The best vertices of this task. Unused places have an infinite value.
    """

    rows: Floats
    indices: NDArray[np.uint64]
    links: Ints
    matrix: Floats
    costs: Floats
    reduced_costs: Floats
    tally: Ints
    key: NDArray[np.uint64]
    cached_keys: NDArray[np.uint64]
    cached_values: Floats
    found: Ints
    found_values: Floats


def kernel_form(prepared: Prepared, keep: int = 1) -> KernelForm:
    """In the types and the layout for which the kernel is compiled."""
    form = prepared.for_the_tree
    order = len(form.R)
    R = np.zeros((order, order + -order % (2 * LANES)))
    R[:, :order] = form.R
    m = prepared.polytope.m
    twins = prepared.twins or NO_TWINS
    return KernelForm(
        m=None if m == 1 else m,
        R=R,
        q=form.q,
        kind_values=np.ascontiguousarray(prepared.polytope.kind_values),
        rising=prepared.polytope.rising.astype(np.int16),
        lambda_min=form.lambda_min,
        lambda_max=form.lambda_max,
        mirrored=prepared.mirrored,
        group=twins.group,
        family=twins.family,
        group_size=twins.group_size,
        keep=keep,
    )


def most_threads(form: KernelForm) -> int:
    """Each thread has its own `Stack`, which at the largest n is a third of the memory that a search may use."""
    n = len(form.rising)
    stack_bytes = n * (24 * n + 16 * len(form.q))
    return max(1, parameters.STACKS_BYTES // stack_bytes)


def new_stack(form: KernelForm) -> Stack:
    """With no room for prices, which many searches never need."""
    n = len(form.rising)
    kinds = len(form.kind_values)
    depths = n + 1
    return Stack(
        path=_small_integers(depths, 3),
        free=_small_integers(depths, n).view(np.uint16),  # unsigned indices spare the test for counting from the end
        left=_small_integers(depths, n).view(np.uint16),
        leader=np.tile(np.arange(n, dtype=np.int16), (depths, 1)),
        constant=np.zeros(depths),
        linear=np.zeros((depths, len(form.q))),
        y=np.zeros((depths, len(form.q))),
        lambda_min=np.zeros(depths),
        lambda_max=np.zeros(depths),
        moves=_small_integers(depths, n, 3),
        bounds=np.zeros((depths, n)),
        children=_small_integers(depths),
        taken=_small_integers(depths),
        struck_from=np.full((n, kinds), NEVER, dtype=np.int16),
        deepest_strike=_small_integers(1),
        prices=np.zeros((0, 0, 0)),
        smoothing=np.zeros(depths),
    )


def new_scratch(form: KernelForm) -> Scratch:
    """With an empty cache."""
    n = len(form.rising)
    has_vectors = len(form.q) > n
    cost_columns = n if has_vectors else 0
    order = min(len(form.q), parameters.LARGEST_EIGENPROBLEM)
    words = n // 64 + 1
    slots = min(2 ** min(n, 40), parameters.CACHE_BYTES // (8 * words + 16))
    return Scratch(
        rows=roomy(_SCRATCH_ROWS, len(form.q) + 1),
        indices=np.zeros((2, n + 1), dtype=np.uint64),
        links=np.zeros((3, n + 1), dtype=np.int64),
        matrix=np.zeros((order, order)),
        costs=roomy(n, cost_columns),
        reduced_costs=roomy(n, cost_columns),
        tally=_small_integers(2, 2 * n),
        key=np.zeros(words, dtype=np.uint64),
        cached_keys=np.zeros((slots, words), dtype=np.uint64),
        cached_values=np.zeros((slots, 2)),
        found=_small_integers(form.keep, n),
        found_values=np.zeros(form.keep),
    )


def _small_integers(*shape: int) -> Any:
    return np.zeros(shape, dtype=np.int16)
