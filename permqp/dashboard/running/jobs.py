"""Solves that run on a thread, so that the page stays alive and can stop them. Long ones take turns at the cores."""

import math
import os
import threading
import time
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from pathlib import Path
from typing import Any, Generic, TypeVar

from permqp.problem.errors import InputError
from permqp.problem.trace import Progress
from permqp.solver.shortlist import Sample

# Where versions 2 and 1 of Linux's control groups state a quota of processor time, and its period.
_QUOTA_FILES = (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"])

Outcome = TypeVar("Outcome")
Callback = Callable[[Progress], bool]

# Processor time that any job may use without a turn. Unlike the clock, it does not depend on the crowd.
FREE_SECONDS = 1.0
# With several workers a job's own thread does little, so the clock has a say too.
_CLOCK_SECONDS_PER_FREE_SECOND = 5
_QUEUE_POLL_SECONDS = 0.1
_MOST_CHARTED = 300
_UNCHARTED_PHASES = ("relax", "compile")


def usable_cores(cgroups: Path = Path("/sys/fs/cgroup")) -> int:
    """Fewer than the machine has, if affinity or a container's quota says so."""
    cores = os.cpu_count() or 1
    if hasattr(os, "sched_getaffinity"):
        cores = len(os.sched_getaffinity(0))
    for names in _QUOTA_FILES:
        try:
            text = " ".join((cgroups / name).read_text() for name in names)
            quota, period = map(int, text.split())
        except (OSError, ValueError):  # no such file, or a quota of "max"
            continue
        if quota > 0 and period > 0:
            cores = min(cores, math.ceil(quota / period))
    return cores


# Long solves take turns, so that one server stays responsive for a whole class.


class Turns:
    """A first-come queue, of which the first ``size`` members may run."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._members: list[object] = []
        self._lock = threading.Lock()

    def ahead_of(self, member: object) -> int:
        """How many must finish before this member runs. Asking joins the queue."""
        with self._lock:
            if member not in self._members:
                self._members.append(member)
            return max(0, self._members.index(member) - self.size + 1)

    def leave(self, member: object) -> None:
        """Give up a turn, or a place in the queue. One who has neither may call this too."""
        with self._lock:
            self._members = [other for other in self._members if other is not member]


CORES = usable_cores()
# One core is left for pages and small problems.
TURNS = Turns(max(1, CORES - 1))


def unrecorded(callback: Callback) -> Callback:
    """For a job's further solves, which can be stopped but stay off the first one's chart."""

    def report(progress: Progress) -> bool:
        uncharted_phase = "compile" if progress.phase == "compile" else "relax"
        return callback(replace(progress, phase=uncharted_phase, x=None))

    return report


def joined(before: Sequence[Progress], later: Sequence[Progress]) -> tuple[Progress, ...]:
    """The reports of a search that went on, with its time and work counted from the very beginning."""
    if not before:
        return tuple(later)
    pause = before[-1]
    sample: Sample[Progress] = Sample(_MOST_CHARTED)
    for report in before:
        if report.phase not in _UNCHARTED_PHASES:
            sample.add(report)
    for report in later:
        sample.add(replace(report, elapsed=pause.elapsed + report.elapsed, work=pause.work + report.work))
    return sample.items()


class Job(Generic[Outcome]):
    """``task`` gets a callback to hand to `solve`. ``key`` is the input that the outcome belongs to.
    ``seconds`` is the time limit of its first solve, if that is worth showing. ``before`` are the reports of the search
    that it goes on with.

    A job that outlasts its free time while others are running is stopped, waits, and starts again with
    its whole time limit. A ``large`` job waits first, because even setting it up takes much memory.
    """

    def __init__(
        self,
        key: object,
        task: Callable[[Callback], Outcome],
        *,
        large: bool = False,
        seconds: float = 0.0,
        before: Sequence[Progress] = (),
        turns: Turns = TURNS,
    ) -> None:
        self.key = key
        self.large = large
        self.seconds = seconds
        self.before = before
        self.outcome: Outcome | None = None
        self.error: Exception | None = None
        self.kept: dict[str, Any] = {}  # figures made from the outcome, kept across reruns
        self.phase = "relax"
        self.meanwhile: Progress | None = None  # what there is to show while the search is compiled
        self.ahead = 0  # how many must finish before this job has its turn
        self.done = threading.Event()
        self._turns = turns
        self._stopping = threading.Event()
        self._abandoned = False
        self._progress: Sample[Progress] = Sample(_MOST_CHARTED)
        threading.Thread(target=self._work, args=(task,), name="permqp-job", daemon=True).start()

    def stop(self) -> None:
        """End now, with the best answer so far."""
        self._stopping.set()

    def abandon(self) -> None:
        """End now; nobody wants the answer."""
        self._abandoned = True
        self.stop()

    def progress(self) -> tuple[Progress, ...]:
        """A sample of the reports so far, for the live chart."""
        return self._progress.items()

    def _work(self, task: Callable[[Callback], Outcome]) -> None:
        try:
            self._run(task)
        except InputError as error:  # afresh, since its traceback holds all that was read
            self.error = copy(error)
        except Exception as error:  # shown by the page, which is another thread
            self.error = error
        finally:
            self._turns.leave(self)
            self.done.set()

    def _run(self, task: Callable[[Callback], Outcome]) -> None:
        if not self.large:
            self.outcome = task(self._report)
            if not self.ahead:  # it was never told to make way
                return
        self._wait_for_turn()
        # A large job that is stopped while it waits has no answer so far. It starts, and ends at its first report.
        needs_an_answer = self.large and not self._abandoned
        if needs_an_answer or not self._stopping.is_set():
            self._progress = Sample(_MOST_CHARTED)
            self.outcome = task(self._report)

    def _wait_for_turn(self) -> None:
        while True:
            ahead = self._turns.ahead_of(self)
            if not ahead or self._stopping.is_set():
                break
            self.ahead = ahead
            self._stopping.wait(_QUEUE_POLL_SECONDS)
        self.ahead = 0

    def _report(self, progress: Progress) -> bool:
        """The solve's callback. True ends the solve."""
        self.phase = progress.phase
        self.meanwhile = progress if progress.x is not None else None
        if progress.phase not in _UNCHARTED_PHASES:
            self._progress.add(progress)
        seconds_used = max(time.thread_time(), progress.elapsed / _CLOCK_SECONDS_PER_FREE_SECOND)
        if not self.ahead and seconds_used > FREE_SECONDS:
            self.ahead = self._turns.ahead_of(self)
        return self._stopping.is_set() or self.ahead > 0
