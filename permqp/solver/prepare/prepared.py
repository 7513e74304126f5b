"""The problem as the methods see it: centred, scaled, and with its tolerances."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from permqp.problem import Problem, allowed_pairs, first_allowed, terms_of
from permqp.problem.arrays import Bools, Floats, Ints, kinds_of
from permqp.problem.double_double import WIDE_ROUNDING, Wide, widen
from permqp.problem.matching import nearest_allowed
from permqp.solver.polytope.assignments import AssignmentPolytope
from permqp.solver.polytope.base import Polytope
from permqp.solver.polytope.permutohedron import Permutohedron
from permqp.solver.prepare.centring import Centred, centred
from permqp.solver.prepare.granularity import granularity_of_F
from permqp.solver.prepare.twins import Twins, find_twins
from permqp.solver.prepare.two_values import with_best_diagonal
from permqp.solver.prepare.vectors import flattened, with_best_shift

# "Optimal" means that no ordering is better by more than this share of the spread.
RELATIVE_TOLERANCE = 1e-12
# Where rounding is coarser than this share of the spread, a float comparison proves nothing.
COARSEST_TOLERANCE = 1e-11


@dataclass(frozen=True, eq=False)
class TreeForm:
    """The R and q that branch and bound works on, with the extreme eigenvalues of R. They give f on every vertex."""

    R: Floats
    q: Floats
    lambda_min: float
    lambda_max: float
    has_own_diagonal: bool = False


@dataclass(frozen=True, eq=False)
class Prepared:
    """f(u) = uᵀRu + qᵀu, which is always minimised. On Ω, signed F = ``offset`` + ``form.unit``·f.

    Attributes
    ----------
    free
        The positions that are not fixed, which alone are in u.
    given_perm
        The ``perm`` of the polytope's given vertex. It meets the constraints.
    allowed
        Which kinds each free position may take; None if all may take any.
    twins
        The positions that are alike, if any are.
    lambda_min, lambda_max
        The extreme eigenvalues of R.
    for_the_tree
        The same R and q; or for two values, ones that give higher bounds.
    rounding
        An allowance for the rounding error in one value or bound of f, and for twins that are not quite alike.
    spread
        No more than max f − min f on Ω.
    tolerance
        Values of f this close count as equal. It is at least four times the rounding.
    granularity
        Values of f on Ω differ by multiples of this; 0 if no such number is known.
    offset_error
        An allowance for the error in ``offset``.
    """

    problem: Problem
    free: Ints
    given_perm: Ints
    allowed: Bools | None
    form: Centred
    polytope: Polytope
    twins: Twins | None
    lambda_min: float
    lambda_max: float
    for_the_tree: TreeForm
    rounding: float
    spread: float
    tolerance: float
    granularity: float
    offset: Wide
    offset_error: float

    @property
    def moves_in_steps(self) -> bool:
        """Whether the values of f are further apart than rounding could hide."""
        return self.granularity > 4 * self.tolerance

    @property
    def is_beyond_floats(self) -> bool:
        """Whether rounding hides differences that matter, so that a finished search is not yet a proof."""
        return self.tolerance > COARSEST_TOLERANCE * self.spread and not self.moves_in_steps

    @property
    def proved_to(self) -> float:
        """After a proof, no vertex is better by more than this."""
        if self.moves_in_steps:  # then rounding does not count
            return RELATIVE_TOLERANCE * self.spread
        return self.tolerance

    @property
    def proof_margin(self) -> float:
        """A computed bound this far below a computed value still proves that no vertex is better.

        Each of the two may be off by the rounding, so the true ones are then within the tolerance. Or else they are
        less than one step of the granularity apart, and a better vertex would be a whole step lower.
        """
        return max(self.tolerance - 2 * self.rounding, self.granularity - 2 * self.tolerance)

    @property
    def lambda_range(self) -> float:
        """The largest eigenvalue of R once it is shifted to be just convex."""
        return self.lambda_max - self.lambda_min

    @cached_property
    def mirrored(self) -> bool:
        """Whether −u is an allowed vertex whenever u is, with the same f."""
        polytope = self.polytope
        if polytope.m > 1 or self.allowed is not None:
            return False
        if not np.array_equal(polytope.copies, polytope.copies[::-1]):
            return False
        # The values need be symmetric, and q zero, only to within a small part of the rounding allowance.
        values = polytope.vertex(polytope.rising)
        lopsided = np.linalg.norm(values + values[::-1]) * self.lambda_range + np.linalg.norm(self.form.q)
        return bool(2 * lopsided * np.linalg.norm(values) <= self.rounding / 4)

    @cached_property
    def swap_curvatures(self) -> Floats:
        """For each two positions, the curvature of f along their swap, which is the same at every vertex."""
        n, m = self.form.values.shape
        blocks = self.form.R.reshape(n, m, n, m).transpose(0, 2, 1, 3)
        diagonal = blocks[np.arange(n), np.arange(n)]
        return np.asarray(diagonal[:, None] + diagonal - blocks - blocks.transpose(1, 0, 2, 3))

    def value(self, arrangement: Ints) -> float:
        """f at one vertex."""
        u = self.polytope.vertex(arrangement)
        return float(u @ (self.form.R @ u + self.form.q))

    def values(self, arrangements: Ints) -> Floats:
        """f at each of several vertices."""
        return _values(self.form, self.polytope, arrangements)

    def allows(self, arrangements: Ints) -> Bools:
        """Whether one arrangement, or each of several, has no forbidden value."""
        if self.allowed is None:
            return np.ones(arrangements.shape[:-1], dtype=bool)
        return np.asarray(self.allowed[np.arange(self.polytope.n), arrangements].all(axis=-1))

    def mended(self, arrangement: Ints) -> Ints:
        """The arrangement itself if it is allowed, and otherwise one near it that is."""
        if self.allowed is None:
            return arrangement
        return arrangement[nearest_allowed(arrangement, self.allowed, self.polytope.given)]

    def to_signed_F(self, value: float) -> float:
        """From f to F; or to −F, if F is maximised."""
        return float(self.offset.high) + (float(self.offset.low) + value * self.form.unit)

    def to_F(self, value: float) -> float:
        """From f to the user's own F."""
        return self.problem.sign * self.to_signed_F(value) + 0.0  # adding 0 turns −0 into 0

    @property
    def F_per_f(self) -> float:
        """The factor from a difference of f to one of F."""
        return self.problem.sign * self.form.unit

    def bound_on_f(self, bound_on_signed_F: float) -> float:
        """The same bound for f, less all that rounding could have added."""
        high = float(self.offset.high)
        low = float(self.offset.low)
        allowance = self.offset_error + 4 * math.ulp(abs(bound_on_signed_F) + abs(high))
        return (bound_on_signed_F - high - low - allowance) / self.form.unit - self.rounding

    def to_X(self, u: Floats) -> Floats:
        """Any point in the user's own coordinates, with the fixed values in their places."""
        rows = self.problem.gamma[self.given_perm].reshape(self.problem.n, -1)
        rows[self.free] = self.form.centre + u.reshape(self.polytope.n, -1) @ self.form.basis
        return rows.reshape(self.problem.gamma.shape)

    def from_X(self, X: Floats) -> Floats:
        """The inverse of `to_X`."""
        rows = X.reshape(self.problem.n, -1)[self.free] - self.form.centre
        return (rows @ self.inverse_basis).ravel()

    @cached_property
    def inverse_basis(self) -> Floats:
        """Reads each coordinate off the component in which its basis vector is largest."""
        basis = self.form.basis
        coordinates = np.arange(len(basis))
        components = np.abs(basis).argmax(axis=1)
        largest = basis[coordinates, components]
        inverse = np.zeros(basis.T.shape)
        inverse[components, coordinates] = 1 / np.copysign(np.maximum(np.abs(largest), 1e-300), largest)
        return inverse

    def perm(self, arrangement: Ints) -> Ints:
        """Indices into γ, for all positions."""
        perm = self.given_perm.copy()
        perm[self.free] = self.given_perm[self.free][self.polytope.perm(arrangement)]
        return perm

    def ordering(self, arrangement: Ints) -> Floats:
        """The vertex in the user's own numbers, exactly."""
        return self.problem.gamma[self.perm(arrangement)]

    @cached_property
    def gamma_by_kind(self) -> Floats:
        """The value of each kind, in the user's own numbers."""
        _, first_copies = np.unique(self.polytope.given, return_index=True)
        return self.problem.gamma[self.given_perm[self.free][first_copies]]


