"""The state that all methods share: the best ordering, the proved bound, the limits and the trace."""

import math
import time
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Generic, Literal, TypeVar

from permqp.arrays import Floats, Ints
from permqp.prepare.prepared import Prepared
from permqp.result import Level, Progress, Relaxation, Status, Step, Trace

Record = TypeVar("Record")
REPORT_SECONDS = 0.05


@dataclass(frozen=True, eq=False)
class Options:
    """The options of `permqp.solve`, already checked."""

    time_limit: float
    work_limit: float
    gap: float
    seed: int
    workers: int
    executor: Executor | None
    start: Floats | None
    steps: int
    variant: str
    callback: Callable[[Progress], object] | None


class Halt(Exception):
    """A limit was reached. The run holds a valid answer at every point where this is raised."""

    def __init__(self, status: Status) -> None:
        self.status = status


def status_of(halt: BaseException) -> Status:
    """Of a `Halt`, or of Ctrl-C."""
    return halt.status if isinstance(halt, Halt) else Status.STOPPED


class Sample(Generic[Record]):
    """A bounded record of a long sequence: all of its start, its last item, and an even sample between."""

    def __init__(self, most: int) -> None:
        self._half = most // 2
        self._kept: list[Record] = []
        self._last: list[Record] = []
        self._seen = 0
        self._stride = 1

    def add(self, record: Record) -> None:
        if (self._seen - 1 - self._half) % self._stride == 0:
            self._kept += self._last
        self._last = [record]
        self._seen += 1
        if len(self._kept) >= 2 * self._half:
            self._kept[self._half :] = self._kept[self._half :: 2]
            self._stride *= 2

    def items(self) -> tuple[Record, ...]:
        return (*self._kept, *self._last)


class Run:
    """Methods `offer` orderings and `raise_bound`; the run keeps the best of each.

    ``stopgap`` is an ordering found while waiting for the compiler. It is reported, but the search never sees it,
    so that the first run on a machine takes the same course as every other. ``floor`` is a bound on F itself.
    """

    def __init__(self, prepared: Prepared, options: Options, started: float, floor: float) -> None:
        self.prepared, self.options, self.started, self._floor = prepared, options, started, floor
        # One tuple, so that Ctrl-C cannot separate a value from its arrangement.
        self._incumbent = (prepared.value(prepared.polytope.given), prepared.polytope.given)
        self.stopgap: tuple[float, Ints] | None = None
        self.bound = _sphere_bound(prepared)
        self.raise_bound(prepared.at_most_f(floor))
        self.work = 0
        self.phase = "relax"
        self.notes: list[str] = []
        self.steps: list[Step] = []
        self.relaxation: Relaxation | None = None
        self.levels: Sample[Level] = Sample(200)
        self.closed_by: Literal["bound", "exhaustion"] | None = None
        self._history: Sample[Progress] = Sample(400)
        self._next_report = self._next_record = 0.0

    @property
    def best(self) -> float:
        return self._incumbent[0]

    @property
    def arrangement(self) -> Ints:
        return self._incumbent[1]

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.started

    @property
    def proved(self) -> bool:
        return self.bound >= self.best - self.prepared.margin

    @property
    def margin(self) -> float:
        """How far below the best value a bound may be and still end the run."""
        accepted = (self.options.gap - 2 * self.prepared.offset_error) / self.prepared.form.unit
        return max(self.prepared.margin, accepted - 4 * self.prepared.rounding)

    @property
    def cutoff(self) -> float:
        return self.best - self.margin

    @property
    def finished(self) -> bool:
        return self.bound >= self.cutoff

    def offer(self, arrangement: Ints, value: float | None = None) -> None:
        value = self.prepared.value(arrangement) if value is None else value
        if value < self.best:
            self._incumbent = (value, arrangement.copy())

    def raise_bound(self, bound: float) -> None:
        """Record that no vertex better than the best one has f below ``bound``."""
        self.bound = max(self.bound, min(bound, self.best))

    def progress(self) -> Progress:
        best = self.prepared.to_F(self.best)
        bound = self.prepared.to_F(min(self.bound, self.best) - 2 * self.prepared.rounding) - self.prepared.offset_error
        return Progress(self.phase, self.work, self.elapsed, best, max(bound, min(self._floor, best)))

    def report(self) -> Progress:
        """The progress as the callback hears it."""
        if self.stopgap and self.stopgap[0] < self.best:
            return replace(self.progress(), fun=self.prepared.to_F(self.stopgap[0]))
        return self.progress()

    def enter(self, phase: str) -> None:
        """Begin a phase; the callback hears of it at the next checkpoint."""
        self.phase, self._next_report = phase, 0.0

    def checkpoint(self) -> None:
        """Report progress, and raise `Halt` if the run must end."""
        elapsed = self.elapsed
        if elapsed >= self._next_record and self.phase != "relax":
            self._next_record = elapsed + min(elapsed / 20, REPORT_SECONDS)
            self._history.add(self.progress())
        if self.options.callback and elapsed >= self._next_report:
            self._next_report = elapsed + REPORT_SECONDS
            if self.options.callback(self.report()):
                raise Halt(Status.STOPPED)
        if self.options.gap and self.finished:
            raise Halt(Status.GAP_LIMIT)
        if elapsed >= self.options.time_limit:
            raise Halt(Status.TIME_LIMIT)
        if self.work >= self.options.work_limit:
            raise Halt(Status.WORK_LIMIT)

    def trace(self, last: Progress) -> Trace:
        progress = (*self._history.items(), last)
        return Trace(tuple(self.steps), self.relaxation, self.levels.items(), progress, self.closed_by)


def _sphere_bound(prepared: Prepared) -> float:
    """A bound that costs nothing, so that even a run stopped at once has one."""
    polytope, q = prepared.polytope, prepared.form.q
    radius = math.hypot(*prepared.form.values.ravel().tolist())
    return prepared.lowest * radius**2 + float(q @ polytope.vertex(polytope.best(q)))
