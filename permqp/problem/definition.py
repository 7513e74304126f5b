"""The problem: its data, checked once, and the value of F."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from permqp.problem.arrays import Bools, Floats, Ints, make_read_only
from permqp.problem.constraints import Choices, Value, checked_constraints, choices_of, in_sentences
from permqp.problem.double_double import widen
from permqp.problem.entries import (
    Remarks,
    check_overflow,
    check_shapes,
    check_values,
    is_one_row,
    real_array,
    remarks,
    row_as_list,
)
from permqp.problem.errors import InputError
from permqp.problem.fit import Fit
from permqp.problem.html import arrays_html, paragraphs_html
from permqp.problem.labels import aligned, checked_labels, kept_labels, matching, names_along
from permqp.problem.notation import Sense, counted, in_words, note_lines, number, warning_lines
from permqp.problem.terms import Terms


@dataclass(frozen=True)
class Assignment:
    """A problem's origin as a quadratic assignment, whose permutation p is ``perm``, or else its ``inverse``."""

    inverse: bool = False
    stated_optimum: float | None = None


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Problem:
    """Minimise, or maximise, F(X) = XᵀNX + XᵀB + c over the orderings X of ``gamma``.

    Immutable: the arrays are read-only copies. `dataclasses.replace` makes a changed copy, and ``-problem`` has −F
    in place of F. Each parameter can be read back under its own name. Bad data raises `InputError`.

    Parameters
    ----------
    N
        Any real square matrix. Only its symmetric part affects F.
    B
        One number for each row of N. If N and B are labelled, as in pandas, N's columns and B's entries are
        matched to N's rows by label.
    gamma
        The values to put in order: n numbers, or q vectors of length m. They may repeat. An ordering of
        vectors is laid end to end, so N has order qm. A single row, as `numpy.matrix` makes of a list, is n numbers.
    c
        A constant.
    maximize
        Seek the largest F.
    fixed, forbidden
        By position, counting from 0: the value of γ that it must have, or those that it must not.
    labels
        A name for each position, shown with results; by default, the labels of N or B. Control characters
        become spaces.
    notes
        What was assumed while reading or building the problem: one text, or several. Results repeat them.
    warnings
        Any doubts of your own about the problem. Results repeat them. No reader adds one: it asks instead.
    one_vector
        Read a ``gamma`` of a single row as one vector, which has only one ordering.
    assignment, fit
        Internal: where the problem came from. Leave them out.
    """

    N: Floats
    B: Floats
    gamma: Floats
    c: float
    maximize: bool
    fixed: Mapping[int, Value]
    forbidden: Mapping[int, tuple[Value, ...]]
    labels: tuple[str, ...] | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    one_vector: bool
    assignment: Assignment | None
    fit: Fit | None

    def __init__(
        self,
        N: ArrayLike,
        B: ArrayLike,
        gamma: ArrayLike,
        c: float = 0.0,
        *,
        maximize: bool = False,
        fixed: Mapping[int, Any] | None = None,
        forbidden: Mapping[int, Any] | None = None,
        labels: Iterable[str] | None = None,
        notes: Remarks = (),
        warnings: Remarks = (),
        one_vector: bool = False,
        assignment: Assignment | None = None,
        fit: Fit | None = None,
    ) -> None:
        values = checked_gamma(gamma, one_vector=one_vector)
        matrix, linear, constant = _checked_arrays(N, B, c, values)
        matrix, linear = aligned(matrix, linear, (N, B))
        if labels is None and len(values) == len(matrix):
            labels = kept_labels(N, B)
        names = checked_labels(labels, len(values))
        if not isinstance(maximize, bool | np.bool_):
            raise InputError(f"maximize must be True or False, not {type(maximize).__name__}.", "maximize")
        if fit and not fit.gives(matrix, linear, constant):  # they were replaced, so F is no longer that fit
            fit = None

        musts, must_nots = checked_constraints(values, fixed, forbidden)

        # The class is frozen, so its fields cannot be assigned.
        vars(self).update(
            N=matrix,
            B=linear,
            gamma=values,
            c=constant,
            maximize=bool(maximize),
            fixed=musts,
            forbidden=must_nots,
            labels=names,
            notes=tuple(remarks("notes", notes)),
            warnings=tuple(remarks("warnings", warnings)),
            one_vector=is_one_row(values),
            assignment=assignment,
            fit=fit,
        )
        if self.constrained:
            vars(self).update(_choices=choices_of(self))

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Pickling and deep copying make new arrays, which NumPy leaves writable."""
        vars(self).update(state, one_vector=is_one_row(state["gamma"]))  # stored pickles may lack it
        vars(self).pop("doubts", None)
        make_read_only(self.N, self.B, self.gamma)

    @property
    def n(self) -> int:
        """The number of positions."""
        return len(self.gamma)

    @property
    def sense(self) -> Sense:
        """``maximize``, in the form that signs and words are taken from."""
        return Sense.MAXIMUM if self.maximize else Sense.MINIMUM

    @property
    def sign(self) -> int:
        """1, or −1 when maximising: ``sign``·F is what is minimised."""
        return self.sense.sign

    @property
    def constrained(self) -> bool:
        """Whether any position has a value fixed or forbidden."""
        return bool(self.fixed or self.forbidden)

    @cached_property
    def _choices(self) -> Choices:
        return choices_of(self)

    def value(self, x: ArrayLike) -> float:
        """F(x), computed in double-double arithmetic and rounded once.

        ``x`` is any point, not only an ordering, in the shape of ``gamma`` or laid flat. If it has the problem's
        labels, as a pandas series may, its entries are matched by label.
        """
        point = row_as_list(real_array("x", x))
        if point.shape not in (self.gamma.shape, self.B.shape):
            raise InputError(f"x has shape {point.shape}, but gamma has shape {self.gamma.shape}.", "x")
        check_overflow(self.N, self.B, point, "x")
        point = by_position(self, "x", x, point)
        return float(values_at(self, point[None])[0])

    def __neg__(self) -> Problem:
        """The problem with −F in place of F. ``maximize`` and the constraints stay as they are."""
        origin = None
        if self.assignment:
            origin = replace(self.assignment, stated_optimum=None)  # that is a minimum of F, and not of −F
        return replace(self, N=-self.N, B=-self.B, c=-self.c, assignment=origin)

    def __eq__(self, other: object) -> bool:
        """Whether both ask the same, under the same labels. Notes and warnings do not count."""
        return (
            isinstance(other, Problem)
            and self.c == other.c
            and self.labels == other.labels
            and self.maximize == other.maximize
            and self.fixed == other.fixed
            and self.forbidden == other.forbidden
            and self.fit == other.fit
            and np.array_equal(self.gamma, other.gamma)
            and np.array_equal(self.B, other.B)
            and np.array_equal(self.N, other.N)
        )

    def __hash__(self) -> int:
        return hash((self.c, *self.B.tolist(), *self.gamma.ravel().tolist()))

    def __repr__(self) -> str:
        return f"<Problem with {counted(self.n, 'position')}>"

    def _repr_html_(self) -> str:
        return problem_html(self)


def checked_gamma(gamma: ArrayLike, *, one_vector: bool) -> Floats:
    """The values to put in order: one number, or one vector, for each position."""
    values = real_array("gamma", gamma)
    check_values(values)
    return values if one_vector else row_as_list(values)


def _checked_arrays(N: ArrayLike, B: ArrayLike, c: float, values: Floats) -> tuple[Floats, Floats, float]:
    """The three as floats, in shapes that fit the values of γ."""
    matrix = real_array("N", N)
    linear = real_array("B", B)
    constant = real_array("c", c)
    if names_along(B, 1) and linear.shape[1:] == (1,):  # a frame of one column
        linear = linear.ravel()
    check_shapes(matrix, linear, values, constant)
    check_overflow(matrix, linear, values)
    return matrix, linear, float(constant)


def by_position(problem: Problem, name: str, given: object, point: Floats) -> Floats:
    """A point that came with the labels of the problem's positions, in the order of those positions."""
    names = names_along(given)
    if not names or not problem.labels:
        return point
    if len(names) != problem.n:
        return point
    if names == tuple(map(str, range(problem.n))):  # pandas' default index says nothing
        return point
    order = matching(problem.labels, names, ("The positions", f"the entries of {name}"), name)
    return point[order] if order else point


