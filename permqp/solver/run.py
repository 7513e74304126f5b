"""The state that all methods share: the best orderings, the proved bound, the limits and the trace."""

import copy
import math
import os
import time
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from permqp.problem.arrays import Floats, Ints
from permqp.problem.result import Status
from permqp.problem.trace import Level, Progress, Relaxation, Step, Trace, TreeTop, progress_at
from permqp.solver.interrupts import HeldInterrupt
from permqp.solver.kept import KeptRun, MethodState, set_up_of
from permqp.solver.prepare.prepared import COARSEST_TOLERANCE, Prepared
from permqp.solver.prepare.vertices import (
    above_all_vertices,
    below_all_vertices,
    images,
    mean_over_vertices,
    representatives,
)
from permqp.solver.shortlist import Candidate, Sample, Shortlist

REPORT_SECONDS = 0.05
_MOST_MOMENTS_KEPT = 400
# Least squares keeps this many near ties, whose residuals may differ greatly in ratio, to be told apart at the end.
_NEAR_TIES_OF_A_FIT = 64
# Within this many tolerances of zero, floats cannot show that another ordering has a far smaller sum of squares.
NEAR_ZERO = 1e3
_MOST_NODES_OF_A_TASK = 10**6  # more than its effort allows, but a whole number even when work has no limit
_NODES_OF_A_TASK_FOR_TIES = 2000


@dataclass(frozen=True, eq=False)
class Options:
    """The options of `permqp.solve`, already checked. ``ties`` is how many more may tie with the last."""

    time_limit: float
    work_limit: float = math.inf
    gap: float = 0.0
    seed: int = 0
    workers: int = 1
    executor: Executor | None = None
    start: Floats | None = None
    steps: int = 0
    variant: str = "paper"
    callback: Callable[[Progress], object] | None = None
    best: int = 1
    ties: int = 0


@dataclass(frozen=True)
class Foreknown:
    """What is known of signed F before the set-up: it is nowhere below ``bound``.

    ``floor`` is that bound, or the one that a resumed result reported, which holds to within its tolerance. F
    ``looks_like_squares`` if only the rounding of its data could keep it from being a sum of squares.
    """

    bound: float
    floor: float
    looks_like_squares: bool


class Halt(Exception):
    """A limit was reached. Wherever this is raised, the run holds a valid answer, and a state that can go on."""

    def __init__(self, status: Status) -> None:
        self.status = status


def status_of(halt: BaseException) -> Status:
    """Of a `Halt`, or of Ctrl-C."""
    return halt.status if isinstance(halt, Halt) else Status.STOPPED


