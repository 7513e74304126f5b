"""§2. The auxiliary problem (1.4): minimise F over all of L, by what are now called Frank–Wolfe steps."""

from dataclasses import dataclass
from fractions import Fraction

from permqp.paper.arithmetic import Vector, combined, dot, minus
from permqp.paper.statement import Orderings, Quadratic

# The digits of the fractions treble at each step. A longer α is rounded: any α in [0, 1] keeps X in L.
_LONGEST_DENOMINATOR = 10**15


@dataclass(frozen=True)
class Iterate:
    """A point X of L, with F and the gradient G there, the vertex Z of (2.1), and φ = (Z − X)ᵀG ≤ 0."""

    X: Vector
    F: Fraction
    G: Vector
    Z: Vector
    phi: Fraction

    @property
    def is_Y(self) -> bool:
        """Whether no point of L lies downhill (2.5). Since F is convex, X is then its minimum over L."""
        return self.phi == 0


@dataclass(frozen=True)
class Step:
    """From X to ``following`` = αX + (1 − α)Z. ``free_alpha`` is (2.2) before clipping; None if F is linear here."""

    curvature: Fraction
    free_alpha: Fraction | None
    alpha: Fraction
    following: Vector


def iterate_at(F: Quadratic, orderings: Orderings, X: Vector) -> Iterate:
    """Take the gradient at X, and sort."""
    G = F.gradient(X)
    Z = orderings.lowest(G)
    return Iterate(X, F.value(X), G, Z, dot(minus(Z, X), G))


def step_from(F: Quadratic, here: Iterate) -> Step:
    """To the lowest point of the segment from X to Z."""
    curvature = F.curvature(minus(here.Z, here.X))
    if curvature == 0:  # the paper's N is positive definite; ours may let F fall in a straight line
        return Step(curvature, None, Fraction(0), here.Z)
    # (2.2) is α = s₁/s₂, where s₂ is twice the curvature and s₁ = s₂ + φ. If that is negative, go to Z.
    free_alpha = 1 + here.phi / (2 * curvature)
    alpha = max(free_alpha, Fraction(0))
    if alpha.denominator > _LONGEST_DENOMINATOR:
        alpha = Fraction(round(alpha * _LONGEST_DENOMINATOR), _LONGEST_DENOMINATOR)
    return Step(curvature, free_alpha, alpha, combined([alpha, 1 - alpha], [here.X, here.Z]))


def frank_wolfe(
    F: Quadratic, orderings: Orderings, start: Vector, steps: int
) -> tuple[tuple[Iterate, ...], tuple[Step, ...]]:
    """The sequences (2.3), and the steps between their points: at most ``steps``, and none beyond Y."""
    iterates = [iterate_at(F, orderings, start)]
    taken: list[Step] = []
    while len(taken) < steps and not iterates[-1].is_Y:
        taken.append(step_from(F, iterates[-1]))
        iterates.append(iterate_at(F, orderings, taken[-1].following))
    return tuple(iterates), tuple(taken)
