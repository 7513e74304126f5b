"""The search as a whole: hand out tasks, take in their outcomes, and keep the global bound.

Every vertex that could still be listed lies in an open subtree, and each of those is in the pool or in a running task.
So the least of their bounds is a bound on the whole problem.
"""

import heapq
import itertools
import math
import time
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from itertools import chain
from typing import NamedTuple

from permqp.problem.arrays import Floats, SharedItems
from permqp.problem.notation import counted
from permqp.solver.branch import parameters
from permqp.solver.branch.root import RootTuner
from permqp.solver.branch.task import Subtree, Task, wait_for_search, whole_tree
from permqp.solver.branch.tree_layout import Fork, TreeLayout, Unfinished
from permqp.solver.branch.workers import Workers
from permqp.solver.branch.workspace import KernelForm, kernel_form, most_threads
from permqp.solver.run import Halt, Run

_PAUSE = 60  # between surveys, as a multiple of the time that one takes
_BLINK_SECONDS = 0.01  # a search that is over so soon is not shown


class _Queued(NamedTuple):
    bound: float
    ticket: int  # of equal bounds, the older goes first
    subtree: Subtree


class Pool:
    """Gives out the lowest bound first, which is what makes the global bound rise.

    When that queue is full, new subtrees overflow onto a pile instead, and are finished depth first. A depth-first
    search needs only one subtree for each depth, so memory stays bounded however long the run.
    """

    def __init__(self, whole: Subtree) -> None:
        self._queue: list[_Queued] = SharedItems()
        self._overflow: list[Subtree] = SharedItems()
        self._tickets = 0
        self._queued_bytes = 0
        self.add([whole])

    def __len__(self) -> int:
        return len(self._queue) + len(self._overflow)

    def __iter__(self) -> Iterator[Subtree]:
        return itertools.chain((queued.subtree for queued in self._queue), self._overflow)

    @property
    def bound(self) -> float:
        """The least of all that it holds; infinite if it is empty."""
        bounds = [subtree.bound for subtree in self._overflow]
        if self._queue:
            bounds.append(self._queue[0].bound)
        return min(bounds, default=math.inf)

    @property
    def _queue_is_full(self) -> bool:
        return self._queued_bytes > parameters.POOL_BYTES

    def add(self, subtrees: list[Subtree]) -> None:
        """The deepest go in last, so that on the pile they come out first."""
        for subtree in sorted(subtrees, key=lambda subtree: len(subtree.path)):
            if self._queue_is_full:
                self._overflow.append(subtree)
            else:
                self._queued_bytes += subtree.bytes_held
                self._tickets += 1
                heapq.heappush(self._queue, _Queued(subtree.bound, self._tickets, subtree))

    def take(self, most: int, cutoff: float) -> list[Subtree]:
        """Up to ``most`` subtrees; those that can no longer hold a better vertex are dropped on the way."""
        taken: list[Subtree] = []
        while self and len(taken) < most:
            if self._overflow:
                subtree = self._overflow.pop()
            elif taken and self._queue_is_full:
                break
            else:
                subtree = heapq.heappop(self._queue).subtree
                self._queued_bytes -= subtree.bytes_held
            if subtree.bound < cutoff:
                taken.append(subtree)
        return taken


# Keeps the run's view of the tree up to date, for people to watch. The search never reads it.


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


class Tree:
    """What is open, and how far the search has come. It begins with one shift for all positions.

    Between runs, its pool holds every vertex that could still be listed.
    """

    def __init__(self, run: Run, start: Floats) -> None:
        self.first_bound = run.bound
        self.bound = run.bound
        self.effort = 0
        self.begin(run, whole_tree(run.prepared, start, run.bound))

    def begin(self, run: Run, whole: Subtree) -> None:
        """Drop all that is open. ``whole`` must hold every vertex that could still be listed."""
        self.is_priced = whole.prices is not None
        self.survey = Survey(run, own_shifts=self.is_priced)
        self.pool = Pool(whole)
        self.task_effort = parameters.FIRST_TASK_EFFORT

    def owns(self, task: Task) -> bool:
        """Whether the task is of the present tree. After a restart, the tree covers older tasks' vertices again."""
        has_prices = task.subtrees[0].prices is not None
        return has_prices == self.is_priced


