"""The table of placements while it is filled. Its rows are the free positions, its columns the kinds, its entries f."""

import math

import numpy as np

from permqp.problem.arrays import Bools, Ints
from permqp.solver.prepare.prepared import Prepared
from permqp.solver.prepare.vertices import moved, swap_changes

Cell = tuple[int, int]


class Placements:
    """Each cell that any allowed ordering has holds one from the start.

    Attributes
    ----------
    values, best
        The least f found in each cell, and the arrangement that has it. The value is infinite if none is allowed.
    bounds
        On ±F in the user's own units, as `Prepared.to_signed_F` gives it, with rounding allowed for.
    proved
        The cells whose best is known to be optimal. Nothing changes them.
    """

    def __init__(self, prepared: Prepared, answer: Ints, bound: float) -> None:
        self.prepared = prepared
        shape = (prepared.polytope.n, len(prepared.polytope.copies))
        self.values = np.full(shape, math.inf)
        self.best = np.tile(answer.astype(np.int16), (*shape, 1))
        self.bounds = np.full(shape, bound)
        self.proved = np.zeros(shape, dtype=bool)
        self._fill_by_swaps(answer)
        if prepared.allowed is not None:
            self._fill_by_chains(answer, prepared.allowed)

    @property
    def possible(self) -> Bools:
        """The cells that some allowed ordering has."""
        return np.asarray(np.isfinite(self.values))

    def open_cells(self) -> list[Cell]:
        """Those still to prove, lowest first. Of cells that twins or the mirror exchange, one is listed."""
        prepared = self.prepared
        is_open = self.possible & ~self.proved
        n, kinds = is_open.shape
        if prepared.twins:
            is_open &= (prepared.twins.family == np.arange(n))[:, None]
        if prepared.mirrored:
            is_open &= 2 * np.arange(kinds) < kinds
        cells = np.argwhere(is_open)[self.values[is_open].argsort(kind="stable")]
        return [(position, kind) for position, kind in cells.tolist()]

    def offer(self, arrangements: Ints) -> None:
        """Allowed orderings, a row each. Every one is a candidate in n cells."""
        values = self.prepared.values(arrangements)
        positions = np.arange(len(self.values))
        beats = (values[:, None] < self.values[positions, arrangements]) & ~self.proved[positions, arrangements]
        rows, at = np.nonzero(beats)
        kinds = arrangements[rows, at]
        np.minimum.at(self.values, (at, kinds), values[rows])
        is_least = values[rows] == self.values[at, kinds]
        self.best[at[is_least], kinds[is_least]] = arrangements[rows[is_least]]

    def record(self, cell: Cell, bound: float, *, proved: bool) -> None:
        """What a search of this cell has shown. It holds for the cell's images too."""
        value = self.values[cell]
        for image, arrangement in self._images(cell):
            if self.proved[image]:
                continue
            if proved or value < self.values[image]:
                self.values[image] = value
                self.best[image] = arrangement
            self.bounds[image] = max(self.bounds[image], bound)
            self.proved[image] = proved

    def _images(self, cell: Cell) -> list[tuple[Cell, Ints]]:
        """The cell itself and each that is exchanged with it, with the image of its best ordering."""
        prepared = self.prepared
        position, kind = cell
        best = self.best[cell].copy()
        images = [(cell, best)]
        if twins := prepared.twins:
            alike = np.flatnonzero(twins.family == twins.family[position]).tolist()
            images = [((other, kind), moved(twins, best, position, other)) for other in alike]
        if prepared.mirrored:
            opposite = self.values.shape[1] - 1 - kind
            images += [((at, opposite), prepared.polytope.mirror_image(image)) for (at, _), image in images]
        return images

    def _fill_by_swaps(self, answer: Ints) -> None:
        """Each position takes each kind from the holder with whom the swap costs least."""
        positions = np.arange(len(answer))
        value = self.prepared.value(answer)
        changes = swap_changes(self.prepared, answer)
        changes = np.minimum(changes, changes.T)
        changes[positions, positions] = 0.0
        for kind in range(self.values.shape[1]):
            holders = np.flatnonzero(answer == kind)
            partners = holders[changes[:, holders].argmin(axis=1)]
            self.values[:, kind] = value + changes[positions, partners]
            self.best[positions, kind, partners] = answer
            self.best[positions, kind, positions] = kind

    def _fill_by_chains(self, answer: Ints, allowed: Bools) -> None:
        """Where no swap is allowed, the holder of the wanted kind takes another, and so on until the gap is filled.

        Two allowed orderings differ by such cycles. So a cell that has no chain has no ordering.
        """
        from scipy.sparse.csgraph import shortest_path

        kinds = self.values.shape[1]
        taker = np.full((kinds, kinds), -1)  # a position that holds the row's kind, and may take the column's
        positions, wanted = np.nonzero(allowed)
        taker[answer[positions], wanted] = positions
        lengths, previous = shortest_path(taker >= 0, unweighted=True, return_predecessors=True)
        for position, kind in np.argwhere(allowed & ~self.possible).tolist():
            spare = int(answer[position])
            if math.isinf(lengths[kind, spare]):
                continue
            arrangement = answer.copy()
            arrangement[position] = kind
            while spare != kind:
                given_up = int(previous[kind, spare])
                arrangement[taker[given_up, spare]] = spare
                spare = given_up
            self.values[position, kind] = self.prepared.value(arrangement)
            self.best[position, kind] = arrangement
