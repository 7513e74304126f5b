"""The lines of stage 1: each point's gradient, sort and test, the step from it, and Y."""

from fractions import Fraction

from permqp.problem import Problem
from permqp.wording.notation import in_words, subscript
from permqp.wording.sense import Sense
from permqp.working.exact.arithmetic import Vector, dot, minus, times
from permqp.working.exact.lowest import Mixture
from permqp.working.exact.solution import Solution
from permqp.working.exact.walk import Visit
from permqp.working.lines.line import Formula, Line, Part
from permqp.working.lines.pen import Pen, equation

_MOST_UNKNOWNS = 6  # in equations that are written out


def walk_lines(problem: Problem, solution: Solution, pen: Pen) -> list[Line]:
    """If the steps do not reach Y, it is found from its face and tested like any other point."""
    lines = []
    for index, here in enumerate(solution.visits):
        lines += _visit(problem, solution, pen, index, here)
        if index < len(solution.moves):
            lines.append(_step(problem.sense, solution, pen, index))
    if solution.mixture is not None:
        index = len(solution.visits)
        lines.append(_face(problem.sense, solution, pen, solution.mixture))
        lines += _visit(problem, solution, pen, index, solution.Y)
    return lines


def _visit(problem: Problem, solution: Solution, pen: Pen, index: int, here: Visit) -> list[Line]:
    is_on_the_walk = index < len(solution.visits)
    number = subscript(index + 1) if is_on_the_walk else ""
    X = f"X{number}" if is_on_the_walk else "Y"
    Z = f"Z{number}"
    N_X = pen.point(solution.F.times_N(here.X))
    gradient: list[Part] = [
        Formula(equation(f"N{X}", N_X)),
        Formula(equation("G", f"2N{X} + B", pen.point(here.G))),
    ]
    if index == 0:
        gradient.insert(0, f"Start at ${equation(X, pen.point(here.X))}$.")
    sort = (_how_to_sort(problem, solution, here), Formula(equation(Z, pen.ordering(here.Z))))
    phi = equation("φ", f"({Z} − {X})ᵀG", f"{pen.point(minus(here.Z, here.X))}ᵀG", pen.number(here.phi))
    return [
        Line("gradient", index, f"The gradient at ${X}$", tuple(gradient)),
        Line("sort", index, "The sort" if pen.width == 1 else "The matching", sort),
        Line("test", index, "The test for $Y$", (Formula(phi), *_outcome(problem.sense, solution, pen, here, X))),
    ]


def _how_to_sort(problem: Problem, solution: Solution, here: Visit) -> str:
    sense = problem.sense
    if solution.orderings.width > 1:
        least = sense.pick("least", "greatest")
        return f"Vectors cannot be sorted. Of the allowed orderings, take one with the {least} $ZᵀG$."
    sentences = [f"Put the smallest value where $G$ is {sense.pick('largest', 'smallest')}, and so on."]
    slopes = [here.G[position] for position in solution.orderings.free]
    if len(set(slopes)) < len(slopes):
        sentences.append("Where entries of $G$ tie, either way will do.")
    if here is solution.visits[0] and problem.fixed:
        sentences.append("The fixed values stay.")
    if here is solution.visits[0] and problem.forbidden:
        sentences.append("Forbidden values do not matter until the levels.")
    return " ".join(sentences)


def _outcome(sense: Sense, solution: Solution, pen: Pen, here: Visit, X: str) -> list[Part]:
    downhill = sense.pick("downhill", "uphill")
    lowest = sense.pick("lowest", "highest")
    if not here.is_Y:
        return [f"That is not 0: a vertex lies {downhill}, so this is not yet the {lowest} point."]
    which = "Y" if X == "Y" else f"Y = {X}"
    F = solution.F
    terms = pen.sum([F.bend(here.X), dot(here.X, F.B), F.c])
    return [
        f"No vertex lies {downhill}, so ${which}$ is a {lowest} point.",
        Formula(equation("F(Y)", "YᵀNY + YᵀB + c", terms, pen.number(here.F))),
    ]