def branch_and_bound(run: Run, tree: Tree, root: RootTuner) -> Generator[None, None, None]:
    """Search until it is closed, yielding as tasks end. It begins again from ``root`` once that looks quicker."""
    form = kernel_form(run.prepared, run.kept_by_a_task)
    with closing(Workers(_worker_count(run, form), run.options.executor, run.notes)) as workers:
        try:
            while True:
                if not tree.is_priced and root.subtree and own_shifts_pay(run, tree, root):
                    tree.begin(run, root.subtree)
                    tree.survey.learn(root.forks)
                wait_for_search(run, own_shifts=tree.is_priced)
                _hand_out(run, tree, workers, form)
                _take_in(run, tree, workers)
                in_flight = _in_flight(tree, workers)
                tree.bound = min([run.cutoff, tree.pool.bound, *(subtree.bound for subtree in in_flight)])
                # Valid: each vertex not offered is in an open subtree, or reaches the cutoff.
                run.raise_bound(tree.bound)
                tree.survey.take(run, chain(tree.pool, in_flight))
                yield
        except (GeneratorExit, Halt):  # anywhere else, open subtrees may be caught in neither place
            tree.pool.add(_in_flight(tree, workers))
            tree.survey.take(run, tree.pool, last=True)
            raise


def own_shifts_pay(run: Run, tree: Tree, root: RootTuner) -> bool:
    """Whether to give up a search with one shift.

    A node with a shift for each position takes many times as long. The less it gains at the root, and the nearer
    the present search is to its end, the longer that search is given.
    """
    first_gap = run.cutoff - tree.first_bound
    closed_by_prices = (root.bound - tree.first_bound) / first_gap
    closed_by_search = (tree.bound - tree.first_bound) / first_gap
    if closed_by_prices < parameters.LEAST_GAIN or root.unknowns > parameters.MOST_UNKNOWNS_IN_THE_TREE:
        return False
    patience = parameters.TRIAL_STEPS * root.step_effort / closed_by_prices
    if tree.effort <= patience:
        return False
    return closed_by_search < parameters.NEARLY_DONE + parameters.NEARLY_DONE_RISE * tree.effort / patience


def _hand_out(run: Run, tree: Tree, workers: Workers, form: KernelForm) -> None:
    """Fill the workers' free slots with tasks, each a little longer than the last."""
    while tree.pool and len(workers.tasks) < workers.slots:
        promised = sum(task.nodes for task in workers.tasks)
        nodes = int(min(run.options.work_limit - run.work - promised, run.nodes_of_a_task))
        if nodes <= 0:
            break
        fair_share = 1 + len(tree.pool) // (2 * workers.slots)
        subtrees = tree.pool.take(min(parameters.SUBTREES_PER_TASK, fair_share), run.cutoff)
        if subtrees:
            longest = _longest_task(workers, tree.effort)
            effort = min(tree.task_effort, longest)  # an earlier run may have had longer ones
            workers.submit(Task(run.name, form, subtrees, run.cutoff, run.stopping_margin, effort, nodes))
            tree.task_effort = effort * 5 // 4


def _take_in(run: Run, tree: Tree, workers: Workers) -> None:
    """Offer what the ended tasks found, and put back what they left open."""
    for task, outcome in workers.returned():
        if outcome is None:  # nothing of a lost task is believed: its subtrees are open again
            if tree.owns(task):
                tree.pool.add(task.subtrees)
            continue
        run.offer_all(outcome.found)
        run.work += outcome.nodes
        tree.effort += outcome.effort
        if tree.owns(task):
            tree.pool.add(outcome.still_open)
            tree.survey.learn(outcome.forks)


def _in_flight(tree: Tree, workers: Workers) -> list[Subtree]:
    return [subtree for task in workers.tasks if tree.owns(task) for subtree in task.subtrees]


def _worker_count(run: Run, form: KernelForm) -> int:
    asked_for = run.options.workers
    if run.options.executor:
        return asked_for
    count = min(asked_for, most_threads(form))
    if count < asked_for:
        run.notes.append(f"To bound its memory at this size, the search used {counted(count, 'thread')}.")
    return count


def _longest_task(workers: Workers, branched: int) -> int:
    """Tasks that cross a network start at five times the usual effort, and grow with the search."""
    if workers.are_remote:
        return min(5 * parameters.TASK_EFFORT + branched // 20, parameters.LONGEST_REMOTE_EFFORT)
    return parameters.TASK_EFFORT
