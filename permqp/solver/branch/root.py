"""A shift for each position at the root: a bound for the whole problem, and the prices that a search starts from."""

import math
from dataclasses import replace

import numpy as np

from permqp.solver.branch import parameters
from permqp.solver.branch.own_shifts.node import price_rows
from permqp.solver.branch.task import Outcome, Subtree, Task, equal_prices, perform, wait_for_search, whole_tree
from permqp.solver.branch.tree_layout import Fork
from permqp.solver.branch.workspace import kernel_form
from permqp.solver.prepare.prepared import Prepared
from permqp.solver.run import Run
from permqp.solver.setting_up import attended

_EFFORT_OF_A_CALL = 100_000


class RootTuner:
    """Tunes the prices a step at a time, halving the smoothing whenever a step predicts little.

    Attributes
    ----------
    bound
        The highest that any of the prices have proved.
    subtree, forks
        The root's children, with prices that are still smooth enough to hand down; None until there are such prices.
        The forks tell the survey of them.
    step_effort
        That of the last step.
    """

    def __init__(self, run: Run) -> None:
        n, m = run.prepared.form.values.shape
        self.unknowns = price_rows(m) * n
        self.bound = -math.inf
        self.subtree: Subtree | None = None
        self.forks: list[Fork] = []
        self.step_effort = 0
        is_small_enough = m <= parameters.LONGEST_VECTORS and self.unknowns <= parameters.MOST_UNKNOWNS_AT_THE_ROOT
        is_curved = run.prepared.lambda_range > 0
        self.steps_left = parameters.MOST_ROOT_STEPS if is_small_enough and is_curved else 0
        self._delay = _delay(run.prepared)
        self._effort = 0
        self._bound_with_one_shift = run.bound
        self._trial: Subtree | None = None

    def is_due(self, run: Run, effort_elsewhere: int) -> bool:
        """Whether the search has fallen behind, and tuning has had less than its share."""
        tree_has_better_form = run.phase == "branch" and run.prepared.for_the_tree.has_own_diagonal
        if not self.steps_left or tree_has_better_form:
            return False
        steps_taken = parameters.MOST_ROOT_STEPS - self.steps_left
        if steps_taken == 0:
            return effort_elsewhere > self._delay and not self._is_on_course(run, effort_elsewhere)
        is_stuck = steps_taken >= parameters.ROOT_PATIENCE and self.bound < self._bound_with_one_shift
        has_served_the_tree = run.phase == "branch" and self.subtree is not None
        share = parameters.LOW_ROOT_SHARE if is_stuck or has_served_the_tree else parameters.ROOT_SHARE
        return self._effort < share * effort_elsewhere

    def _is_on_course(self, run: Run, effort: int) -> bool:
        closed = (run.bound - self._bound_with_one_shift) / (run.cutoff - self._bound_with_one_shift)
        return closed > parameters.ON_COURSE + parameters.ON_COURSE_RISE * math.log2(effort / self._delay)

    def step(self, run: Run) -> None:
        """One step of tuning, as a task of one node."""
        trial = self._trial or _untuned(run)
        outcome = self._expand(run, trial)
        self.steps_left -= 1
        self.step_effort = outcome.effort
        self._effort += outcome.effort + _EFFORT_OF_A_CALL
        least_open = min([run.cutoff, *(subtree.bound for subtree in outcome.still_open)])
        self.bound = max(self.bound, least_open)
        run.raise_bound(self.bound)  # valid: each vertex is below a child that is still open, or reaches the cutoff
        if not run.finished:
            self._trial = self._next_trial(run, trial, outcome)

    def _expand(self, run: Run, trial: Subtree) -> Outcome:
        wait_for_search(run, own_shifts=True)
        form = kernel_form(run.prepared, run.kept_by_a_task)
        task = Task(run.name, form, [trial], run.cutoff, run.stopping_margin, effort=1, nodes=1, tuning_steps=1)
        if self.unknowns <= parameters.QUICK_UNKNOWNS:
            return perform(task)
        return attended(lambda: perform(task), run.prepared.problem, run.checkpoint)

    def _next_trial(self, run: Run, trial: Subtree, outcome: Outcome) -> Subtree:
        (tuned,) = outcome.still_open
        n = run.prepared.polytope.n
        smoothing = trial.smoothing
        has_settled = outcome.predicted_gain < parameters.ROOT_SETTLED * smoothing * n
        if has_settled or not self.steps_left:
            room_each = (run.cutoff - self.bound) / n
            if self.subtree is None and smoothing <= parameters.SMOOTHING_HANDED_DOWN * room_each:
                self.subtree = replace(tuned, smoothing=smoothing)
                self.forks = outcome.forks
            if smoothing <= parameters.FINEST_SMOOTHING * room_each:
                self.steps_left = 0
            smoothing /= 2
        return replace(trial, prices=tuned.prices, struck=tuned.struck, smoothing=smoothing)


def _delay(prepared: Prepared) -> float:
    delay = float(min(parameters.ROOT_DELAY * prepared.polytope.n**3, parameters.LONGEST_ROOT_DELAY))
    curvatures = prepared.form.R.diagonal() - prepared.lambda_min
    if curvatures.std() > parameters.UNEVEN * curvatures.mean():
        delay *= parameters.DELAY_IF_UNEVEN
    return max(delay, parameters.SHORTEST_ROOT_DELAY)


def _untuned(run: Run) -> Subtree:
    """Prices well inside those that keep S definite, and smoothing to match all that they give away."""
    prepared = run.prepared
    values = prepared.form.values
    below = prepared.lambda_range / 10
    smoothing = (below * float(np.sum(values**2)) + run.threshold - run.bound) / len(values)
    whole = whole_tree(prepared, np.zeros(values.size), -math.inf)
    return replace(whole, prices=equal_prices(prepared, below), smoothing=smoothing)
