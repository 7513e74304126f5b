"""From the facts that a search reports to a `TreeTop`: the span of each node, and the share of it that is open.

The spans serve only pictures. They are worked out here, and not in figures/, because a `TreeTop` is public.
"""

import hashlib
import itertools
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from permqp.problem.arrays import Floats, Ints
from permqp.problem.trace import TreeTop

# Only the children of nodes this high and this wide are listed, and no more of them than this.
_DEEPEST = 8
_NARROWEST = 1 / 150
_MOST_NODES = 1500
_HAIR = 1e-13  # more than the rounding of an edge, and far less than the width of any node that is listed


class Fork(NamedTuple):
    """A node that was split, at a time when subtrees were dropped at ``cutoff``.

    ``path`` has the moves from the root to it, and ``moves`` those to its children, whose ``bounds`` rise.
    A move is a row that begins with a position and a kind. ``later_siblings`` of its parent's children follow it.
    """

    path: Ints
    later_siblings: int
    moves: Ints
    bounds: Floats
    cutoff: float


class Unfinished(NamedTuple):
    """A node whose last ``waiting`` children are not searched yet. The first ``hopeful`` of them are not ruled out."""

    path: Ints
    waiting: int
    hopeful: int


class _Siblings(NamedTuple):
    """The children of one node, and the edges between their spans."""

    depth: int
    moves: Ints
    edges: Floats


class _Nodes(NamedTuple):
    depth: Ints
    start: Floats
    width: Floats
    moves: Ints


class TreeLayout:
    """Of one tree, which spans [0, 1]. ``positions`` and ``values`` turn a move's numbers into the user's."""

    def __init__(self, positions: Ints, values: Floats, *, own_shifts: bool) -> None:
        self._positions = positions
        self._values = values
        self._own_shifts = own_shifts
        self._edges: dict[bytes, Floats] = {}  # between the children of each node that may be unfinished
        self._sibling_groups: list[_Siblings] = []
        self._nodes: _Nodes | None = None  # those of the siblings that are listed, until another is added

    @property
    def has_branched(self) -> bool:
        """Whether there is anything to show."""
        return bool(self._sibling_groups)

    def add(self, fork: Fork) -> None:
        """Share a node's span among its children. Its parent must have been added, and be unfinished."""
        depth = len(fork.path)
        left, right = self._span(fork)
        if depth < _DEEPEST and right - left >= _NARROWEST:
            edges = left + (right - left) * _edges_by_work(fork.bounds, fork.cutoff)
            self._sibling_groups.append(_Siblings(depth + 1, fork.moves, edges))
            self._nodes = None
        else:
            edges = left + (right - left) / len(fork.moves) * np.arange(len(fork.moves) + 1.0)
        self._edges[_key(fork.path)] = edges

    def top(self, all_unfinished: Iterable[Unfinished]) -> TreeTop:
        """The tree as it stands. Nodes that are not among these are done with, and are forgotten."""
        kept = {}
        open_spans = []
        for node in all_unfinished:
            key = _key(node.path)
            edges = kept[key] = self._edges[key]
            first = len(edges) - 1 - node.waiting
            if node.hopeful:
                open_spans.append((edges[first], edges[first + node.hopeful]))
        self._edges = kept
        if self._nodes is None:
            self._nodes = _widest(self._sibling_groups)
        depth, start, width, moves = self._nodes
        return TreeTop(
            depth=depth,
            start=start,
            width=width,
            position=self._positions[moves[:, 0]],
            value=self._values[moves[:, 1]],
            open=_open_shares(np.array(open_spans), start, width),
            own_shifts=self._own_shifts,
        )

    def _span(self, fork: Fork) -> tuple[float, float]:
        if not len(fork.path):
            return 0.0, 1.0
        edges = self._edges[_key(fork.path[:-1])]
        right = len(edges) - 1 - fork.later_siblings
        return edges.item(right - 1), edges.item(right)


def _key(path: Ints) -> bytes:
    """Far shorter than a deep path itself, and the same in every process."""
    return hashlib.blake2b(path.tobytes(), digest_size=8).digest()


def _edges_by_work(bounds: Floats, cutoff: float) -> Floats:
    """From 0 to 1. A child with more slack under the cutoff takes far more work, so it is wider."""
    slacks = [max(cutoff - max(bound, -1e100), 1e-100) for bound in bounds.tolist()]
    widths = [(slack / slacks[0]) ** 8 + 0.002 for slack in slacks]
    edges = np.array([0.0, *itertools.accumulate(widths)])
    return np.asarray(edges / edges[-1])


def _widest(sibling_groups: list[_Siblings]) -> _Nodes:
    """The children of the widest nodes. A parent is at least as wide as its child, so it is never missing."""

    def widest_first(siblings: _Siblings) -> tuple[float, int]:
        return -round(siblings.edges[-1] - siblings.edges[0], 12), siblings.depth

    chosen: list[_Siblings] = []
    count = 0
    for siblings in sorted(sibling_groups, key=widest_first):
        count += len(siblings.moves)
        if chosen and count > _MOST_NODES:
            break
        chosen.append(siblings)
    return _Nodes(
        depth=np.concatenate([np.full(len(siblings.moves), siblings.depth) for siblings in chosen]),
        start=np.concatenate([siblings.edges[:-1] for siblings in chosen]),
        width=np.concatenate([np.diff(siblings.edges) for siblings in chosen]),
        moves=np.concatenate([siblings.moves for siblings in chosen]),
    )


def _open_shares(spans: Floats, start: Floats, width: Floats) -> Floats:
    """For each node. ``spans`` has a row for each open part of the tree: where it begins and ends. None overlap."""
    if not len(spans):
        return np.zeros(len(start))
    begins, ends = spans[spans[:, 0].argsort()].T
    lengths = ends - begins
    open_before = np.cumsum(lengths) - lengths

    def open_up_to(place: Floats) -> Floats:
        last = np.maximum(begins.searchsorted(place) - 1, 0)
        return np.asarray(open_before[last] + np.clip(place - begins[last], 0, lengths[last]))

    shares = (open_up_to(start + width) - open_up_to(start)) / width
    # A subtree far down is narrower than rounding, but still keeps its node open. So count the spans inside each.
    ends = np.maximum.accumulate(ends)
    ended_before = np.maximum(ends, begins + 3 * _HAIR).searchsorted(start + _HAIR)
    begun_by_the_end = np.sort(np.minimum(begins, ends - 3 * _HAIR)).searchsorted(start + width - _HAIR)
    return np.where(begun_by_the_end > ended_before, shares.clip(_HAIR, 1), 0.0)
