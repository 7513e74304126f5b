"""Tabu search as a series of short walks, each from a new start."""

import math

import numpy as np

from permqp.methods.compiled.loading import Loading, load_in_background, wait_for
from permqp.methods.run import Run
from permqp.methods.tabu import parameters
from permqp.methods.tabu.starts import Glide, kicked, point_near
from permqp.methods.tabu.walk import new_walk
from permqp.numeric.arrays import Floats, Ints
from permqp.polytope.permutohedron import Permutohedron
from permqp.prepare.prepared import Prepared, prepare
from permqp.problem import Problem

_EFFORT_OF_A_CALL = 50_000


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
        self._glide: Glide | None = None
        self._clock = 0
        self._begin_walk(prepared, self._home)

    def step(self, run: Run) -> int:
        """Returns the effort spent."""
        prepared = run.prepared
        if self._glide is None and self._clock >= self._give_up_at:
            self._review_home(prepared)
            self._start_anew(prepared)
            self._walks_ended += 1
        if self._glide:
            if not self._glide.is_over:
                return self._glide.step(prepared)
            self._begin_walk(prepared, prepared.polytope.nearest_vertex(self._glide.point))
            self._glide = None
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
        """With a kick, or with a glide: the first from Y, and later ones from near home."""
        polytope = prepared.polytope
        if self._walks_ended % parameters.WALKS_PER_GLIDE == 0 and isinstance(polytope, Permutohedron):
            point = self._Y if self._walks_ended == 0 else point_near(polytope, self._home, self._random)
            self._glide = Glide(prepared, polytope, point, self._random)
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
        self._clock += 2 * prepared.polytope.n + 4  # lets the last walk's bars lapse
        self._give_up_at = self._clock + self._patience

    def _walk_on(self, run: Run) -> int:
        wait_for(run, load_walk())
        from permqp.methods.tabu.kernel import walk_on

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
    from permqp.methods.tabu.kernel import walk_on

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
