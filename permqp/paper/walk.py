"""Frank–Wolfe's steps, and the test for Y that each of them begins with."""

from dataclasses import dataclass
from fractions import Fraction

from permqp.paper.arithmetic import Vector, blend, dot, minus, times
from permqp.paper.orderings import Orderings
from permqp.paper.quadratic import Quadratic

# The digits of the fractions treble at each step. An α that has grown this long is rounded before it is used.
_LONGEST_DENOMINATOR = 10**15


@dataclass(frozen=True)
class Visit:
    """A point X with its value and gradient, the vertex Z that the sort gives, and φ = (Z − X)ᵀG."""

    X: Vector
    F: Fraction
    G: Vector
    Z: Vector
    phi: Fraction

    @property
    def is_Y(self) -> bool:
        """Whether no vertex lies downhill. On a bowl, X is then a lowest point."""
        return self.phi == 0


@dataclass(frozen=True)
class Move:
    """From X to ``following`` = αX + (1 − α)Z. ``bend`` is (Z − X)ᵀN(Z − X).

    The parabola is lowest at ``free_alpha``, if it bends at all. ``alpha`` is that, raised to 0 if it is negative.
    """

    bend: Fraction
    free_alpha: Fraction | None
    alpha: Fraction
    following: Vector


def visit(F: Quadratic, orderings: Orderings, sign: int, X: Vector) -> Visit:
    """Take the gradient at X, and sort."""
    G = F.gradient(X)
    Z = orderings.lowest(times(sign, G))
    return Visit(X, F.value(X), G, Z, dot(minus(Z, X), G))


def move(F: Quadratic, here: Visit) -> Move:
    """To the best point of the segment from X to Z: the paper's equation (2.2)."""
    bend = F.bend(minus(here.Z, here.X))
    if bend == 0:
        return Move(bend, None, Fraction(0), here.Z)
    free_alpha = 1 + here.phi / (2 * bend)
    alpha = max(free_alpha, Fraction(0))
    if alpha.denominator > _LONGEST_DENOMINATOR:
        alpha = Fraction(round(alpha * _LONGEST_DENOMINATOR), _LONGEST_DENOMINATOR)
    return Move(bend, free_alpha, alpha, blend([alpha, 1 - alpha], [here.X, here.Z]))


def walk(
    F: Quadratic, orderings: Orderings, sign: int, start: Vector, steps: int
) -> tuple[tuple[Visit, ...], tuple[Move, ...]]:
    """The points visited and the moves between them: so many ``steps``, or fewer if they reach Y."""
    visits = [visit(F, orderings, sign, start)]
    moves: list[Move] = []
    while len(moves) < steps and not visits[-1].is_Y:
        moves.append(move(F, visits[-1]))
        visits.append(visit(F, orderings, sign, moves[-1].following))
    return tuple(visits), tuple(moves)
