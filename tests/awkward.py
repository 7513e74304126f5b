"""Seeded problems that strain a bound, with every vertex's value found apart from the solver."""

import numpy as np

from permqp import Problem
from permqp.problem import terms_of
from permqp.solver.prepare.prepared import prepare


def awkward_problem(random):
    m = random.choice([1, 1, 1, 1, 2, 3])
    n = random.choice([3, 4, 5, 6, 7, 8], p=[0.04, 0.1, 0.25, 0.38, 0.21, 0.02]) if m == 1 else random.integers(3, 7)
    N, gamma = _matrix(n * m, random), np.column_stack([_values(n, random) for _ in range(m)])
    if m > 1 and random.random() < 0.3:
        gamma = gamma[random.integers(n, size=n)]
    target = gamma.mean(axis=0) + random.choice([0.01, 0.4, 2]) * gamma.std(axis=0) * random.normal(size=(n, m))
    B = [np.zeros(n * m), -(N + N.T) @ target.ravel(), np.round(-(N + N.T) @ target.ravel())][random.integers(3)]
    return Problem(N, B, gamma if m > 1 else gamma.ravel())


def _matrix(size, random):
    A, whole = random.normal(size=(size, size)), random.integers(-2, 3, (size, size))
    thin, links = A[: random.integers(1, size)], np.triu(random.random((size, size)) < 0.4, 1) * 1.0
    twins = random.integers(size, size=size)
    N = [
        A.T @ A,
        A,
        -A.T @ A,
        thin.T @ thin,
        thin.T @ thin + 10.0 ** random.uniform(-15, -6) * A,
        whole.T @ whole,
        (whole.T @ whole)[np.ix_(twins, twins)],
        np.diag((links + links.T).sum(axis=1)) - links - links.T,
        np.diag(whole[0]) + 10.0 ** random.uniform(-14, -2) * A,
    ][random.integers(9)]
    scales = np.exp(random.choice([0, 0, 1, 4]) * random.normal(size=size))
    return N * np.outer(scales, scales) * 10.0 ** random.choice([0, 0, 0, -40, 40])


def _values(n, random):
    return [
        np.arange(n),
        np.arange(n) // 2,
        random.integers(0, 3, n),
        random.normal(size=n),
        1000 + random.normal(size=n),
        np.exp(3 * random.normal(size=n)),
        random.integers(0, 3, n) + 1e-7 * random.normal(size=n),
    ][random.integers(7)]


def problem_with_twins(random):
    """Groups of twins, some of them equal, with the positions shuffled. Noise or a constraint may part them."""
    m = random.choice([1, 1, 1, 2])
    sizes = _group_sizes(random, most=8 if m == 1 else 6)
    family_of_group = np.repeat(np.arange(len(sizes)), [copies for _, copies in sizes])
    group = random.permutation(np.repeat(np.arange(len(family_of_group)), [sizes[k][0] for k in family_of_group]))
    family = family_of_group[group]
    n, families = len(group), len(sizes)

    def blocks(*shape):
        return random.integers(-3, 4, (*shape, m, m)) * random.choice([0, 1, 1, 0.37])

    N = blocks(families, families)[family[:, None], family]
    N = N + (group[:, None] == group)[:, :, None, None] * blocks(families)[family][:, None]
    N = N + np.eye(n)[:, :, None, None] * blocks(families)[family][:, None]
    N = N.transpose(0, 2, 1, 3).reshape(n * m, n * m)
    N = N + random.choice([0, 0, 0, 1]) * 10 ** random.uniform(-16, -9) * random.normal(size=N.shape)
    B = random.choice([0, 1, 10]) * random.normal(size=(families, m))[family].ravel()
    gamma = np.column_stack([_values(n, random) for _ in range(m)])
    gamma = gamma if m > 1 else gamma.ravel()
    forbidden = {}
    if random.random() < 0.3:  # the given ordering stays allowed
        ruled = [family == family[0], group == group[0], np.arange(n) == 0][random.integers(3)]
        barred = [value for value in gamma if not any(np.array_equal(value, own) for own in gamma[ruled])]
        forbidden = {int(at): barred[:2] for at in np.flatnonzero(ruled)}
    return Problem(N, B, gamma, forbidden=forbidden)


def _group_sizes(random, most):
    """For each family, the size of its groups and their number."""
    while True:
        sizes = random.integers(1, [5, 5], (random.integers(1, 4), 2)).tolist()
        positions = sum(size * copies for size, copies in sizes)
        if 4 <= positions <= most and (positions < 8 or random.random() < 0.3):
            return sizes


