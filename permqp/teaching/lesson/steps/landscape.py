"""The problem: the orders as points, and F as a bowl over them."""

import math
from dataclasses import replace

import numpy as np

from permqp.figures import style
from permqp.figures.film import one_frame
from permqp.paper.arithmetic import Vector, dot, vector
from permqp.problem.notation import count, duration, ordering
from permqp.solver.solve import solve
from permqp.teaching.exercises.answers import typed_question
from permqp.teaching.exercises.questions import walk
from permqp.teaching.lesson.pictures import REACH, dragged_blend, still
from permqp.teaching.lesson.problems import CENTRE, OURS, PEN, START, floats, worked
from permqp.teaching.lesson.slide import Control, Slide, State, asking
from permqp.teaching.pictures import hexagon as draw
from permqp.teaching.pictures.growth import PER_SECOND, SIZES, growth_chart
from permqp.teaching.working.notation import Formula

_FIRST_N = 15
_EXAMPLE = vector([3, 2, 1])


def too_many(state: State) -> Slide:
    """Why trying every order fails: n! against the clock."""
    n = state.setting or _FIRST_N
    total = math.factorial(n)
    reading = (
        f"{n} numbers have **{count(total)}** orders, which take **{duration(total / PER_SECOND)}**. One more number "
        f"makes that {n + 1} times as long."
    )
    return Slide(
        words=[
            "We have **n** numbers to put in order. A formula gives each order **X** a value **F(X)**, and we want "
            "the **optimum**: the order, or ordering, with the least. Why not try them all?",
            "Because there are too many. A paper of 1964, by Demyanov and Khudyakov, shows how to rule orders out "
            "without trying them. By the end of this lesson you can do that by hand.",
        ],
        control=Control("How many numbers", {size: str(size) for size in SIZES}, n, reading),
        film=one_frame({"growth": growth_chart(n)}, ""),
    )


def points(state: State) -> Slide:
    """The six orders of three numbers as a hexagon, with a blend to drag."""
    X = dragged_blend(state, [1.6, 2.1, 2.3])
    place = ordering(X.round(1))
    return Slide(
        words=[
            "Call the numbers **γ** (gamma). Ours are 1, 2 and 3. Read each order as a point: 231 is $(2, 3, 1)$.",
            "All six have the same sum, so they lie in one plane, as the **vertices**, or corners, of a hexagon. "
            "An edge swaps two values that are next in size.",
            "Every other point of the hexagon is a **blend**: a weighted average of orders. Blends will be easier "
            "to search.",
            f"**Drag the point.** It is now at ${place}$.",
        ],
        film=still(draw.hexagon("Six orders, six points", draw.swaps(), draw.handle(place, X, style.PATH))),
        dragged=True,
    )


def formula(state: State) -> Slide:
    """How to read F, worked at one vertex and asked at another."""
    F = worked(OURS).solution.F
    X = vector(START)
    N_X = F.times_N(X)
    questions = [
        typed_question(
            f"What is $NX$, at $X = {PEN.point(X)}$?",
            right=[N_X],
            solution=f"$NX = {PEN.point(N_X)}$.",
            hint=f"Its first entry is ${_products(F.N[0], X)}$. The other rows give the other two.",
        ),
        walk.value(F, PEN, X, "X"),
    ]
    heights = draw.heights(OURS)
    known = [_EXAMPLE, X] if state.asked >= len(questions) else [_EXAMPLE]
    remarks = {name: heights[name] for name in (draw.name_of(floats(vertex)) for vertex in known)}
    N_example = F.times_N(_EXAMPLE)
    slide = Slide(
        words=[
            "This is our problem. $F$ is made of a table **N**, a list **B** and a number **c**:",
            Formula("F(X) = XᵀNX + XᵀB + c"),
            "Read **XᵀB** as “X dot B”; the ᵀ is no power. Multiply the two lists entry by entry, and add up. "
            "**NX** is a list too: do the same with each row of $N$, and $X$.",
            f"At $X = {PEN.point(_EXAMPLE)}$, the first row gives ${_products(F.N[0], _EXAMPLE)}$, "
            f"and all three give $NX = {PEN.point(N_example)}$. Then $XᵀNX = {_products(_EXAMPLE, N_example)}$, "
            f"and $XᵀB = {PEN.number(dot(_EXAMPLE, F.B))}$. So $F = {PEN.number(F.value(_EXAMPLE))}$.",
        ],
        film=still(
            draw.hexagon("Each order has a value", [], [draw.mark("X", floats(X), style.PATH, "circle")], remarks)
        ),
        problem=OURS,
    )
    return asking(slide, questions, state)


def bowl(state: State) -> Slide:
    """Our bowl, with its centre dragged, which shows both of the paper's cases."""
    centre = draw.within(np.array(state.point or CENTRE), REACH)
    problem = replace(OURS, B=(OURS.B - 2 * OURS.N @ (centre - CENTRE)).round(9))
    result = solve(problem, method="ranking", steps=0)
    found = result.trace.relaxation
    assert found is not None
    if found.case == 1:
        title = "Case 1°: Y is on the rim"
        where = "It is outside, so $Y$ is on the rim, on a slope. The paper calls that **case 1°**, or “case one”."
    else:
        title = "Case 2°: Y is inside"
        where = "It is inside, so it is $Y$, on flat ground. The paper calls that **case 2°**, or “case two”."
    under = [
        *draw.bowl(problem),
        draw.contour(problem, found.Y, style.BOUND),
        draw.contour(problem, result.x, style.BEST),
    ]
    over = [
        draw.mark("best order", result.x, style.BEST, "star", 27),
        *draw.handle("centre", centre, style.DEPTH),
        draw.mark("Y", found.Y, style.BOUND, "diamond"),
    ]
    return Slide(
        words=[
            "See $F$ as a height over the plane. Each ring joins points of equal $F$. With our $N$ it is a **bowl**. "
            "Not every $N$ gives one; we will come back to that.",
            "The lowest point of the hexagon, blends and all, is **Y**. No order is lower, so $F(Y)$ is a **floor** "
            "under them all. The plan is to find $Y$, and then to search upward from it.",
            f"**Drag the centre**, the bottom of the whole bowl. That changes $B$. {where}",
        ],
        film=still(draw.hexagon(title, under, over, draw.heights(problem), REACH)),
        problem=problem,
        dragged=True,
    )


def _products(one: Vector, other: Vector) -> str:
    """Such as 3×2 − 2×1 = 4."""
    terms = " + ".join(f"{PEN.number(a)}×{PEN.factor(b)}" for a, b in zip(one, other, strict=True))
    return f"{terms.replace('+ −', '− ')} = {PEN.number(dot(one, other))}"
