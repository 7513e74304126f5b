"""A solution in words, a line at a time. Every view of the working is made from this one list."""

from fractions import Fraction

import numpy as np

from permqp.paper.arithmetic import Matrix, Vector, dot, minus, times
from permqp.paper.limit import Combination
from permqp.paper.relaxation import Iterate
from permqp.problem import Problem
from permqp.problem.constraints import in_sentences
from permqp.problem.notation import Sense, counted, in_words, subscript
from permqp.teaching.working.exact_data import Allowed, vector_as_typed
from permqp.teaching.working.notation import Formula, Line, Part, Pen, equation, pen_for
from permqp.teaching.working.shape import Shape
from permqp.teaching.working.solution import Level, Solution

_MOST_ROWS = 12  # of a matrix that is written out
_WIDEST_MATRIX = 72  # characters that fit across a page

_MOST_UNKNOWNS = 6  # in equations that are written out

_MOST_OPTIMA = 12  # that are listed


def lines_of(problem: Problem, solution: Solution) -> tuple[Line, ...]:
    """From the statement of the problem to its answer."""
    pen = pen_for(problem).telling_apart(compared(solution))
    return (
        *opening_lines(problem, solution, pen),
        *frank_wolfe_lines(problem, solution, pen),
        *proof_lines(problem, solution, pen),
    )


def opening_lines(problem: Problem, solution: Solution, pen: Pen) -> list[Line]:
    """With a single ordering there is no plane, and so no shape."""
    lines = [_statement(problem, solution, pen)]
    if solution.orderings.directions:
        lines.append(_shape(problem, solution, pen))
    if solution.shift:
        lines.append(_shift(problem, solution, pen))
    return lines


def bowl(sense: Sense) -> str:
    """The shape on which the method works."""
    return sense.pick("bowl", "dome")


def shape_test(shape: Shape, sense: Sense, pen: Pen) -> list[Part]:
    """The numbers that show whether the bend ever has the wrong sign."""
    if len(shape.matrix) == 2:
        (P, Q), (_, R) = shape.matrix
        return [
            Formula(
                f"{equation('P', pen.number(P))},  {equation('Q', pen.number(Q))},  {equation('R', pen.number(R))}"
            ),
            Formula(equation("PR − Q²", pen.number(P * R - Q * Q))),
        ]
    pivots = Pen(pen.decimals).point(times(sense.sign, shape.squares.pivots))
    parts: list[Part] = [*_matrix("M", shape.matrix, pen), Formula(equation("pivots", pivots))]
    if shape.squares.pivots[-1] == 0 and not shape.squares.semidefinite:
        parts.append("The last pivot is 0 though its row is not, which fails the test too.")
    return parts


def _statement(problem: Problem, solution: Solution, pen: Pen) -> Line:
    F = solution.given
    least = problem.sense.pick("least", "greatest")
    noun = "allowed ordering" if problem.constrained else "ordering"
    total = counted(len(solution.orderings.allowed), noun)
    parts: list[Part] = [
        f"Among the {total} $X$ of $γ$, find one with the {least} $F(X) = XᵀNX + XᵀB + c$.",
        *in_sentences(problem, len(problem.fixed) + len(problem.forbidden)),
    ]
    if problem.fit:
        parts.append("This is $‖AX − b‖²$ multiplied out: $N = AᵀA$, $B = −2Aᵀb$ and $c = bᵀb$.")
    elif not np.array_equal(problem.N, problem.N.T):
        parts.append("The given $N$ is not symmetric, so $(N + Nᵀ)/2$ takes its place. That gives the same $F$.")
    if pen.width > 1:
        parts.append("The values are vectors, and $X$ has them end to end.")
    parts += [
        *_matrix("N", F.N, pen),
        Formula(equation("B", pen.point(F.B))),
        Formula(equation("c", pen.number(F.c))),
        Formula(equation("γ", pen.ordering(vector_as_typed(problem.gamma)))),
    ]
    return Line("problem", 0, "The problem", tuple(parts))


