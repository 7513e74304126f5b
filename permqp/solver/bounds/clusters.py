"""A bound for clustered graphs, whose clusters the other bounds let collapse to points.

Over any cluster of s positions, Σ (uᵢ − uⱼ)² is at least least(s), which the s closest values give. That sum is uᵀLu,
with L the cluster's Laplacian. So for any multipliers μ ≥ 0, on every vertex,

    f(u) ≥ ‖u‖²·λ(R − Σ μL) + Σ μ·least(s) + min qᵀu,      where λ is the least eigenvalue on the plane.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from permqp.problem.arrays import Floats
from permqp.solver import parameters
from permqp.solver.run import Run

# Rounding is allowed for by this share of the terms' size, which is thousands of times what LAPACK can lose.
_ROUNDING_SHARE = 1e-10


class _Smoothed(NamedTuple):
    """A smooth surrogate for the bound, its slope in the multipliers, and the mean of uuᵀ that it imagines."""

    value: float
    slope: Floats
    moments: Floats


class Clusters:
    """Each step finds clusters that the bound crowds together, then tunes all the multipliers, while that gains."""

    def __init__(self, run: Run) -> None:
        n, m = run.prepared.form.values.shape
        self.bound = -math.inf
        self.hopeful = m == 1 and 2 < n <= parameters.CLUSTERS_LARGEST
        self._values = np.sort(run.prepared.form.values[:, 0])
        self._squares = float(self._values @ self._values)
        self._least_linear = float(np.sort(run.prepared.form.q)[:n] @ self._values[::-1])  # min qᵀu, for numbers
        self._members = np.zeros((0, n))  # a row of zeros and ones for each cluster
        self._multipliers = np.zeros(0)
        self._effort = 0
        self._effort_of_a_step = parameters.CLUSTERS_EVALUATIONS * (60_000 + n * n * (n + 300) // 7)

    def is_due(self, run: Run, effort_elsewhere: int) -> bool:
        """The bound makes poor use of a linear term, so it is tried only where that hardly counts."""
        can_afford = self._effort + self._effort_of_a_step <= parameters.CLUSTERS_SHARE * effort_elsewhere
        if not (self.hopeful and can_afford):
            return False
        return -self._least_linear < (run.threshold - run.bound) / parameters.CLUSTERS_LINEAR_PARTS

    def step(self, run: Run) -> None:
        """One round. Every evaluation on the way raises the run's bound if it can."""
        least = _least_spreads(self._values)
        gap = run.threshold - (self.bound if self._effort else run.bound)
        softness = parameters.CLUSTERS_SOFTNESS * gap / self._squares
        moments = self._evaluate(run, self._multipliers, least, softness).moments
        before = self.bound
        self._renew_clusters(_crowded(moments, least))
        self._tune(run, least, softness)
        self._effort += self._effort_of_a_step

        gain = self.bound - before
        still_gains = gain > parameters.CLUSTERS_LEAST_GAIN * (run.threshold - before)
        can_catch_up = self.bound + parameters.CLUSTERS_ROUNDS_OF_HOPE * gain > run.bound
        self.hopeful = still_gains and can_catch_up

    def _renew_clusters(self, crowded: Floats) -> None:
        """Drop the clusters whose multipliers fell to zero, and add the crowded ones."""
        in_use = self._multipliers > 0
        known = {cluster.tobytes() for cluster in self._members[in_use]}
        new = [cluster for cluster in crowded if cluster.tobytes() not in known]
        self._members = np.vstack([self._members[in_use], *new])
        self._multipliers = np.append(self._multipliers[in_use], np.zeros(len(new)))

    def _tune(self, run: Run, least: Floats, softness: float) -> None:
        from scipy.optimize import minimize

        # In these units, the loss is about 1 and each multiplier matters about as much as any other.
        gap = run.threshold - self.bound
        unit = softness / self._members.sum(axis=1) ** 2 * len(self._values)

        def loss(scaled: Floats) -> tuple[float, Floats]:
            smoothed = self._evaluate(run, scaled * unit, least, softness)
            return (run.threshold - smoothed.value) / gap, -smoothed.slope * unit / gap

        if len(unit) and gap > 0:
            options: Any = {"bounds": [(0, None)] * len(unit), "options": {"maxfun": parameters.CLUSTERS_EVALUATIONS}}
            found = minimize(loss, self._multipliers / unit, jac=True, method="L-BFGS-B", **options)
            self._multipliers = found.x * unit

    def _evaluate(self, run: Run, multipliers: Floats, least: Floats, softness: float) -> _Smoothed:
        """Record the bound that these multipliers prove, and give its surrogate."""
        prepared = run.prepared
        members = self._members
        multipliers = np.maximum(multipliers, 0)
        sizes = members.sum(axis=1)
        M = prepared.form.R + (members.T * multipliers) @ members - np.diag((multipliers * sizes) @ members)
        # Lifting the eigenvalue of the constant vector leaves the least one on the plane.
        eigenvalues, vectors = np.linalg.eigh(M + prepared.lambda_max / len(self._values))
        owed = least[sizes.astype(int)]
        value = float(eigenvalues[0] * self._squares + multipliers @ owed) + self._least_linear
        allowance = _ROUNDING_SHARE * float(prepared.lambda_range + multipliers @ sizes) * self._squares
        self.bound = max(self.bound, value - allowance)
        run.raise_bound(self.bound)  # valid: the inequality at the top of this file, for any multipliers ≥ 0
        run.checkpoint()

        weights = np.exp((eigenvalues[0] - eigenvalues) / softness)
        moments = (vectors * (weights * self._squares / weights.sum())) @ vectors.T
        spreads = sizes * (members @ moments.diagonal()) - ((members @ moments) * members).sum(axis=1)
        return _Smoothed(value - softness * self._squares * math.log(weights.sum()), owed - spreads, moments)


