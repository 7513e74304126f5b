"""The paper's solution of any small problem: shifted if F is not convex, and turned over if it is maximised."""

from dataclasses import dataclass, replace
from fractions import Fraction

from permqp import paper
from permqp.paper import proof
from permqp.paper.arithmetic import Vector, products, times
from permqp.paper.relaxation import Iterate
from permqp.paper.statement import Quadratic
from permqp.teaching.working.exact_data import Allowed
from permqp.teaching.working.shape import Shape, near_Y, short_lambdas, short_shift


@dataclass(frozen=True)
class Level(proof.Level):
    """``left`` counts the vertices beyond it. ``next_bound`` is F(Y) + δ of the nearest, which bounds them too."""

    left: int
    next_bound: Fraction | None
    next_bound_suffices: bool


@dataclass(frozen=True)
class Solution(paper.Solution):
    """Every number is in terms of the user's F. If that is maximised, the shift, φ, δ and λ change their signs.

    ``given_shape`` and ``shape`` are before and after the ``shift``. ``deltas`` has every vertex, checked or not.
    """

    levels: tuple[Level, ...]
    given_shape: Shape
    shift: Fraction
    shape: Shape
    deltas: dict[Vector, Fraction]

    @property
    def orderings(self) -> Allowed:
        """Those that it is the best of."""
        return self.shape.orderings

    @property
    def given(self) -> Quadratic:
        """F before the shift."""
        return self.given_shape.F

    @property
    def F(self) -> Quadratic:
        """F after it."""
        return self.shape.F

    @property
    def checked(self) -> dict[Vector, Fraction]:
        """F at every vertex that the proof looks at."""
        return {X: value for level in self.levels for X, value in level.values.items()}

    @property
    def optima(self) -> list[Vector]:
        """All the vertices that have the optimum's value. An unchecked one has a greater δ, so it is worse."""
        return [X for X, value in self.checked.items() if value == self.fun]


def solution_of(given: Quadratic, orderings: Allowed, sign: int, start: Vector, steps: int) -> Solution:
    """Of the least ``sign``·F."""
    given_shape = Shape(given, orderings, sign)
    if given_shape.squares.semidefinite:
        found = _by_the_paper(given_shape, start, steps)
        if found.case == 1 or found.lambda_ > 0:  # otherwise δ is 0 for all
            return _as_the_user_asked(found, given_shape, Fraction(0), given_shape)
    added = short_shift(given_shape)
    shape = given_shape.lowered(-added)
    return _as_the_user_asked(_by_the_paper(shape, start, steps), given_shape, added, shape)


def _by_the_paper(shape: Shape, start: Vector, steps: int) -> paper.Solution:
    F = shape.F
    if shape.sign < 0:
        F = Quadratic(tuple(times(-1, row) for row in F.N), times(-1, F.B), -F.c)
    return paper.solve(F, shape.orderings, start, steps, lambda: near_Y(shape), short_lambdas(shape))


def _as_the_user_asked(found: paper.Solution, given_shape: Shape, added: Fraction, shape: Shape) -> Solution:
    sign = shape.sign
    allowed = shape.orderings.allowed
    slope, offset = proof.delta_as_linear(found.Y, shape.orderings, found.case, found.lambda_)
    deltas = [score + offset for score in products(allowed, slope)]
    iterates = tuple(_signed(here, sign) for here in found.iterates)
    return Solution(
        iterates=iterates,
        steps=tuple(replace(step, curvature=sign * step.curvature) for step in found.steps),
        Y=iterates[-1] if found.combination is None else _signed(found.Y, sign),
        combination=found.combination,
        case=found.case,
        lambda_=sign * found.lambda_,
        levels=_levels(found, deltas, sign),
        given_shape=given_shape,
        shift=sign * added,
        shape=shape,
        deltas=dict(zip(allowed, times(sign, tuple(deltas)), strict=True)),
    )


def _signed(here: Iterate, sign: int) -> Iterate:
    return replace(here, F=sign * here.F, G=times(sign, here.G), phi=sign * here.phi)


def _levels(found: paper.Solution, deltas: list[Fraction], sign: int) -> tuple[Level, ...]:
    """The paper's levels, each with a look at the one that follows it."""
    following = [level.delta for level in found.levels[1:]]
    following.append(min((delta for delta in deltas if delta > found.levels[-1].delta), default=Fraction(0)))
    levels = []
    left = len(deltas)
    for level, next_delta in zip(found.levels, following, strict=True):
        left -= len(level.values)
        next_bound = found.Y.F + next_delta
        levels.append(
            Level(
                m=level.m,
                values={X: sign * value for X, value in level.values.items()},
                delta=sign * level.delta,
                theta=sign * level.theta,
                bound=sign * level.bound,
                bounds_meet=level.bounds_meet,
                left=left,
                next_bound=sign * next_bound if left else None,
                next_bound_suffices=left > 0 and level.theta <= next_bound,
            )
        )
    return tuple(levels)
