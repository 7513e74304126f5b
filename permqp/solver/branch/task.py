"""The unit of work: search some subtrees for a while, and hand back whatever is left of them.

A task depends on nothing but its arguments, so it can run on a thread or on another machine, and run again
if that machine is lost.
"""

import math
import threading
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from permqp.problem import Problem
from permqp.problem.arrays import Floats, Ints
from permqp.solver.branch import parameters
from permqp.solver.branch.own_shifts.node import PREDICTED_GAIN, PricedNode, new_priced_node, price_rows
from permqp.solver.branch.tree_layout import Fork
from permqp.solver.branch.workspace import (
    NEVER,
    NO_MOVE,
    RULE,
    KernelForm,
    Scratch,
    Stack,
    kernel_form,
    new_scratch,
    new_stack,
)
from permqp.solver.compiled.loading import Loading, load_in_background, wait_for
from permqp.solver.prepare.prepared import Prepared, prepare
from permqp.solver.run import Run


@dataclass(frozen=True, eq=False)
class Subtree:
    """The unvisited children of the node that ``path`` leads to: their ``moves``, and their ``bounds``, rising.

    ``start`` is that node's relaxed point, from which theirs are sought. ``struck`` has a bit for each position
    and kind, set if they cannot be paired here. With ``prices``, and the ``smoothing`` to tune them with, the
    subtree is searched with a shift for each position; without, with one shift for all.
    """

    path: Ints
    moves: Ints
    bounds: Floats
    start: Floats
    struck: NDArray[np.uint8] | None = None
    prices: Floats | None = None
    smoothing: float = 0.0

    @property
    def bound(self) -> float:
        """No vertex in it that still matters is below this."""
        return float(self.bounds[0])

    @property
    def is_whole_tree(self) -> bool:
        """Then its one child is the root itself."""
        return bool(self.moves[0, RULE] == NO_MOVE)

    @property
    def bytes_held(self) -> int:
        """With Python's own overhead, and with the float for each child that the survey keeps."""
        arrays = (self.path, self.moves, self.bounds, self.start, self.struck, self.prices)
        in_arrays = sum(120 + array.nbytes for array in arrays if array is not None)
        return 428 + in_arrays + 8 * len(self.moves)


@dataclass(frozen=True, eq=False)
class Task:
    """Search ``subtrees`` until the budget of ``effort`` or of ``nodes`` is spent.

    Whatever has a bound that reaches ``cutoff`` is dropped. Once the task has found as many better vertices as are
    wanted, the cutoff falls to ``stopping_margin`` below the worst of them, as the run's will when they are offered.
    """

    search_id: str
    form: KernelForm
    subtrees: list[Subtree]
    cutoff: float
    stopping_margin: float
    effort: int
    nodes: int
    tuning_steps: int = field(default_factory=lambda: parameters.TUNING_STEPS)


@dataclass(frozen=True, eq=False)
class Outcome:
    """Each vertex below the task's final cutoff is in ``found``, a row each, or in a subtree ``still_open``.

    Of vertices that are images of each other, that holds for one.

    ``forks`` are the nodes that the task split and has not finished, parents first. ``nodes`` and ``effort`` are what
    it spent. ``predicted_gain`` is the rise that its last step of tuning expected.
    """

    found: Ints
    still_open: list[Subtree]
    forks: list[Fork]
    nodes: int
    effort: int
    predicted_gain: float


@dataclass
class _Workspace:
    search_id: str
    stack: Stack
    scratch: Scratch
    node: PricedNode | None = None


_local = threading.local()


def whole_tree(prepared: Prepared, start: Floats, bound: float) -> Subtree:
    """All the allowed vertices, of which ``bound`` is known already."""
    no_path = np.empty((0, 3), dtype=np.int16)
    root = np.array([[0, 0, NO_MOVE]], dtype=np.int16)
    struck = None if prepared.allowed is None else np.packbits(~prepared.allowed)
    return Subtree(no_path, root, np.array([bound]), start, struck)


def equal_prices(prepared: Prepared, below: float) -> Floats:
    """One shift for all, so far ``below`` the least eigenvalue; and the linear term left to the assignment."""
    n, m = prepared.form.values.shape
    shift = (prepared.for_the_tree.lambda_min - below) * np.eye(m)[np.triu_indices(m)]
    shifts = np.repeat(shift[:, None], n, axis=1)
    slopes = prepared.for_the_tree.q.reshape(n, m).T
    of_the_values = np.zeros((1, n))
    return np.vstack([shifts, slopes, of_the_values])


def perform(task: Task) -> Outcome:
    """Take the subtrees in turn. Those that the budgets do not reach come back as they were."""
    from permqp.solver.branch.kernel import search  # Numba is loaded only where a task runs

    form = _writable(task.form)
    workspace = _workspace(task)
    stack = workspace.stack
    scratch = workspace.scratch
    scratch.found_values[:] = math.inf
    cutoff = task.cutoff
    effort_left = task.effort
    nodes_left = task.nodes
    still_open: list[Subtree] = []
    forks: list[Fork] = []
    for subtree in task.subtrees:
        if effort_left <= 0 or nodes_left <= 0:
            still_open.append(subtree)
            continue
        _put_on_stack(stack, subtree)
        reached, cutoff, effort_left, nodes_left = search(
            form,
            stack,
            scratch,
            None if subtree.prices is None else workspace.node,
            task.tuning_steps,
            parameters.FEW_POSITIONS,
            len(subtree.path),
            subtree.start.copy(),
            cutoff,
            task.stopping_margin,
            effort_left,
            nodes_left,
        )
        depths = range(len(subtree.path), reached + 1)
        unfinished = [depth for depth in depths if stack.taken.item(depth) < stack.children.item(depth)]
        still_open += [_rest_of_node(stack, depth, subtree) for depth in unfinished]
        if unfinished:
            forks += _new_forks(stack, subtree, unfinished[-1], cutoff)
    return Outcome(
        found=scratch.found[scratch.found_values < math.inf],
        still_open=still_open,
        forks=forks,
        nodes=task.nodes - nodes_left,
        effort=task.effort - effort_left,
        predicted_gain=float(workspace.node.scalars[PREDICTED_GAIN]) if workspace.node else 0.0,
    )


