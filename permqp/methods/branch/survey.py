"""Keeps the run's view of the tree up to date, for people to watch. The search never reads it."""

import math
import time
from collections.abc import Iterable

from permqp.methods.branch.task import Subtree
from permqp.methods.run import Run
from permqp.result.tree_layout import Fork, TreeLayout, Unfinished

_PAUSE = 60  # between surveys, as a multiple of the time that one takes
_BLINK_SECONDS = 0.01  # a search that is over so soon is not shown


class Survey:
    """Of one tree. It passes on which nodes were split, and which children are still open."""

    def __init__(self, run: Run, *, own_shifts: bool) -> None:
        self._layout = TreeLayout(run.prepared.free, run.prepared.gamma_by_kind, own_shifts=own_shifts)
        self._due = 0.0
        self._run_name = run.name  # a later run may be in another process, with another clock

    def learn(self, forks: list[Fork]) -> None:
        """Of the nodes that a task has split."""
        for fork in forks:
            self._layout.add(fork)

    def take(self, run: Run, all_open: Iterable[Subtree], *, last: bool = False) -> None:
        """Put the tree on the run, if that is due."""
        began = time.perf_counter()
        is_due = last or began >= self._due or run.name != self._run_name
        was_cut_short = last and not run.finished
        is_worth_showing = was_cut_short or run.elapsed >= _BLINK_SECONDS
        if not (is_due and is_worth_showing and self._layout.has_branched):
            return
        cutoff = -math.inf if run.finished else run.cutoff  # once it is finished, nothing is open
        run.tree = self._layout.top(
            Unfinished(subtree.path, len(subtree.bounds), int(subtree.bounds.searchsorted(cutoff)))
            for subtree in all_open
        )
        self._due = began + _PAUSE * (time.perf_counter() - began)
        self._run_name = run.name