def prepare(problem: Problem, hurry: Callable[[], bool] = lambda: False) -> Prepared:
    """Fold in the fixed values, turn a maximum into a minimum, centre and scale; then set the tolerances.

    Once ``hurry`` is true, work that would only tighten the bounds is left undone.
    """
    given_perm = first_allowed(problem)
    free = _free_positions(problem)
    all_terms = terms_of(problem)
    if problem.fixed:
        terms = all_terms.held(problem.gamma[given_perm], free)
    else:
        terms = replace(all_terms, gamma=problem.gamma[given_perm])
    if problem.maximize:
        terms = -terms
    form = with_best_shift(flattened(centred(terms)), hurry)
    polytope = _polytope(form.values, kinds_of(terms.gamma))

    lambda_min, lambda_max = _extreme_eigenvalues(form)
    rounding = rounding_allowance(form, lambda_max - lambda_min)
    spread = max(_spread_from_below(form, polytope) - 2 * rounding, 0.0)
    allowed = _allowed(problem, free, given_perm)
    twins = find_twins(form, allowed, largest_error=max(rounding / 4, RELATIVE_TOLERANCE * spread / 16))
    if twins:
        rounding += twins.error
    for_the_tree = TreeForm(form.R, form.q, lambda_min, lambda_max)
    if sharper := with_best_diagonal(form, polytope, lambda_min, hurry):
        least, greatest = _extreme_eigenvalues(sharper)
        raised_rounding = rounding + rounding_allowance(sharper, greatest - least)
        if 4 * raised_rounding <= COARSEST_TOLERANCE * spread:  # a quicker search must not cost its proof
            for_the_tree = TreeForm(sharper.R, sharper.q, least, greatest, has_own_diagonal=True)
            rounding = raised_rounding
    granularity = granularity_of_F(problem, RELATIVE_TOLERANCE * spread * form.unit / 4) / form.unit
    given_signed_F = terms.values(terms.gamma.reshape(1, -1))[0]
    given_f = _values(form, polytope, polytope.given[None])[0]
    return Prepared(
        problem=problem,
        free=free,
        given_perm=given_perm,
        allowed=allowed,
        form=form,
        polytope=polytope,
        twins=twins,
        lambda_min=lambda_min,
        lambda_max=lambda_max,
        for_the_tree=for_the_tree,
        rounding=rounding,
        spread=spread,
        tolerance=max(RELATIVE_TOLERANCE * spread, 4 * rounding),
        granularity=granularity,
        offset=given_signed_F - widen(given_f * form.unit),
        offset_error=WIDE_ROUNDING * all_terms.size,
    )