def large_problem(random, most, ways=("few values", "few pairs", "few positions")):
    """From 9 to 20 positions, but at most ``most`` allowed orderings, so that all of them can be listed.

    With few values or few allowed pairs, the kernels see every position. Fixed ones are folded away before that.
    """
    way = random.choice(ways)
    n = random.choice([9, 12, 15, 16, 17, 19, 20, 20, 20])  # on both sides of one and of two whole lanes
    m = random.choice([1, 1, 1, 1, 2])
    N = _matrix(n * m, random)
    while True:
        gamma = np.column_stack([_values(n, random) for _ in range(m)])
        if way == "few values":
            gamma = _with_few_values(gamma, random)
        target = gamma.mean(axis=0) + random.choice([0.01, 0.4, 2]) * gamma.std(axis=0) * random.normal(size=(n, m))
        pull = -(N + N.T) @ target.ravel()
        B = [np.zeros(n * m), pull, np.round(pull)][random.integers(3)]
        gamma = gamma if m > 1 else gamma.ravel()
        problem = Problem(N, B, gamma, **_constraints(gamma, way, random))
        if allowed_kinds(problem, most) is not None:
            return problem


def _with_few_values(gamma, random):
    """One value many times over, with a few others; or with two that are its mirror images."""
    n = len(gamma)
    if random.random() < 0.25:
        copies = random.integers(1, 3)
        return np.repeat([-1.0, 0.0, 1.0], [copies, n - 2 * copies, copies])[random.permutation(n), None] * gamma[0]
    chosen = np.zeros(n, dtype=int)
    others = random.integers(2, n // 2 + 1)
    chosen[:others] = random.integers(1, random.integers(2, 5), others)
    return gamma[random.permutation(n)][random.permutation(chosen)]


def _constraints(gamma, way, random):
    n = len(gamma)
    hidden = gamma[random.permutation(n)]
    if way == "few positions":
        return {"fixed": {int(at): hidden[at] for at in random.permutation(n)[random.integers(3, 8) :]}}
    if way == "few pairs":
        allowed_orderings = [hidden, *(gamma[random.permutation(n)] for _ in range(random.integers(1, 4)))]
        forbidden = {}
        for at in range(n):
            forbidden[at] = [v for v in gamma if not any(np.array_equal(v, x[at]) for x in allowed_orderings)]
        return {"forbidden": forbidden}
    return {}


def allowed_kinds(problem, most=np.inf):
    """Every allowed ordering, as indices into the sorted distinct values; None if there are more than ``most``."""
    values, copies = np.unique(problem.gamma + 0.0, axis=0, return_counts=True)
    may_take = np.ones((problem.n, len(values)), dtype=bool)
    for kind, value in enumerate(values):
        for at, fixed in problem.fixed.items():
            may_take[at, kind] = np.array_equal(value, fixed)
        for at, barred in problem.forbidden.items():
            may_take[at, kind] &= not any(np.array_equal(value, other) for other in barred)
    orderings = np.zeros((1, problem.n), dtype=np.int8)
    unused = copies[None].astype(np.int8)
    for at in may_take.sum(axis=1).argsort():
        rows, kinds = np.nonzero((unused > 0) & may_take[at])
        if len(rows) > 20 * most:  # many beginnings lead nowhere, so there may be more of them than of orderings
            return None
        orderings = orderings[rows]
        orderings[:, at] = kinds
        unused = unused[rows]
        unused[np.arange(len(rows)), kinds] -= 1
    return orderings.astype(int) if len(orderings) <= most else None


def precise_values(problem, kinds):
    """F at each row of `allowed_kinds`, in extended precision; and the most by which any of them is wrong."""
    X = np.unique(problem.gamma + 0.0, axis=0)[kinds].reshape(len(kinds), -1).astype(np.longdouble)
    F = ((X @ problem.N + problem.B) * X).sum(axis=1)
    return F, 30 * np.finfo(np.longdouble).eps * terms_of(problem).size + 2**-51 * np.abs(F).max()


class Truth:
    """Every allowed arrangement, and F there. ``slack`` is the solver's stated rounding. No value may be fixed."""

    def __init__(self, problem):
        self.prepared = prepare(problem)
        kinds = allowed_kinds(problem)
        self.arrangements = kinds[np.lexsort(kinds.T)]
        self.F, own_error = precise_values(problem, self.arrangements)
        self.slack = self.prepared.tolerance * self.prepared.form.unit + own_error

    def index(self, arrangement):
        (index,) = np.flatnonzero((self.arrangements == arrangement).all(axis=1))
        return int(index)
