"""The lesson's steps. Each draws its one control and returns its figure and words, with the numbers computed."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import streamlit as st

from permqp.figures.charts.comparison import enumeration_figure, growth_figure
from permqp.figures.film import excerpt
from permqp.figures.style import Spec
from permqp.models.examples import EXAMPLES
from permqp.models.families import family
from permqp.notation import count, duration, number, ordering
from permqp.polytope import faces
from permqp.polytope.permutohedron import Permutohedron
from permqp.problem import Problem
from permqp.result import Relaxation, Result
from permqp.solver import solve


@dataclass(frozen=True)
class Slide:
    """``figure`` is a film if it has captions, and otherwise a still."""

    figure: Spec
    text: str
    formula: str
    question: str
    answer: str


def too_many() -> Slide:
    n, rate = st.slider("How many numbers, n", 3, 28, 15, key="lesson_n"), 1e9
    total = math.factorial(n)
    return Slide(
        enumeration_figure(n, rate, 28),
        f"We have n numbers γ and must put them in the order X that makes F least. Why not try every order? "
        f"With n = {n} there are **{count(total)}**, which takes a fast computer **{duration(total / rate)}**.",
        r"F(X) = X^\top N X + X^\top B + c",
        "With a computer 1000 times faster, how many more numbers could we handle in the same time?",
        f"Only {max(k for k in range(9) if math.perm(n + k, k) <= 1000)}. "
        f"The next number multiplies the work by {n + 1}, the one after by {n + 2}. We need to rule orders out unseen.",
    )


def permutohedron() -> Slide:
    choices = [(1, 2, 3), (1, 2, 3, 4), (1, 2, 4, 8), (1, 1, 2, 3)]
    gamma = np.array(st.selectbox("The numbers γ", choices, 1, ordering, key="lesson_gamma"), dtype=float)
    problem = Problem(np.zeros((len(gamma),) * 2), np.zeros(len(gamma)), gamma)
    (arrangements,) = Permutohedron(gamma).arrangements()
    film = excerpt(problem, solve(problem, time_limit=0), ["picture"], lambda timeline: (0, 0))
    return Slide(
        film | {"captions": ["Hover over a vertex to read it." + " Drag to turn the solid." * (len(gamma) > 3)]},
        f"Treat each order as a point. All have the same sum, {number(gamma.sum())}, so they lie in a space of "
        f"{len(gamma) - 1} dimensions. They are the **{len(arrangements)} vertices** of a solid L, the permutohedron, "
        f"joined by **{len(faces.edges(arrangements))} edges**.",
        r"L = \text{convex hull of the orderings of } \gamma",
        "When are two vertices joined by an edge?",
        "When they differ by swapping two *values* that are next to each other in size, wherever those values stand.",
    )


def sorting() -> Slide:
    angle = math.radians(st.slider("Direction of G, in degrees", 0, 359, 20, key="lesson_angle"))
    G = np.round(5 * np.array([math.cos(angle), math.sin(angle)]) @ faces.plane_basis(3), 1) + 0.0
    problem = Problem(np.zeros((3, 3)), G, [1, 2, 3])
    result = solve(problem, start=[2, 2, 2], steps=1)
    Z = result.trace.steps[0].Z
    return Slide(
        excerpt(problem, result, ["picture"], lambda timeline: (1, 1))
        | {"captions": ["The lines are contours of XᵀG."]},
        f"A *linear* function XᵀG is easy: put the smallest number where G is largest, and so on. For "
        f"G = {ordering(G)} that gives **Z = {ordering(Z)}**, with ZᵀG = {number(Z @ G, 4)}. "
        "One sort replaces n! trials.",
        r"Z = \arg\min_{X \in L} X^\top G",
        "Turn G until two of its components are equal. What happens?",
        "The contours lie along an edge, and both its ends are best. Such ties are why vertices will come in *levels*.",
    )


def zigzag() -> Slide:
    away = st.toggle("Allow away steps", key="lesson_away")
    (problem, paper, _), (_, cured, _) = _run("Zigzag"), _run("Zigzag", "away")
    steps = (cured if away else paper).trace.steps
    return Slide(
        excerpt(problem, cured if away else paper, ["picture", "gap"], lambda timeline: (0, timeline.finish)),
        "F is curved, but near any point it is almost linear. So take the gradient G, sort to find the best vertex Z, "
        "move toward Z as far as pays, and repeat. This is **Frank–Wolfe**, and it approaches Y, "
        "the lowest point of L. "
        f"Here the gap falls from {number(-steps[0].phi, 3)} to {number(round(-steps[-1].phi, 9), 2)} in "
        f"{len(steps)} steps.",
        r"X_{s+1} = \alpha X_s + (1 - \alpha) Z_s",
        "Why does the path zigzag?",
        "Y lies on an edge, but each step must aim at a vertex, so the path swings between the edge's ends. "
        f"Steps that back *away* from a bad vertex arrive in {len(cured.trace.steps) - 1}.",
    )


def rounding() -> Slide:
    problem, result, found = _run("Rounding Y fails")
    nearest = result.trace.levels[0].vertices[0]
    near, far = (number(float(np.linalg.norm(x - found.Y)), 2) for x in (nearest, result.x))
    return Slide(
        excerpt(problem, result, ["picture"], lambda timeline: (timeline.proof + 1, timeline.last)),
        f"Y = {ordering(found.Y, 3)} is not an ordering. "
        f"Can we round it? The nearest vertex is {ordering(nearest)}, at "
        f"distance {near}, with **F = {number(problem.value(nearest))}**. But {ordering(result.x)}, at distance {far}, "
        f"has **F = {number(result.fun)}**.",
        r"F(X) = F(Y) + (X - Y)^\top G + (X - Y)^\top N (X - Y)",
        "For which N would the nearest vertex always be best, with Y inside?",
        "When the contours are circles: N is a multiple of the identity on the plane. Here they are long ellipses.",
    )


def meeting() -> Slide:
    problem, result, _ = _run("A short proof")
    last, total = result.trace.levels[-1], Permutohedron(problem.gamma).count
    first = next(level.m for level in result.trace.levels if level.theta <= result.fun + result.tolerance)
    return Slide(
        excerpt(problem, result, ["picture", "dots", "bounds"], lambda timeline: (timeline.proof, timeline.last)),
        "Sweep a plane uphill from Y, and check the vertices that it meets, level by level. The best seen, Θₘ, "
        "can only "
        "fall. No vertex beyond the plane is below F(Y) + δₘ, which rises. At level "
        f"{last.m}, **{number(last.theta, 6)} ≤ {number(last.bound, 6)}**, "
        f"and {total - result.work} vertices are never checked.",
        r"\Theta_m \le F(Y) + \delta_m, \quad \delta_m = (X - Y)^\top G",
        f"The optimum turned up on level {first}. Why could we not stop there?",
        f"The bound was still {number(result.trace.levels[first - 1].bound, 6)}, so an unseen vertex might have been "
        "better. Finding the optimum and proving it are different tasks.",
    )


def beyond() -> Slide:
    seed = st.number_input("Another set of random problems", 0, 99, 0, key="lesson_seed")
    sizes, work = list(range(4, 9)), _work(seed)
    paper, _, branch, everything = (count(done[-1]) for done in work.values())
    problem = family("inside", sizes[-1], seed)
    runs = (solve(problem, method=name, work_limit=1) for name in ("ranking", "shifted-ranking"))
    plain, shifted = (number(run.trace.relaxation.F, 5) for run in runs if run.trace.relaxation)
    return Slide(
        growth_figure(sizes, work),
        f"As n grows, the bound rises slowly: at n = {sizes[-1]}, "
        f"ranking checks **{paper}** of {everything} orderings. "
        "All orderings have the same length, so we may *shift* N by its smallest eigenvalue λ. That lifts F(Y) from "
        f"{plain} to {shifted}, but the levels stay large. *Branching* fixes one value at a time and shifts afresh in "
        f"what is left. It needs **{branch}** nodes.",
        r"X^\top N X = X^\top (N - \lambda I) X + \lambda \lVert \gamma \rVert^2",
        "Why does the shift also let us solve problems in which N is not convex?",
        "If λ is negative, subtracting λI *adds* curvature, just enough to make F convex, "
        "and no ordering's value changes.",
    )


def _run(name: str, variant: str = "paper") -> tuple[Problem, Result, Relaxation]:
    example = EXAMPLES[name]
    result = solve(example.problem, start=example.start, steps=12, variant=variant)
    assert result.trace.relaxation is not None
    return example.problem, result, result.trace.relaxation


@st.cache_data(show_spinner="Solving with each method…", max_entries=100)
def _work(seed: int) -> dict[str, list[int]]:
    methods = ("ranking", "shifted-ranking", "branch", "enumerate")
    return {name: [max(1, solve(family("inside", n, seed), method=name).work) for n in range(4, 9)] for name in methods}


STEPS: dict[str, Callable[[], Slide]] = {
    "Too many orders": too_many,
    "The solid": permutohedron,
    "Sorting": sorting,
    "Frank–Wolfe": zigzag,
    "Rounding fails": rounding,
    "The proof": meeting,
    "Larger n": beyond,
}
