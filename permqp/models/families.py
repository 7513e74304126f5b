"""Families of random problems, for benchmarks and examples."""

import numpy as np

from permqp.problem import Problem
from permqp.problem.arrays import Floats

FAMILIES = ("face", "inside", "indefinite", "sequencing", "two-sum", "scaled")
# How far the free minimum is from the centre of the orderings, in standard deviations of γ.
_TARGET_SPREADS = {"face": 1.2, "inside": 0.4, "scaled": 0.4}


def family(name: str, n: int, seed: int) -> Problem:
    """The member of one of the `FAMILIES`, or of the `STRUCTURED` ones, that has this size and seed."""
    random = np.random.default_rng(seed)
    ranks = np.arange(1.0, n + 1)
    if name in STRUCTURED:
        return STRUCTURED[name](n, random)
    if name == "sequencing":
        return sequencing(np.sort(random.integers(1, 101, n)).astype(float))
    if name == "two-sum":
        linked = random.random((n, n)) < 0.3
        strengths = random.integers(1, 6, (n, n))
        weights = np.triu(np.where(linked, strengths, 0), 1)
        return two_sum((weights + weights.T).astype(float))
    if name == "indefinite":
        A = random.normal(size=(n, n))
        return Problem((A + A.T) / 2, n / 2 * random.normal(size=n), ranks)

    A = random.normal(size=(2 * n, n))
    if name == "scaled":
        A *= np.exp(random.normal(size=n))
    N = A.T @ A / (2 * n)
    target = ranks.mean() + _TARGET_SPREADS[name] * ranks.std() * random.normal(size=n)
    return Problem(N, -2 * N @ target, ranks)


def _teams(n: int, random: np.random.Generator) -> Problem:
    return fair_teams(np.exp(random.normal(3, 0.6, n)).round(3), teams=4)


def _cargo(n: int, random: np.random.Generator) -> Problem:
    """There are n/6 bays along, two sides and three decks. F is the two squared moments."""
    bays = n // 6
    along = np.repeat(np.arange(bays) - (bays - 1) / 2, 6)
    across = np.tile([-1.0, 1.0], n // 2)
    weights = np.exp(random.normal(2, 0.5, n)).round(3)
    return Problem(np.outer(along, along) + np.outer(across, across), np.zeros(n), weights)


def _diagonal(n: int, random: np.random.Generator) -> Problem:
    """F = Σ (aᵢxᵢ − bᵢ)²."""
    a = np.exp(random.normal(size=n))
    b = a * random.uniform(1, n, n)
    return Problem(np.diag(a**2), -2 * a * b, np.arange(1.0, n + 1), float(b @ b))


def _portfolio(n: int, random: np.random.Generator) -> Problem:
    """F is the variance of a tenth of the assets, with five factors, less their returns."""
    loadings = random.normal(size=(n, 5))
    covariance = loadings @ loadings.T / 5 + np.diag(random.uniform(0.2, 1, n))
    return Problem(covariance, -random.uniform(0, 2, n), np.arange(n) < n // 10)


def _bisect(n: int, random: np.random.Generator) -> Problem:
    """F counts the links between two halves of a random graph."""
    links = np.triu(random.random((n, n)) < 0.2, 1)
    laplacian = two_sum((links + links.T).astype(float)).N
    return Problem(laplacian, np.zeros(n), np.arange(n) < n // 2)


# These have a structure that a solver should notice: positions that are alike, or not linked; or few values.
STRUCTURED = {"teams": _teams, "cargo": _cargo, "diagonal": _diagonal, "portfolio": _portfolio, "bisect": _bisect}


def fair_teams(strengths: Floats, teams: int) -> Problem:
    """Equal teams, each on neighbouring positions. F adds up the squared differences of their totals from the mean."""
    team = np.arange(len(strengths)) * teams // len(strengths)
    return Problem((team[:, None] == team) - 1 / teams, np.zeros(len(strengths)), strengths)


def sequencing(durations: Floats) -> Problem:
    """Order jobs on one machine so that F, the sum of squared deviations of their finishing times, is least."""
    n = len(durations)
    positions = np.arange(n)
    earlier = np.minimum.outer(positions, positions)
    later = np.maximum.outer(positions, positions)
    return Problem(earlier * (n - later) / n, np.zeros(n), durations)


def two_sum(similarity: Floats) -> Problem:
    """F = Σ over i < j of Sᵢⱼ(Xᵢ − Xⱼ)², where Xᵢ is the place of item i. S must be symmetric."""
    n = len(similarity)
    links = similarity * (1 - np.eye(n))
    return Problem(np.diag(links.sum(axis=1)) - links, np.zeros(n), np.arange(1, n + 1))


def dartboard(n: int) -> Problem:
    """F is the sum of squared differences of neighbours, with 1…n around a circle. A good board makes it large."""
    ring = np.roll(np.eye(n), 1, axis=0)
    return two_sum(ring + ring.T)
