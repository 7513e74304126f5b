"""The vertices that a symmetry makes of one vertex. The search visits only one of them, so lists take in the rest."""

from collections.abc import Iterator

import numpy as np

from permqp.numeric.arrays import Ints
from permqp.prepare.prepared import Prepared
from permqp.prepare.twins import Twins


def images(prepared: Prepared, arrangement: Ints) -> Iterator[Ints]:
    """Each one once, lazily, beginning with the arrangement itself."""
    yield arrangement
    seen = {arrangement.tobytes()}
    found = [arrangement]
    for source in found:
        for image in _one_step_away(prepared, source):
            if image.tobytes() not in seen:
                seen.add(image.tobytes())
                found.append(image)
                yield image


def _one_step_away(prepared: Prepared, arrangement: Ints) -> Iterator[Ints]:
    """Repeating these steps reaches every image."""
    if prepared.mirrored:
        yield prepared.polytope.mirror_image(arrangement)
    if prepared.twins:
        for these, those in _exchanges(prepared.twins, arrangement):
            image = arrangement.copy()
            image[these] = arrangement[those]
            image[those] = arrangement[these]
            yield image


def _exchanges(twins: Twins, arrangement: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Of each position with its next twin, and of each group with the next of its family, if they differ."""
    order = np.lexsort((twins.group, twins.family))
    group = twins.group[order]
    family = twins.family[order]
    kinds = arrangement[order]
    is_followed_by_twin = group[:-1] == group[1:]
    for at in np.flatnonzero(is_followed_by_twin & (kinds[:-1] != kinds[1:])).tolist():
        yield order[at : at + 1], order[at + 1 : at + 2]
    for at in np.flatnonzero(~is_followed_by_twin & (family[:-1] == family[1:])).tolist():
        size = twins.group_size[order[at]]
        this_group = slice(at + 1 - size, at + 1)
        next_group = slice(at + 1, at + 1 + size)
        if not np.array_equal(kinds[this_group], kinds[next_group]):
            yield order[this_group], order[next_group]
