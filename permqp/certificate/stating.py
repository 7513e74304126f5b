"""A problem as a certificate states it, and what a certificate has proved."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from permqp.certificate import check
from permqp.formats.problems.json_object import problem_object
from permqp.problem import Problem, check_is_problem, data_of
from permqp.problem.arrays import Floats
from permqp.problem.errors import InputError
from permqp.problem.html import paragraphs_html
from permqp.problem.notation import exact, note_lines, warning_lines
from permqp.problem.rounding import SURE_DIGITS
from permqp.problem.terminal import for_terminal

_MAY_BE_ROUNDED = (
    f"Some numbers have more than {SURE_DIGITS} digits, so they may have been rounded, as 1/3 would be. "
    "The certificate is about them as it states them."
)


@dataclass(frozen=True)
class Certified:
    """What a certificate proves: no allowed ordering is better than ``x``.

    Attributes
    ----------
    x, fun
        The ordering, in the shape of γ; and F(x), exactly.
    statement
        What the checker prints: the problem's size and digest, x and F.
    adopted
        Whether `certify` found an ordering that is better than the result's, and certified that.
    notes, warnings
        What was changed or may have been rounded; and why the problem may not be the one that was meant.
    """

    x: Floats = field(compare=False)
    fun: Fraction
    statement: str = field(repr=False)
    adopted: bool = field(default=False, compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    warnings: tuple[str, ...] = field(default=(), compare=False)

    def __str__(self) -> str:
        return for_terminal("\n".join(self._lines()))

    def _repr_html_(self) -> str:
        return paragraphs_html(self._lines())

    def _lines(self) -> list[str]:
        return [*self.statement.splitlines(), *warning_lines(self.warnings), *note_lines(self.notes)]


def certified(task: check.Task, fields: dict[str, Any]) -> Certified:
    """The claim in a certificate's fields, once its proof has been checked."""
    x = np.array([[_nearest_float(entry) for entry in value] for value in check.table(fields["x"], "x")])
    if not isinstance(fields["x"][0], list):
        x = x.ravel()
    return Certified(x, check.number(fields["fun"], "fun"), check.statement(task, fields))


def _nearest_float(value: Fraction) -> float:
    try:
        return float(value)
    except OverflowError:  # in a certificate that permqp did not write
        return math.inf if value > 0 else -math.inf


def check_coverage(problem: Problem) -> None:
    """Refuse what is not a problem, or is too large for the checker to read."""
    check_is_problem(problem)
    if problem.gamma.size > check.MOST_ORDER:
        limit = f"A certificate covers up to {check.MOST_ORDER} numbers in γ"
        raise InputError(f"{limit}, and this problem has {problem.gamma.size:,}.", "problem")
    entries = sum(array.size for array in data_of(problem).values())
    if entries > check.MOST_ITEMS // 2:
        limit = f"A certificate covers up to {check.MOST_ITEMS // 2:,} numbers in all"
        raise InputError(f"{limit}, and this problem has {entries:,}.", "problem")


def stated(problem: Problem) -> dict[str, Any]:
    """The keys of the saved JSON, with each float as its shortest decimal."""
    saved = problem_object(problem)
    return {key: as_text(value) for key, value in saved.items() if key not in ("format", "version")}


def as_text(value: Any) -> Any:
    """Numbers, at any depth of lists. All else stays as it is."""
    if isinstance(value, list):
        return [as_text(item) for item in value]
    if isinstance(value, float | int) and not isinstance(value, bool):
        return exact(value + 0.0)
    return value


def rounding_notes(problem: Problem) -> list[str]:
    """A note, if the certificate's numbers may not be those that were meant."""
    arrays = list(data_of(problem).values())
    if not problem.fit:
        arrays.append(np.array(problem.c))
    numbers = (entry for array in arrays for entry in array.ravel().tolist())
    if all(float(f"{entry:.{SURE_DIGITS}g}") == entry for entry in numbers):
        return []
    return [_MAY_BE_ROUNDED]
