"""What is known of f on the vertices without a search: its range and mean, a swap's effect, and symmetry."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permqp.problem.arrays import Floats, Ints
from permqp.solver.prepare.prepared import Prepared
from permqp.solver.prepare.twins import Twins


def below_all_vertices(prepared: Prepared) -> float:
    """A lower bound. Every vertex has the same length, so uᵀRu ≥ λ‖u‖²; and one vertex minimises qᵀu."""
    polytope = prepared.polytope
    q = prepared.form.q
    radius = math.hypot(*prepared.form.values.ravel().tolist())
    return prepared.lambda_min * radius**2 + float(q @ polytope.vertex(polytope.minimiser(q)))


def above_all_vertices(prepared: Prepared) -> float:
    """Above f by more than the proof margin. It is finite, so that bounds can be tuned toward it."""
    radius = float(np.linalg.norm(prepared.form.values))
    most = abs(prepared.lambda_max) * radius**2 + float(np.linalg.norm(prepared.form.q)) * radius
    return 2 * (most + prepared.granularity + prepared.tolerance) + 1


def mean_over_vertices(prepared: Prepared) -> float:
    """The values sum to zero, so two positions have −1/(n − 1) of one's covariance."""
    values = prepared.form.values
    n, m = values.shape
    R = prepared.form.R.reshape(n, m, n, m)
    diagonal_sum = np.einsum("isir->sr", R)
    return float(np.sum(values.T @ values * (diagonal_sum - R.sum(axis=(0, 2)) / n)) / max(n - 1, 1))


def swap_changes(prepared: Prepared, arrangement: Ints) -> Floats:
    """For each pair i < j. Infinite for the other pairs, for equal values, and where a value is forbidden."""
    form = prepared.form
    u = prepared.polytope.vertex(arrangement)
    G = (2 * (form.R @ u) + form.q).reshape(form.values.shape)
    values = u.reshape(form.values.shape)
    gains = values - values[:, None]  # what position i gains by a swap with j
    slopes = G[:, None] - G + np.einsum("ijab,ijb->ija", prepared.swap_curvatures, gains)
    changes = np.einsum("ija,ija->ij", gains, slopes)

    possible = np.triu(arrangement[:, None] != arrangement)
    if prepared.allowed is not None:
        may_take = prepared.allowed[:, arrangement]
        possible &= may_take & may_take.T
    return np.where(possible, changes, np.inf)


def swapped(arrangement: NDArray[Any], pair: int) -> NDArray[Any]:
    """``pair`` is a flat index into the table of changes."""
    i, j = divmod(pair, len(arrangement))
    result = arrangement.copy()
    result[[i, j]] = arrangement[[j, i]]
    return result


# The vertices that a symmetry makes of one vertex. The search visits only one of them, so lists take in the rest.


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


def moved(twins: Twins, arrangement: Ints, position: int, other: int) -> Ints:
    """The image that has this position's value at another of its family."""
    these, those = (np.flatnonzero(twins.group == twins.group[at]) for at in (position, other))
    image = arrangement.copy()
    image[these] = arrangement[those]
    image[those] = arrangement[these]
    landed = those[these == position].item()
    image[[landed, other]] = image[[other, landed]]
    return image


def representatives(prepared: Prepared, arrangements: Ints) -> Ints:
    """For each row, one of its images. Two rows get the same one exactly if they are images of each other."""
    own = _sorted_among_twins(prepared.twins, arrangements)
    if not prepared.mirrored:
        return own
    mirrored = _sorted_among_twins(prepared.twins, prepared.polytope.mirror_image(arrangements))
    rows = np.arange(len(own))
    first_difference = (own != mirrored).argmax(axis=1)
    is_first = own[rows, first_difference] <= mirrored[rows, first_difference]
    return np.where(is_first[:, None], own, mirrored)


def _sorted_among_twins(twins: Twins | None, arrangements: Ints) -> Ints:
    """The kinds rise within each group, and the groups of each family come in the order of a dictionary."""
    result = arrangements.copy()
    if twins is None:
        return result
    for family in np.flatnonzero(np.bincount(twins.family) > 1):
        members = np.flatnonzero(twins.family == family)
        members = members[twins.group[members].argsort(kind="stable")]
        groups = np.sort(arrangements[:, members].reshape(len(result), -1, twins.group_size[family]), axis=2)
        order = np.lexsort(groups.transpose(2, 0, 1)[::-1])
        result[:, members] = np.take_along_axis(groups, order[:, :, None], axis=1).reshape(len(result), -1)
    return result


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