def _least_spreads(rising: Floats) -> Floats:
    """For each s, the least Σ (wᵢ − wⱼ)² over the pairs of s values. The closest values are neighbours."""
    least = [0.0]
    for size in range(1, len(rising) + 1):
        windows = np.lib.stride_tricks.sliding_window_view(rising, size)
        least.append(size**2 * windows.var(axis=1).min())
    return np.array(least)


def _crowded(moments: Floats, least: Floats) -> Floats:
    """Grow a cluster from each position, and keep it at the two sizes where it falls shortest of least(s).

    One size has the largest shortfall for each pair in the cluster; the other, the largest as a share of least(s).
    """
    n = len(moments)
    joined_at, spreads = _grown_clusters(moments)
    shortfalls = least[:n, None] - spreads
    for_each_pair = shortfalls / np.maximum(np.arange(n), 1)[:, None] ** 2
    as_shares = shortfalls / np.maximum(least[:n, None], 1e-9 * least[n])
    clusters = []
    for measure in (for_each_pair, as_shares):
        sizes = measure.argmax(axis=0)
        is_crowded = as_shares[sizes, np.arange(n)] > 1e-3
        clusters.append((joined_at <= sizes[:, None])[is_crowded])
    return np.unique(np.vstack(clusters), axis=0).astype(float)


def _grown_clusters(moments: Floats) -> tuple[Floats, Floats]:
    """From each seed position, add the nearest others one by one.

    Returns the size at which each position joins, by seed and position; and Σ (uᵢ − uⱼ)², by size and seed.
    """
    n = len(moments)
    seeds = np.arange(n)
    distances = moments.diagonal()[:, None] + moments.diagonal() - 2 * moments
    joined_at = np.full((n, n), float(n))
    spreads = np.zeros((n, n))
    to_members = np.zeros((n, n))
    increases = np.where(np.eye(n), 0.0, np.inf)  # of the sum, if a position joined next; the seed must be first
    for size in range(1, n):
        nearest = increases.argmin(axis=1)
        joined_at[seeds, nearest] = size
        spreads[size] = spreads[size - 1] + increases[seeds, nearest]
        to_members += distances[nearest]
        increases = np.where(joined_at < n, np.inf, to_members)
    return joined_at, spreads
