"""The proof: why Y is not enough, the tangent, the levels, and when to stop."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from permqp.figures import style
from permqp.figures.film import excerpt
from permqp.paper.arithmetic import dot
from permqp.problem import Problem
from permqp.problem.notation import subscript
from permqp.teaching.exercises.answers import Reply, choice_question
from permqp.teaching.exercises.questions import LevelQuestion, level_questions, proof
from permqp.teaching.lesson.pictures import dragged_blend, filmed, mark_of_Y, still, without_spoilers
from permqp.teaching.lesson.problems import INSIDE, OF_FOUR, OURS, PEN, floats, worked
from permqp.teaching.lesson.slide import Slide, State, asking
from permqp.teaching.pictures import hexagon as draw
from permqp.teaching.pictures.hexagon import NAMES, VERTICES
from permqp.teaching.pictures.problem_map import map_film
from permqp.teaching.pictures.slices import tangent_slice
from permqp.teaching.working.notation import Formula, Part

_GLIDE_SECONDS = 0.5


def rounding(state: State) -> Slide:
    """A problem where the vertex nearest to Y is not the optimum; and then the map of all such problems."""
    if state.asked > 1:
        return _rounding_everywhere()
    solution = worked(INSIDE).solution
    Y = floats(solution.Y.X)
    [(nearest, nearest_F)] = solution.levels[0].values.items()
    best = floats(solution.optima[0])
    reason = (
        f"{draw.name_of(floats(nearest))} is nearest, with $F = {PEN.number(nearest_F)}$. But the bowl is long, and "
        f"{draw.name_of(best)} lies along it, with $F = {PEN.number(solution.fun)}$. So we must check more than one "
        "vertex, and know when to stop."
    )
    replies = {name: Reply("right" if name == draw.name_of(best) else "wrong", reason, 1) for name in sorted(NAMES)}
    scene = draw.hexagon("The bowl around Y", draw.bowl(INSIDE), [mark_of_Y(INSIDE)])
    if state.asked:
        under = [
            *draw.bowl(INSIDE),
            draw.circle_around(Y, floats(nearest), style.CHECKED),
            draw.contour(INSIDE, best, style.BEST),
        ]
        over = [
            mark_of_Y(INSIDE),
            draw.mark("nearest", floats(nearest), style.CHECKED, "circle"),
            draw.mark("best", best, style.BEST, "star", 27),
            *draw.guess_marks(state.guess),
        ]
        scene = draw.hexagon("Nearest is not lowest", under, over, draw.heights(INSIDE))
    slide = Slide(
        words=[
            "We have $Y$. If it is a vertex, it is the answer. But as a rule it is a blend, and we need an order. "
            "Can we just round it to the nearest vertex?",
            f"Try that on our bowl, moved by another $B$. It has $Y = {PEN.point(solution.Y.X)}$.",
        ],
        film=still(scene),
        problem=INSIDE,
    )
    slide = asking(slide, [choice_question("Which vertex has the least $F$? Click it.", replies)], state)
    return replace(slide, jumps={"How often does it fail?": 2, **slide.jumps}) if state.asked else slide


def _rounding_everywhere() -> Slide:
    return Slide(
        words=[
            "Was that bad luck? Keep our $N$, and try every $B$. Each $B$ puts the centre of the bowl at one place of "
            "this **map**.",
            "**Drag the centre.** The star is the best vertex, and the orange ring is the one nearest to $Y$. "
            "In the red they differ, and rounding fails.",
        ],
        film=map_film(INSIDE, "rounding"),
        jumps={"Start again": 0},
    )


def tangent(state: State) -> Slide:
    """F stays above its tangent at Y, wherever X is dragged."""
    X = dragged_blend(state, [1.6, 2.6, 1.8])
    found = worked(OURS).solution.Y
    Y = floats(found.X)
    G = floats(found.G)
    under = [*draw.bands(OURS), draw.across(G, X, bold=False), draw.line("", [Y, X], style.PATH, "dash")]
    over = [draw.arrow("G", Y, G), mark_of_Y(OURS), *draw.handle("X", X, style.PATH)]
    return Slide(
        words=[
            "Back to our own $B$. From now on, $G$ is the gradient at $Y$. Walk straight from $Y$ to any $X$. "
            "On a flat slope, the **tangent**, you would climb by **δ** $= (X − Y)ᵀG$ (delta).",
            "What $F$ adds to that is the bend, $(X − Y)ᵀN(X − Y)$. On a bowl, a bend is never negative.",
            Formula("F(X) = F(Y) + δ + bend ≥ F(Y) + δ"),
            "**Drag X.** Wherever it goes, $F$ stays above its tangent. So $δ$ alone tells how low $X$ can be.",
        ],
        film=still(draw.hexagon("From Y to X", under, over), tangent_slice(OURS, Y, G, X)),
        problem=OURS,
        dragged=True,
    )


def levels(state: State) -> Slide:
    """The vertices by rising δ, and how to find the next ones."""
    solution = worked(OURS).solution
    found = solution.Y
    first, second = solution.levels
    G = floats(found.G)
    known = {X: delta for X, delta in solution.deltas.items() if state.asked or delta == first.delta}
    under = [draw.across(G, floats(X), bold=True) for X in known]
    remarks = {draw.name_of(floats(X)): f"δ = {PEN.number(delta)}" for X, delta in known.items()}
    over = [draw.arrow("G", np.mean(VERTICES, axis=0), G), mark_of_Y(OURS)]
    Y_G = PEN.number(dot(found.X, found.G))
    slide = Slide(
        words=[
            "So check the vertices by rising $δ$. Those with equal $δ$ form a **level**, and **δ₁**, $δ₂$… are the $δ$ "
            f"of level 1, 2… Here $G = {PEN.point(found.G)}$ and $YᵀG = {Y_G}$, so",
            Formula(f"δ = XᵀG − YᵀG = XᵀG − {Y_G}"),
            "Level 1 is all that the sort at $Y$ can give: "
            f"{' and '.join(draw.name_of(floats(X)) for X in first.values)}, with $δ₁ = {PEN.number(first.delta)}$.",
            "The next level is always one edge away. In each checked vertex, swap two values that are next in size. "
            "Of all the new vertices, take those with the least $δ$.",
        ],
        film=still(draw.hexagon("Each level is a line across G", under, over, remarks)),
        problem=OURS,
    )
    return asking(slide, [proof.delta(solution, PEN, second)], state)


def on_the_hexagon(state: State) -> Slide:
    """The sweep for n = 3, and the rule for stopping it."""
    words: list[Part] = [
        "Find $F$ at each vertex of a level. The least so far is **Θ** (theta). The picture is turned so that $δ$ "
        "grows to the right. Below, each checked vertex is a dot at its $δ$ and its $F$.",
        "No dot is under the straight line $F(Y) + δ$, and the unchecked have a larger $δ$. So the paper’s test is:",
        Formula("Stop when Θ ≤ F(Y) + δ"),
        "The vertex with $F = Θ$ is then proved best. Stop too if no vertex is left. If you know the next level’s $δ$, "
        "you may put that in the test: no unchecked vertex has less.",
    ]
    return level_by_level(words, OURS, [proof.theta], state)


def on_the_solid(state: State) -> Slide:
    """The same sweep for n = 4."""
    words = [
        "Here is a problem with four numbers. Its 24 orders are the vertices of a solid, the **permutohedron**.",
        "The line that sweeps them becomes a plane, seen here edge on; drag to turn it. The proof is the same.",
    ]
    return level_by_level(words, OF_FOUR, [], state)


def level_by_level(words: Sequence[Part], problem: Problem, quantities: list[LevelQuestion], state: State) -> Slide:
    """The sweep reaches a level once its quantities are found. Unchecked vertices hide their heights until the end."""
    solution = worked(problem).solution
    placed = level_questions(solution, PEN, quantities)
    film, timeline = filmed(worked(problem))
    if state.asked < len(placed):
        current = placed[state.asked]
        frame = timeline.of_check(current.index)
        first = frame - 1
        last = frame if current.question.options else first
        film = without_spoilers(excerpt(film, ["picture", "dots"], first, last))
        film |= {"plays_once": True, "seconds": [_GLIDE_SECONDS] * len(film["seconds"])}
        caption = f"F(Y) = {PEN.number(solution.Y.F)}"
    else:
        level = solution.levels[-1]
        m = subscript(level.m)
        film = excerpt(film, ["picture", "dots"], timeline.last, timeline.last)
        caption = (
            f"The paper’s test stops at level {level.m}: "
            f"Θ{m} = {PEN.number(level.theta)} ≤ F(Y) + δ{m} = {PEN.number(level.bound)}."
        )
    slide = Slide(words=words, film=film | {"captions": [caption]}, problem=problem)
    return asking(slide, [current.question for current in placed], state)
