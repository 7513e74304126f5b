"""The first lines: the problem, whether F is a bowl, and the shift that makes it one."""

import numpy as np

from permqp.problem import Problem
from permqp.problem.constraints import in_sentences
from permqp.wording.notation import counted
from permqp.wording.sense import Sense
from permqp.working.exact.arithmetic import Matrix, dot, times
from permqp.working.exact.curvature import Shape
from permqp.working.exact.orderings import Orderings
from permqp.working.exact.quadratic import vector_as_typed
from permqp.working.exact.solution import Solution
from permqp.working.lines.line import Formula, Line, Part
from permqp.working.lines.pen import Pen, equation

_MOST_ROWS = 12  # of a matrix that is written out
_WIDEST_MATRIX = 72  # characters that fit across a page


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
    if len(shape.bends) == 2:
        (P, Q), (_, R) = shape.bends
        return [
            Formula(
                f"{equation('P', pen.number(P))},  {equation('Q', pen.number(Q))},  {equation('R', pen.number(R))}"
            ),
            Formula(equation("PR − Q²", pen.number(P * R - Q * Q))),
        ]
    pivots = Pen(pen.decimals).point(times(sense.sign, shape.squares.pivots))
    parts: list[Part] = [*_matrix("M", shape.bends, pen), Formula(equation("pivots", pivots))]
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


def _rule(orderings: Orderings, sense: Sense, pen: Pen) -> str:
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
    gamma = solution.orderings.first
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
