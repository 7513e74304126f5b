"""`sensitivity`: the best F with each value at each position, and how far each entry of B may move.

Each cell is the problem with one value fixed. All share one set-up, and every ordering found serves n cells. A cell is
tried as one short task of branch and bound. Only if that does not prove it does it get a whole `solve`.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from permqp.problem import Problem, check_is_problem, data_of, values_at
from permqp.problem.arrays import Bools, Floats, Ints, kinds_of
from permqp.problem.errors import InputError
from permqp.problem.result import Result, Status
from permqp.problem.trace import Progress
from permqp.solver import parameters
from permqp.solver.arguments import checked_callback, checked_seconds
from permqp.solver.blas import one_blas_thread
from permqp.solver.branch.root import RootTuner
from permqp.solver.branch.task import Subtree, Task, perform, release_workspace, wait_for_search, whole_tree
from permqp.solver.branch.workspace import FORCED, kernel_form
from permqp.solver.prepare.prepared import Prepared
from permqp.solver.relaxation import relax
from permqp.solver.run import NEAR_ZERO, Halt, Options, Run, status_of
from permqp.solver.setting_up import Watch
from permqp.solver.solve import prepared_for, solve
from permqp.solver.what_if.placements import Cell, Placements

# The table holds an ordering in each cell. This many numbers are those of 215 distinct values.
MOST_NUMBERS = 10**7
# Beyond this many products, the cells keep the values that the search found, which are right to within its tolerance.
_MOST_PRODUCTS = 10**8

Callback = Callable[[Progress], object]


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """What each placement costs. In its tables, NaN means that no allowed ordering has it.

    Attributes
    ----------
    result
        The answer that it is about.
    values
        The k distinct values of γ, rising.
    fun, bound, proved
        Of shape (n, k): the best F found with that value at that position; a proved bound on it; and whether it is
        proved to be the best, in which case the two are equal.
    cost
        How much worse ``fun`` is than the answer; 0 for a tie. A huge c, which rounds F, leaves it as it is.
    x
        ``x[i][j]`` is an ordering that attains ``fun[i, j]``.
    B_range
        Of shape (n, 2): the least and the greatest B[i] for which ``result.x`` stays optimal, all else unchanged. It
        rests on the bounds, so it is never too wide. NaN unless the result is proved; None for vector values.
    status
        ``optimal`` if every cell is proved, and otherwise the limit that was reached.
    """

    result: Result = field(repr=False)
    values: Floats
    fun: Floats
    cost: Floats
    bound: Floats
    proved: Bools
    x: Floats = field(repr=False)
    B_range: Floats | None
    status: Status


def sensitivity(problem: Problem, *, time_limit: float | None = 60.0, callback: Callback | None = None) -> Sensitivity:
    """Solve the problem, and then find the best F with each value at each position.

    ``time_limit`` and ``callback`` are as in `solve`. The answer itself may take half of the time. The table has the
    phase ``table``, in which ``work`` counts the proved cells and ``share`` is their share.
    """
    check_is_problem(problem)
    check_size(problem)
    seconds = checked_seconds(time_limit)
    result = solve(problem, time_limit=seconds / 2, steps=0, callback=checked_callback(callback))
    left = 0.0 if result.status is Status.STOPPED else max(seconds - result.elapsed, 0.0)
    found = table_for(problem, result, left, callback)
    return replace(found, status=Status.STOPPED) if result.status is Status.STOPPED else found


def check_size(problem: Problem) -> None:
    """Raises `InputError` if the table would be too large."""
    kinds = int(kinds_of(problem.gamma).max()) + 1
    numbers = problem.n * kinds * problem.gamma.size
    if numbers > MOST_NUMBERS:
        raise InputError(
            f"The table would hold {problem.n:,} × {kinds:,} orderings, which is {numbers:,} numbers; "
            f"the limit is {MOST_NUMBERS:,}.",
            "problem",
        )


def table_for(
    problem: Problem,
    result: Result,
    seconds: float,
    callback: Callback | None,
    on_report: Callable[[Callable[[], Sensitivity]], None] | None = None,
) -> Sensitivity:
    """For a result that is in hand. At each report, ``on_report`` gets a function that gives the table so far."""
    with one_blas_thread():
        filling = _Filling(problem, result, seconds, callback, on_report)
        status = Status.PRECISION_LIMIT  # all that can keep a finished search from a proof
        try:
            with filling.run.interrupt:
                filling.fill()
        except (Halt, KeyboardInterrupt) as halt:
            status = status_of(halt)
        finally:
            release_workspace()
        return filling.found(status, afresh=True)


class _Filling:
    """The search of all cells. Its ``run`` keeps the clock and tunes the prices, but proves nothing itself."""

    def __init__(
        self,
        problem: Problem,
        result: Result,
        seconds: float,
        callback: Callback | None,
        on_report: Callable[[Callable[[], Sensitivity]], None] | None,
    ) -> None:
        started = time.perf_counter()
        self.problem = problem
        self.result = result
        self.prepared = prepared = prepared_for(problem, result)
        self._callback = callback
        self._on_report = on_report
        foreknown = Watch(problem, seconds, None, started, result).foreknown
        self.run = Run(prepared, Options(seconds, callback=self._report), started, foreknown)
        self._form = kernel_form(prepared)
        answer = _arrangement_of(prepared, result.x)
        self.table = Placements(prepared, answer, foreknown.bound)
        self._tolerance = result.tolerance
        if result.status is Status.OPTIMAL:
            for cell in enumerate(answer.tolist()):
                self.table.record(cell, foreknown.bound, proved=True)
            self.table.best[np.arange(len(answer)), answer] = answer  # and not an image of it

    def fill(self) -> None:
        """Cheap ways first, so that a limit leaves as many cells proved as it can."""
        prepared = self.prepared
        self.run.checkpoint()
        if not prepared.is_beyond_floats:
            self._tolerance = max(self._tolerance, prepared.proved_to * prepared.form.unit)
            if prepared.polytope.count * prepared.form.R.size <= parameters.MOST_PRODUCTS_FOR_A_TABLE:
                self._enumerate()
            else:
                self._search_briefly()
        self._solve_the_rest()

    def _enumerate(self) -> None:
        for block in self.prepared.polytope.arrangements(20_000):
            self.run.checkpoint()
            if len(allowed := block[self.prepared.allows(block)]):
                self.table.offer(allowed)
        for cell in self.table.open_cells():
            self._record(cell, math.inf)  # valid: every allowed ordering has been offered

    def _search_briefly(self) -> None:
        """With one shift while that proves most cells, and then with a shift for each position."""
        run = self.run
        table = self.table
        whole = whole_tree(self.prepared, relax(run, shift=True, exact=False).Y, -math.inf)
        wait_for_search(run, own_shifts=False)
        lead = parameters.FAILURES_OF_ONE_SHIFT
        for cell in table.open_cells():
            self._search(cell, whole, parameters.CELL_EFFORT_WITH_ONE_SHIFT if lead > 0 else 1)
            lead += 1 if table.proved[cell] else -1
        if table.open_cells() and (root := self._tuned_root()):
            priced = replace(whole, prices=root.prices, smoothing=root.smoothing)
            for cell in table.open_cells():
                self._search(cell, priced, parameters.CELL_EFFORT)

    def _tuned_root(self) -> Subtree | None:
        """Prices that suit a typical cell. Any prices are valid, and what the tuning strikes out is not used."""
        run = self.run
        run.threshold = float(np.median(self.table.values[self.table.possible]))
        tuner = RootTuner(run)
        while tuner.steps_left and not (tuner.subtree or run.finished):
            run.checkpoint()
            tuner.step(run)
        return tuner.subtree

    def _search(self, cell: Cell, whole: Subtree, effort: int) -> None:
        """The cell's orderings are the one child of a root that may take no other."""
        self.run.checkpoint()
        margin = self.prepared.proof_margin
        subtree = replace(whole, moves=np.array([[*cell, FORCED]], dtype=np.int16))
        cutoff = float(self.table.values[cell]) - margin
        outcome = perform(Task(self.run.name, self._form, [subtree], cutoff, margin, effort, nodes=10**6))
        if len(outcome.found):
            self.table.offer(outcome.found)
        # Valid: each ordering of the cell has been offered, reaches the cutoff, or is in an open subtree.
        self._record(cell, min((subtree.bound for subtree in outcome.still_open), default=math.inf))

    def _record(self, cell: Cell, bound: float) -> None:
        """``bound`` is on f, over those of the cell's orderings that could beat its best."""
        prepared = self.prepared
        value = float(self.table.values[cell])
        cutoff = value - prepared.proof_margin
        # Near zero, sums of squares that tie in floats can differ by large factors. `solve` tells them apart.
        is_near_a_fit = self.run.minimised_fit and value < prepared.bound_on_f(0.0) + NEAR_ZERO * prepared.tolerance
        on_F = prepared.to_signed_F(min(bound, cutoff) - 2 * prepared.rounding) - prepared.offset_error
        self.table.record(cell, on_F - math.ulp(on_F), proved=bound >= cutoff and not is_near_a_fit)

    def _solve_the_rest(self) -> None:
        """In rounds that grow longer, so that one hard cell cannot take the time of all the others."""
        beyond_floats: set[Cell] = set()
        seconds = parameters.FIRST_CELL_SECONDS
        while cells := [cell for cell in self.table.open_cells() if cell not in beyond_floats]:
            share = (self.run.options.time_limit - self.run.elapsed) / len(cells)
            for cell in cells:
                if self._solve(cell, max(seconds, share)) is Status.PRECISION_LIMIT:
                    beyond_floats.add(cell)
            seconds *= 4

    def _solve(self, cell: Cell, seconds: float) -> Status:
        run = self.run
        prepared = self.prepared
        run.checkpoint()
        position, kind = cell
        fixed = {**self.problem.fixed, int(prepared.free[position]): prepared.gamma_by_kind[kind]}
        began = time.perf_counter()
        result = solve(
            replace(self.problem, fixed=fixed),
            time_limit=min(seconds, max(run.options.time_limit - run.elapsed, 0.0)),
            start=prepared.ordering(self.table.best[cell]),
            steps=0,
            callback=self._report,
        )
        run.started += time.perf_counter() - began - result.elapsed  # compiling is not counted
        arrangement = _arrangement_of(prepared, result.x)
        self.table.offer(arrangement[None])
        self.table.best[cell] = arrangement  # even if floats would prefer another
        self.table.values[cell] = prepared.value(arrangement)
        bound = self.problem.sign * result.bound - result.tolerance
        self.table.record(cell, bound, proved=result.status is Status.OPTIMAL)
        if result.status is Status.OPTIMAL:
            self._tolerance = max(self._tolerance, result.tolerance)
        if result.status is Status.STOPPED:
            raise Halt(Status.STOPPED)
        return result.status

    def _report(self, progress: Progress) -> bool:
        if self._on_report:
            self._on_report(lambda: self.found(Status.TIME_LIMIT, afresh=False))
        if not self._callback:
            return False
        proved = int(self.table.proved.sum())
        about_the_answer = replace(
            self.result.trace.progress[-1],
            phase="compile" if progress.phase == "compile" else "table",
            work=proved,
            elapsed=self.result.elapsed + self.run.elapsed,
            share=proved / int(self.table.possible.sum()),
            tree=None,
        )
        return bool(self._callback(about_the_answer))

    def found(self, limit: Status, *, afresh: bool) -> Sensitivity:
        """The table in the user's terms. With ``afresh``, its values come from the data, as a result's do."""
        problem = self.problem
        prepared = self.prepared
        table = self.table
        values, first_kinds = np.unique(problem.gamma + 0.0, axis=0, return_inverse=True)
        kinds = first_kinds.ravel()[prepared.given_perm]
        free_kinds = np.unique(kinds[prepared.free])
        rows, columns = np.nonzero(table.possible)
        orderings = np.tile(kinds, (len(rows), 1))
        orderings[:, prepared.free] = free_kinds[table.best[rows, columns]]
        signed_F = prepared.to_signed_F(0.0) + table.values[rows, columns] * prepared.form.unit
        tolerance = self._tolerance + prepared.tolerance * prepared.form.unit
        if afresh and len(rows) * problem.N.size <= _MOST_PRODUCTS:
            signed_F = problem.sign * values_at(problem, values[orderings])
            is_exact = self._tolerance < 0.5 and _has_whole_values(problem, signed_F)
            tolerance = 0.0 if is_exact else self._tolerance + math.ulp(0.0)

        shape = (problem.n, len(values))
        cells = (prepared.free[rows], free_kinds[columns])
        fun = np.full(shape, math.nan)
        bound = np.full(shape, math.nan)
        proved = np.zeros(shape, dtype=bool)
        x = np.full((*shape, *problem.gamma.shape), math.nan)
        fun[cells] = signed_F
        bound[cells] = np.minimum(table.bounds[rows, columns], signed_F)
        proved[cells] = table.proved[rows, columns]
        x[cells] = values[orderings]

        # The answer stands in its own cells, and in those of the fixed positions, unless the table has beaten it.
        result = self._improved(values[orderings[signed_F.argmin()]], limit) if afresh else self.result
        positions = np.arange(problem.n)
        answer = kinds_of(result.x)
        is_own = ~(fun[positions, answer] < problem.sign * result.fun) | (result.status is Status.OPTIMAL)
        own = (positions[is_own], answer[is_own])
        fun[own] = problem.sign * result.fun
        bound[own] = np.minimum(np.fmax(bound[own], problem.sign * result.bound), fun[own])
        proved[own] |= result.status is Status.OPTIMAL
        x[own] = result.x
        bound[proved] = fun[proved]

        cost = fun - problem.sign * result.fun
        tie = result.tolerance + 2 * math.ulp(result.fun)
        if math.ulp(result.fun) > prepared.tolerance * prepared.form.unit:  # as with a huge c, which f leaves out
            leads = table.values[rows, columns] - prepared.value(_arrangement_of(prepared, result.x))
            cost[cells] = leads * prepared.form.unit
            cost[own] = 0.0
            tie = result.tolerance + prepared.rounding * prepared.form.unit
        cost[np.abs(cost) <= tie] = 0.0

        status = Status.OPTIMAL if (proved | np.isnan(fun)).all() else limit
        B_range = None
        if problem.gamma.ndim == 1:
            B_range = _ranges(problem, result, values, bound, tolerance)
        fun, bound = (problem.sign * array + 0.0 for array in (fun, bound))
        return Sensitivity(result, values, fun, cost, bound, proved, x, B_range, status)

    def _improved(self, best: Floats, limit: Status) -> Result:
        """An unproved result goes on from the table's best ordering, for any time that is left."""
        if self.result.status is Status.OPTIMAL:
            return self.result
        left = self.run.options.time_limit - self.run.elapsed if limit is Status.PRECISION_LIMIT else 0.0
        if left <= 0 and self.problem.sign * (self.problem.value(best) - self.result.fun) >= 0:
            return self.result
        return solve(self.problem, resume=self.result, start=best, time_limit=max(left, 0.0), callback=self._report)


