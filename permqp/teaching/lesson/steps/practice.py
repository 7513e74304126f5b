"""The whole method on one slide, and a problem to work with it."""

from dataclasses import replace
from functools import lru_cache

from permqp.figures.film import excerpt
from permqp.teaching.exercises.dealing import dealt
from permqp.teaching.exercises.questions import questions_of
from permqp.teaching.lesson.pictures import filmed, without_spoilers
from permqp.teaching.lesson.problems import OURS, worked
from permqp.teaching.lesson.slide import Slide, State, asking
from permqp.teaching.pictures.working import frame_of
from permqp.teaching.working.notation import Pen

# The frame of such a line shows the next sort, which the student has yet to find.
_TOPICS_THAT_TELL = ("gradient", "step")
_EXACTLY = "Type exact fractions or decimals."
_ON_FOUR = "Four numbers need a longer test for a bowl, with “pivots”. Take that as given."
_ON_REPEATS = "A value that repeats makes fewer vertices, and changes nothing else."
_questions = lru_cache(64)(questions_of)


def recipe(state: State) -> Slide:
    """What to do on paper."""
    film, timeline = filmed(worked(OURS))
    return Slide(
        words=[
            "**1. Bowl.** With $U = (1, 0, −1)$ and $V = (0, 1, −1)$, find $P = UᵀNU$, $Q = UᵀNV$ and $R = VᵀNV$. If "
            "$P$, $R$ or $PR − Q²$ is negative, add a large enough $s$ to the diagonal of $N$, and take $s‖γ‖²$ from "
            "$c$.",
            "**2. Test.** At $X$, take $G = 2NX + B$. For $Z$, put the smallest value where $G$ is largest, and so on. "
            "With $D = Z − X$, find $φ = DᵀG$. If it is 0, $X$ is $Y$: find $F(Y)$, and go to 5.",
            "**3. Step** to $αX + (1 − α)Z$, with $α = 1 + φ / (2DᵀND)$; but $α = 0$ if that is negative or $DᵀND = "
            "0$. Go back to 2.",
            "**4. Short cut,** if two steps fail. Try the edge of the last two sorts, if they share one. Then the "
            "centre, where all entries of $G$ are equal. If that is outside, the edges that it lies beyond.",
            "**5. Levels.** With $G$ at $Y$, $δ = XᵀG − YᵀG$. But if all entries of $G$ are equal, $δ = λ‖X − Y‖²$, "
            "where $P − 2λ$, $Q − λ$ and $R − 2λ$ pass the test in 1.",
            "**6. Proof.** Check the vertices by rising $δ$. $Θ$ is the least $F$ so far. Stop when $Θ ≤ F(Y) + δ$, "
            "with this level’s $δ$ or the next one’s, or when no vertex is left.",
        ],
        film=excerpt(film, ["picture", "dots"], timeline.last, timeline.last),
        problem=OURS,
    )


def your_turn(state: State) -> Slide:
    """An exercise. Each answer uncovers more of its working, and the picture follows."""
    working = dealt(state.deal)
    placed = _questions(working)
    is_done = state.asked >= len(placed)
    reached = len(working.lines)
    if not is_done:
        current = placed[state.asked]
        reached = [(line.topic, line.index) for line in working.lines].index((current.topic, current.index))
    lines = working.lines[:reached]

    film, timeline = filmed(working)
    frame = max(frame_of(line, timeline) for line in lines if line.topic not in _TOPICS_THAT_TELL)
    film = excerpt(film, ["picture", "dots"], frame, frame)
    start = Pen().point(working.solution.iterates[0].X)
    request = f"On paper, find the order of $γ$ with the least $F$, and prove it. Start from $X₁ = {start}$."
    notes = [_EXACTLY]
    if working.problem.n > 3:
        notes.append(_ON_FOUR)
    if state.deal.kind == "repeated":
        notes.append(_ON_REPEATS)
    slide = Slide(
        words=[" ".join([request, *notes])],
        film=film if is_done else without_spoilers(film),
        problem=working.problem,
        lines=lines[1:],  # the first states the problem, which is in sight already
    )
    slide = asking(slide, [current.question for current in placed], state)
    return slide if is_done else replace(slide, jumps={"Show the whole solution": len(placed)})