def release_workspace() -> None:
    """Free this thread's arrays, once its search is over."""
    vars(_local).clear()


def _writable(form: KernelForm) -> KernelForm:
    """Arrays that came over a network may be read-only, which would be another type to compile for."""
    names = ("R", "q", "kind_values", "rising", "group", "family", "group_size")
    return form._replace(**{name: np.require(getattr(form, name), requirements=["A", "W"]) for name in names})


def _workspace(task: Task) -> _Workspace:
    """Each thread keeps its own, so that cached eigenvalues serve all its tasks of one search."""
    workspace: _Workspace | None = getattr(_local, "workspace", None)
    if workspace is None or workspace.search_id != task.search_id:
        workspace = _Workspace(task.search_id, new_stack(task.form), new_scratch(task.form))
        _local.workspace = workspace
    needs_prices = any(subtree.prices is not None for subtree in task.subtrees)
    if needs_prices and workspace.node is None:
        n = len(task.form.rising)
        m = task.form.kind_values.shape[1]
        workspace.node = new_priced_node(n, m)
        workspace.stack = workspace.stack._replace(prices=np.zeros((n + 1, price_rows(m), n)))
    return workspace


def _put_on_stack(stack: Stack, subtree: Subtree) -> None:
    top = len(subtree.path)
    children = len(subtree.moves)
    stack.path[:top] = subtree.path
    stack.moves[top, :children] = subtree.moves
    stack.bounds[top, :children] = subtree.bounds
    stack.children[top] = children
    stack.taken[top] = 0
    stack.deepest_strike[0] = 0
    if subtree.struck is None:
        stack.struck_from[:] = NEVER
    else:
        bits = np.unpackbits(subtree.struck, count=stack.struck_from.size)
        stack.struck_from[:] = np.where(bits.reshape(stack.struck_from.shape), 0, NEVER)
    if subtree.prices is not None:
        stack.prices[top] = subtree.prices
        stack.smoothing[top] = subtree.smoothing


def _rest_of_node(stack: Stack, depth: int, searched: Subtree) -> Subtree:
    """The children not yet taken at one depth of the subtree that was ``searched``."""
    rest = slice(stack.taken[depth], stack.children[depth])
    path = stack.path[:depth].copy()
    moves = stack.moves[depth, rest].copy()
    bounds = stack.bounds[depth, rest].copy()
    start = stack.y[depth].copy()
    if searched.prices is None:  # one shift strikes nothing out, and the rules' strikes are rebuilt from the path
        return Subtree(path, moves, bounds, start, searched.struck)
    struck = np.packbits(stack.struck_from <= depth)
    return Subtree(path, moves, bounds, start, struck, stack.prices[depth].copy(), float(stack.smoothing[depth]))


def _new_forks(stack: Stack, searched: Subtree, deepest: int, cutoff: float) -> list[Fork]:
    """The nodes on the stack that this task split. The top one came split already, unless it is the root."""
    first = 0 if searched.is_whole_tree else len(searched.path) + 1
    path = stack.path[:deepest].copy()
    forks = []
    for depth in range(first, deepest + 1):
        later_siblings = 0
        if depth > 0:
            later_siblings = stack.children.item(depth - 1) - stack.taken.item(depth - 1)
        children = stack.children.item(depth)
        moves = stack.moves[depth, :children].copy()
        bounds = stack.bounds[depth, :children].copy()
        forks.append(Fork(path[:depth], later_siblings, moves, bounds, cutoff))
    return forks


# The search is four kernels: for numbers or for vectors, and with own shifts or without. A tiny task loads each.


def load_search(*, vectors: bool, own_shifts: bool) -> Loading:
    """Begin loading one of them, unless that has been done."""
    return load_in_background(_call_search, vectors, own_shifts)


def wait_for_search(run: Run, *, own_shifts: bool) -> None:
    """Until the one that this run needs is ready."""
    wait_for(run, load_search(vectors=run.prepared.polytope.m > 1, own_shifts=own_shifts))


def _call_search(vectors: bool, own_shifts: bool) -> None:
    gamma = np.array([[1, 0], [2, 3], [4, 1]] if vectors else [1, 2, 4])
    prepared = prepare(Problem(np.tri(gamma.size), np.zeros(gamma.size), gamma), hurry=lambda: True)
    subtree = whole_tree(prepared, np.zeros(gamma.size), 0.0)
    if own_shifts:
        subtree = replace(subtree, prices=equal_prices(prepared, below=1.0), smoothing=1.0)
    perform(Task("warm-up", kernel_form(prepared), [subtree], cutoff=1.0, stopping_margin=0.0, effort=1, nodes=1))
