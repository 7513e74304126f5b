"""The problem as the methods see it: centred, scaled, and with its tolerances."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from permqp.arrays import Floats, Ints
from permqp.polytope.assignments import AssignmentPolytope
from permqp.polytope.base import Polytope, kinds_of
from permqp.polytope.permutohedron import Permutohedron
from permqp.prepare.centring import Centred, centred
from permqp.prepare.flattening import flattened
from permqp.prepare.granularity import step_of_F
from permqp.prepare.vector_shift import with_best_shift
from permqp.problem import Problem, wide_value
from permqp.wide import WIDE_ROUNDING, Wide, widen

RELATIVE_TOLERANCE = 1e-12
# Where rounding is coarser than this share of the spread, a float comparison proves nothing.
_COARSEST_TOLERANCE = 1e-11


@dataclass(frozen=True, eq=False)
class Prepared:
    """f(u) = uᵀRu + qᵀu, which differs from F on Ω by a constant and a factor.

    Attributes
    ----------
    lowest, highest
        The extreme eigenvalues of R.
    rounding
        An allowance for the rounding error in one value or bound of f.
    tolerance
        Values of f this close count as equal.
    spread
        No more than max f − min f on Ω.
    step
        Values of f on Ω differ by multiples of this; 0 if no such number is known.
    blurred
        Rounding hides differences that matter, so a finished search is not yet a proof.
    """

    problem: Problem
    form: Centred
    polytope: Polytope
    lowest: float
    highest: float
    rounding: float
    tolerance: float
    spread: float
    step: float
    blurred: bool
    offset: Wide
    offset_error: float

    @property
    def proved_to(self) -> float:
        """What "optimal" means here. If f moves in steps that rounding cannot hide, rounding does not count."""
        return RELATIVE_TOLERANCE * self.spread if self.step > 4 * self.tolerance else self.tolerance

    @property
    def margin(self) -> float:
        """A computed bound this far below the best value still proves it optimal."""
        return max(self.tolerance - 2 * self.rounding, self.step - 2 * self.tolerance)

    def value(self, arrangement: Ints) -> float:
        u = self.polytope.vertex(arrangement)
        return float(u @ (self.form.R @ u + self.form.q))

    def values(self, arrangements: Ints) -> Floats:
        return _values(self.form, self.polytope, arrangements)

    def to_F(self, value: float) -> float:
        return float(self.offset.high) + (float(self.offset.low) + value * self.form.unit)

    def at_most_f(self, F: float) -> float:
        """A bound on F as one on f, less all that rounding could have added."""
        high, low = float(self.offset.high), float(self.offset.low)
        return (F - high - low - self.offset_error - 4 * math.ulp(abs(F) + abs(high))) / self.form.unit - self.rounding

    def to_X(self, u: Floats) -> Floats:
        rows = self.form.centre + u.reshape(self.polytope.n, -1) @ self.form.basis
        return rows.reshape(self.problem.gamma.shape)

    def from_X(self, X: Floats) -> Floats:
        rows = X.reshape(self.polytope.n, -1) - self.form.centre
        return (rows @ self.inverse_basis).ravel()

    @cached_property
    def inverse_basis(self) -> Floats:
        """Reads each coordinate off the component in which its basis vector is largest."""
        basis = self.form.basis
        rows, columns = np.arange(len(basis)), np.abs(basis).argmax(axis=1)
        inverse = np.zeros(basis.shape[::-1])
        inverse[columns, rows] = 1 / np.copysign(np.maximum(np.abs(basis[rows, columns]), 1e-300), basis[rows, columns])
        return inverse

    def ordering(self, arrangement: Ints) -> Floats:
        """The vertex in the user's own numbers, exactly."""
        return self.problem.gamma[self.polytope.perm(arrangement)]


def prepare(problem: Problem, hurry: Callable[[], bool] = lambda: False) -> Prepared:
    """Once ``hurry`` is true, work that would only tighten the bounds is left undone."""
    form = with_best_shift(flattened(centred(problem)), hurry)
    kind = Permutohedron if form.values.shape[1] == 1 else AssignmentPolytope
    polytope = kind(form.values, kinds_of(problem.gamma))
    # R has zero trace, so the zero eigenvalue that lies off the plane is never the extreme one.
    lowest, highest = np.linalg.eigvalsh(form.R)[[0, -1]].tolist()
    rounding = rounding_allowance(form, highest - lowest)
    spread = max(_spread_from_below(form, polytope) - 2 * rounding, 0.0)
    tolerance = max(RELATIVE_TOLERANCE * spread, 4 * rounding)
    step = step_of_F(problem, RELATIVE_TOLERANCE * spread * form.unit / 4) / form.unit
    given = _values(form, polytope, polytope.given[None])[0] * form.unit
    return Prepared(
        problem=problem,
        form=form,
        polytope=polytope,
        lowest=lowest,
        highest=highest,
        rounding=rounding,
        tolerance=tolerance,
        spread=spread,
        step=step,
        blurred=tolerance > _COARSEST_TOLERANCE * spread and step <= 4 * tolerance,
        offset=wide_value(problem, problem.gamma.ravel()) + widen(problem.c) - widen(given),
        offset_error=WIDE_ROUNDING * size_of_terms(problem),
    )


def size_of_terms(problem: Problem) -> float:
    """At least the sum of the sizes of F's terms, on any ordering."""
    largest = float(np.abs(problem.gamma).max())
    return (float(np.abs(problem.N).sum()) * largest + float(np.abs(problem.B).sum())) * largest + abs(problem.c)


def rounding_allowance(form: Centred, matrix_norm: float) -> float:
    """Errors of sums grow like the square root of their length; the factor 8 is a safety margin."""
    radius = float(np.linalg.norm(form.values))
    size = matrix_norm * radius**2 + math.hypot(*form.q.tolist()) * radius
    return 8 * math.sqrt(len(form.q)) * math.ulp(1.0) * size + form.error


def _values(form: Centred, polytope: Polytope, arrangements: Ints) -> Floats:
    u = polytope.kinds[arrangements].reshape(len(arrangements), -1)
    return np.asarray(np.einsum("ij,ij->i", u @ form.R + form.q, u))


def _spread_from_below(form: Centred, polytope: Polytope) -> float:
    """max f − min f over a sample of vertices; an underestimate only tightens the tolerance."""
    random = np.random.default_rng(0)
    sample = list(random.permuted(np.tile(polytope.given, (12, 1)), axis=1))
    for sign in (1, -1):
        sample.append(polytope.best(sign * form.q))
        arrangement = sample[0]
        for _ in range(4):
            arrangement = polytope.best(sign * (2 * form.R @ polytope.vertex(arrangement) + form.q))
            sample.append(arrangement)
    return float(np.ptp(_values(form, polytope, np.array(sample))))
