"""Check every distinct ordering, a block at a time."""

import math
from dataclasses import dataclass

import numpy as np

from permqp.problem.arrays import Ints
from permqp.solver import parameters
from permqp.solver.polytope.base import Arrangements
from permqp.solver.relaxation import relax
from permqp.solver.run import Run

# A block takes some milliseconds, so that limits act promptly.
_MOST_ROWS = 50_000
_MOST_PRODUCTS = 10**8


@dataclass
class _Unchecked:
    """The allowed vertices of the block in hand, and the blocks to come."""

    block: Ints
    blocks: Arrangements


def solve_by_enumeration(run: Run) -> None:
    """Relax first, so that a run cut short still has a good bound."""
    prepared = run.prepared
    unchecked: _Unchecked | None = run.inherited_state(prunes=False)
    if unchecked is None:
        relax(run, shift=True, exact=prepared.polytope.n <= parameters.TINY)  # the rough finish needs SciPy
        rows = max(1, min(_MOST_ROWS, _MOST_PRODUCTS // prepared.form.R.size))
        unchecked = _Unchecked(np.empty((0, 0), dtype=np.int16), prepared.polytope.arrangements(rows))
    run.state = unchecked
    run.enter("enumerate")
    while True:
        if not len(unchecked.block):
            block = next(unchecked.blocks, None)
            if block is None:
                break
            unchecked.block = block if prepared.allowed is None else block[prepared.allows(block)]
        run.checkpoint()
        within_limit = int(min(len(unchecked.block), run.options.work_limit - run.work))
        run.offer_all(unchecked.block[:within_limit])
        run.work += within_limit
        unchecked.block = unchecked.block[within_limit:]
    run.closed_by = "exhaustion"
    run.raise_bound(math.inf)  # valid: every vertex that could be listed has been offered
