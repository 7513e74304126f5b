"""Limits, Stop and Ctrl-C during set-up, when there is no `Run` yet and much of the work is single calls of LAPACK."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from permqp.problem import Problem, first_allowed, terms_of
from permqp.problem.result import Result, Status
from permqp.problem.trace import Progress, progress_at
from permqp.solver.blas import one_blas_thread
from permqp.solver.bounds.gilmore_lawler import gilmore_lawler
from permqp.solver.bounds.squares import bound_of_squares
from permqp.solver.run import REPORT_SECONDS, Foreknown, Halt

Value = TypeVar("Value")

# Up to these orders of N, set-up takes milliseconds. Vectors take longer, since their shift is optimised.
_QUICK_FOR_NUMBERS = 200
_QUICK_FOR_VECTORS = 40


@dataclass(frozen=True, eq=False)
class Watch:
    """Stands in for the `Run` until the problem is prepared."""

    problem: Problem
    time_limit: float
    callback: Callable[[Progress], object] | None
    started: float
    earlier: Result | None = None

    @property
    def elapsed(self) -> float:
        """Seconds on the run's clock."""
        return time.perf_counter() - self.started

    @cached_property
    def foreknown(self) -> Foreknown:
        """From the bounds that need no set-up, or from the earlier result, which had those too."""
        problem = self.problem
        of_squares = bound_of_squares(problem)
        looks_like_squares = of_squares > -math.inf
        if self.earlier:
            reported = problem.sign * self.earlier.bound
            return Foreknown(reported - self.earlier.tolerance - math.ulp(reported), reported, looks_like_squares)
        # No term of F is larger than it is with the largest of γ throughout. The factor allows for rounding.
        by_size = -terms_of(problem).size * (1 + 1e-9) - 1e-300
        bound = max(by_size, gilmore_lawler(problem), of_squares)
        return Foreknown(bound, bound, looks_like_squares)

    @cached_property
    def _given_value(self) -> float:
        if self.earlier:
            return self.earlier.fun
        x = self.problem.gamma[first_allowed(self.problem)].ravel()
        return float(x @ (self.problem.N @ x + self.problem.B) + self.problem.c)

    def progress(self, fun: float) -> Progress:
        """With ``fun`` as the best value of F."""
        return progress_at("relax", 0, self.elapsed, self.problem.sign * fun, self.foreknown.floor, self.problem.sense)

    def checkpoint(self) -> None:
        """Report progress, and raise `Halt` if the run must end."""
        if self.callback and self.callback(self.progress(self._given_value)):
            raise Halt(Status.STOPPED)
        if self.elapsed >= self.time_limit:
            raise Halt(Status.TIME_LIMIT)


def attended(job: Callable[[], Value], problem: Problem, checkpoint: Callable[[], None]) -> Value:
    """Do a job of the set-up: here if the problem is small, and otherwise `on_another_thread`."""
    if _is_quick(problem):
        return job()
    return on_another_thread(job, checkpoint)


def on_another_thread(job: Callable[[], Value], checkpoint: Callable[[], None]) -> Value:
    """Do a slow job there, while this thread keeps to its checkpoints.

    If one of them raises, the job is left to end by itself. So it must change nothing that is shared.
    """
    checkpoint()
    outcome: Future[Value] = Future()

    def perform() -> None:
        try:
            with one_blas_thread():
                value = job()
            outcome.set_result(value)
        except BaseException as error:
            outcome.set_exception(error)

    # No daemon: OpenBLAS can hang for ever if the process exits while a thread is inside it.
    threading.Thread(target=perform, name="permqp-set-up", daemon=False).start()
    while not wait([outcome], timeout=REPORT_SECONDS).done:
        checkpoint()
    return outcome.result()


def _is_quick(problem: Problem) -> bool:
    largest = _QUICK_FOR_NUMBERS if problem.gamma.ndim == 1 else _QUICK_FOR_VECTORS
    return problem.gamma.size <= largest
