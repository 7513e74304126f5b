"""Questions on the way to Y."""

from dataclasses import replace
from fractions import Fraction

from permqp.paper.arithmetic import Vector, combined, dot, minus, plus, times
from permqp.paper.relaxation import Iterate, Step
from permqp.paper.statement import Quadratic
from permqp.problem.notation import in_words
from permqp.teaching.exercises.answers import Reply, StudentQuestion, typed_question
from permqp.teaching.working.notation import Pen
from permqp.teaching.working.solution import Solution

_MOST_TIES_LISTED = 4


def shifted_diagonal(solution: Solution, pen: Pen) -> StudentQuestion:
    """The shift itself is given, since any that is large enough would do."""
    s = pen.number(solution.shift)
    lowered = solution.given.shifted(-solution.shift, ())
    return typed_question(
        f"$F$ is not a bowl, so shift it by $s = {s}$. What is the new diagonal of $N$?",
        right=[_diagonal(solution.F)],
        solution=f"The diagonal becomes ${pen.point(_diagonal(solution.F))}$, and $c$ becomes "
        f"${pen.number(solution.F.c)}$. Use these from here on.",
        hint=f"Add {s} to each entry on the diagonal, from the top left to the bottom right.",
        slips=[(_diagonal(lowered), "That takes $s$ away. Adding it is what bends $F$ upward.")],
    )


def gradient(solution: Solution, pen: Pen, here: Iterate, X: str) -> StudentQuestion:
    """``X`` is the name of the point."""
    F = solution.F
    N_X = F.times_N(here.X)
    return typed_question(
        f"What is the gradient $G$ at ${X} = {pen.point(here.X)}$?",
        right=[here.G],
        solution=f"$N{X} = {pen.point(N_X)}$, so $G = 2N{X} + B = {pen.point(here.G)}$.",
        hint=f"Multiply each row of $N$ with ${X}$, double the results, and add $B$.",
        slips=[
            (plus(N_X, F.B), f"The 2 is missing: $G = 2N{X} + B$, just as the derivative of $x²$ is $2x$."),
            (times(2, N_X), f"That is $2N{X}$. Add $B$."),
            (N_X, f"That is $N{X}$. Double it, and add $B$."),
            (times(2, plus(N_X, F.B)), f"Only $N{X}$ is doubled, and not $B$."),
            (times(-1, here.G), "That is $−G$. The gradient points uphill."),
            (solution.given.gradient(here.X), "That uses the old $N$. Use the shifted one."),
        ],
    )


def sort(solution: Solution, pen: Pen, here: Iterate, Z: str) -> StudentQuestion:
    """Every vertex that ties with the sort's own is right."""
    scores = {vertex: dot(vertex, here.G) for vertex in solution.orderings.allowed}
    lowest = [vertex for vertex, score in scores.items() if score == min(scores.values())]
    highest = [vertex for vertex, score in scores.items() if score == max(scores.values())]
    rule = "The smallest value goes where $G$ is largest, and so on"
    if len(lowest) == len(scores):
        found = "All entries of $G$ are equal, so any vertex will do."
    else:
        found = f"{rule}: ${Z}$ is {in_words([f'${pen.point(X)}$' for X in lowest], 'or', _MOST_TIES_LISTED)}."
    wrong_way = "That sorts the wrong way round, and gives the vertex farthest uphill."
    return typed_question(
        f"With $G = {pen.point(here.G)}$, which vertex ${Z}$ lies farthest downhill?",
        right=lowest,
        solution=found,
        hint=f"${Z}$ is an order of the numbers ${pen.point(solution.orderings.gamma)}$. {rule}.",
        slips=[(vertex, f"{wrong_way} {rule}.") for vertex in highest],
    )


def phi(pen: Pen, here: Iterate, X: str, Z: str) -> StudentQuestion:
    """The test for Y."""
    outcome = "It is negative, so this point is not yet $Y$."
    if here.is_Y:
        outcome = "No vertex lies downhill, so this point is $Y$."
    product = f"{pen.point(minus(here.Z, here.X))}ᵀ{pen.point(here.G)}"
    return typed_question(
        f"With ${Z} = {pen.point(here.Z)}$, what is $φ = ({Z} − {X})ᵀG$?",
        right=[(here.phi,)],
        solution=f"$φ = {product} = {pen.number(here.phi)}$. {outcome}",
        hint=f"Take ${X}$ from ${Z}$, multiply entry by entry with $G$, and add up.",
        slips=[
            ((-here.phi,), f"That is $({X} − {Z})ᵀG$. The way to ${Z}$ leads downhill, so $φ$ is never positive."),
            ((dot(here.Z, here.G),), f"That is ${Z}ᵀG$. Take away ${X}ᵀG$."),
        ],
    )


