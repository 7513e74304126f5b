"""A solution in words, a line at a time. Every view of the working is made from this one list."""

from permqp.problem import Problem
from permqp.working.exact.solution import Solution
from permqp.working.lines.line import Line, Topic
from permqp.working.lines.opening import opening_lines
from permqp.working.lines.pen import pen_for
from permqp.working.lines.proof import compared, proof_lines
from permqp.working.lines.walk import walk_lines

__all__ = ["Line", "Topic", "lines_of"]


def lines_of(problem: Problem, solution: Solution) -> tuple[Line, ...]:
    """From the statement of the problem to its answer."""
    pen = pen_for(problem).telling_apart(compared(solution))
    return (
        *opening_lines(problem, solution, pen),
        *walk_lines(problem, solution, pen),
        *proof_lines(problem, solution, pen),
    )