def _shape(problem: Problem, solution: Solution, pen: Pen) -> Line:
    sense = problem.sense
    shape = solution.given_shape
    negative = sense.pick("negative", "positive")
    kept = "the fixed values, and the sum of the others" if problem.fixed else "the sum of the values"
    opening = f"$F$ is a {bowl(sense)} if the bend $DᵀND$ is never {negative}, for any direction $D$ that keeps {kept}."
    if shape.squares.semidefinite:
        verdict = f"So $F$ is a {bowl(sense)}."
    else:
        verdict = f"So $F$ is not a {bowl(sense)}."
    parts = (opening, _rule(solution.orderings, sense, pen), *shape_test(shape, sense, pen), verdict)
    return Line("shape", 0, f"Is $F$ a {bowl(sense)}?", parts)


def _rule(orderings: Allowed, sense: Sense, pen: Pen) -> str:
    negative = sense.pick("negative", "positive")
    if len(orderings.directions) == 2:
        U, V = (pen.point(orderings.direction(*pair)) for pair in orderings.directions)
        return (
            f"With $U = {U}$ and $V = {V}$, take $P = UᵀNU$, $Q = UᵀNV$ and $R = VᵀNV$. "
            f"The test is that neither $P$ nor $R$ is {negative}, and $PR − Q² ≥ 0$."
        )
    return (
        f"Take the directions that add 1 at one free position and take 1 from position {orderings.free[-1] + 1}. "
        "Let $M$ hold $UᵀNV$ for each two of them. "
        f"The test is that Gauss's elimination on $M$ meets no {negative} pivot."
    )


def _shift(problem: Problem, solution: Solution, pen: Pen) -> Line:
    sense = problem.sense
    gamma = solution.orderings.gamma
    parts: list[Part] = []
    if solution.given_shape.squares.semidefinite:
        parts.append("But it is flat in one direction, and the proof below needs a bend in every direction.")
    parts += [
        "Every ordering has the same sum of squares. So adding $s(‖X‖² − ‖γ‖²)$ to $F$ changes it at no vertex. "
        "That adds $s$ to the diagonal of $N$, and takes $s‖γ‖²$ from $c$.",
        Formula(equation("s", pen.number(solution.shift))),
        Formula(equation("‖γ‖²", pen.number(dot(gamma, gamma)))),
        "From here on, $F$ is the shifted one:",
        *_matrix("N", solution.F.N, pen),
        Formula(equation("c", pen.number(solution.F.c))),
        f"It passes the test for a {bowl(sense)}:",
        *shape_test(solution.shape, sense, pen),
    ]
    return Line("shift", 0, "The shift", tuple(parts))


def _matrix(name: str, rows: Matrix, pen: Pen) -> list[Part]:
    if len(rows) > _MOST_ROWS:
        return [f"(${name}$ has {len(rows)} rows, too many to write out.)"]
    widths = [max(len(pen.number(entry)) for entry in column) + 2 for column in zip(*rows, strict=True)]
    if sum(widths) > _WIDEST_MATRIX:
        return [f"The rows of ${name}$ are", *(Formula(Pen(pen.decimals).point(row)) for row in rows)]
    return [Formula(equation(name, pen.matrix(rows)))]


def frank_wolfe_lines(problem: Problem, solution: Solution, pen: Pen) -> list[Line]:
    """If the steps do not reach Y, it is found from its face and tested like any other point."""
    lines = []
    for index, here in enumerate(solution.iterates):
        lines += _iterate(problem, solution, pen, index, here)
        if index < len(solution.steps):
            lines.append(_step(problem.sense, solution, pen, index))
    if solution.combination is not None:
        index = len(solution.iterates)
        lines.append(_face(problem.sense, solution, pen, solution.combination))
        lines += _iterate(problem, solution, pen, index, solution.Y)
    return lines


def _iterate(problem: Problem, solution: Solution, pen: Pen, index: int, here: Iterate) -> list[Line]:
    is_an_iterate = index < len(solution.iterates)
    number = subscript(index + 1) if is_an_iterate else ""
    X = f"X{number}" if is_an_iterate else "Y"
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


def _how_to_sort(problem: Problem, solution: Solution, here: Iterate) -> str:
    sense = problem.sense
    if solution.orderings.width > 1:
        least = sense.pick("least", "greatest")
        return f"Vectors cannot be sorted. Of the allowed orderings, take one with the {least} $ZᵀG$."
    sentences = [f"Put the smallest value where $G$ is {sense.pick('largest', 'smallest')}, and so on."]
    slopes = [here.G[position] for position in solution.orderings.free]
    if len(set(slopes)) < len(slopes):
        sentences.append("Where entries of $G$ tie, either way will do.")
    if here is solution.iterates[0] and problem.fixed:
        sentences.append("The fixed values stay.")
    if here is solution.iterates[0] and problem.forbidden:
        sentences.append("Forbidden values do not matter until the levels.")
    return " ".join(sentences)