def _arrangement_of(prepared: Prepared, x: Floats) -> Ints:
    return kinds_of(x[prepared.free])


def _ranges(problem: Problem, result: Result, values: Floats, bound: Floats, tolerance: float) -> Floats:
    """Adding t to B[i] adds t·v to each F with the value v at i. So each cell's lead over the answer limits t.

    ``bound`` is on ±F, and holds to within ``tolerance``. The sums are exact, and each end is rounded inward.
    """
    ranges = np.full((problem.n, 2), math.nan)
    if result.status is not Status.OPTIMAL:
        return ranges
    optimum = problem.sign * result.fun
    leads = bound - optimum
    if tolerance:
        leads -= tolerance + 2 * (np.spacing(np.abs(bound)) + math.ulp(optimum))
    leads = np.maximum(leads, 0.0)
    for i, (B, x) in enumerate(zip(problem.B.tolist(), result.x.tolist(), strict=True)):
        ends = [
            (Fraction(lead) / (problem.sign * (Fraction(x) - Fraction(value))), problem.sign * (x - value) > 0)
            for lead, value in zip(leads[i].tolist(), values.tolist(), strict=True)
            if value != x and not math.isnan(lead)
        ]
        low = max((change for change, is_above in ends if not is_above), default=None)
        high = min((change for change, is_above in ends if is_above), default=None)
        ranges[i, 0] = -math.inf if low is None else _toward(B, low)
        ranges[i, 1] = math.inf if high is None else _toward(B, high)
    return ranges


def _has_whole_values(problem: Problem, fun: Floats) -> bool:
    """Whether F is a whole number at every ordering, and floats hold those of the table exactly."""
    data = [*data_of(problem).values(), np.array(0.0 if problem.fit else problem.c)]
    return all((array == array.round()).all() for array in data) and bool(np.nanmax(np.abs(fun)) < 2**52)


def _toward(B: float, change: Fraction) -> float:
    """B + change, as the nearest float that is no farther from B."""
    limit = Fraction(np.finfo(float).max)
    exact = max(-limit, min(Fraction(B) + change, limit))
    rounded = float(exact)
    is_too_far = abs(Fraction(rounded) - Fraction(B)) > abs(change)
    return math.nextafter(rounded, B) if is_too_far else rounded
