"""Check every distinct ordering, a block at a time."""

import math

import numpy as np

from permqp.methods.paper.relaxation import relax
from permqp.methods.run import Run


def solve_by_enumeration(run: Run) -> None:
    relax(run, shift=True, exact=False)  # so that a run cut short still has a good bound
    run.enter("enumerate")
    size = len(run.prepared.form.q)
    for block in run.prepared.polytope.arrangements(block=max(1, min(50_000, 10**8 // size**2))):
        while len(block):
            run.checkpoint()
            allowed, block = np.split(block, [int(min(len(block), run.options.work_limit - run.work))])
            values = run.prepared.values(allowed)
            run.offer(allowed[values.argmin()], float(values.min()))
            run.work += len(allowed)
    run.closed_by = "exhaustion"
    run.raise_bound(math.inf)