def allowed_pairs(problem: Problem) -> Bools:
    """For each position and kind of value, whether they may be paired."""
    return problem._choices.allowed


def first_allowed(problem: Problem) -> Ints:
    """A ``perm`` that meets the constraints, and moves few values from where γ has them."""
    if not problem.constrained:
        return np.arange(problem.n)
    return problem._choices.first.copy()


def has_unit_vectors(problem: Problem) -> bool:
    """Whether X is a permutation matrix, as in the quadratic assignment problem."""
    return problem.gamma.shape == (problem.n, problem.n) and np.array_equal(problem.gamma, np.eye(problem.n))


def check_is_problem(problem: object) -> None:
    """For the argument of a public function."""
    if not isinstance(problem, Problem):
        raise InputError(f"problem must be a permqp.Problem, not {type(problem).__name__}.", "problem")


def width_of(problem: Problem) -> int:
    """How many numbers make one value of γ."""
    return problem.gamma.size // problem.n


def data_of(problem: Problem) -> dict[str, Floats]:
    """Its matrix, its vector and γ, as the user holds them."""
    if problem.fit:
        return {"A": problem.fit.A, "b": problem.fit.b, "gamma": problem.gamma}
    return {"N": problem.N, "B": problem.B, "gamma": problem.gamma}


def formula_of(problem: Problem) -> str:
    """F in the symbols of the form in which it was given."""
    return "‖AX − b‖²" if problem.fit else "XᵀNX + XᵀB + c"


def problem_html(problem: Problem) -> str:
    """The task and its data, with the constraints and all remarks."""
    task = f"{problem.sense.pick('Minimise', 'Maximise')} F(X) = {formula_of(problem)} over the orderings X of γ"
    task += f", with {counted(problem.n, 'position')}"
    task += "." if problem.fit else f" and c = {number(problem.c)}."
    arrays = {name.replace("gamma", "γ"): array for name, array in data_of(problem).items()}
    said = [*in_sentences(problem), *warning_lines(problem.warnings), *note_lines(problem.notes)]
    if problem.labels:
        said.insert(0, f"The positions are {in_words(problem.labels, 'and')}.")
    return paragraphs_html([task]) + arrays_html(arrays) + paragraphs_html(said)


def terms_of(problem: Problem) -> Terms:
    """F's coefficients, with all the digits of a fit."""
    if problem.fit:
        return problem.fit.terms(problem.gamma)
    return Terms(problem.N, None, widen(problem.B), widen(problem.c), problem.gamma, np.abs(problem.B))


def values_at(problem: Problem, points: Floats) -> Floats:
    """`Problem.value` at many points at once."""
    X = points.reshape(len(points), -1)
    if problem.fit:
        return problem.fit.values(X)
    return terms_of(problem).values(X).high