def bend(F: Quadratic, pen: Pen, D: Vector) -> StudentQuestion:
    """Along the direction D."""
    value = F.curvature(D)
    return typed_question(
        f"With $D = {pen.point(D)}$, what is the bend $DᵀND$?",
        right=[(value,)],
        solution=f"$ND = {pen.point(F.times_N(D))}$, so $DᵀND = {pen.number(value)}$.",
        hint="First find $ND$. Then multiply it with $D$ entry by entry, and add up.",
        slips=[((value + dot(D, F.B),), "$B$ has no part in the bend.")],
    )


def alpha(pen: Pen, here: Iterate, step: Step, X: str, Z: str) -> StudentQuestion:
    """F must bend along the step."""
    by_formula = step.free_alpha
    assert by_formula is not None
    found = f"$α = 1 + {pen.factor(here.phi)} / (2 × {pen.factor(step.curvature)}) = {pen.number(by_formula)}$."
    if by_formula < 0:
        found += f" That would be beyond ${Z}$, so $α = 0$."
    if step.alpha == 0:
        found += f" The next point is ${Z}$ itself."
    other_weight = f"That is $1 − α$, the weight of ${Z}$. $α$ weighs the old point, ${X}$."
    question = typed_question(
        f"With $φ = {pen.number(here.phi)}$, what is $α$, the weight of ${X}$ in the next point?",
        right=[(step.alpha,)],
        solution=found,
        hint=f"With $D = {Z} − {X}$, find the bend $DᵀND$. Then $α = 1 + φ / (2DᵀND)$.",
        slips=[
            ((1 - step.alpha,), other_weight),
            ((1 - by_formula,), other_weight),
            ((1 + here.phi / step.curvature,), "The 2 is missing: $α = 1 + φ / (2DᵀND)$."),
            ((2 - by_formula,), "$φ$ is negative, so $α$ is less than 1."),
        ],
    )
    if by_formula >= 0:
        return question
    too_far = Reply("open", f"The formula does give that. But it would be beyond ${Z}$, so what is $α$?")
    return replace(question, replies={**question.replies, (by_formula,): too_far})


def following(pen: Pen, here: Iterate, step: Step, X: str, Z: str) -> StudentQuestion:
    """The point that a step reaches."""
    swapped = combined([1 - step.alpha, step.alpha], [here.X, here.Z])
    rule = f"α{X} + (1 − α){Z}"
    return typed_question(
        f"With $α = {pen.number(step.alpha)}$, what is the next point?",
        right=[step.following],
        solution=f"The next point is ${rule} = {pen.point(step.following)}$.",
        hint=f"Find ${rule}$, entry by entry.",
        slips=[(swapped, f"That puts $α$ on ${Z}$. It weighs the old point: ${rule}$.")],
    )


def value(
    F: Quadratic, pen: Pen, X: Vector, name: str, slips: list[tuple[Vector, str]] | None = None
) -> StudentQuestion:
    """F at a point that has this ``name``."""
    terms = [F.curvature(X), dot(X, F.B), F.c]
    total = F.value(X)
    return typed_question(
        f"What is $F({name})$, at ${name} = {pen.point(X)}$?",
        right=[(total,)],
        solution=f"$F({name}) = {name}ᵀN{name} + {name}ᵀB + c = {pen.sum(terms)} = {pen.number(total)}$.",
        hint=f"Multiply ${name}$ with $N{name}$ entry by entry, and add up. Do the same with $B$, and add $c$.",
        slips=[
            *(slips or []),
            ((F.curvature(X),), f"That is ${name}ᵀN{name}$ alone. Add ${name}ᵀB + c$."),
            ((total - F.c,), "Add $c$."),
            ((total + F.curvature(X),), f"That doubles ${name}ᵀN{name}$. There is no 2 in $F$."),
        ],
    )


def value_at_Y(solution: Solution, pen: Pen) -> StudentQuestion:
    """Between the vertices, a shift changes F."""
    Y = solution.Y.X
    unshifted: list[tuple[Vector, str]] = []
    if solution.shift:
        without_c = solution.Y.F - solution.F.c + solution.given.c
        unshifted = [
            ((solution.given.value(Y),), "That is the old $F$. Use the shifted $N$ and $c$."),
            ((without_c,), f"The shift changes $c$ too, to ${pen.number(solution.F.c)}$."),
        ]
    return value(solution.F, pen, Y, "Y", unshifted)


def _diagonal(F: Quadratic) -> tuple[Fraction, ...]:
    return tuple(row[i] for i, row in enumerate(F.N))
