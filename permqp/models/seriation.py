"""Seriation: order the rows of a table so that similar rows sit together, by the 2-SUM."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from permqp.arrays import Floats, Ints
from permqp.models.families import two_sum
from permqp.result import Progress, Result
from permqp.solver import solve


@dataclass(frozen=True, eq=False)
class Seriation:
    """``order`` lists the rows from first to last; ``given`` and ``spectral`` are the 2-SUMs to compare with."""

    order: list[int]
    given: float
    spectral: float
    result: Result


def seriate(S: Floats, *, time_limit: float, callback: Callable[[Progress], object] | None = None) -> Seriation:
    problem = two_sum(S)
    spectral = _spectral_places(problem.N) + 1
    result = solve(problem, time_limit=time_limit, start=spectral, callback=callback)
    order = result.x.argsort().tolist()
    # An order and its reverse are equally good; keep the one nearer to the table as given.
    order = order if np.dot(order, range(len(order))) >= np.dot(order[::-1], range(len(order))) else order[::-1]
    return Seriation(order, problem.value(problem.gamma), problem.value(spectral), result)


def example_csv() -> bytes:
    """Made-up finds: each style of pot is in use for a while, and the sites are listed out of order."""
    random = np.random.default_rng(3)
    dates, peaks = random.permutation(18), np.linspace(0, 17, 22)
    found = random.random((18, 22)) < 0.02 + 0.85 * np.exp(-(((dates[:, None] - peaks) / 3.2) ** 4))
    lines = ["site," + ",".join(f"style {k + 1}" for k in range(22))]
    lines += [f"site {chr(65 + i)}," + ",".join(map(str, row.astype(int))) for i, row in enumerate(found)]
    return ("\n".join(lines) + "\n").encode()


def _spectral_places(laplacian: Floats) -> Ints:
    """Each row's place when sorted by the Fiedler vector."""
    # Lifting the constant vector's eigenvalue leaves the Fiedler vector first, whatever the signs of S.
    lift = 2 * np.abs(laplacian).sum(axis=1).max() / len(laplacian)
    # Rounding it, and fixing its sign, lets ties keep their given order on every machine.
    fiedler = np.linalg.eigh(laplacian + lift)[1][:, 0].round(9)
    fiedler *= -np.sign(fiedler[np.flatnonzero(fiedler)[0]])
    return np.asarray(fiedler.argsort(kind="stable").argsort())