class Run:
    """Methods `offer` orderings, which lowers the ``threshold``, and they `raise_bound`. When the two meet, that is
    a proof. Both are values of f.

    Attributes
    ----------
    shortlist
        The best orderings so far. With the default options it holds one, the `incumbent`.
    threshold
        What an ordering must beat to be listed: the value of the last one asked for, or a little more while there are
        places for ties.
    bound
        No allowed vertex that is missing from the shortlist has f below this, but for rounding.
    places_for_ties
        How many places at the end of the shortlist take only orderings that tie with the last one asked for. A
        minimised fit always has some, until it has ``found_exact_fit``.
    lists_no_images
        In a search for ties, one vertex stands for all its images.
    state
        Where the method stands, as plain data that holds nothing of the run. A later run may inherit it.
    work, whole_work
        The work of this run; and that plus the work of the runs that it resumed.
    name
        It is this run's alone, in any process.
    closed_by
        How the ranking or the enumeration ended, if it did.
    """

    def __init__(self, prepared: Prepared, options: Options, started: float, foreknown: Foreknown) -> None:
        self.prepared = prepared
        self.options = options
        self.started = started
        self.foreknown = foreknown
        self.name = os.urandom(16).hex()
        self.interrupt = HeldInterrupt()
        self.minimised_fit = None if prepared.problem.maximize else prepared.problem.fit

        self.places_for_ties = options.ties
        if self.minimised_fit and not options.ties:
            self.places_for_ties = _NEAR_TIES_OF_A_FIT
        self.found_exact_fit = False
        self.lists_no_images = options.ties > 0 and (prepared.mirrored or prepared.twins is not None)
        self.shortlist = Shortlist(options.best + self.places_for_ties)
        self.threshold = above_all_vertices(prepared)
        self.bound = below_all_vertices(prepared)
        self.offer(prepared.polytope.given)
        self.raise_bound(prepared.bound_on_f(foreknown.bound))

        self.state: Any = None
        self._earlier_state: MethodState | None = None
        self.work = 0
        self.phase = "relax"
        self.notes: list[str] = []
        self.steps: list[Step] = []
        self.relaxation: Relaxation | None = None
        self.levels: tuple[Level, ...] = ()
        self.tree: TreeTop | None = None
        self.closed_by: Literal["bound", "exhaustion"] | None = None
        self._average = prepared.to_F(mean_over_vertices(prepared))
        self._history: Sample[Progress] = Sample(_MOST_MOMENTS_KEPT)
        self._next_report = 0.0
        self._next_record = 0.0

    # The two sides of a proof.

    def offer(self, arrangement: Ints, value: float | None = None) -> None:
        """List an ordering, if it is good enough. It must be an allowed one, and ``value``, if given, its f."""
        if value is None:
            value = self.prepared.value(arrangement)
        if not value < self.threshold:
            return
        keeps_several = self.shortlist.capacity > 1
        if self.lists_no_images:
            self.shortlist.add(value, representatives(self.prepared, arrangement[None])[0])
        elif self.shortlist.add(value, arrangement) and keeps_several:
            for image in images(self.prepared, arrangement):  # the search visits only one of them
                if not self.shortlist.has_room_for(value):
                    break
                self.shortlist.add(value, image)
        if self._is_exact_fit(arrangement, value):  # nothing can beat it by more than rounding
            self.found_exact_fit = True
            self.places_for_ties = 0
        self._lower_threshold()
        if keeps_several and len(self.shortlist) == self.prepared.polytope.count:
            self.raise_bound(math.inf)  # valid: no vertex is missing from the list

    def offer_all(self, arrangements: Ints) -> None:
        """A row each. That is far quicker than one at a time."""
        if self.lists_no_images and len(arrangements):  # or images of one could crowd out the others
            low = arrangements[self.prepared.values(arrangements) < self.threshold]
            arrangements = np.unique(representatives(self.prepared, low), axis=0) if len(low) else low
        if len(arrangements):
            values = self.prepared.values(arrangements)
            for index in self.promising(values):
                self.offer(arrangements[index], float(values[index]))

    def forgo_near_ties_if_far_from_zero(self) -> None:
        """Stop collecting a fit's near ties, for a method that cannot list them. The usual tolerance then stands."""
        prepared = self.prepared
        is_far = self.incumbent.value > prepared.bound_on_f(0.0) + NEAR_ZERO * prepared.tolerance
        if self.minimised_fit and is_far and self.options.best == 1 and not self.options.ties:
            self.places_for_ties = 0
            self._lower_threshold()

    def raise_bound(self, bound: float) -> None:
        """The caller has proved that no allowed vertex has f below ``bound``, except those that it has offered.

        An offered vertex that was not listed is at or above the threshold, so the bound is never taken beyond that.
        """
        self.bound = max(self.bound, min(bound, self.threshold))

    @property
    def kept_by_a_task(self) -> int:
        """How many vertices a task of branch and bound keeps. Once it has that many, it looks only for better ones."""
        return _NODES_OF_A_TASK_FOR_TIES + 1 if self.lists_no_images else self.shortlist.capacity

    @property
    def nodes_of_a_task(self) -> int:
        """The most that it may bound. It may meet several images of one tie, so then it must never fill its places."""
        return _NODES_OF_A_TASK_FOR_TIES if self.lists_no_images else _MOST_NODES_OF_A_TASK

    @property
    def incumbent(self) -> Candidate:
        """The best ordering so far."""
        return self.shortlist[0]

    @property
    def proved(self) -> bool:
        """Whether no ordering that is left out can be better than the threshold, as far as floats can tell."""
        return self.bound >= self.threshold - self.prepared.proof_margin

    @property
    def stopping_margin(self) -> float:
        """How far below the threshold a bound may be and still end the run: the proof margin, or the user's gap."""
        prepared = self.prepared
        accepted_gap = (self.options.gap - 2 * prepared.offset_error) / prepared.form.unit
        return max(prepared.proof_margin, accepted_gap - 4 * prepared.rounding)

    @property
    def cutoff(self) -> float:
        """Whatever has a bound this high need not be searched."""
        return self.threshold - self.stopping_margin

    @property
    def finished(self) -> bool:
        """Whether nothing is left to search. Unless the user accepts a gap, this is the same as `proved`."""
        return self.bound >= self.cutoff

    def promising(self, values: Floats) -> list[int]:
        """The indices of those values that could be listed, best first."""
        under = np.flatnonzero(values < self.threshold)
        most = self.shortlist.capacity
        if len(under) > most:  # sorting millions would take most of a second
            last = np.partition(values[under], most - 1)[most - 1]
            under = under[values[under] <= last]
        best_first = under[values[under].argsort(kind="stable")]
        return list(best_first[:most].tolist())

    def _lower_threshold(self) -> None:
        asked_for = self.options.best
        places = asked_for + self.places_for_ties
        if len(self.shortlist) >= places:
            self.threshold = self.shortlist[places - 1].value
        if self.places_for_ties and len(self.shortlist) >= asked_for:
            # Raised by the proof margin, so that the cutoff, too, stays above every tie.
            beyond_ties = self.prepared.proof_margin + 2 * self.prepared.tolerance
            self.threshold = min(self.threshold, self.shortlist[asked_for - 1].value + beyond_ties)

    def _is_exact_fit(self, arrangement: Ints, value: float) -> bool:
        wants_several = self.options.ties or self.options.best > 1
        if not self.minimised_fit or wants_several:
            return False
        is_near_zero = value < self.prepared.bound_on_f(0.0) + 4 * self.prepared.tolerance
        return is_near_zero and self.minimised_fit.is_exact(self.prepared.ordering(arrangement))

    # Going on from an earlier run.

    def go_on_from(self, earlier: KeptRun) -> None:
        """Take over both sides of its proof. It must have had the same set-up."""
        for candidate in earlier.shortlist:
            self.offer(candidate.arrangement, candidate.value)
        if not earlier.lists_near_ties:
            self.forgo_near_ties_if_far_from_zero()
        self.raise_bound(earlier.bound)  # valid: all that it had listed has been offered

    def take_over_method(self, earlier: KeptRun, trace: Trace) -> None:
        """If the method is the same, its state and the record of how it got there are this run's too."""
        self._earlier_state = earlier.method_state
        self.notes += earlier.notes
        self.phase = trace.progress[-1].phase
        self.tree = trace.progress[-1].tree
        self.steps = list(trace.steps)
        self.relaxation = trace.relaxation
        self.levels = trace.levels
        self.closed_by = trace.closed_by

    def inherited_state(self, *, prunes: bool) -> Any:
        """A copy of the earlier run's; or None, and then the method must begin afresh.

        It is no use if it has passed over vertices that this run must see, as for a longer list or a smaller gap.
        """
        earlier = self._earlier_state
        if earlier and earlier.state:
            is_as_strict = self.cutoff <= earlier.cutoff if prunes else self.threshold <= earlier.threshold
            if is_as_strict:
                return copy.deepcopy(earlier.state)
        if earlier:
            self.notes.append("The earlier search had left out orderings that now count, so only its bounds were kept.")
        self._earlier_state = None
        self.tree = None
        self.steps = []
        self.relaxation = None
        self.levels = ()
        self.closed_by = None
        self.phase = "relax"
        return None

    @property
    def whole_work(self) -> int:
        """See ``work``."""
        return self.work + (self._earlier_state.work if self._earlier_state else 0)

    def kept(self) -> KeptRun:
        """What a later run needs. If this one has no state of its own, the earlier one's is still sound."""
        method_state = self._earlier_state
        if self.state is not None:
            needed_state = None if self.proved else self.state
            method_state = MethodState(needed_state, self.threshold, self.cutoff, self.whole_work)
        return KeptRun(
            set_up=set_up_of(self.prepared),
            shortlist=tuple(self.shortlist),
            lists_near_ties=self.places_for_ties > 0,
            bound=self.bound,
            notes=tuple(self.notes),
            method_state=method_state,
        )

    # Progress and limits.

    @property
    def elapsed(self) -> float:
        """Seconds on the run's clock."""
        return time.perf_counter() - self.started

    @property
    def bound_on_signed_F(self) -> float:
        """A bound on all allowed orderings, listed or not, less the allowances for rounding."""
        prepared = self.prepared
        on_f = min(self.bound, self.incumbent.value) - 2 * prepared.rounding
        return max(prepared.to_signed_F(on_f) - prepared.offset_error, self.foreknown.bound)

    @property
    def floor(self) -> float:
        """Nothing is reported below this. It may be a hair above the bound, and the result's tolerance covers that.

        With large offsets, what looks like a sum of squares can be well below 0. So the bound must have come close.
        """
        prepared = self.prepared
        hair = COARSEST_TOLERANCE * prepared.spread * prepared.form.unit
        if self.foreknown.looks_like_squares and self.bound_on_signed_F >= -hair:
            return max(self.foreknown.floor, 0.0)
        return self.foreknown.floor

    def progress(self) -> Progress:
        """The state of the run."""
        signed_F = self.prepared.to_signed_F(self.incumbent.value)
        signed_F = max(signed_F, self.floor)  # rounding must not show a sum of squares below zero
        return self.progress_between(signed_F, self.bound_on_signed_F)

    def progress_between(self, signed_F: float, bound: float) -> Progress:
        """The state of the run, with this best value and this bound on it."""
        bound = max(bound, self.floor)
        progress = progress_at(self.phase, self.work, self.elapsed, signed_F, bound, self.prepared.problem.sense)
        return replace(progress, average=self._average, tree=self.tree)

    def enter(self, phase: str) -> None:
        """Begin a phase; the callback hears of it at the next checkpoint."""
        self.phase = phase
        self._next_report = 0.0

    def checkpoint(self) -> None:
        """Report progress, and raise `Halt` if the run must end."""
        self.pause()
        if self.work >= self.options.work_limit:
            raise Halt(Status.WORK_LIMIT)

    def pause(self) -> None:
        """A checkpoint within one unit of work, which the limit on work therefore does not cut short."""
        elapsed = self.elapsed
        if elapsed >= self._next_record and self.phase != "relax":
            self._next_record = elapsed + min(elapsed / 20, REPORT_SECONDS)  # often at first, when most changes
            self._history.add(self.progress())
        if self.options.callback and elapsed >= self._next_report:
            self._next_report = elapsed + REPORT_SECONDS
            self.report(self.progress())
        elif self.interrupt.is_pending:
            self.report(None)
        if self.options.gap and self.finished:
            raise Halt(Status.GAP_LIMIT)
        if elapsed >= self.options.time_limit:
            raise Halt(Status.TIME_LIMIT)

    def report(self, progress: Progress | None) -> None:
        """Raise `Halt` if Ctrl-C has been pressed, or if the callback says so."""
        try:
            self.interrupt.deliver()
            should_stop = progress and self.options.callback and self.options.callback(progress)
        except KeyboardInterrupt:
            should_stop = True
        if should_stop:
            raise Halt(Status.STOPPED)

    def trace(self, last: Progress) -> Trace:
        """All that was recorded, ending with ``last``."""
        progress = (*self._history.items(), last)
        return Trace(tuple(self.steps), self.relaxation, self.levels, progress, self.closed_by)
