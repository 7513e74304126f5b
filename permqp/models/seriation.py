"""Seriation: order the rows of a table so that similar rows sit together, by the 2-SUM."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from permqp.models.families import two_sum
from permqp.problem.arrays import Floats, Ints
from permqp.problem.result import Result, Status
from permqp.problem.trace import Progress
from permqp.solver.blas import one_blas_thread
from permqp.solver.run import Halt, status_of
from permqp.solver.setting_up import Watch, attended
from permqp.solver.solve import Recall, nothing_to_recall, solve


@dataclass(frozen=True, eq=False)
class Seriation:
    """``order`` lists the rows from first to last; ``given`` and ``spectral`` are the 2-SUMs to compare with.

    ``spectral`` is None if the run ended before that order was found.
    """

    order: list[int]
    given: float
    spectral: float | None
    result: Result


def seriate(
    S: Floats,
    *,
    time_limit: float,
    callback: Callable[[Progress], object] | None = None,
    recall: Recall = nothing_to_recall,
) -> Seriation:
    """Order the rows of the similarities S, starting from the spectral order. Finding that counts toward the time."""
    started = time.perf_counter()
    problem = two_sum(S)
    watch = Watch(problem, time_limit, callback, started)
    stopped = False
    try:
        with one_blas_thread():
            spectral = attended(lambda: _spectral_places(problem.N) + 1, problem, watch.checkpoint)
    except (Halt, KeyboardInterrupt) as halt:
        spectral = None
        stopped = status_of(halt) is Status.STOPPED
    used = watch.elapsed

    def report(progress: Progress) -> object:
        if stopped:
            return True
        if callback is None:
            return False
        return callback(replace(progress, elapsed=progress.elapsed + used))

    result = solve(
        problem, time_limit=max(time_limit - used, 0), start=spectral, resume=recall(problem), callback=report
    )
    given_sum = problem.value(problem.gamma)
    spectral_sum = None if spectral is None else problem.value(spectral)
    return Seriation(_order(result), given_sum, spectral_sum, result)


def seriate_on(S: Floats, found: Seriation, *, time_limit: float, callback: Callable[[Progress], object]) -> Seriation:
    """Go on with the search that found it."""
    result = solve(two_sum(S), time_limit=time_limit, resume=found.result, callback=callback)
    return replace(found, order=_order(result), result=result)


def _order(result: Result) -> list[int]:
    order: list[int] = result.x.argsort().tolist()
    # An order and its reverse are equally good; keep the one nearer to the table as given.
    reverse = order[::-1]
    as_given = range(len(order))
    if np.dot(reverse, as_given) > np.dot(order, as_given):
        return reverse
    return order


def example_csv() -> bytes:
    """Made-up finds: each style of pot is in use for a while, and the sites are listed out of order."""
    random = np.random.default_rng(3)
    sites = 18
    styles = 22
    dates = random.permutation(sites)
    peaks = np.linspace(0, sites - 1, styles)
    popularity = np.exp(-(((dates[:, None] - peaks) / 3.2) ** 4))
    found = random.random((sites, styles)) < 0.02 + 0.85 * popularity  # a few finds are strays

    lines = ["site," + ",".join(f"style {style + 1}" for style in range(styles))]
    for site, row in enumerate(found.astype(int)):
        letter = chr(ord("A") + site)
        lines.append(f"site {letter}," + ",".join(map(str, row)))
    return ("\n".join(lines) + "\n").encode()


def _spectral_places(laplacian: Floats) -> Ints:
    """Each row's place when sorted by the Fiedler vector."""
    # Lifting the constant vector's eigenvalue leaves the Fiedler vector first, whatever the signs of S.
    lift = 2 * np.abs(laplacian).sum(axis=1).max() / len(laplacian)
    # Rounding it, and fixing its sign, lets ties keep their given order on every machine.
    fiedler = np.linalg.eigh(laplacian + lift).eigenvectors[:, 0].round(9)
    first_nonzero = np.flatnonzero(fiedler)[0]
    fiedler *= -np.sign(fiedler[first_nonzero])
    return np.asarray(fiedler.argsort(kind="stable").argsort())
