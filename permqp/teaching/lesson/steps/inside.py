"""Case 2°: finding a Y that lies inside, and a δ that needs no slope."""

from fractions import Fraction

from permqp.figures import style
from permqp.paper.arithmetic import times
from permqp.problem.notation import ordering
from permqp.teaching.exercises.questions import proof, walk
from permqp.teaching.lesson.pictures import REACH, mark_of_Y, still
from permqp.teaching.lesson.problems import CENTRE, INSIDE, OURS, PEN, floats, worked
from permqp.teaching.lesson.slide import Slide, State, asking
from permqp.teaching.lesson.steps.proof import level_by_level
from permqp.teaching.pictures import hexagon as draw
from permqp.teaching.pictures.hexagon import VERTICES
from permqp.teaching.working.notation import Formula, Part


def finding_Y(state: State) -> Slide:
    """Inside, all entries of G are equal, which gives linear equations."""
    solution = worked(INSIDE).solution
    F = solution.F
    entries = [PEN.linear(times(2, row), "y", b) for row, b in zip(F.N, F.B, strict=True)]
    total = PEN.number(sum(solution.Y.X, Fraction(0)))
    slide = Slide(
        words=[
            "If the sorts point to no edge, or the edge fails the test, solve for the centre of the bowl. "
            "It is flat there: all orders have the same $XᵀG$, so all entries of $G$ are equal.",
            "Take the $B$ for which rounding failed, and call the centre’s entries **y₁**, $y₂$ and $y₃$. "
            "These are the entries of $G$:",
            *map(Formula, entries),
            "Set the first equal to the second, and the second to the third. With the sum of $γ$, "
            f"$y₁ + y₂ + y₃ = {total}$, that gives ${PEN.point(solution.Y.X)}$.",
            "Each entry lies between the least and the greatest of $γ$, so the centre is inside. It is $Y$: **case "
            "2°**.",
        ],
        film=still(draw.hexagon("Y is the centre of the bowl", draw.bowl(INSIDE), [mark_of_Y(INSIDE)])),
        problem=INSIDE,
    )
    return asking(slide, [walk.gradient(solution, PEN, solution.Y, "Y"), walk.value_at_Y(solution, PEN)], state)


def which_edge(state: State) -> Slide:
    """A centre that lies outside tells which edges to try."""
    Y = floats(worked(OURS).solution.Y.X)
    edge = draw.line("", list(VERTICES[VERTICES[:, -1] == Y[-1]]), style.CHOSEN)
    over = [edge, draw.mark("centre", CENTRE, style.DEPTH, "circle"), mark_of_Y(OURS)]
    return Slide(
        words=[
            f"With our own $B$, the same equations give about ${ordering(CENTRE, 3)}$. Its third entry is above the "
            "greatest of $γ$, so this centre is outside. It lies beyond the edge on which the third place holds the "
            "greatest value.",
            "In the same way, an entry below the least of $γ$ names the edge on which that place holds the least.",
            "$Y$ is always on an edge that the centre lies beyond. So step along each of those, until one passes the "
            "test.",
            "If the equations do not have just one solution, the bowl is flat one way. Shift it a little more, and "
            "start again.",
        ],
        film=still(draw.hexagon("The centre lies beyond Y’s edge", draw.bowl(OURS), over, reach=REACH)),
        problem=OURS,
    )


def no_slope(state: State) -> Slide:
    """The distance from Y takes the place of the slope."""
    solution = worked(INSIDE).solution
    curvature = PEN.number(solution.lambda_)
    words: list[Part] = [
        "Whenever all entries of $G$ at $Y$ are equal, even on the rim, the old $δ$ is 0 at every vertex. So use the "
        "bend. Find a number **λ** (lambda) above 0 for which $P − 2λ$, $Q − λ$ and $R − 2λ$ still pass the test for "
        "a bowl. Then every bend $DᵀND$ is at least $λ‖D‖²$, so leave $F$ as it is, and let",
        Formula("δ = λ‖X − Y‖²"),
        f"Try 1, 2… or ½; a larger $λ$ stops sooner. Here $λ = {curvature}$ passes. If none does, shift and start "
        "again.",
        f"$‖X − Y‖²$ is the squared distance from $Y = {PEN.point(solution.Y.X)}$. The nearest vertex has its smallest "
        "value where $Y$ is smallest, and so on. Later levels are one edge away, as before.",
    ]
    return level_by_level(words, INSIDE, [proof.delta, proof.theta], state)
