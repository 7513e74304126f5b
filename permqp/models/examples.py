"""Named examples. Each shows one thing, and a test checks that it does."""

from dataclasses import dataclass

from permqp.problem import Problem


@dataclass(frozen=True)
class Example:
    problem: Problem
    watch_for: str
    start: tuple[float, ...] = ()
    method: str = "auto"
    maximise: bool = False


EXAMPLES = {
    "Optimum past level 1": Example(
        Problem(
            [[14, -11, -6, -5], [-11, 11, 3, 7], [-6, 3, 10, -6], [-5, 7, -6, 14]],
            [81, -74, -58, -28],
            [1, 2, 3, 4],
        ),
        "The lowest point Y lies on a face, yet the best ordering is not on that face. The sweep finds it.",
        start=(4, 3, 2, 1),
    ),
    "Zigzag": Example(
        Problem([[10, 4, -4], [4, 5, -2], [-4, -2, 3]], [-39, -17, 11], [1, 2, 3]),
        "Y lies on an edge, so the path swings between that edge's two ends. Away steps cure it.",
        start=(1, 3, 2),
    ),
    "Y inside (case 2°)": Example(
        Problem(
            [[9, 0, -4, -8], [0, 6, -2, 4], [-4, -2, 11, 0], [-8, 4, 0, 13]],
            [56, -35, -50, -79],
            [1, 2, 3, 4],
        ),
        "At Y no direction is uphill, so a growing sphere ranks the vertices instead of a plane.",
        start=(4, 3, 2, 1),
    ),
    "Rounding Y fails": Example(
        Problem([[10, -2, 6], [-2, 9, -4], [6, -4, 6]], [-59, 2, -39], [1, 2, 3]),
        "The circle reaches the vertex nearest Y first, but the contours favour another.",
        start=(3, 2, 1),
    ),
}
