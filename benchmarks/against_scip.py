"""The same proofs by SCIP, which is given the shifted convex model so that it has our bound too."""

import math
import statistics
import time
from collections.abc import Iterator

import numpy as np
from pyscipopt import Model, quicksum

from benchmarks.report import table
from permqp import Problem, solve
from permqp.models.families import family
from permqp.solver.polytope.faces import plane_basis

SIZES = {"face": (16, 18), "inside": (12, 13), "indefinite": (16, 18), "sequencing": (14, 18), "two-sum": (10, 11)}
SEEDS = range(3)
SCIP_SECONDS = 300


def solve_with_scip(problem: Problem, seconds: float = SCIP_SECONDS) -> tuple[float, float, bool]:
    """F of its answer, its seconds (not counting building the model), and whether it finished."""
    n = problem.n
    mean = problem.gamma.mean()
    plane = plane_basis(problem.n)
    eigenvalues, axes = np.linalg.eigh(plane @ problem.N @ plane.T)
    factor = (axes * np.sqrt(eigenvalues - eigenvalues[0])).T[1:] @ plane
    linear = problem.B + 2 * mean * problem.N.sum(axis=1)
    values, counts = np.unique(problem.gamma, return_counts=True)
    model = Model()
    model.hideOutput()
    model.setParams({"limits/time": seconds, "lp/threads": 1})
    placed = [[model.addVar(vtype="B") for _ in values] for _ in range(n)]
    u = [model.addVar(lb=None) for _ in range(n)]
    for row, centred in zip(placed, u, strict=True):
        model.addCons(quicksum(row) == 1)
        model.addCons(quicksum((value - mean) * z for value, z in zip(values, row, strict=True)) == centred)
    for column, count in zip(zip(*placed, strict=True), counts, strict=True):
        model.addCons(quicksum(column) == count)
    # A sum of squares, which SCIP sees at once to be convex.
    squares = []
    for weights in factor:
        root = model.addVar(lb=None)
        square = model.addVar()
        model.addCons(quicksum(w * x for w, x in zip(weights, u, strict=True)) == root)
        model.addCons(root * root <= square)
        squares.append(square)
    model.setObjective(quicksum(squares) + quicksum(b * x for b, x in zip(linear - linear.mean(), u, strict=True)))
    started = time.perf_counter()
    model.optimize()
    taken = time.perf_counter() - started
    if not model.getNSols():
        return math.nan, taken, False
    x = [values[np.argmax([model.getVal(z) for z in row])] for row in placed]
    return problem.value(x), taken, model.getStatus() == "optimal"


def rows() -> Iterator[list[object]]:
    every_ratio = []
    for name, n in ((name, n) for name, sizes in SIZES.items() for n in sizes):
        theirs = []
        ours = []
        same = 0
        for seed in SEEDS:
            problem = family(name, n, seed)
            value, seconds, finished = solve_with_scip(problem)
            started = time.perf_counter()
            result = solve(problem)
            ours.append(time.perf_counter() - started)
            theirs.append(seconds)
            same += finished and result.status == "optimal" and math.isclose(value, result.fun, rel_tol=1e-9)
        every_ratio += [a / b for a, b in zip(theirs, ours, strict=True)]
        slow = statistics.geometric_mean(theirs)
        fast = statistics.geometric_mean(ours)
        yield [name, n, f"{slow:.1f} s", f"{fast * 1e3:.1f} ms", f"{slow / fast:.0f}", f"{same} of {len(SEEDS)}"]
    yield ["all", "", "", "", f"**{statistics.geometric_mean(every_ratio):.0f}**", ""]


def main() -> None:
    table("Against SCIP", "family | n | SCIP | permqp | ratio | same proved optimum", rows())
