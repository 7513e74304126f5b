"""The way to Y: the gradient, the sort, the step, and the test."""

import itertools
import math

import numpy as np

from permqp.figures import style
from permqp.figures.film import excerpt
from permqp.paper.arithmetic import dot, minus
from permqp.paper.relaxation import Iterate, step_from
from permqp.problem.notation import in_words, number, ordering, subscript, weight
from permqp.teaching.exercises.answers import Reply, choice_question
from permqp.teaching.exercises.questions import walk
from permqp.teaching.lesson.pictures import filmed, still
from permqp.teaching.lesson.problems import OURS, PEN, floats, worked
from permqp.teaching.lesson.slide import Control, Slide, State, asking
from permqp.teaching.pictures import hexagon as draw
from permqp.teaching.pictures.hexagon import NAMES, VERTICES
from permqp.teaching.pictures.slices import step_slice
from permqp.teaching.working.notation import Formula

_FIRST_G = (4, 12, 0)  # G at the lesson's start
# Gradients, sorted by angle. Every third has two equal entries.
_SLOPES = sorted(
    {turned for G in (_FIRST_G, (8, 12, 0), (2, 12, 2), (10, 10, 0)) for turned in itertools.permutations(G)},
    key=lambda G: math.atan2(*draw.SPACE.direction(np.array(G))[1::-1]),
)


def gradient(state: State) -> Slide:
    """G at the start."""
    solution = worked(OURS).solution
    here = solution.iterates[0]
    X = floats(here.X)
    name = f"G = {PEN.point(here.G)}" if state.asked else "G"
    over = [draw.arrow(name, X, floats(here.G)), draw.mark("X₁", X, style.PATH, "circle")]
    slide = Slide(
        words=[
            "To find $Y$, start at any vertex and walk downhill. Call the start **X₁**: the small number counts our "
            "points.",
            "Which way is down? The **gradient G** lists how fast $F$ grows with each entry of $X$. It points uphill. "
            "Just as the derivative of $ax² + bx$ is $2ax + b$,",
            Formula("G = 2NX + B"),
            "A number times a list multiplies each entry. Lists are added and subtracted entry by entry.",
            "$N$ must be the same when mirrored in its **diagonal**, which runs from the top left. If it is "
            "not, first average it with its mirror image. That leaves $F$ as it was.",
        ],
        film=still(draw.hexagon("G points uphill, across the rings", draw.bands(OURS), over, reach=1.3)),
        problem=OURS,
    )
    return asking(slide, [walk.gradient(solution, PEN, here, "X₁")], state)


def sorting(state: State) -> Slide:
    """On a flat slope, one sort finds the lowest vertex."""
    turn = _SLOPES.index(_FIRST_G) if state.setting is None else state.setting
    G = np.array(_SLOPES[turn], dtype=float)
    scores = dict(zip(NAMES, (VERTICES @ G).tolist(), strict=True))
    lowest = [name for name in NAMES if scores[name] == min(scores.values())]
    reason = (
        f"Put the smallest value where $G$ is largest, and so on. That one sort gives $Z$ = {in_words(lowest, 'or')}, "
        "however many vertices there are."
    )
    if len(lowest) > 1:
        reason += " Two entries of $G$ are equal, so a whole edge ties, and either end will do."
    replies = {name: Reply("right" if name in lowest else "wrong", reason, advance=1) for name in sorted(NAMES)}

    arrow = draw.arrow(f"G = {ordering(G)}", VERTICES.mean(axis=0), G)
    scene = draw.hexagon("Which way is down?", [], [arrow])
    if state.asked:
        lines = [draw.across(G, vertex, bold=name in lowest) for name, vertex in zip(NAMES, VERTICES, strict=True)]
        Z = draw.mark("Z", VERTICES[np.isin(NAMES, lowest)], style.CHOSEN, "square")
        remarks = {name: f"XᵀG = {number(score)}" for name, score in scores.items()}
        scene = draw.hexagon(
            "The last vertex downhill is Z", lines, [arrow, Z, *draw.guess_marks(state.guess)], remarks
        )
    slide = Slide(
        words=[
            "Close up, the bowl is a flat slope. On that slope, the greater $XᵀG$ is, the higher $X$ lies.",
            "We want **Z**, the vertex that lies farthest downhill: the order with the least $XᵀG$. Each value is "
            "multiplied by the entry of $G$ in its place. So the largest entry should get the smallest value.",
        ],
        control=Control("Turn G, to try others than ours", dict(enumerate(map(ordering, _SLOPES))), turn),
        film=still(scene),
        problem=OURS,
    )
    return asking(slide, [choice_question("Which vertex is $Z$? Click it.", replies)], state)


