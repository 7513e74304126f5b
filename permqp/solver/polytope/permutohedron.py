"""The polytope for numbers, where sorting answers every linear question."""

import heapq
from array import array
from collections.abc import Sequence

import numpy as np

from permqp.problem.arrays import Floats, Ints, SharedItems, kinds_of
from permqp.solver.polytope.base import MAX_FRONTIER_BYTES, FrontierFullError, Polytope, RankedVertices


class Permutohedron(Polytope):
    """The hull of the orderings of numbers. The kinds are numbered in rising order of value."""

    def __init__(self, values: Floats, given: Ints | None = None) -> None:
        if given is None:
            given = kinds_of(values)
        super().__init__(values.reshape(-1, 1), given)
        self.sorted_values = self.vertex(self.rising)

    def minimiser(self, G: Floats) -> Ints:
        """The smallest value goes where G is largest, and so on."""
        arrangement = np.empty(self.n, dtype=np.intp)
        arrangement[(-G).argsort(kind="stable")] = self.rising
        return arrangement

    def project(self, point: Floats) -> Floats:
        """The nearest point of L: a sort and an isotonic regression."""
        from scipy.optimize import isotonic_regression

        order = point.argsort()
        nearest = point.copy()
        nearest[order] -= isotonic_regression(point[order] - self.sorted_values).x
        return nearest

    def ranked(self, G: Floats) -> RankedVertices:
        """The paper's appendix."""
        return _RisingWords(self, G)


class _RisingWords(RankedVertices):
    """A *word* lists a vertex's kinds with the positions sorted by G.

    The first word falls throughout, and each later one is an adjacent swap away from an earlier one.
    Giving each word a single parent spares the set of visited vertices.
    """

    def __init__(self, polytope: Permutohedron, G: Floats) -> None:
        order = G.argsort(kind="stable")
        self._place_in_word = order.argsort()
        self._steps_of_G: list[float] = np.diff(G[order]).tolist()
        self._values: list[float] = polytope.kind_values.ravel().tolist()
        self._least = float(polytope.sorted_values[::-1] @ G[order])
        self._word = array("h", polytope.rising[::-1].tolist())
        self._excess = 0.0  # of the word's XᵀG over the least
        self._first_rise = polytope.n - 1  # the first word has none
        self._heap: list[tuple[float, int, array[int], int]] = SharedItems()
        self._ticket = 0  # it falls: among ties the newest goes first, which keeps the heap small inside a huge level
        self._visited = 0

    def __next__(self) -> tuple[float, Ints]:
        if self._visited:
            self._go_to_next_word()
        self._visited += 1
        return self._least + self._excess, np.array(self._word)[self._place_in_word]

    def _go_to_next_word(self) -> None:
        word = self._word
        heap = self._heap
        for i in _child_swaps(word, self._first_rise):
            increase = self._steps_of_G[i] * (self._values[word[i]] - self._values[word[i + 1]])
            self._ticket -= 1
            heapq.heappush(heap, (self._excess + increase, self._ticket, word, i))
        if not heap:
            raise StopIteration
        words_held = min(len(heap), self._visited)  # siblings share their parent's
        if 200 * len(heap) + (100 + 2 * len(word)) * words_held > MAX_FRONTIER_BYTES:
            raise FrontierFullError
        self._excess, _, parent, rise = heapq.heappop(heap)
        word = parent[:]
        word[rise], word[rise + 1] = word[rise + 1], word[rise]
        self._word = word
        self._first_rise = rise


def _child_swaps(word: Sequence[int], first_rise: int) -> list[int]:
    """The swaps that become the word's first rise; undoing the first rise gives a word's one parent."""
    swaps = [i for i in range(first_rise) if word[i] > word[i + 1]]
    if first_rise + 2 < len(word) and word[first_rise] >= word[first_rise + 2]:
        swaps.append(first_rise + 1)
    return swaps


def all_orderings(gamma: Floats) -> Floats:
    """Each distinct one once, of numbers or of vectors."""
    kinds = kinds_of(gamma)
    _, first_copies = np.unique(kinds, return_index=True)
    blocks = Permutohedron(kinds.astype(float)).arrangements()
    return np.asarray(gamma[first_copies][np.concatenate(list(blocks))])
