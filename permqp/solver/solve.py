"""`solve`: check the options, pick a method, run it."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from importlib import import_module

import numpy as np
from numpy.typing import ArrayLike

from permqp.problem import Problem, check_is_problem
from permqp.problem.arrays import Floats, Ints, kinds_of
from permqp.problem.constraints import broken_by
from permqp.problem.errors import InputError
from permqp.problem.result import Result, Status
from permqp.problem.trace import Progress
from permqp.solver import parameters
from permqp.solver.arguments import (
    checked_amount,
    checked_callback,
    checked_choice,
    checked_seconds,
    checked_start,
    checked_whole,
)
from permqp.solver.blas import one_blas_thread
from permqp.solver.conclusion import conclude, conclude_unprepared
from permqp.solver.enumeration import solve_by_enumeration
from permqp.solver.frank_wolfe import VARIANTS
from permqp.solver.kept import Kept, digest_of, keeping, kept_in
from permqp.solver.prepare.prepared import Prepared, prepare
from permqp.solver.ranking import solve_by_ranking
from permqp.solver.run import Halt, Options, Run, status_of
from permqp.solver.setting_up import Watch, attended


def _solve_by_branching(run: Run, *, adaptive: bool) -> None:
    from permqp.solver.searching import solve_by_branching  # small problems need none of its imports

    solve_by_branching(run, adaptive=adaptive)


def _solve_by_tabu(run: Run) -> None:
    from permqp.solver.searching import solve_by_tabu

    solve_by_tabu(run)


_METHODS: dict[str, Callable[[Run], None]] = {
    "ranking": partial(solve_by_ranking, shift=False),
    "shifted-ranking": partial(solve_by_ranking, shift=True),
    "branch": partial(_solve_by_branching, adaptive=False),
    "tabu": _solve_by_tabu,
    "enumerate": solve_by_enumeration,
}
METHODS = ("auto", *_METHODS)
# For a model that builds its own problem: gives the result to resume, if there is one.
Recall = Callable[[Problem], Result | None]
MAX_STEPS = 1000
MAX_BEST = 1000
_MAX_WORKERS = 1024


def solve(
    problem: Problem,
    *,
    method: str = "auto",
    time_limit: float | None = 60.0,
    work_limit: int | None = None,
    gap: float = 0.0,
    start: ArrayLike | None = None,
    seed: int = 0,
    workers: int = 1,
    executor: Executor | None = None,
    steps: int = 20,
    variant: str = "paper",
    callback: Callable[[Progress], object] | None = None,
    best: int = 1,
    resume: Result | None = None,
) -> Result:
    """Find the best ordering of γ that meets the problem's constraints, and prove it if the limits allow.

    A run that is cut short, by a limit or by Ctrl-C, still returns its best ordering and a proved bound.

    Parameters
    ----------
    method
        ``auto``, ``ranking`` (the paper), ``shifted-ranking``, ``branch``, ``tabu`` or ``enumerate``.
    time_limit
        Seconds; None for no limit.
    work_limit
        The most vertices to check, nodes to bound (``branch``) or swaps to make (``tabu``); None for no limit.
    gap
        Stop once the answer is proved to be within this much of the optimum, in the units of F.
    start
        Where Frank–Wolfe starts: an ordering of γ, or any other point of the permutohedron.
        The result is never worse than an allowed starting ordering. The default is γ as given.
    seed
        Seeds the tabu search.
    workers
        How many tasks of branch and bound run at once: on threads, or on ``executor`` if one is given.
    executor
        Any `concurrent.futures.Executor`, such as a Dask client's ``get_executor(pure=False)``. It is left open.
    steps
        How many Frank–Wolfe steps to take and record before the accurate finish.
    variant
        ``paper``, or ``away`` for Frank–Wolfe with away steps, which does not zigzag.
    callback
        Called with a `Progress` at each new phase and then about 20 times a second.
        Return True to stop the run.
    best
        How many distinct orderings to find and prove, up to 1,000. They are the result's ``alternatives``.
    resume
        An earlier result of the same problem, whose search goes on where it ended. Neither bound gets worse. Limits,
        work and time count afresh. ``auto`` means the earlier method, and ``best`` is at least the earlier one.
    """
    check_is_problem(problem)
    if _needs_scipy(problem, method, start):
        # Before the clock starts, and so that SciPy's BLAS is held to one thread too.
        import_module("scipy.optimize")
        import_module("permqp.solver.searching")
    started = time.perf_counter()
    callback = checked_callback(callback)
    if executor is not None and not isinstance(executor, Executor):
        message = "executor must be a concurrent.futures.Executor; for Dask, client.get_executor(pure=False)."
        raise InputError(message, "executor")
    method = checked_choice("method", method, METHODS)
    best = checked_whole("best", best, 1, MAX_BEST)
    kept = None if resume is None else kept_in(resume, problem)
    if kept:
        best = max(best, kept.best)
        if method == "auto":
            method = kept.method
    options = Options(
        time_limit=checked_seconds(time_limit),
        work_limit=math.inf if work_limit is None else checked_whole("work_limit", work_limit, 0),
        gap=checked_amount("gap", gap),
        seed=checked_whole("seed", seed, 0),
        workers=checked_whole("workers", workers, 1, _MAX_WORKERS),
        executor=executor,
        start=None if start is None else checked_start(problem, start),
        steps=checked_whole("steps", steps, 0, MAX_STEPS),
        variant=checked_choice("variant", variant, tuple(VARIANTS)),
        callback=callback,
        best=best,
    )
    with one_blas_thread():
        return _run(Watch(problem, options.time_limit, callback, started, resume), method, options, kept)


def solve_for_ties(problem: Problem, optimum: Floats, seconds: float, most: int) -> Result:
    """Its alternatives hold up to ``most`` tied optima, of which none is an image of another."""
    watch = Watch(problem, seconds, None, time.perf_counter())
    with one_blas_thread():
        return _run(watch, "auto", Options(seconds, start=optimum, ties=most - 1), None)


def result_at(problem: Problem, perm: Sequence[int]) -> Result | None:
    """A result to resume, from an ordering alone; None unless that is an allowed one. Nothing is proved of it."""
    if sorted(perm) != list(range(problem.n)) or broken_by(problem, problem.gamma[list(perm)]):
        return None
    watch = Watch(problem, 0.0, None, time.perf_counter())
    result = conclude_unprepared(watch, [np.array(perm)], "auto", Status.STOPPED)
    return keeping(result, digest_of(problem), "auto", 1, None)


def prepared_for(problem: Problem, result: Result) -> Prepared:
    """The set-up that a result of this problem has kept; or a hurried one, if it has none."""
    kept = result.kept
    if isinstance(kept, Kept) and kept.run and kept.digest == digest_of(problem):
        return Prepared(problem, **kept.run.set_up)
    return prepare(problem, hurry=lambda: True)


def nothing_to_recall(problem: Problem) -> None:
    """The `Recall` of a search that begins afresh."""


def _needs_scipy(problem: Problem, method: str, start: ArrayLike | None) -> bool:
    is_tiny = problem.n <= parameters.TINY and problem.gamma.ndim == 1 and not problem.forbidden
    return not is_tiny or start is not None or method in ("branch", "tabu")


def _run(watch: Watch, method: str, options: Options, kept: Kept | None) -> Result:
    """Prepare the problem, let the method work until it ends or halts, and conclude."""
    problem = watch.problem
    earlier = watch.earlier
    earlier_run = kept.run if kept else None
    digest = kept.digest if kept else digest_of(problem)
    starts, start_notes = _starting_perms(problem, options.start)
    if kept and not earlier_run:
        starts.append(kept.answer.perm.copy())
    try:
        prepared = Prepared(problem, **earlier_run.set_up) if earlier_run else _prepared(watch)
        run = Run(prepared, options, watch.started, watch.foreknown)
    except (Halt, KeyboardInterrupt) as halt:
        if earlier and earlier_run:  # which has more to show than a run that never began
            return replace(earlier, work=0, elapsed=watch.elapsed)
        result = conclude_unprepared(watch, starts, "branch" if method == "auto" else method, status_of(halt))
        return keeping(result, digest, method, options.best, None)

    name, solve_by_method = _pick(method, prepared.polytope.count)
    if earlier and earlier_run:
        run.go_on_from(earlier_run)
        if name == earlier.method:
            run.take_over_method(earlier_run, earlier.trace)
    for start in starts:
        run.offer(kinds_of(problem.gamma[start[prepared.free]]))
    run.notes += start_notes

    has_nothing_left = earlier_run is not None and run.finished
    limit = Status.WORK_LIMIT if has_nothing_left else _work_until_halted(run, solve_by_method)
    if limit is Status.MEMORY_LIMIT:  # the ranking cannot go on, but another method can
        run.state = None
        method = "auto"
    result = conclude(run, name, limit, kept.answer if kept else None)
    return keeping(result, digest, method, options.best, run.kept())


def _work_until_halted(run: Run, solve_by_method: Callable[[Run], None]) -> Status:
    """The limit that ended it. A method that gives up by itself, as tabu search does, reports `work_limit`."""
    try:
        with run.interrupt:
            run.checkpoint()
            solve_by_method(run)
    except Halt as halt:
        return halt.status
    except KeyboardInterrupt:  # it came between checkpoints, and may have caught the state half changed
        run.state = None
        return Status.STOPPED
    return Status.WORK_LIMIT


def _prepared(watch: Watch) -> Prepared:
    """Set-up hurries once it has had a third of the time, or once nobody waits for it."""
    abandoned = threading.Event()

    def hurry() -> bool:
        return abandoned.is_set() or watch.elapsed > watch.time_limit / 3

    try:
        return attended(lambda: prepare(watch.problem, hurry), watch.problem, watch.checkpoint)
    finally:
        abandoned.set()


def _pick(method: str, orderings: int) -> tuple[str, Callable[[Run], None]]:
    """`auto` is the paper's method where it is instant, enumeration where that beats loading Numba, else the search."""
    if method != "auto":
        return method, _METHODS[method]
    if orderings <= parameters.MOST_FOR_RANKING:
        return "ranking", _METHODS["ranking"]
    if orderings <= parameters.MOST_FOR_ENUMERATION:
        return "enumerate", _METHODS["enumerate"]
    return "branch", partial(_solve_by_branching, adaptive=True)


def _starting_perms(problem: Problem, start: Floats | None) -> tuple[list[Ints], list[str]]:
    """The ``perm`` with gamma[perm] equal to the start, if that is an allowed ordering; and a note if it is barred."""
    if start is None:
        return [], []
    given_kinds, start_kinds = np.split(kinds_of(np.concatenate([problem.gamma, start])), 2)
    ranks = start_kinds.argsort(kind="stable").argsort()
    perm = given_kinds.argsort(kind="stable")[ranks]
    if not np.array_equal(given_kinds[perm], start_kinds):
        return [], []
    broken = broken_by(problem, problem.gamma[perm])
    if broken:
        return [], [f"The start is not an allowed ordering: {broken[0]}."]
    return [perm], []
