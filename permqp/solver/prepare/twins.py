"""Positions that are alike, found from the data.

Two positions are *twins* if exchanging their values changes neither f nor what is allowed. A position with all its
twins is a *group*, and groups that can be exchanged whole are a *family*. Seats are twins, and teams a family.

They are guessed by a quick test. Then f is compared with a function for which the guess is exactly true.
"""

from dataclasses import dataclass

import numpy as np

from permqp.problem.arrays import Bools, Floats, Ints
from permqp.solver.prepare.centring import Centred

# Entries this close, beside the largest, may be equal but for rounding.
_NEAR = 1e-13


@dataclass(frozen=True, eq=False)
class Twins:
    """For each position: its ``group`` and its ``family``, each named by its first position; and that group's size.

    No exchange of twins or of groups changes f at any vertex by more than ``error``.
    """

    group: Ints
    family: Ints
    group_size: Ints
    error: float


NO_TWINS = Twins(np.empty(0, dtype=np.intp), np.empty(0, dtype=np.intp), np.empty(0, dtype=np.intp), 0.0)


def find_twins(form: Centred, allowed: Bools | None, largest_error: float) -> Twins | None:
    """None if there are none, or if they are alike only to within more than ``largest_error``."""
    n = len(form.values)
    links, slopes = _as_numbers(form)
    near = _NEAR * max(float(np.abs(links).max()), float(np.abs(slopes).max()))
    traits = np.column_stack([links.diagonal(), slopes])
    if not (np.diff(np.sort(traits.sum(axis=1))) <= 2 * near).any():  # as in most problems
        return None

    constraints = np.zeros(n, dtype=int) if allowed is None else _numbered_rows(allowed)
    group = _first_alike(links, traits, constraints, near)
    firsts, index_of_group, sizes = np.unique(group, return_inverse=True, return_counts=True)
    if len(firsts) == n:
        return None

    # Groups are compared as positions were, each by its first one, and by the link between two of its own.
    inner_links = links[firsts, _highest_by(group, np.arange(n))[firsts]]
    group_traits = np.column_stack([traits[firsts], inner_links])
    labels = constraints[firsts] * (n + 1) + sizes
    family = firsts[_first_alike(links[np.ix_(firsts, firsts)], group_traits, labels, near)][index_of_group]

    error = 2 * _distance_from_symmetry(form, group, family)
    if error > largest_error:
        return None
    return Twins(group, family, sizes[index_of_group], error)


def _as_numbers(form: Centred) -> tuple[Floats, Floats]:
    """A number for each block of R and of q. For vectors, they are seen along one arbitrary direction."""
    n, m = form.values.shape
    if m == 1:
        return form.R, form.q
    direction = np.random.default_rng(0).uniform(0.5, 1.0, m)
    return direction @ (form.R.reshape(n, m, n, m) @ direction), form.q.reshape(n, m) @ direction


def _numbered_rows(allowed: Bools) -> Ints:
    """Equal rows get equal numbers."""
    numbers: dict[bytes, int] = {}
    return np.array([numbers.setdefault(row.tobytes(), len(numbers)) for row in allowed])


def _first_alike(links: Floats, traits: Floats, labels: Ints, near: float) -> Ints:
    """For each item, the first with the same label, nearly the same traits, and the same links to all the others.

    Rows are compared by their products with one random vector, less what the two items themselves add to those.
    """
    n = len(links)
    probe = np.random.default_rng(0).uniform(-1, 1, n)
    products = links @ probe - links.diagonal() * probe
    first = np.arange(n)
    for item in range(n):
        if first[item] != item:
            continue
        later = slice(item + 1, n)
        apart = products[item] - products[later] + links[item, later] * (probe[item] - probe[later])
        has_same_links = np.abs(apart) <= near * n**0.5
        if has_same_links.any():
            has_same_traits = np.abs(traits[later] - traits[item]).max(axis=1) <= near
            is_alike = has_same_links & has_same_traits & (labels[later] == labels[item])
            first[later][is_alike & (first[later] > item)] = item
    return first


def _highest_by(names: Ints, numbers: Ints) -> Ints:
    """For each name, the highest of the numbers that have it."""
    highest = np.zeros(len(names), dtype=np.intp)
    np.maximum.at(highest, names, numbers)
    return highest


def _distance_from_symmetry(form: Centred, group: Ints, family: Ints) -> float:
    """The most by which f differs, at a vertex, from a function that no exchange changes at all.

    That function takes each block of R from the first position of the family, and from one that is related to it as
    the block's own two are.
    """
    n, m = form.values.shape
    blocks = form.R.reshape(n, m, n, m)
    last_twin = _highest_by(group, np.arange(n))
    last_group = _highest_by(family, group)
    squares = 0.0
    for position in range(n):
        related = family.copy()
        related[family == family[position]] = last_group[family[position]]
        related[group == group[position]] = last_twin[family[position]]
        related[position] = family[position]
        squares += float(np.sum((blocks[position] - blocks[family[position]][:, related]) ** 2))
    q = form.q.reshape(n, m)
    radius = float(np.linalg.norm(form.values))
    return float(np.sqrt(squares) * radius**2 + np.linalg.norm(q - q[family]) * radius)
