"""Turn a finished run into a `Result`. The word "optimal" is granted here and nowhere else."""

import numpy as np

from permqp.methods.exact import settle_exactly
from permqp.methods.run import Run
from permqp.notation import count, counted, number
from permqp.result import Progress, Result, Status

_LIMITS = {
    Status.GAP_LIMIT: "the accepted gap was reached",
    Status.TIME_LIMIT: "the time limit was reached",
    Status.WORK_LIMIT: "the work limit was reached",
    Status.MEMORY_LIMIT: "the ranking reached its memory limit",
    Status.PRECISION_LIMIT: "rounding hides the last differences between orderings",
    Status.STOPPED: "the run was stopped",
}


def conclude(run: Run, method: str, limit: Status) -> Result:
    """``limit`` is the status to give if the run has no proof."""
    prepared, problem = run.prepared, run.prepared.problem
    arrangement, status = run.arrangement, limit
    if run.finished:
        status = Status.OPTIMAL if run.proved else Status.GAP_LIMIT
    tolerance = prepared.proved_to * prepared.form.unit
    if run.proved and prepared.blurred:
        settled = settle_exactly(prepared, run.best)
        if settled is None:
            status = Status.PRECISION_LIMIT
        else:
            arrangement, tolerance = settled, 0.0
    perm = prepared.polytope.perm(arrangement)
    fun = problem.value(problem.gamma[perm])
    lower_bound = fun if status is Status.OPTIMAL else min(run.progress().lower_bound, fun)
    notes = [*problem.notes, *run.notes]
    if not np.array_equal(problem.N, problem.N.T):
        notes.append("N is not symmetric, so it was symmetrised to (N + Nᵀ)/2, which gives the same F.")
    if status is Status.OPTIMAL:
        message = f"Proved optimal: {_proof(run)}."
    else:
        message = f"Not proved: {_LIMITS[status]}. The optimum is at most {number(fun - lower_bound, 4)} better."
    elapsed = run.elapsed
    return Result(
        x=problem.gamma[perm],
        perm=perm,
        fun=fun,
        lower_bound=lower_bound,
        status=status,
        message=message,
        method=method,
        work=run.work,
        elapsed=elapsed,
        tolerance=tolerance,
        notes=tuple(notes),
        trace=run.trace(Progress(run.phase, run.work, elapsed, fun, lower_bound)),
    )


def _proof(run: Run) -> str:
    total = run.prepared.polytope.count
    if total == 1:
        return "there is only one ordering"
    if run.closed_by == "exhaustion":
        return f"all {count(total)} orderings were checked"
    if run.closed_by == "bound":
        return f"the bounds met after {count(run.work)} of {counted(total, 'ordering')}"
    if run.phase == "branch" and run.work:
        return f"{counted(run.work, 'node')} of branch and bound ruled out the rest of {count(total)} orderings"
    return "the best ordering meets the lower bound"
