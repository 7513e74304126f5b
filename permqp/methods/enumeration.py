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
        left = block if run.prepared.allowed is None else block[run.prepared.allows(block)]
        if not len(left):
            run.checkpoint()
        while len(left):
            run.checkpoint()
            batch, left = np.split(left, [int(min(len(left), run.options.work_limit - run.work))])
            values = run.prepared.values(batch)
            for index in run.promising(values):
                run.offer(batch[index], float(values[index]))
            run.work += len(batch)
    run.closed_by = "exhaustion"
    run.raise_bound(math.inf)
