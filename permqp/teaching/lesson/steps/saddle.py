"""An F that is no bowl, how to tell, and the shift that makes it one."""

from fractions import Fraction

import numpy as np

from permqp.figures import style
from permqp.figures.style import Spec
from permqp.paper.arithmetic import vector
from permqp.problem import Problem
from permqp.problem.notation import in_words, number
from permqp.teaching.exercises.answers import typed_question
from permqp.teaching.lesson.pictures import still
from permqp.teaching.lesson.problems import OURS, PEN, SADDLE, shifted, worked
from permqp.teaching.lesson.slide import Control, Slide, State, asking
from permqp.teaching.pictures import hexagon as draw
from permqp.teaching.pictures.slices import chord_slice
from permqp.teaching.working.notation import Formula
from permqp.teaching.working.shape import Shape

_SHIFTS = range(5)
_CHORD = np.array([[1.0, 2, 3], [2, 3, 1]])  # along which the saddle bends down most


def bowl_or_saddle(state: State) -> Slide:
    """The test that three numbers need."""
    shape = worked(SADDLE).solution.given_shape
    (P, Q), _ = shape.matrix
    F = worked(SADDLE).solution.given
    U = vector([1, 0, -1])
    V = vector([0, 1, -1])
    N_U = f"$NU = {PEN.point(F.times_N(U))}$"
    N_V = f"$NV = {PEN.point(F.times_N(V))}$"
    questions = [
        typed_question(
            "For the $N$ above, what is $P$?",
            right=[(P,)],
            solution=f"{N_U}, so $P = {PEN.number(P)}$.",
            hint="Find $NU$ first, and then multiply it with $U$.",
        ),
        typed_question(
            "And what is $Q$?",
            right=[(Q,)],
            solution=f"{N_V}. In all, {_outcome(shape)}. So it is not a bowl.",
            hint="Find $NV$ first, and then multiply it with $U$.",
        ),
    ]
    slide = Slide(
        words=[
            "The test for $Y$ and the proof both need a bowl, so check that first. The $N$ above has zeros where "
            "ours had threes. In some directions its bend is negative: it is a **saddle**.",
            "Every direction in the plane is $aU + bV$, with **U** $= (1, 0, −1)$ and **V** $= (0, 1, −1)$. Its bend "
            "is $Pa² + 2Qab + Rb²$, with **P** $= UᵀNU$, **Q** $= UᵀNV$ and **R** $= VᵀNV$. (For $Q$, find the list "
            "$NV$, and take $U$ dot that.) So $F$ is a bowl, or **convex**, when",
            Formula("P ≥ 0,  R ≥ 0  and  PR − Q² ≥ 0"),
            f"With the threes it passed: {_outcome(worked(OURS).solution.shape)}.",
        ],
        film=_picture("A saddle", "Here F bends down", SADDLE, []),
        problem=SADDLE,
    )
    return asking(slide, questions, state)


def shift(state: State) -> Slide:
    """The saddle turns into a bowl, while no vertex changes its value."""
    s = state.setting or 0
    problem = shifted(SADDLE, s)
    shape = worked(SADDLE).solution.given_shape.lowered(Fraction(-s))
    if shape.squares.definite:
        name = "A bowl"
        bending = "Now F bends up"
    elif shape.squares.semidefinite:
        name = "Just a bowl, flat one way"
        bending = "Now F is straight"
    else:
        name = "A saddle"
        bending = "Here F bends down"
    reading = f"{name}: {_outcome(shape)}."
    if problem == OURS:
        reading += " It is our own problem again."
    squares = number(float(SADDLE.gamma @ SADDLE.gamma))
    return Slide(
        words=[
            f"**‖X‖²** is the sum of the squares of $X$’s entries. Every order has the same: $‖γ‖² = {squares}$. "
            "So we may **shift** $F$ by any number **s**, and no vertex changes its value:",
            Formula("F(X) + s(‖X‖² − ‖γ‖²)"),
            "That adds $s$ to the diagonal of $N$, and takes $s‖γ‖²$ from $c$. So $P$ and $R$ grow by $2s$, and $Q$ by "
            "$s$. Take any $s$ that passes the test, and go on with the new $N$ and $c$.",
        ],
        control=Control("The shift s", {k: str(k) for k in _SHIFTS}, s, reading),
        film=_picture(f"{name}; same vertices", bending, problem, [shifted(SADDLE, k) for k in _SHIFTS]),
        problem=problem,
    )


def _outcome(shape: Shape) -> str:
    """The four numbers that tell a bowl."""
    (P, Q), (_, R) = shape.matrix
    numbers = {"P": P, "Q": Q, "R": R, "PR − Q²": P * R - Q * Q}
    return in_words([f"${name} = {PEN.number(value)}$" for name, value in numbers.items()], "and")


def _picture(title: str, bending: str, problem: Problem, others: list[Problem]) -> Spec:
    chord = draw.line("", list(_CHORD), style.DEPTH, "dash")
    scene = draw.hexagon(title, draw.bands(problem), [chord], draw.heights(problem))
    return still(scene, chord_slice(bending, problem, others, _CHORD, [draw.name_of(end) for end in _CHORD]))
