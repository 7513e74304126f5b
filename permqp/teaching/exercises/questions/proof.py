"""Questions on the levels. No sound argument for stopping is marked wrong."""

import math
from fractions import Fraction

from permqp.paper.arithmetic import dot
from permqp.problem.notation import counted, in_words, subscript
from permqp.teaching.exercises.answers import Reply, StudentQuestion, choice_question, typed_question
from permqp.teaching.working.notation import Pen
from permqp.teaching.working.solution import Level, Solution

STOP = "Yes, stop"
GO_ON = "No, go on"


def delta(solution: Solution, pen: Pen, level: Level) -> StudentQuestion:
    """λ is given, since any that is small enough would do."""
    m = subscript(level.m)
    Y = solution.Y
    among = "of all vertices" if level.m == 1 else "of the unchecked vertices"
    if solution.case == 1:
        prompt = f"What is $δ{m}$, the least $δ$ {among}?"
        hint = f"$δ = XᵀG − YᵀG$, with the gradient at $Y$: $G = {pen.point(Y.G)}$."
        slips = [((level.delta + dot(Y.X, Y.G),), "That is $XᵀG$. Take away $YᵀG$.")]
    else:
        prompt = f"With $λ = {pen.number(solution.lambda_)}$, what is $δ{m}$, the least $δ$ {among}?"
        hint = f"$δ = λ‖X − Y‖²$, with $Y = {pen.point(Y.X)}$. Square the entries of $X − Y$, and add them up."
        slips = [((level.delta / solution.lambda_,), "That is $‖X − Y‖²$. Multiply it by $λ$.")]
    slips.append(((level.bound,), f"That is the bound, $F(Y) + δ{m}$. Give $δ{m}$ alone."))
    for other in solution.deltas.values():
        if other < level.delta:
            slips.append(((other,), "That level has been checked. Take the next larger $δ$."))
        else:
            slips.append(((other,), "A vertex has that $δ$, but an unchecked one has less."))
    return typed_question(
        prompt,
        right=[(level.delta,)],
        solution=f"$δ{m} = {pen.number(level.delta)}$, at {_vertices(pen, level)}.",
        hint=hint,
        slips=slips,
    )


def theta(solution: Solution, pen: Pen, level: Level) -> StudentQuestion:
    """The best F so far."""
    m = subscript(level.m)
    values = in_words([f"$F{pen.point(X)} = {pen.number(F)}$" for X, F in level.values.items()], "and")
    own_best = min(level.values.values())
    slips = [((own_best,), "That is the best of this level. $Θ$ counts the earlier levels too.")]
    slips += [((F,), "A checked vertex has that $F$, but another has less.") for F in _values_so_far(solution, level)]
    slips.append(((level.bound,), "That is the bound. $Θ$ is the $F$ of a vertex."))
    return typed_question(
        f"Level {level.m} holds {_vertices(pen, level)}. What is $Θ{m}$, the least $F$ checked so far?",
        right=[(level.theta,)],
        solution=f"{values}, so $Θ{m} = {pen.number(level.theta)}$.",
        hint="Find $F = XᵀNX + XᵀB + c$ at each vertex of this level, and keep the least so far.",
        slips=slips,
    )


def stop(solution: Solution, pen: Pen, level: Level, to_the_end: int) -> StudentQuestion:
    """For a level with vertices beyond it. A student who may stop, and does, advances ``to_the_end`` of the levels."""
    m = subscript(level.m)
    best = f"$Θ{m} = {pen.number(level.theta)}$"
    bound = f"$F(Y) + δ{m} = {pen.number(level.bound)}$"
    unchecked = counted(level.left, "unchecked vertex", "unchecked vertices")
    prompt = f"After level {level.m}, {best} and {bound}. May we stop?"
    if level.bounds_meet:
        reason = f"The {unchecked} cannot be below {bound}, so nothing beats {best}."
        needless = Reply("open", f"That would do no harm, but there is no need. {reason}", advance=1)
        return choice_question(prompt, {STOP: Reply("right", reason, advance=1), GO_ON: needless})

    paper_says = f"The paper's test says to go on, since {best} is above {bound}."
    shortcut = sharper_stop(solution, pen, level)
    if shortcut:
        stopping = Reply(
            "right", f"{shortcut} (The picture goes further, since it follows the paper's simpler test.)", to_the_end
        )
        going_on = Reply("right", f"{paper_says} One may also stop here. {shortcut}", advance=1)
        return choice_question(prompt, {STOP: stopping, GO_ON: going_on})

    room = f"Even the next level's $δ$ leaves room for an $F$ as low as ${pen.number(_next_bound(level))}$."
    if level.theta == solution.fun:  # so a student with a sharper bound of their own could be right
        stopping = Reply("open", f"It will turn out so, but these bounds do not show it yet. {room}", advance=1)
    else:
        stopping = Reply(
            "wrong", f"That is too early. {room} And one of the unchecked vertices is indeed better.", advance=1
        )
    return choice_question(prompt, {STOP: stopping, GO_ON: Reply("right", f"{paper_says} {room}", advance=1)})


def optimum(solution: Solution, pen: Pen) -> StudentQuestion:
    """Any of the optima is right."""
    optima = in_words([f"${pen.point(X)}$" for X in solution.optima], "and")
    verb = "have" if len(solution.optima) > 1 else "has"
    slips = [(X, f"That has $F = {pen.number(solution.F.value(X))}$, which is not the least.") for X in solution.deltas]
    slips.append((solution.Y.X, "That is $Y$, a blend. The answer must be an order."))
    return typed_question(
        "So which order $X$ is optimal?",
        right=solution.optima,
        solution=f"{optima} {verb} the least $F$ of all, ${pen.number(solution.fun)}$. That is proved.",
        hint="Give the vertex at which you found the last $Θ$.",
        slips=slips,
    )


def sharper_stop(solution: Solution, pen: Pen, level: Level) -> str:
    """An argument for stopping that is sharper than the paper's, if there is one."""
    bound = _next_bound(level)
    next_delta = pen.number(bound - solution.Y.F)
    floor = f"Every unchecked vertex has $δ ≥ {next_delta}$, and so $F ≥ {pen.number(bound)}$."
    conclusion = f"So none beats $Θ{subscript(level.m)} = {pen.number(level.theta)}$."
    if level.next_bound_suffices:
        return f"{floor} {conclusion}"
    F_is_whole = all(solution.F.value(X).denominator == 1 for X in solution.deltas)
    if F_is_whole and level.theta <= math.ceil(bound):
        return f"{floor} At a vertex $F$ is a whole number, so it is at least {pen.number(level.theta)}. {conclusion}"
    return ""


def _next_bound(level: Level) -> Fraction:
    assert level.next_bound is not None
    return level.next_bound


def _vertices(pen: Pen, level: Level) -> str:
    return in_words([f"${pen.point(X)}$" for X in level.values], "and")


def _values_so_far(solution: Solution, level: Level) -> list[Fraction]:
    return [F for earlier in solution.levels[: level.m] for F in earlier.values.values()]