def _step(sense: Sense, solution: Solution, pen: Pen, index: int) -> Line:
    here = solution.visits[index]
    move = solution.moves[index]
    X = f"X{subscript(index + 1)}"
    Z = f"Z{subscript(index + 1)}"
    parts: list[Part] = [
        f"Go to the {sense.pick('lowest', 'highest')} point between ${X}$ and ${Z}$.",
        "The weight of the old point is $α$.",
        Formula(equation("D", f"{Z} − {X}", pen.point(minus(here.Z, here.X)))),
        Formula(equation("DᵀND", pen.number(move.bend))),
    ]
    if move.free_alpha is None:
        parts.append(f"With no bend, $F$ {sense.pick('falls', 'rises')} all the way to ${Z}$, so $α = 0$.")
    else:
        in_numbers = f"1 + {pen.factor(here.phi)} / {pen.factor(2 * move.bend)}"
        parts.append(Formula(equation("α", "1 + φ / (2DᵀND)", in_numbers, pen.number(move.free_alpha))))
        if move.free_alpha < 0:
            parts.append(f"That would be beyond ${Z}$, so take $α = 0$.")
        elif move.alpha != move.free_alpha:
            parts.append("To keep the fractions short, the step rounds that to 15 decimals. Any step is safe.")
    following = equation(f"X{subscript(index + 2)}", f"α{X} + (1 − α){Z}", pen.point(move.following))
    return Line("step", index, f"Step {index + 1}", (*parts, Formula(following)))


def _face(sense: Sense, solution: Solution, pen: Pen, mixture: Mixture) -> Line:
    opening = "More steps might only close in on $Y$, so go straight there; the test will confirm it."
    parts: list[Part]
    if pen.width > 1:
        parts = [f"$Y$ is the {sense.pick('lowest', 'highest')} blend of these orderings, with these weights:"]
        parts += [Formula(f"{pen.number(weight)} × {pen.ordering(X)}") for X, weight in mixture.items()]
    else:
        parts = _equations(solution, pen)
    Y = Formula(equation("Y", pen.point(solution.Y.X)))
    return Line("face", len(solution.visits), "Straight to $Y$", (opening, *parts, Y))


def _equations(solution: Solution, pen: Pen) -> list[Part]:
    """Positions that share out some values have a known sum, and at Y they have the same entry of G."""
    Y = solution.Y.X
    shared = [block for block in solution.orderings.blocks(Y) if len(block) > 1]
    if not shared:
        return ["The steps are heading for a vertex."]
    groups = ", and also ".join(f"positions {in_words([str(k + 1) for k in block], 'and')}" for block in shared)
    if len(shared[0]) == len(solution.orderings.free):
        where = "$Y$ lies inside, where $G$ has the same entry at every free position."
    else:
        where = f"$Y$ lies on the face where {groups} share out their values."
        where += " Within such a group, the entries of $G$ are equal."
    if len(Y) > _MOST_UNKNOWNS:
        return [where, "Those are linear equations, and this is a solution:"]
    parts: list[Part] = [where, "Call its entries $y₁$, $y₂$ and so on, and solve:"]
    settled = [k for k in range(len(Y)) if not any(k in block for block in shared)]
    parts += [Formula(equation(f"y{subscript(k + 1)}", pen.number(Y[k]))) for k in settled]
    for block in shared:
        members: Vector = tuple(Fraction(k in block) for k in range(len(Y)))
        parts.append(Formula(equation(pen.linear(members, "y", Fraction(0)), pen.number(dot(members, Y)))))
        entries = [pen.linear(times(2, solution.F.N[k]), "y", solution.F.B[k]) for k in block]
        if len(set(entries)) > 1:
            parts.append(Formula(equation(*entries)))
    if not solution.shape.squares.definite:
        parts.append("If they have many solutions, any that is a blend of orderings will do.")
    return parts
