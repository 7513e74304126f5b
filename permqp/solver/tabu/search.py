"""Tabu search as a series of short walks, each from a new start."""

import math

import numpy as np

from permqp.problem import Problem
from permqp.problem.arrays import Floats, Ints
from permqp.solver.compiled.loading import Loading, load_in_background, wait_for
from permqp.solver.polytope.permutohedron import Permutohedron
from permqp.solver.prepare.prepared import Prepared, prepare
from permqp.solver.prepare.vertices import swap_changes, swapped
from permqp.solver.run import Run
from permqp.solver.shortlist import Candidate
from permqp.solver.tabu import parameters
from permqp.solver.tabu.walk import new_walk

_EFFORT_OF_A_CALL = 50_000

# This many neighbours are weighed between checkpoints, which at the largest n takes some tens of milliseconds.
_AT_ONCE = 100


class TabuSearch:
    """Improves the run's orderings for ever, a few milliseconds at a time.

    New starts are made near *home*: the lowest point of any walk, until that has been tried long enough.
    """

    def __init__(self, run: Run, Y: Floats) -> None:
        prepared = run.prepared
        self._Y = Y
        self._random = np.random.default_rng(run.options.seed)
        self._walk = new_walk(prepared, self._random)
        self._patience = parameters.PATIENCE
        self._patience += parameters.PATIENCE_PER_POSITION * min(prepared.polytope.n, parameters.PATIENT_POSITIONS)
        self._home = prepared.polytope.nearest_vertex(Y)
        self._home_value = math.inf
        self._walks_ended = 0
        self._fruitless_walks = 0
        self._continuation: Continuation | None = None
        self._clock = 0
        self._begin_walk(prepared, self._home)

    def step(self, run: Run) -> int:
        """Returns the effort spent."""
        prepared = run.prepared
        if self._continuation is None and self._clock >= self._give_up_at:
            self._review_home(prepared)
            self._start_anew(prepared)
            self._walks_ended += 1
        if self._continuation:
            if not self._continuation.is_over:
                return self._continuation.step(prepared)
            self._begin_walk(prepared, prepared.polytope.nearest_vertex(self._continuation.point))
            self._continuation = None
        return self._walk_on(run)

    def _review_home(self, prepared: Prepared) -> None:
        if self._record < self._home_value - prepared.tolerance:
            self._fruitless_walks = 0
        else:
            self._fruitless_walks += 1
        if self._record <= self._home_value or self._fruitless_walks % parameters.WALKS_FROM_ONE_HOME == 0:
            self._home = self._walk.lowest.copy()
            self._home_value = self._record

    def _start_anew(self, prepared: Prepared) -> None:
        """With a kick, or with a continuation: the first from Y, and later ones from near home."""
        polytope = prepared.polytope
        if self._walks_ended % parameters.WALKS_PER_CONTINUATION == 0 and isinstance(polytope, Permutohedron):
            point = self._Y if self._walks_ended == 0 else point_near(polytope, self._home, self._random)
            self._continuation = Continuation(prepared, polytope, point, self._random)
        else:
            self._begin_walk(prepared, kicked(self._home, self._random))

    def _begin_walk(self, prepared: Prepared, near: Ints) -> None:
        start = prepared.mended(near)
        walk = self._walk
        walk.arrangement[:] = start
        walk.lowest[:] = start
        walk.u[:] = prepared.polytope.vertex(start)
        walk.G[:] = 2 * (prepared.form.R @ walk.u) + prepared.form.q
        self._value = prepared.value(start)
        self._record = self._value
        self._clock += 2 * prepared.polytope.n + 4  # so that the last walk's moves are no longer tabu
        self._give_up_at = self._clock + self._patience

    def _walk_on(self, run: Run) -> int:
        wait_for(run, load_walk())
        from permqp.solver.tabu.kernel import walk_on

        prepared = run.prepared
        swap_effort = _swap_effort(prepared)
        swaps_are_work = run.phase == "tabu"  # beside the tree, only nodes count
        chunk = max(1, parameters.CHUNK_EFFORT // swap_effort)
        if swaps_are_work:
            chunk = int(min(chunk, run.options.work_limit - run.work))
        began = self._clock
        self._clock, self._value, self._record, gained_at = walk_on(
            prepared.form.R,
            self._walk,
            began,
            began + chunk,
            self._patience,
            self._value,
            self._record,
            prepared.rounding,
        )
        if gained_at >= 0:
            self._give_up_at = gained_at + self._patience
        if self._record < run.threshold + prepared.rounding:  # the walk's sums drift, so the run takes the value afresh
            run.offer(self._walk.lowest)
        swaps = self._clock - began
        if swaps_are_work:
            run.work += swaps
        return _EFFORT_OF_A_CALL + swaps * swap_effort


def load_walk() -> Loading:
    """Begin loading the kernel, unless that has been done."""
    return load_in_background(_call_walk)


def _call_walk() -> None:
    from permqp.solver.tabu.kernel import walk_on

    prepared = prepare(Problem(np.tri(3), np.zeros(3), [1, 2, 4]))
    walk = new_walk(prepared, np.random.default_rng(0))
    walk_on(prepared.form.R, walk, clock=0, end=0, patience=0, value=0.0, record=0.0, least_gain=0.0)


def _swap_effort(prepared: Prepared) -> int:
    n = prepared.polytope.n
    m = prepared.polytope.m
    if m == 1:
        return n * n // 4 + 15 * n
    vectors = prepared.polytope.kind_values
    differing = int((vectors != vectors[0]).sum(axis=1).max())
    return n * n * (m + 3 * differing**2) // 2


# Where the next walk begins: a kick away from a good ordering, or at the end of a continuation through L.


def kicked(home: Ints, random: np.random.Generator) -> Ints:
    """An arrangement near this one."""
    if random.random() < 0.5:
        return _with_some_shuffled(home, random)
    return _with_a_stretch_moved(home, random)


def _with_some_shuffled(arrangement: Ints, random: np.random.Generator) -> Ints:
    """Up to half of the positions, and usually few, pass their values on in a circle."""
    n = len(arrangement)
    shuffled = random.permutation(n)
    chosen = shuffled[: 2 + int(n * random.random() ** 2 / 2)]
    moved = arrangement.copy()
    moved[chosen] = arrangement[np.roll(chosen, 1)]
    return moved


def _with_a_stretch_moved(arrangement: Ints, random: np.random.Generator) -> Ints:
    """A stretch of values that are neighbours in size is reversed, or rotated."""
    n = len(arrangement)
    low, high = np.sort(random.integers(0, n + 1, 2))
    chosen = arrangement.argsort(kind="stable")[low:high]
    reverses = random.random() < 0.5
    sources = chosen[::-1] if reverses else np.roll(chosen, random.integers(n))
    moved = arrangement.copy()
    moved[chosen] = arrangement[sources]
    return moved


def point_near(polytope: Permutohedron, arrangement: Ints, random: np.random.Generator) -> Floats:
    """A random convex combination of this vertex, another, and the centre."""
    share = random.random()
    other = polytope.vertex(random.permutation(arrangement))
    return random.random() * (share * polytope.vertex(arrangement) + (1 - share) * other)


class Continuation:
    """Slides downhill inside L while the shift turns f from convex to concave, which ends at a vertex.

    This settles the large-scale order, where swaps would need thousands of steps.
    """

    def __init__(self, prepared: Prepared, polytope: Permutohedron, point: Floats, random: np.random.Generator) -> None:
        self.point = point + 1e-3 * random.normal(size=len(point))  # off any ridge of symmetry
        self._previous = self.point
        self._polytope = polytope
        self._length = 1 / max(2 * prepared.lambda_range, 0.02 * float(np.abs(prepared.form.q).max()), 1e-300)
        first_share = 10 ** random.uniform(*parameters.CONTINUATION_FIRST_POWERS)
        steps = min(parameters.CONTINUATION_STEPS + len(point), parameters.MOST_CONTINUATION_STEPS)
        shares = np.geomspace(first_share, parameters.CONTINUATION_LAST_SHARE, steps)
        self._shifts: list[float] = (prepared.lambda_min + shares * prepared.lambda_range).tolist()

    @property
    def is_over(self) -> bool:
        """Then ``point`` is at a vertex, or near one."""
        return not self._shifts

    def step(self, prepared: Prepared) -> int:
        """Returns the effort spent."""
        R = prepared.form.R
        ahead = self.point + parameters.CONTINUATION_MOMENTUM * (self.point - self._previous)
        G = 2 * (R @ ahead - self._shifts.pop(0) * ahead) + prepared.form.q
        self._previous = self.point
        self.point = self._polytope.project(ahead - self._length * G)
        return 20_000 + R.size // 4


# Runners-up are mostly one swap away from each other, so the neighbours of each one listed are tried.


class Neighbours:
    """Each step takes one listed ordering. With a list of one, there is nothing to do."""

    def __init__(self) -> None:
        self._effort = 0
        self._tried: set[bytes] = set()

    def untried(self, run: Run) -> Candidate | None:
        """The first on the list whose neighbours have not been offered."""
        if run.shortlist.capacity == 1:
            return None
        return next((candidate for candidate in run.shortlist if candidate.key not in self._tried), None)

    def is_due(self, run: Run, effort_elsewhere: int) -> bool:
        """Until the list is full, nothing can be pruned, so this goes first."""
        list_is_short = len(run.shortlist) < run.options.best
        is_behind = self._effort < parameters.NEIGHBOURS_SHARE * effort_elsewhere
        return (list_is_short or is_behind) and self.untried(run) is not None

    def step(self, run: Run) -> None:
        """Offer those neighbours of one ordering that could be listed."""
        candidate = self.untried(run)
        if candidate is None:
            return
        values = candidate.value + swap_changes(run.prepared, candidate.arrangement).ravel()
        pairs = run.promising(values)
        for first in range(0, len(pairs), _AT_ONCE):
            run.checkpoint()
            some = pairs[first : first + _AT_ONCE]
            run.offer_all(np.array([swapped(candidate.arrangement, pair) for pair in some]))
        self._tried.add(candidate.key)
        if len(self._tried) > 2 * run.shortlist.capacity:  # forget those that have left the list
            self._tried &= run.shortlist.keys
        entries = run.prepared.form.R.size
        self._effort += 100_000 + 30 * entries + len(pairs) * (15_000 + entries // 4)
