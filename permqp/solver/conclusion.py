"""Turn a finished run into a `Result`. The word "optimal" is granted by `_status`, and nowhere else."""

from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from permqp.problem import Problem, first_allowed, has_unit_vectors, values_at
from permqp.problem.arrays import Floats, Ints
from permqp.problem.result import Alternative, Result, Status
from permqp.problem.terminal import plain_minus
from permqp.problem.trace import Trace
from permqp.solver import messages
from permqp.solver.prepare.prepared import Prepared
from permqp.solver.run import NEAR_ZERO, Run
from permqp.solver.setting_up import Watch

# No limit can interrupt the conclusion. So runners-up get their values afresh only if that takes no more products than
# this. The set-up counts as `_SET_UP` orderings.
_MOST_PRODUCTS = 2 * 10**8
_SET_UP = 100

# No limit can interrupt this, so it is tried only where it is brief.
_MOST_ENTRIES = 450_000  # of all the orderings together
_MOST_EXACT_PRODUCTS = 2_000_000  # of Python integers


@dataclass(frozen=True, eq=False)
class _Comparison:
    """The run's best orderings, compared afresh from the user's data. Values within ``tolerance`` count as tied.

    ``is_inconclusive`` says that rounding may hide an ordering that is better by enough to matter.
    """

    alternatives: list[Alternative]
    tolerance: float
    is_inconclusive: bool = False


def conclude(run: Run, method: str, limit: Status, earlier: Alternative | None) -> Result:
    """``limit`` is the status to give if the run had not finished. ``earlier`` is the answer of the run it resumed."""
    problem = run.prepared.problem
    comparison = _final_comparison(run)
    if earlier:
        comparison = _no_worse_than(earlier, comparison, run)
    status = _status(run, comparison, limit)

    signed_F = problem.sign * comparison.alternatives[0].fun
    bound = signed_F
    if status is not Status.OPTIMAL:
        bound = run.bound_on_signed_F
        comparison = replace(comparison, tolerance=max(comparison.tolerance, run.floor - bound))
    trace = run.trace(run.progress_between(signed_F, bound))
    result = _result(problem, comparison, method, status, trace, run.notes)
    return replace(result, message=messages.verdict(run, result))


def _status(run: Run, comparison: _Comparison, limit: Status) -> Status:
    """Optimal means that the bound has reached the best value, and that rounding hides nothing that matters."""
    if not run.finished:
        return limit
    if not run.proved:
        return Status.GAP_LIMIT
    if comparison.is_inconclusive:
        return Status.PRECISION_LIMIT
    return Status.OPTIMAL


def conclude_unprepared(watch: Watch, starts: list[Ints], method: str, limit: Status) -> Result:
    """For a run that ended during its set-up: the best of γ as given and ``starts``, which are permutations of it."""
    better = _ranked(watch.problem, [*starts, first_allowed(watch.problem)])[0]
    tolerance = watch.foreknown.floor - watch.foreknown.bound
    trace = Trace(progress=(watch.progress(better.fun),))
    notes = ["The run ended during set-up, so its bound is crude."]
    result = _result(watch.problem, _Comparison([better], tolerance), method, limit, trace, notes)
    return replace(result, message=messages.not_proved(result))


def _final_comparison(run: Run) -> _Comparison:
    """Floats are enough, except after a proof that they are too coarse for, and for a sum of squares."""
    prepared = run.prepared
    is_quick = len(run.shortlist) == 1 or (len(run.shortlist) + _SET_UP) * prepared.problem.N.size <= _MOST_PRODUCTS
    if is_quick:
        alternatives = _alternatives(run, (candidate.arrangement for candidate in run.shortlist))
        in_floats = _Comparison(alternatives, prepared.proved_to * prepared.form.unit)
    else:
        in_floats = _Comparison(_as_searched(run), prepared.tolerance * prepared.form.unit)
    if not run.proved:
        return in_floats
    if prepared.is_beyond_floats:
        settled = settled_exactly(prepared, run.threshold)
        if settled is None:
            return replace(in_floats, is_inconclusive=True)
        return _Comparison(_alternatives(run, settled[: run.shortlist.capacity]), tolerance=0.0)
    lists_near_ties = run.places_for_ties or run.found_exact_fit
    if run.minimised_fit and lists_near_ties and in_floats.tolerance:
        return _comparison_of_a_fit(run, in_floats, are_afresh=is_quick)
    return in_floats


def _comparison_of_a_fit(run: Run, in_floats: _Comparison, *, are_afresh: bool) -> _Comparison:
    """Near zero, sums of squares within the tolerance can differ by large factors. So near ties were listed too."""
    worst = in_floats.alternatives[: run.options.best][-1].fun
    if run.found_exact_fit:  # then none were listed, but no sum of squares can be lower by more than itself
        return replace(in_floats, tolerance=worst)
    listed = run.shortlist
    holds_every_near_tie = len(listed) < listed.capacity or listed[-1].value > run.threshold
    if holds_every_near_tie and are_afresh:
        have_all_digits = len(listed) == 1 or (run.minimised_fit and run.minimised_fit.is_quick_for(len(listed)))
        return replace(in_floats, tolerance=0.0 if have_all_digits else 2 * run.prepared.offset_error)
    return replace(in_floats, is_inconclusive=0 < worst < NEAR_ZERO * in_floats.tolerance)


