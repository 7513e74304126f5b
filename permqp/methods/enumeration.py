"""Check every distinct ordering, a block at a time."""

import math

import numpy as np

from permqp.arrays import Ints
from permqp.methods.model import Model
from permqp.methods.relaxation import relax
from permqp.methods.run import Run
from permqp.problem import wide_value


def solve_by_enumeration(run: Run) -> None:
    relax(run, shift=True, exact=False)  # so that a run cut short still has a good bound
    run.enter("enumerate")
    size = len(run.model.form.q)
    for block in run.model.polytope.arrangements(block=max(1, min(50_000, 10**8 // size**2))):
        while len(block):
            run.checkpoint()
            allowed, block = np.split(block, [int(min(len(block), run.options.work_limit - run.work))])
            values = run.model.values(allowed)
            run.offer(allowed[values.argmin()], float(values.min()))
            run.work += len(allowed)
    run.closed_by = "exhaustion"
    run.raise_bound(math.inf)


def settle_in_wide_arithmetic(model: Model, best: float) -> Ints | None:
    """The true minimiser among the vertices that floats cannot tell from the best; None if they are too many."""
    if model.polytope.count > 50_000:
        return None
    everything = np.concatenate(list(model.polytope.arrangements()))
    close = everything[model.values(everything) <= best + model.tolerance]
    if len(close) * len(model.form.q) > 10_000:
        return None
    values = [wide_value(model.problem, model.ordering(arrangement).ravel()) for arrangement in close]
    return np.asarray(close[min(range(len(close)), key=lambda i: (float(values[i].high), float(values[i].low)))])
