"""Runners-up are mostly one swap away from each other, so the neighbours of each one listed are tried."""

import numpy as np

from permqp.methods.run import Run
from permqp.methods.shortlist import Candidate
from permqp.methods.tabu import parameters
from permqp.prepare.swaps import swap_changes, swapped

# So many neighbours are weighed between checkpoints, which at the largest n takes some tens of milliseconds.
_AT_ONCE = 100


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
