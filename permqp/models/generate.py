"""Seeded random problems whose numbers are short enough to read and edit."""

import numpy as np

from permqp.problem import MAX_SIZE, Problem
from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError

PLACES = ("inside", "face", "vertex")
SPACINGS = ("even", "uneven", "repeated")
SCALES = ("even", "uneven")
MAX_CONDITION = 1e4
_LARGEST_SCALE = 20


def generate(
    n: int, *, seed: int = 0, condition: float = 10.0, where: str = "face", spacing: str = "even", scales: str = "even"
) -> Problem:
    """A random problem with positive definite N, and whole numbers or one decimal throughout.

    Parameters
    ----------
    n
        The number of positions, from 1 to 2000.
    seed
        A whole number, 0 or more. The same arguments give the same problem.
    condition
        About the ratio of N's largest eigenvalue to its smallest, on the plane of the orderings; 1 to 10,000.
    where
        Where the relaxed optimum Y falls: ``inside`` the permutohedron, on a ``face``, or at a ``vertex``.
        With n < 3 there is no face but a vertex.
    spacing
        γ is ``even`` (1…n), ``uneven``, or has ``repeated`` values.
    scales
        If ``uneven``, each position's row and column of N are then multiplied by a whole number of its own, as when
        variables are in different units. That raises the condition.
    """
    _check_arguments(n, seed, condition, where, spacing, scales)
    random = np.random.default_rng(seed)
    gamma = _values(n, spacing, random)
    N = _matrix(n, condition, random)
    if scales == "uneven":
        # From a stream of their own, so that the rest is drawn as it is with even scales.
        scale_random = np.random.default_rng([seed, 1])
        factors = scale_random.permutation(np.geomspace(1, min(n, _LARGEST_SCALE), n).round())
        N *= np.outer(factors, factors)
    return Problem(N, _linear_term(N, gamma, where, random), gamma)


def _check_arguments(n: int, seed: int, condition: float, where: str, spacing: str, scales: str) -> None:
    def require(valid: bool, name: str, allowed: str) -> None:
        if not valid:
            raise InputError(f"{name} must be {allowed}.", name)

    require(isinstance(n, int | np.integer) and 1 <= n <= MAX_SIZE, "n", f"a whole number from 1 to {MAX_SIZE}")
    require(isinstance(seed, int | np.integer) and seed >= 0, "seed", "a whole number, 0 or more")
    require(_is_in_range(condition), "condition", f"from 1 to {MAX_CONDITION:.0f}")
    require(where in PLACES, "where", "one of " + ", ".join(PLACES))
    require(spacing in SPACINGS, "spacing", "one of " + ", ".join(SPACINGS))
    require(scales in SCALES, "scales", "one of " + ", ".join(SCALES))


def _is_in_range(condition: float) -> bool:
    try:
        return 1 <= condition <= MAX_CONDITION
    except (TypeError, ValueError):  # it is not one number
        return False


def _values(n: int, spacing: str, random: np.random.Generator) -> Floats:
    steps = np.ones(n)
    if spacing == "uneven":
        steps = random.choice([1.0, 2.0, 3.0, 5.0], n)
        if n > 2 and np.ptp(steps[1:]) == 0:  # even by chance
            steps[-1] += 2
    if spacing == "repeated" and n > 1:
        repeats = 1 + random.choice(n - 1, max(1, n // 3), replace=False)
        steps[repeats] = 0
    return np.cumsum(steps)


def _matrix(n: int, condition: float, random: np.random.Generator) -> Floats:
    # The smallest eigenvalue is large enough for rounding to whole numbers to change it little.
    smallest = np.ceil(2 * np.sqrt(n))
    # The first axis is across the plane of the orderings, so the others span it.
    directions = np.column_stack([np.ones(n), random.normal(size=(n, n - 1))])
    axes = np.linalg.qr(directions).Q
    eigenvalues = smallest * np.append(np.sqrt(condition), np.geomspace(1, condition, n - 1))
    N = axes * eigenvalues @ axes.T
    return np.asarray(np.round((N + N.T) / 2) + 0.0)


def _linear_term(N: Floats, gamma: Floats, where: str, random: np.random.Generator) -> Floats:
    """Choose Y and its gradient G first; the optimality conditions then give B exactly."""
    n = len(gamma)
    groups = np.split(np.arange(n), _cuts(gamma, where, random))
    Y = np.concatenate([_inner_point(gamma[group], random) for group in groups])
    # G is level within a group, and falls from each group to the next by a few units that suit the size of N.
    unit = np.ceil(np.trace(N) / n / 8)
    falls = np.cumsum(random.integers(1, 4, len(groups))) * unit
    G = -np.repeat(falls - falls[0], [len(group) for group in groups])
    order = random.permutation(n)
    return np.asarray(np.round(G[order] - 2 * N @ Y[order], 1) + 0.0)


def _cuts(gamma: Floats, where: str, random: np.random.Generator) -> list[int]:
    """Where the sorted values divide into the groups that make Y's face."""
    n = len(gamma)
    if where == "inside":
        return []
    # A cut is of use if it leaves a group with different values to mix.
    useful = [k for k in range(1, n) if gamma[0] < gamma[k - 1] or gamma[k] < gamma[-1]]
    if where == "vertex" or not useful:
        return list(range(1, n))
    how_many = min(len(useful), max(1, n // 8))
    return sorted(random.choice(useful, how_many, replace=False).tolist())


def _inner_point(values: Floats, random: np.random.Generator) -> Floats:
    """A point in tenths, well inside the hull of the orderings of ``values``."""
    combination = 0.45 * random.permutation(values) + 0.15 * random.permutation(values) + 0.4 * values.mean()
    # Rounding the running sums, rather than the entries, keeps the total.
    return np.asarray(np.diff(np.round(np.cumsum(combination), 1), prepend=0.0))
