"""The lines of stage 2: which δ to use, each level, and why the answer is proved."""

from fractions import Fraction

from permqp.problem import Problem
from permqp.wording.notation import counted, subscript
from permqp.wording.sense import Sense
from permqp.working.exact.arithmetic import dot
from permqp.working.exact.levels import Level
from permqp.working.exact.solution import Solution
from permqp.working.lines.line import Formula, Line, Part
from permqp.working.lines.opening import bowl, shape_test
from permqp.working.lines.pen import Pen, equation

_MOST_OPTIMA = 12  # that are listed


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
        lowered = solution.shape.lowered(sense.sign * solution.curvature)
        parts += [
            "Here the middle term is 0 at every vertex, so use the last. This $λ$ is safe:",
            Formula(equation("λ", pen.number(solution.curvature))),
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
        in_numbers = f"{pen.factor(solution.curvature)} × {pen.factor(level.delta / solution.curvature)}"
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
