"""All the quantities of one working, in the order in which a student finds them."""

from dataclasses import dataclass
from fractions import Fraction

from permqp.paper.arithmetic import Vector
from permqp.paper.curvature import Shape, safe_curvature, shape_of, short_shift
from permqp.paper.levels import Case, Level, case_at, deltas, levels
from permqp.paper.lowest import Mixture, lowest_point
from permqp.paper.orderings import Orderings
from permqp.paper.quadratic import Quadratic
from permqp.paper.walk import Move, Visit, walk


@dataclass(frozen=True)
class Solution:
    """Every number is in terms of the user's F. If that is maximised, the shift, φ, δ and λ change their signs.

    Attributes
    ----------
    given, F
        The function before and after the ``shift``. ``given_shape`` and ``shape`` are theirs on the plane.
    visits, moves
        The walk. There is one more visit than moves.
    Y, mixture
        The lowest point. If the walk did not reach it, ``mixture`` has the vertices that it is a blend of.
    curvature
        A λ that is safe for the shifted F. Only case 2° uses it.
    deltas
        δ for every allowed vertex, checked or not.
    """

    orderings: Orderings
    sign: int
    given: Quadratic
    given_shape: Shape
    shift: Fraction
    F: Quadratic
    shape: Shape
    visits: tuple[Visit, ...]
    moves: tuple[Move, ...]
    Y: Visit
    mixture: Mixture | None
    case: Case
    curvature: Fraction
    deltas: dict[Vector, Fraction]
    levels: tuple[Level, ...]

    @property
    def fun(self) -> Fraction:
        """The optimum's value."""
        return self.levels[-1].theta

    @property
    def checked(self) -> dict[Vector, Fraction]:
        """F at every vertex that the proof looks at."""
        return {X: value for level in self.levels for X, value in level.values.items()}

    @property
    def optima(self) -> list[Vector]:
        """All the vertices that have that value. An unchecked one has a δ beyond the last level's, so it is worse."""
        return [X for X, value in self.checked.items() if value == self.fun]


def solution_of(given: Quadratic, orderings: Orderings, sign: int, start: Vector, steps: int) -> Solution:
    """Shift if need be, walk, find Y and rank."""
    given_shape = shape_of(given, orderings, sign)

    def with_shift(added: Fraction) -> Solution:
        F = given.shifted(sign * added, orderings.first)
        shape = given_shape.lowered(-added) if added else given_shape
        visits, moves = walk(F, orderings, sign, start, steps)
        Y = visits[-1]
        mixture = None
        if not Y.is_Y:
            Y, mixture = lowest_point(F, orderings, sign)
        case = case_at(Y, orderings, sign)
        curvature = sign * safe_curvature(shape)
        if case == 2 and curvature == 0:  # δ would be 0 for all
            return with_shift(short_shift(given_shape))
        delta_of = deltas(Y, orderings, case, curvature)
        return Solution(
            orderings=orderings,
            sign=sign,
            given=given,
            given_shape=given_shape,
            shift=sign * added,
            F=F,
            shape=shape,
            visits=visits,
            moves=moves,
            Y=Y,
            mixture=mixture,
            case=case,
            curvature=curvature,
            deltas=delta_of,
            levels=levels(F, Y.F, delta_of, sign),
        )

    if given_shape.squares.semidefinite:
        return with_shift(Fraction(0))
    return with_shift(short_shift(given_shape))