def _no_worse_than(earlier: Alternative, comparison: _Comparison, run: Run) -> _Comparison:
    """Floats may have preferred an ordering that only ties, or is worse in its last digits. The earlier one stays."""
    sign = run.prepared.problem.sign
    if sign * comparison.alternatives[0].fun < sign * earlier.fun:
        return comparison
    others = [other for other in comparison.alternatives if not np.array_equal(other.x, earlier.x)]
    return replace(comparison, alternatives=[deepcopy(earlier), *others][: run.options.best])


def _alternatives(run: Run, arrangements: Iterable[Ints]) -> list[Alternative]:
    perms = [run.prepared.perm(arrangement) for arrangement in arrangements]
    return _ranked(run.prepared.problem, perms)[: run.options.best + run.options.ties]


def _as_searched(run: Run) -> list[Alternative]:
    """Only the first value is computed afresh. The others are as far from it as the search has found them."""
    prepared = run.prepared
    problem = prepared.problem
    first_fun = problem.value(prepared.ordering(run.incumbent.arrangement))
    alternatives = []
    for candidate in list(run.shortlist)[: run.options.best + run.options.ties]:
        perm = prepared.perm(candidate.arrangement)
        fun = first_fun + (candidate.value - run.incumbent.value) * prepared.F_per_f
        if problem.fit:
            fun = max(fun, 0.0)
        alternatives.append(Alternative(problem.gamma[perm], perm, fun, _permutation(problem, perm)))
    return alternatives


def _ranked(problem: Problem, perms: list[Ints]) -> list[Alternative]:
    """Best first, by their values computed afresh."""
    values = values_at(problem, problem.gamma[np.array(perms)]).tolist()
    order = sorted(range(len(perms)), key=lambda k: problem.sign * values[k])
    if len(perms) > 1:  # many values at once are summed in another order, which can change the last digit
        first = order[0]
        values[first] = problem.value(problem.gamma[perms[first]])
    return [Alternative(problem.gamma[perms[k]], perms[k], values[k], _permutation(problem, perms[k])) for k in order]


def _permutation(problem: Problem, perm: Ints) -> tuple[int, ...] | None:
    """Unit vectors show an assignment even in a problem that was saved, and so has lost its origin."""
    origin = problem.assignment
    if origin is None and not has_unit_vectors(problem):
        return None
    if origin and origin.inverse:
        perm = perm.argsort()
    return tuple((perm + 1).tolist())


def _result(
    problem: Problem, comparison: _Comparison, method: str, status: Status, trace: Trace, notes: list[str]
) -> Result:
    """All but the message, which is worded from the rest."""
    last = trace.progress[-1]
    answer = comparison.alternatives[0]
    if not np.array_equal(problem.N, problem.N.T):
        notes = [*notes, "N is not symmetric, so it was symmetrised to (N + Nᵀ)/2, which gives the same F."]
    warnings = messages.against_stated_optimum(problem, last, comparison.tolerance)
    residual = None
    if problem.fit:
        residual = problem.fit.residuals(answer.x.ravel()).high
    return Result(
        x=answer.x,
        perm=answer.perm,
        fun=answer.fun,
        lower_bound=last.lower_bound,
        upper_bound=last.upper_bound,
        status=status,
        message="",
        method=method,
        work=last.work,
        elapsed=last.elapsed,
        tolerance=comparison.tolerance,
        # These are printed as often as they are shown, so their numbers can be pasted.
        notes=(*problem.notes, *map(plain_minus, dict.fromkeys(notes))),
        warnings=(*problem.warnings, *map(plain_minus, warnings)),
        trace=trace,
        permutation=answer.permutation,
        alternatives=tuple(comparison.alternatives),
        residual=residual,
        sense=problem.sense,
        labels=problem.labels,
    )


# Where differences of F are too small for floats to see, a small problem is settled in exact arithmetic.


def settled_exactly(prepared: Prepared, threshold: float) -> Ints | None:
    """The allowed vertices that floats cannot show to be above the threshold, best first; None if too many."""
    problem = prepared.problem
    if prepared.polytope.count * len(prepared.form.q) > _MOST_ENTRIES:
        return None
    everything = np.concatenate(list(prepared.polytope.arrangements()))
    is_close = prepared.values(everything) <= threshold + prepared.tolerance
    close = everything[is_close & prepared.allows(everything)]
    products_each = problem.fit.A.size if problem.fit else problem.N.size
    if len(close) * products_each > _MOST_EXACT_PRODUCTS:
        return None
    values = _scaled_values(problem, np.array([prepared.perm(arrangement) for arrangement in close]))
    return np.asarray(close[(problem.sign * values).argsort(kind="stable")])


def _scaled_values(problem: Problem, perms: Ints) -> Any:
    """Python integers that are in the same order as F."""
    gamma, x_scale = _whole_numbers(problem.gamma)
    X = gamma[perms].reshape(len(perms), -1)
    if problem.fit:
        A, A_scale = _whole_numbers(problem.fit.A)
        b, b_scale = _whole_numbers(problem.fit.b)
        residuals = X @ A.T * b_scale - b * (A_scale * x_scale)
        return (residuals**2).sum(axis=1)
    N, N_scale = _whole_numbers(problem.N)
    B, B_scale = _whole_numbers(problem.B)
    return ((X @ N) * X).sum(axis=1) * B_scale + X @ B * (N_scale * x_scale)


def _whole_numbers(array: Floats) -> tuple[Any, int]:
    """Python integers, and the power of two by which they exceed the floats."""
    ratios = [value.as_integer_ratio() for value in array.ravel().tolist()]
    scale = max(denominator for _, denominator in ratios)
    integers = [numerator * (scale // denominator) for numerator, denominator in ratios]
    return np.array(integers, dtype=object).reshape(array.shape), scale