def rounding_allowance(form: Centred, matrix_norm: float) -> float:
    """Errors of sums grow like the square root of their length. The factor 8 is for safety, and is not a theorem."""
    radius = float(np.linalg.norm(form.values))
    size = matrix_norm * radius**2 + math.hypot(*form.q.tolist()) * radius
    return 8 * math.sqrt(len(form.q)) * math.ulp(1.0) * size + form.error


def _extreme_eigenvalues(form: Centred) -> tuple[float, float]:
    """R has zero trace, so the zero eigenvalue that lies off the plane is never the extreme one."""
    eigenvalues = np.linalg.eigvalsh(form.R)
    return float(eigenvalues[0]), float(eigenvalues[-1])


def _free_positions(problem: Problem) -> Ints:
    free = [position for position in range(problem.n) if position not in problem.fixed]
    if not free:  # then the last position stands for a problem with one ordering
        free = [problem.n - 1]
    return np.array(free)


def _polytope(values: Floats, given: Ints) -> Polytope:
    if values.shape[1] == 1:
        return Permutohedron(values, given)
    return AssignmentPolytope(values, given)


def _allowed(problem: Problem, free: Ints, given_perm: Ints) -> Bools | None:
    if not problem.forbidden:
        return None
    kinds_left = np.unique(kinds_of(problem.gamma)[given_perm[free]])
    allowed = allowed_pairs(problem)[np.ix_(free, kinds_left)]
    return None if allowed.all() else allowed


def _values(form: Centred, polytope: Polytope, arrangements: Ints) -> Floats:
    u = polytope.kind_values[arrangements].reshape(len(arrangements), -1)
    return np.asarray(np.einsum("ij,ij->i", u @ form.R + form.q, u))


def _spread_from_below(form: Centred, polytope: Polytope) -> float:
    """max f − min f over a sample of vertices; an underestimate only tightens the tolerance."""
    random = np.random.default_rng(0)
    sample = list(random.permuted(np.tile(polytope.given, (12, 1)), axis=1))
    for sign in (1, -1):  # add a few vertices that are low, and a few that are high
        sample.append(polytope.minimiser(sign * form.q))
        arrangement = sample[0]
        for _ in range(4):
            G = 2 * form.R @ polytope.vertex(arrangement) + form.q
            arrangement = polytope.minimiser(sign * G)
            sample.append(arrangement)
    return float(np.ptp(_values(form, polytope, np.array(sample))))
