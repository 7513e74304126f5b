"""Where tasks run. Whatever becomes of the caller's executor, every task comes back: done, or to be done again."""

import time
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import suppress

from permqp.problem.notation import quoted
from permqp.solver.branch.task import Outcome, Task, perform
from permqp.solver.run import REPORT_SECONDS

_FAILURES_PER_SLOT = 3  # in a row, before an executor is given up
# A task takes about a second at most, so an executor that says nothing for this long may have no workers.
SILENT_SECONDS = 5.0


class Workers:
    """``count`` threads of our own, or as many tasks at once on ``executor``.

    With one worker, or once the executor has failed, or while it is silent, tasks run on the caller's thread.
    """

    def __init__(self, count: int, executor: Executor | None, notes: list[str]) -> None:
        self._own_threads = None
        if count > 1 and executor is None:
            self._own_threads = ThreadPoolExecutor(count, "permqp-search")
        self._executor = executor or self._own_threads
        self._count = count
        self._notes = notes
        self._running: dict[Future[Outcome], Task] = {}
        self._sign_of_life: Future[Outcome] | None = None  # left with a silent executor, which is back when it ends
        self._failures = 0
        self._heard_at = time.perf_counter()

    @property
    def tasks(self) -> list[Task]:
        """Those that were submitted, and have not been returned."""
        return list(self._running.values())

    @property
    def are_remote(self) -> bool:
        """Whether tasks now go to the caller's executor."""
        return self._is_delegating and not self._own_threads

    @property
    def slots(self) -> int:
        """A spare task in the queue keeps each worker busy while its last outcome is taken in."""
        return self._count + 1 if self._is_delegating else 1

    @property
    def _is_delegating(self) -> bool:
        return self._executor is not None and self._sign_of_life is None

    def submit(self, task: Task) -> None:
        """Start a task; or, with nobody to hand it to, do it now."""
        if not self._running:
            self._heard_at = time.perf_counter()
        if self._executor and self._is_delegating:
            try:
                self._running[self._executor.submit(perform, task)] = task
                return
            except Exception as error:  # it is broken, or was shut down
                self._give_up(_described(error))
        future: Future[Outcome] = Future()
        future.set_result(perform(task))
        self._running[future] = task

    def returned(self) -> list[tuple[Task, Outcome | None]]:
        """Waits a moment for tasks to end. Those with no outcome were lost."""
        wait(self._running, timeout=REPORT_SECONDS, return_when=FIRST_COMPLETED)
        ended = [future for future in self._running if future.done()]
        returned = [(self._running.pop(future), self._outcome(future)) for future in ended]
        if self._sign_of_life and self._sign_of_life.done():
            self._sign_of_life = None
        has_fallen_silent = not ended and self._is_overdue()
        if self._running and (has_fallen_silent or self._executor is None):
            returned += [(task, None) for task in self.tasks]
            self._take_back_running()
        return returned

    def close(self) -> None:
        """Cancel what is running. The caller's executor is left open."""
        _cancel(list(self._running))
        self._running.clear()
        if self._sign_of_life:
            _cancel([self._sign_of_life])
        if self._own_threads:
            self._own_threads.shutdown()

    def _is_overdue(self) -> bool:
        return not self._own_threads and time.perf_counter() - self._heard_at > SILENT_SECONDS

    def _take_back_running(self) -> None:
        futures = list(self._running)
        self._running.clear()
        if self._executor:
            self._sign_of_life = futures.pop(0)
            self._note(f"The executor was silent for {SILENT_SECONDS:g} s, so the search went on locally.")
        _cancel(futures)

    def _outcome(self, future: Future[Outcome]) -> Outcome | None:
        self._heard_at = time.perf_counter()
        if future.cancelled():
            self._count_failure("its tasks were cancelled")
            return None
        error = future.exception()
        if error is not None:
            self._count_failure(_described(error))
            return None
        self._failures = 0
        return future.result()

    def _count_failure(self, cause: str) -> None:
        self._failures += 1
        if self._failures >= _FAILURES_PER_SLOT * self.slots:
            self._give_up(cause)

    def _give_up(self, cause: str) -> None:
        if self._executor:
            self._note(f"The executor failed ({quoted(cause, 120)}), so the search went on locally.")
        self._executor = None

    def _note(self, text: str) -> None:
        if text not in self._notes:
            self._notes.append(text)


def _described(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"


def _cancel(futures: list[Future[Outcome]]) -> None:
    for future in futures:
        with suppress(Exception):  # a client that has lost its cluster cannot even cancel
            future.cancel()
