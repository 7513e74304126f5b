"""`explain`, and the working that it returns."""

from dataclasses import dataclass, replace
from fractions import Fraction

from numpy.typing import ArrayLike

from permqp.paper.arithmetic import Vector
from permqp.problem import Problem, check_is_problem, data_of, width_of
from permqp.problem.constraints import count_allowed
from permqp.problem.errors import InputError
from permqp.problem.notation import count, exact, in_words, note_lines, ordering, warning_lines
from permqp.problem.terminal import for_terminal
from permqp.solver.arguments import checked_start, checked_whole
from permqp.teaching.working.exact_data import (
    Allowed,
    may_be_rounded,
    numbers_of,
    orderings_of,
    quadratic_of,
    vector_as_typed,
)
from permqp.teaching.working.html import working_fragment, working_page
from permqp.teaching.working.latex import working_latex
from permqp.teaching.working.lines import lines_of
from permqp.teaching.working.notation import Line
from permqp.teaching.working.plain import working_json, working_text
from permqp.teaching.working.solution import Solution, solution_of

MOST_ORDERINGS = 720
MOST_STEPS = 40
# Few orderings can still have many positions, if most are fixed or most values are equal. Exact sums are then slow.
_MOST_FREE_ENTRIES = 40
_MOST_DATA = 12_000
# A start that is in L only to within rounding, as a dragged one is, is taken for a fraction as simple as this.
_LARGEST_START_DENOMINATOR = 10**6


@dataclass(frozen=True, eq=False, repr=False)
class Working:
    """The whole solution of a small problem. ``str`` gives it as text, and a notebook shows it as HTML.

    ``remarks`` hold the problem's labels, warnings and notes. They may be a user's own text, and ``lines`` never are.
    """

    problem: Problem
    solution: Solution
    lines: tuple[Line, ...]
    remarks: tuple[str, ...]

    @property
    def x(self) -> Vector:
        """An optimal ordering, laid flat."""
        return self.solution.optima[0]

    @property
    def fun(self) -> Fraction:
        """F there."""
        return self.solution.fun

    def text(self) -> str:
        """For a file: with every symbol, whatever a terminal could show."""
        return working_text(self.lines, self.remarks) + "\n"

    def html(self) -> str:
        """A page that is ready to print, and needs no network."""
        return working_page(self.lines, self.remarks)

    def latex(self) -> str:
        """A whole document, which needs no package but amsmath and geometry."""
        return working_latex(self.lines, self.remarks)

    def json(self) -> str:
        """The quantities, each a string that `fractions.Fraction` reads."""
        return working_json(self.problem, self.solution)

    def __str__(self) -> str:
        return for_terminal(working_text(self.lines, self.remarks))

    def __repr__(self) -> str:
        return f"<Working of {len(self.lines)} lines>"

    def _repr_html_(self) -> str:
        return working_fragment(self.lines, self.remarks)


def explain(problem: Problem, start: ArrayLike | None = None, steps: int = 2) -> Working:
    """Work a problem of up to 720 orderings by the paper's method, in exact fractions.

    Parameters
    ----------
    problem
        Each of its floats is taken as its shortest decimal, except that 0.3333333333333333 and its like are
        taken as fractions, and long whole numbers as they are. A note says if any may have been rounded.
    start
        Where Frank–Wolfe starts: an ordering or, if the values are numbers, any point of L. By default, γ as given.
    steps
        How many steps to show, if Y is not reached sooner. Y is then found exactly.

    Raises `InputError` for a larger problem, or a bad argument.
    """
    check_is_problem(problem)
    steps = checked_whole("steps", steps, 0, MOST_STEPS)
    check_size(problem)
    orderings = orderings_of(problem)
    first = orderings.gamma if start is None else _exact_start(problem, orderings, start)
    solution = solution_of(quadratic_of(problem), orderings, problem.sign, first, steps)
    return Working(problem, solution, lines_of(problem, solution), _remarks(problem))


def check_size(problem: Problem) -> None:
    """Raises `InputError` if the problem is too large to be worked."""
    instead = "Solving it needs no working"
    total = count_allowed(problem)
    if total > MOST_ORDERINGS:
        # Where the allowed ones are too hard to count, the forbidden ones are counted with them.
        has = "may have up to" if problem.forbidden and total == _ignoring_forbidden(problem) else "has"
        raise InputError(
            f"This problem {has} {count(total)} orderings, and a working is written for at most {MOST_ORDERINGS}, "
            f"as at n = 6. {instead}; or fix some positions, and explain what is left.",
            "problem",
        )
    free_entries = (problem.n - len(problem.fixed)) * width_of(problem)
    if free_entries > _MOST_FREE_ENTRIES:
        raise InputError(
            f"X has {free_entries:,} entries that are not fixed, and a working is written for at most "
            f"{_MOST_FREE_ENTRIES}. {instead}.",
            "problem",
        )
    numbers = max(problem.N.size, *(array.size for array in data_of(problem).values()))
    if numbers > _MOST_DATA:
        raise InputError(
            f"The problem's matrix has {numbers:,} entries, and a working is written for at most {_MOST_DATA:,}. "
            f"{instead}.",
            "problem",
        )


def _ignoring_forbidden(problem: Problem) -> int:
    return count_allowed(replace(problem, forbidden={}))


def _exact_start(problem: Problem, orderings: Allowed, start: ArrayLike) -> Vector:
    point = checked_start(problem, start)
    typed = vector_as_typed(point)
    simple = tuple(entry.limit_denominator(_LARGEST_START_DENOMINATOR) for entry in typed)
    for X in (typed, simple):
        if orderings.holds(X):
            return X
    if orderings.width > 1:
        wanted = "an allowed ordering"
    elif problem.fixed:
        wanted = "an ordering, or exactly a convex combination of orderings, that keeps the fixed values"
    else:
        wanted = "an ordering, or exactly a convex combination of orderings"
    raise InputError(f"A working must start from {wanted}; {ordering(point)} is not one.", "start")


def _remarks(problem: Problem) -> tuple[str, ...]:
    remarks = warning_lines(problem.warnings)
    remarks += note_lines(problem.notes)
    long = next(filter(may_be_rounded, numbers_of(problem)), None)
    if long:
        remarks.append(
            f"Note: the data hold numbers that may have been rounded to fit a float, such as {exact(long)}. "
            "The proof is for the rounded ones, so a tie or a near tie may be decided wrongly."
        )
    if problem.labels:
        remarks.append(f"The positions are {in_words(problem.labels, 'and', problem.n)}, in that order.")
    return tuple(remarks)
