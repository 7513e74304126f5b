"""Beyond the paper: ruling out whole groups of orders."""

from dataclasses import replace
from functools import cache

from permqp.figures.film import one_frame
from permqp.problem import Problem
from permqp.problem.notation import number
from permqp.solver.solve import solve
from permqp.teaching.lesson.problems import OF_FOUR
from permqp.teaching.lesson.slide import Slide, State
from permqp.teaching.pictures.branches import Node, branches_chart, node_name

_SECONDS = 3.0  # for each split


def branching(state: State) -> Slide:
    """A small search tree, one split at a time."""
    nodes, captions, best = searched(OF_FOUR)
    film = one_frame({"branches": branches_chart(nodes, OF_FOUR.n, best)}, "")
    return Slide(
        words=[
            "Past $n = 10$ the levels grow too large to check. So a computer **branches**: it splits the orders into "
            "groups, by the value in one place. **2???** is the group of all orders that begin with 2.",
            "Each group is a smaller problem, with a floor of its own. A shift with a negative $s$ is safe while $F$ "
            "stays a bowl, and raises the floors: here the first is a little above $F(Y)$. "
            "A group whose floor is above a known order is ruled out whole.",
            "**Move the timeline.** This is how Explore proves its example with $n = 30$, in a moment.",
        ],
        film=film | {"captions": captions, "seconds": [_SECONDS] * len(captions), "span": (0, len(captions) - 1)},
        problem=OF_FOUR,
    )


@cache
def searched(problem: Problem) -> tuple[list[Node], list[str], Node]:
    """Split the group with the lowest floor until a single order is lowest. Gives the nodes, captions and optimum."""
    n = problem.n
    root = Node((), _floor(problem, ()), 0)
    nodes = [root]
    waiting = [root]
    captions = [f"No order is below the floor, {number(round(root.floor, 1))}."]
    while len((lowest := min(waiting, key=lambda node: node.floor)).path) < n:
        children = [Node(path, _floor(problem, path), len(captions)) for path in _split(lowest.path, n)]
        nodes += children
        waiting.remove(lowest)
        waiting += children
        why = f"{node_name(lowest.path, n)} has the lowest floor, so split it" if lowest.path else "Split"
        captions.append(f"{why} by the value in place {len(lowest.path) + 1}.")
    captions.append(
        f"{node_name(lowest.path, n)} has F = {number(lowest.floor)}. Every floor that is left is higher, so all those "
        "groups are ruled out, and it is the optimum."
    )
    waiting.remove(lowest)
    return [replace(node, cut=len(captions) - 1) if node in waiting else node for node in nodes], captions, lowest


def _split(path: tuple[int, ...], n: int) -> list[tuple[int, ...]]:
    rest = [value for value in range(1, n + 1) if value not in path]
    if len(rest) == 2:  # the last value has no choice
        return [(*path, *rest), (*path, *reversed(rest))]
    return [(*path, value) for value in rest]


def _floor(problem: Problem, path: tuple[int, ...]) -> float:
    if len(path) == problem.n:
        return problem.value(path)
    group = replace(problem, fixed=dict(enumerate(path)))
    found = solve(group, method="shifted-ranking", steps=0).trace.relaxation
    assert found is not None
    return found.F + found.phi