def _outcome(sense: Sense, solution: Solution, pen: Pen, here: Iterate, X: str) -> list[Part]:
    downhill = sense.pick("downhill", "uphill")
    lowest = sense.pick("lowest", "highest")
    if not here.is_Y:
        return [f"That is not 0: a vertex lies {downhill}, so this is not yet the {lowest} point."]
    which = "Y" if X == "Y" else f"Y = {X}"
    F = solution.F
    terms = pen.sum([F.curvature(here.X), dot(here.X, F.B), F.c])
    return [
        f"No vertex lies {downhill}, so ${which}$ is a {lowest} point.",
        Formula(equation("F(Y)", "YᵀNY + YᵀB + c", terms, pen.number(here.F))),
    ]


def _step(sense: Sense, solution: Solution, pen: Pen, index: int) -> Line:
    here = solution.iterates[index]
    step = solution.steps[index]
    X = f"X{subscript(index + 1)}"
    Z = f"Z{subscript(index + 1)}"
    parts: list[Part] = [
        f"Go to the {sense.pick('lowest', 'highest')} point between ${X}$ and ${Z}$.",
        "The weight of the old point is $α$.",
        Formula(equation("D", f"{Z} − {X}", pen.point(minus(here.Z, here.X)))),
        Formula(equation("DᵀND", pen.number(step.curvature))),
    ]
    if step.free_alpha is None:
        parts.append(f"With no bend, $F$ {sense.pick('falls', 'rises')} all the way to ${Z}$, so $α = 0$.")
    else:
        in_numbers = f"1 + {pen.factor(here.phi)} / {pen.factor(2 * step.curvature)}"
        parts.append(Formula(equation("α", "1 + φ / (2DᵀND)", in_numbers, pen.number(step.free_alpha))))
        if step.free_alpha < 0:
            parts.append(f"That would be beyond ${Z}$, so take $α = 0$.")
        elif step.alpha != step.free_alpha:
            parts.append("To keep the fractions short, the step rounds that to 15 decimals. Any step is safe.")
    following = equation(f"X{subscript(index + 2)}", f"α{X} + (1 − α){Z}", pen.point(step.following))
    return Line("step", index, f"Step {index + 1}", (*parts, Formula(following)))


def _face(sense: Sense, solution: Solution, pen: Pen, combination: Combination) -> Line:
    opening = "More steps might only close in on $Y$, so go straight there; the test will confirm it."
    parts: list[Part]
    if pen.width > 1:
        parts = [f"$Y$ is the {sense.pick('lowest', 'highest')} blend of these orderings, with these weights:"]
        parts += [Formula(f"{pen.number(weight)} × {pen.ordering(X)}") for X, weight in combination.items()]
    else:
        parts = _equations(solution, pen)
    Y = Formula(equation("Y", pen.point(solution.Y.X)))
    return Line("face", len(solution.iterates), "Straight to $Y$", (opening, *parts, Y))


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


def proof_lines(problem: Problem, solution: Solution, pen: Pen) -> list[Line]:
    """The paper's test decides when to stop. Where the next level's δ would do sooner, a line says so."""
    levels = [_level(problem.sense, solution, pen, level) for level in solution.levels]
    return [_plan(problem, solution, pen), *levels, _answer(problem, solution, pen)]


def compared(solution: Solution) -> list[tuple[Fraction, Fraction]]:
    """The pairs of numbers that a reader must compare, to follow the proof."""
    pairs = []
    for level in solution.levels:
        rivals = [*level.values.values(), level.bound, level.next_bound, solution.fun]
        pairs += [(level.theta, rival) for rival in rivals if rival is not None]
    return pairs


