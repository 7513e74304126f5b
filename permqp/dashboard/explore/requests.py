"""What the visitor asks beyond F itself. It is kept apart from the draft, so that it outlasts edits of the numbers."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from permqp.formats.problems.constraints import constrained, constraint_rows
from permqp.problem import Problem
from permqp.problem.notation import Sense

Row = tuple[float, ...]
Rule = Literal["fixed", "forbidden"]


@dataclass(frozen=True)
class Requests:
    """The constraints are rows of a position, counting from 1, and a value."""

    maximize: bool = False
    fixed: tuple[Row, ...] = ()
    forbidden: tuple[Row, ...] = ()

    @property
    def sense(self) -> Sense:
        """As a problem has it. The page needs it even while the draft reads as no problem."""
        return Sense.MAXIMUM if self.maximize else Sense.MINIMUM

    def applied_to(self, problem: Problem) -> Problem:
        """The problem as asked. An `InputError` says why the constraints cannot hold for its γ."""
        problem = constrained(problem, self.fixed, self.forbidden)
        return replace(problem, maximize=True) if self.maximize else problem

    def without(self, rule: Rule, row: Row) -> "Requests":
        """The same, less one constraint if it is there."""
        if rule == "fixed":
            return replace(self, fixed=tuple(other for other in self.fixed if other != row))
        return replace(self, forbidden=tuple(other for other in self.forbidden if other != row))

    def with_constraint(self, rule: Rule, row: Row) -> "Requests":
        """The same, with one more constraint. The newer wish wins over one that it contradicts."""
        if rule == "forbidden":
            return replace(self.without("fixed", row), forbidden=(*self.forbidden, row))
        elsewhere = [other for other in self.fixed if _position(other) != _position(row)]
        return replace(self.without("forbidden", row), fixed=(*elsewhere, row))


def requests_from(maximize: bool, fixed: Any = (), forbidden: Any = ()) -> Requests:
    """From rows that are lists, as JSON has them."""
    return Requests(maximize, tuple(map(tuple, fixed)), tuple(map(tuple, forbidden)))


def requests_of(problem: Problem) -> Requests:
    """What a problem from a file or a link asks beyond F."""
    return requests_from(problem.maximize, **constraint_rows(problem))


def _position(row: Row) -> float:
    return row[0]