def step(state: State) -> Slide:
    """From X₁ to the lowest point on the way to Z₁."""
    solution = worked(OURS).solution
    here = solution.iterates[0]
    taken = solution.steps[0]
    questions = [
        walk.phi(PEN, here, "X₁", "Z₁"),
        walk.bend(solution.F, PEN, minus(here.Z, here.X)),
        walk.alpha(PEN, here, taken, "X₁", "Z₁"),
        walk.following(PEN, here, taken, "X₁", "Z₁"),
    ]
    X = floats(here.X)
    Z = floats(here.Z)
    over = [
        draw.line("", [X, Z], style.CHOSEN, "dash"),
        draw.mark("X₁", X, style.PATH, "circle"),
        draw.mark("Z₁", Z, style.CHOSEN, "square"),
    ]
    alpha = None
    if state.asked >= len(questions) - 1:
        alpha = float(taken.alpha)
        over.append(draw.mark("X₂", floats(taken.following), style.PATH, "circle"))
    slide = Slide(
        words=[
            f"At $X₁ = {PEN.point(here.X)}$, $G = {PEN.point(here.G)}$. The **sort** puts the smallest value where $G$ "
            f"is largest, and so on: $Z₁ = {PEN.point(here.Z)}$. Walk toward it, along **D** $= Z − X$. That way $F$ "
            "has the slope **φ** $= DᵀG$ (phi), and the **bend** $DᵀND$.",
            "A point on the way is $αX + (1 − α)Z$. So **α** (alpha) is the weight of the old point. "
            "There, $F$ is $F(X) + (1 − α)φ + (1 − α)²DᵀND$, which is least at",
            Formula("α = 1 + φ / (2DᵀND)"),
            "If that is negative, or the bend is 0, take $α = 0$. If $φ = 0$, there is no way down: $X$ is $Y$.",
        ],
        film=still(draw.hexagon("Walk while F falls", draw.bands(OURS), over), step_slice(OURS, X, Z, alpha)),
        problem=OURS,
    )
    return asking(slide, questions, state)


def frank_wolfe(state: State) -> Slide:
    """The walk, zigzagging toward an edge."""
    solution = worked(OURS).solution
    film, timeline = filmed(worked(OURS))
    captions = [f"The walk starts at X₁ = {draw.name_of(floats(solution.iterates[0].X))}."]
    for s, here in enumerate(solution.iterates, 1):
        k = subscript(s)
        caption = f"At X{k}, F = {number(float(here.F), 3)}. The sort gives Z{k} = {draw.name_of(floats(here.Z))}."
        if s <= len(solution.steps):
            caption += f" X{k} keeps the weight α = {weight(float(solution.steps[s - 1].alpha))}."
        captions.append(caption)
    captions.append("The steps close in on Y, but never reach it.")
    return Slide(
        words=[
            "Now repeat, from each new point: take $G$, sort, and step. This is the **Frank–Wolfe** method. "
            "The arrow $−G$ points downhill.",
            "**Move the timeline.** Sometimes a step or two lands on $Y$. Here $Y$ is on an edge, but each step must "
            "aim at a vertex. So the path zigzags, and the sorts keep choosing that edge’s two ends.",
            "On paper, do not follow it far: the fractions soon grow long. There is a short cut.",
        ],
        film=excerpt(film, ["picture"], 0, timeline.finish) | {"captions": captions, "stages": []},
        problem=OURS,
    )


def along_the_edge(state: State) -> Slide:
    """One step between the two vertices that the sorts keep choosing."""
    solution = worked(OURS).solution
    F = solution.F
    X, Z = sorted(here.Z for here in solution.iterates[-2:])
    G = F.gradient(X)
    here = Iterate(X, F.value(X), G, Z, dot(minus(Z, X), G))
    taken = step_from(F, here)
    questions = [walk.alpha(PEN, here, taken, "X", "Z"), walk.following(PEN, here, taken, "X", "Z")]
    over = [
        draw.line("", [floats(X), floats(Z)], style.CHOSEN, "dash"),
        draw.mark("X", floats(X), style.PATH, "circle"),
        draw.mark("Z", floats(Z), style.CHOSEN, "square"),
    ]
    if state.asked >= len(questions):
        over.append(draw.mark(PEN.point(taken.following), floats(taken.following), style.PATH, "circle"))
    slide = Slide(
        words=[
            "After two steps, sort once more. If $φ$ is still negative, and this sort and the one before gave the "
            "ends of one edge, try that edge. Call one end $X$ and the other $Z$, with no sort, and take a single "
            "step from $X$ toward $Z$. (If $φ$ is not negative, stay at $X$.)",
            f"Here $X = {PEN.point(X)}$ and $Z = {PEN.point(Z)}$. At $X$, $G = {PEN.point(G)}$. "
            f"So $D = {PEN.point(minus(Z, X))}$, and $φ = DᵀG = {PEN.number(here.phi)}$.",
            "That finds the lowest point of the edge. It is only a guess at $Y$, so we will test it.",
        ],
        film=still(draw.hexagon("One step along the edge", draw.bands(OURS), over)),
        problem=OURS,
    )
    return asking(slide, questions, state)


def test_for_Y(state: State) -> Slide:
    """One sort shows that no vertex lies downhill."""
    solution = worked(OURS).solution
    here = solution.Y
    questions = [
        walk.gradient(solution, PEN, here, "X"),
        walk.sort(solution, PEN, here, "Z"),
        walk.phi(PEN, here, "X", "Z"),
        walk.value_at_Y(solution, PEN),
    ]
    Y = floats(here.X)
    G = floats(here.G)
    under = draw.bands(OURS)
    title = "Is this point Y?"
    over = [draw.mark("X", Y, style.PATH, "circle")]
    if state.asked >= len(questions) - 1:
        title = "The whole hexagon lies uphill"
        under.append(draw.across(G, Y, bold=True))
        over = [draw.mark("Y", Y, style.BOUND, "diamond")]
    if state.asked:
        over.insert(0, draw.arrow("G", Y, G))
    slide = Slide(
        words=[
            "To test any point $X$, begin a step from it: take $G$, sort, and find $φ$. "
            "Where entries of $G$ tie, sort them either way.",
            "If $φ$ is negative, $Z$ lies downhill, so $X$ is not $Y$. If $φ = 0$, even the lowest vertex is not "
            "downhill, so no blend is. On a bowl, a point with no way down is the lowest.",
            Formula("X is Y when φ = (Z − X)ᵀG = 0"),
        ],
        film=still(draw.hexagon(title, under, over)),
        problem=OURS,
    )
    return asking(slide, questions, state)
