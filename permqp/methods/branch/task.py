"""The unit of work: search some subtrees for a while, and hand back whatever is left of them.

A task depends on nothing but its arguments, so it can run on a thread or on another machine, and run again
if that machine is lost.
"""

import math
import threading
from dataclasses import dataclass

import numpy as np

from permqp.arrays import Floats, Ints
from permqp.methods.branch.workspace import NO_MOVE, Scratch, Stack, Tree, allocate


@dataclass(frozen=True, eq=False)
class Subtree:
    """The unvisited children of the node that ``path`` leads to, with their bounds, rising.

    ``start`` is that node's relaxed point, from which theirs are sought.
    """

    path: Ints
    moves: Ints
    bounds: Floats
    start: Floats

    @property
    def bound(self) -> float:
        return float(self.bounds[0])

    @property
    def size(self) -> int:
        """Bytes, with Python's own overhead."""
        return 800 + self.path.nbytes + self.moves.nbytes + self.bounds.nbytes + self.start.nbytes


@dataclass(frozen=True, eq=False)
class Task:
    """Subtrees whose bounds reach ``cutoff`` are dropped; a better vertex lowers it to ``margin`` below itself."""

    search_id: str
    tree: Tree
    subtrees: list[Subtree]
    cutoff: float
    margin: float
    effort: int
    nodes: int


@dataclass(frozen=True, eq=False)
class Outcome:
    best: Ints | None
    still_open: list[Subtree]
    nodes: int
    effort: int


_local = threading.local()


def whole_tree(start: Floats, bound: float) -> Subtree:
    root = np.array([[0, 0, NO_MOVE]], dtype=np.int16)
    return Subtree(root[:0], root, np.array([bound]), start)


def perform(task: Task) -> Outcome:
    from permqp.methods.branch.kernel import search  # Numba is loaded only where a task runs

    stack, scratch = _workspace(task)
    # Arrays that came over a network may be read-only, which would be another type to compile for.
    arrays = {
        name: np.require(getattr(task.tree, name), requirements=["A", "W"]) for name in ("R", "q", "kinds", "rising")
    }
    tree = task.tree._replace(**arrays)
    cutoff, effort, nodes, best = task.cutoff, task.effort, task.nodes, None
    still_open: list[Subtree] = []
    for subtree in task.subtrees:
        if effort <= 0 or nodes <= 0:
            still_open.append(subtree)
            continue
        top, children = len(subtree.path), len(subtree.moves)
        stack.path[:top] = subtree.path
        stack.moves[top, :children], stack.bounds[top, :children] = subtree.moves, subtree.bounds
        stack.children[top], stack.taken[top] = children, 0
        depth, value, effort, nodes = search(
            tree, stack, scratch, top, subtree.start.copy(), cutoff, task.margin, effort, nodes
        )
        if value < math.inf:
            best, cutoff = scratch.best.copy(), value - task.margin
        still_open += [_rest(stack, d) for d in range(top, depth + 1) if stack.taken[d] < stack.children[d]]
    return Outcome(best, still_open, task.nodes - nodes, task.effort - effort)


def release_workspace() -> None:
    vars(_local).clear()


def _workspace(task: Task) -> tuple[Stack, Scratch]:
    """Each thread keeps its own, so that cached eigenvalues serve all its tasks of one search."""
    if getattr(_local, "search_id", None) != task.search_id:
        _local.workspace = allocate(task.tree)
        _local.search_id = task.search_id
    workspace: tuple[Stack, Scratch] = _local.workspace
    return workspace


def _rest(stack: Stack, depth: int) -> Subtree:
    rest = slice(stack.taken[depth], stack.children[depth])
    parts = stack.path[:depth], stack.moves[depth, rest], stack.bounds[depth, rest], stack.y[depth]
    return Subtree(parts[0].copy(), parts[1].copy(), parts[2].copy(), parts[3].copy())