def _plan(problem: Problem, solution: Solution, pen: Pen) -> Line:
    sense = problem.sense
    Y = solution.Y
    at_least = sense.pick("≥", "≤")
    expansion = Formula("F(X) = F(Y) + (X − Y)ᵀG + (X − Y)ᵀN(X − Y)")
    parts: list[Part] = ["With $G$ taken at $Y$, for every $X$:", expansion]
    if solution.case == 1:
        delta = equation("δ", "(X − Y)ᵀG", "XᵀG − YᵀG")
        parts += [
            f"The last term is never {sense.pick('negative', 'positive')}, so $F(X) {at_least} F(Y) + δ$ with",
            Formula(delta),
            Formula(equation("YᵀG", pen.number(dot(Y.X, Y.G)))),
        ]
    else:
        lowered = solution.shape.lowered(sense.sign * solution.lambda_)
        parts += [
            "Here the middle term is 0 at every vertex, so use the last. This $λ$ is safe:",
            Formula(equation("λ", pen.number(solution.lambda_))),
            f"That is, with $λ$ taken from the diagonal of $N$, it still passes the test for a {bowl(sense)}:",
            *shape_test(lowered, sense, pen),
            f"So $F(X) {at_least} F(Y) + δ$ with",
            Formula("δ = λ‖X − Y‖²"),
        ]
    vertices = "allowed vertices" if problem.constrained else "vertices"
    parts.append(
        f"Check the {vertices} by {sense.pick('rising', 'falling')} $δ$. Those with equal $δ$ form a level, "
        f"and $Θ$ is the {sense.pick('least', 'greatest')} $F$ so far."
    )
    return Line("plan", 0, f"The bound, in case {solution.case}°", tuple(parts))


def _level(sense: Sense, solution: Solution, pen: Pen, level: Level) -> Line:
    m = subscript(level.m)
    if solution.case == 1:
        Y_G = dot(solution.Y.X, solution.Y.G)
        in_numbers = f"{pen.number(level.delta + Y_G)} − {pen.factor(Y_G)}"
    else:
        in_numbers = f"{pen.factor(solution.lambda_)} × {pen.factor(level.delta / solution.lambda_)}"
    values = [Formula(equation(f"F{pen.ordering(X)}", pen.number(value))) for X, value in level.values.items()]
    parts: tuple[Part, ...] = (
        Formula(equation(f"δ{m}", in_numbers, pen.number(level.delta))),
        *values,
        Formula(equation(f"Θ{m}", pen.number(level.theta))),
        Formula(equation(f"F(Y) + δ{m}", pen.number(level.bound))),
        _decision(sense, pen, level),
    )
    return Line("level", level.m - 1, f"Level {level.m}", parts)


def _decision(sense: Sense, pen: Pen, level: Level) -> str:
    m = subscript(level.m)
    if level.bounds_meet:
        return f"Now $Θ{m} {sense.pick('≤', '≥')} F(Y) + δ{m}$, so stop."
    apart = f"$Θ{m} {sense.pick('>', '<')} F(Y) + δ{m}$"
    if level.next_bound is None:
        return f"Still {apart}, but no vertex is left, so stop."
    decision = f"Since {apart}, the paper's test says to go on."
    if level.next_bound_suffices:
        following = equation(f"F(Y) + δ{subscript(level.m + 1)}", pen.number(level.next_bound))
        decision += (
            f" (One may also stop here: no unchecked vertex is {sense.pick('below', 'above')} the next level's "
            f"${following}$, so none beats $Θ{m}$.)"
        )
    return decision


def _answer(problem: Problem, solution: Solution, pen: Pen) -> Line:
    sense = problem.sense
    last = solution.levels[-1]
    m = subscript(last.m)
    noun = "allowed ordering" if problem.constrained else "ordering"
    if last.left:
        above = sense.pick("above", "below")
        why = (
            f"That leaves {counted(last.left, noun)} unchecked, of {len(solution.deltas)}, "
            f"with $F$ {above} $F(Y) + δ{m}$ and so {above} $Θ{m}$."
        )
    else:
        why = f"Every {noun} has been checked."
    optima = solution.optima
    if len(optima) == 1:
        which = "So the optimum is"
    elif len(optima) <= _MOST_OPTIMA:
        which = f"So there are {len(optima)} optima:"
    else:
        which = f"So there are {len(optima)} optima, among them:"
    listed = [Formula(equation("X", pen.ordering(X))) for X in optima[:_MOST_OPTIMA]]
    return Line("answer", 0, "The answer", (why, which, *listed, Formula(equation("F", pen.number(solution.fun)))))
