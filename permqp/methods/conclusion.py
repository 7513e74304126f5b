"""Turn a finished run into a `Result`. The word "optimal" is granted here and nowhere else."""

from typing import Any

import numpy as np

from permqp.arrays import Floats, Ints
from permqp.methods.run import Run
from permqp.methods.setting_up import Watch
from permqp.notation import count, counted, number
from permqp.prepare.prepared import Prepared
from permqp.problem import Problem, has_unit_vectors
from permqp.result import Progress, Result, Status, Trace
from permqp.terminal import plain_minus

# Where differences are too small for floats to see, this much may be settled in exact arithmetic.
_MOST_ORDERINGS = 50_000
_MOST_PRODUCTS = 2_000_000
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
    if run.stopgap and limit in (Status.STOPPED, Status.TIME_LIMIT):  # other runs must end alike every time
        run.offer(run.stopgap[1])
    arrangement, status = run.arrangement, limit
    if run.finished:
        status = Status.OPTIMAL if run.proved else Status.GAP_LIMIT
    tolerance = prepared.proved_to * prepared.form.unit
    if run.proved and prepared.blurred:
        settled = _settle_exactly(prepared, run.best)
        if settled is None:
            status = Status.PRECISION_LIMIT
        else:
            arrangement, tolerance = settled, 0.0
    perm = prepared.polytope.perm(arrangement)
    fun = problem.value(problem.gamma[perm])
    lower_bound = fun if status is Status.OPTIMAL else min(run.progress().lower_bound, fun)
    last = Progress(run.phase, run.work, run.elapsed, fun, lower_bound)
    proof = _proof(run) if status is Status.OPTIMAL else ""
    return _result(problem, perm, method, status, run.trace(last), tolerance=tolerance, notes=run.notes, proof=proof)


def conclude_unprepared(watch: Watch, start: Ints | None, method: str, limit: Status) -> Result:
    """For a run that ended during its set-up: the better of γ as given and ``start``, a permutation of it."""
    problem = watch.problem
    perms = [np.arange(problem.n)] + ([] if start is None else [start])
    fun, perm = min(((problem.value(problem.gamma[perm]), perm) for perm in perms), key=lambda pair: pair[0])
    trace = Trace(progress=(Progress("relax", 0, watch.elapsed, fun, watch.lower_bound),))
    return _result(problem, perm, method, limit, trace, notes=["The run ended during set-up, so its bound is crude."])


def _result(
    problem: Problem,
    perm: Ints,
    method: str,
    status: Status,
    trace: Trace,
    *,
    notes: list[str],
    tolerance: float = 0.0,
    proof: str = "",
) -> Result:
    last = trace.progress[-1]
    if not np.array_equal(problem.N, problem.N.T):
        notes = [*notes, "N is not symmetric, so it was symmetrised to (N + Nᵀ)/2, which gives the same F."]
    if status is Status.OPTIMAL:
        message = f"Proved optimal: {proof}."
    else:
        message = f"Not proved: {_LIMITS[status]}. The optimum is at most {number(last.gap, 4)} better."
    doubts = _against_stated_optimum(problem, last.lower_bound - tolerance, last.fun + tolerance)
    # These are printed as often as they are shown, so their numbers can be pasted.
    return Result(
        x=problem.gamma[perm],
        perm=perm,
        fun=last.fun,
        lower_bound=last.lower_bound,
        status=status,
        message=plain_minus(message),
        method=method,
        work=last.work,
        elapsed=last.elapsed,
        tolerance=tolerance,
        notes=(*problem.notes, *map(plain_minus, notes)),
        trace=trace,
        warnings=(*problem.warnings, *map(plain_minus, doubts)),
        permutation=_permutation(problem, perm),
    )


def _permutation(problem: Problem, perm: Ints) -> tuple[int, ...] | None:
    """Unit vectors show an assignment even in a problem that was saved, and so has lost its origin."""
    origin = problem.assignment
    if origin is None and not has_unit_vectors(problem):
        return None
    return tuple(((perm.argsort() if origin and origin.inverse else perm) + 1).tolist())


def _against_stated_optimum(problem: Problem, low: float, high: float) -> list[str]:
    stated = problem.assignment.stated_optimum if problem.assignment else None
    if stated is None or low - 1e-12 * abs(low) <= stated <= high + 1e-12 * abs(high):
        return []
    found = f"a permutation costs {number(high, 8)}" if stated > high else f"none costs less than {number(low, 8)}"
    return [
        f"Line 1 states an optimum of {number(stated)}, but {found}: the two disagree. "
        "Check the matrices against their source, or correct the stated optimum."
    ]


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


def _settle_exactly(prepared: Prepared, best: float) -> Ints | None:
    """The true minimiser among the vertices that floats cannot tell from the best; None if they are too many."""
    problem, size = prepared.problem, len(prepared.problem.N)
    if prepared.polytope.count * size > 9 * _MOST_ORDERINGS:
        return None
    everything = np.concatenate(list(prepared.polytope.arrangements()))
    close = everything[prepared.values(everything) <= best + prepared.tolerance]
    if len(close) * size**2 > _MOST_PRODUCTS:
        return None
    (N, N_scale), (B, B_scale), (gamma, x_scale) = map(_whole_numbers, (problem.N, problem.B, problem.gamma))
    X = gamma[np.array([prepared.polytope.perm(arrangement) for arrangement in close])].reshape(len(close), size)
    values = ((X @ N) * X).sum(axis=1) * B_scale + X @ B * (N_scale * x_scale)
    return np.asarray(close[values.argmin()])


def _whole_numbers(array: Floats) -> tuple[Any, int]:
    """Python integers, and the power of two by which they exceed the floats."""
    ratios = [value.as_integer_ratio() for value in array.ravel().tolist()]
    scale = max(denominator for _, denominator in ratios)
    return np.array([top * (scale // bottom) for top, bottom in ratios], dtype=object).reshape(array.shape), scale
