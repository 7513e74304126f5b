"""Fixed and forbidden values at positions: checking them, counting what they leave, and saying them in words."""

import math
import numbers
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

import numpy as np

from permqp.problem.arrays import Bools, Floats, Ints, kinds_of, make_read_only
from permqp.problem.entries import real_array
from permqp.problem.errors import InputError
from permqp.problem.matching import ClashError, nearest_allowed
from permqp.problem.notation import counted, exact_value, in_words, quoted

Value = float | tuple[float, ...]
Item = TypeVar("Item")

# Counting orderings gives up once its states hold more numbers than the first, or it has written more than the
# second, beside which reading a number counts as this many.
_MOST_COUNTS = 60_000
_MOST_WRITTEN = 3 * 10**7
_EFFORT_OF_A_NUMBER = 10
# In sentences, a longer vector goes by its number in γ.
_LONGEST_WRITTEN = 3


class ByPosition(Mapping[int, Item]):
    """A dictionary that cannot be changed."""

    def __init__(self, items: Mapping[int, Item]) -> None:
        self._items = dict(sorted(items.items()))

    def __getitem__(self, position: int) -> Item:
        return self._items[position]

    def __iter__(self) -> Iterator[int]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)


class Constrained(Protocol):
    """As much of a `Problem` as its constraints need."""

    @property
    def gamma(self) -> Floats:
        """The values to put in order."""

    @property
    def fixed(self) -> Mapping[int, Value]:
        """By position, the value that it must have."""

    @property
    def forbidden(self) -> Mapping[int, tuple[Value, ...]]:
        """By position, the values that it must not have."""


@dataclass(frozen=True, eq=False)
class Choices:
    """What the constraints leave.

    ``allowed`` says, for each position and kind of value, whether they may be paired. ``first`` is a ``perm`` that
    meets them, and moves few values from where γ has them.
    """

    allowed: Bools
    first: Ints


def choices_of(problem: Constrained) -> Choices:
    """Raises `InputError` unless some ordering meets all the constraints."""
    gamma = problem.gamma
    allowed = _allowed(gamma, problem.fixed, problem.forbidden)
    try:
        first = nearest_allowed(kinds_of(gamma), allowed)
    except ClashError as clash:
        name = "forbidden" if problem.forbidden else "fixed"
        raise InputError(f"No ordering meets the constraints: {_clash(gamma, allowed, clash)}.", name) from None
    make_read_only(allowed, first)
    return Choices(allowed, first)


def checked_constraints(
    gamma: Floats, fixed: Mapping[int, Any] | None, forbidden: Mapping[int, Any] | None
) -> tuple[ByPosition[Value], ByPosition[tuple[Value, ...]]]:
    """Each on its own: `choices_of` finds whether they can all be met."""
    musts = _values_by_position("fixed", fixed, gamma)
    must_nots = _values_by_position("forbidden", forbidden, gamma)
    for at, values in musts.items():
        if len(values) != 1:
            raise InputError(f"Position {at + 1} is fixed to {counted(len(values), 'value')}; give it one.", "fixed")
        if values[0] in must_nots.get(at, ()):
            raise InputError(f"Position {at + 1} is fixed to {written(values[0])}, which is forbidden there.", "fixed")
    kept_fixed = ByPosition({at: value for at, (value,) in musts.items()})
    kept_forbidden = ByPosition({at: values for at, values in must_nots.items() if values})
    return kept_fixed, kept_forbidden


def distinct_values(gamma: Floats) -> list[Value]:
    """In the order of their kinds."""
    return [as_value(value) for value in np.unique(gamma + 0.0, axis=0)]


def as_value(entry: Any) -> Value:
    """An entry of γ in a form that can be hashed and compared: a float, or a tuple of them."""
    return tuple(entry.tolist()) if np.ndim(entry) else float(entry)


def written(value: Value, most: int | None = 60) -> str:
    """With every digit, so that it can be typed back."""
    text = exact_value(value)
    if most is not None and len(text) > most:
        return text[: most - 2] + "…)"
    return text


def in_sentences(problem: Constrained, most: int = 6) -> list[str]:
    """The constraints in at most so many sentences, the last of which may count the rest."""
    values = list(map(as_value, problem.gamma))

    def name(value: Value) -> str:
        if isinstance(value, tuple) and len(value) > _LONGEST_WRITTEN:
            return f"vector {values.index(value) + 1} of γ"
        return written(value)

    lines = [f"Position {at + 1} is fixed to {name(value)}." for at, value in problem.fixed.items()]
    for at, barred in problem.forbidden.items():
        names = in_words([name(value) for value in barred], "or")
        lines.append(f"Position {at + 1} may not take {names}.")
    if len(lines) <= most:
        return lines
    shown = lines[: most - 1]
    return [*shown, f"{len(lines) - len(shown):,} more positions are constrained."]


def are_allowed(problem: Constrained, points: Floats) -> Bools:
    """For each of these orderings, whether it meets the constraints."""
    rows = points.reshape(len(points), len(problem.gamma), -1)
    fine = np.ones(len(points), dtype=bool)
    for at, value in problem.fixed.items():
        fine &= (rows[:, at] == value).all(axis=1)
    for at, values in problem.forbidden.items():
        barred = np.reshape(values, (len(values), -1))
        holds_each = (rows[:, at, None] == barred).all(axis=2)
        fine &= ~holds_each.any(axis=1)
    return fine


def broken_by(problem: Constrained, x: Floats) -> list[str]:
    """The constraints that an ordering breaks, in words."""
    held = [as_value(entry) for entry in x.reshape(problem.gamma.shape)]
    broken = []
    for at, value in problem.fixed.items():
        if held[at] != value:
            broken.append(f"position {at + 1} is fixed to {written(value)}, but has {written(held[at])}")
    for at, values in problem.forbidden.items():
        if held[at] in values:
            broken.append(f"{written(held[at])} is forbidden at position {at + 1}")
    return broken


def count_allowed(problem: Constrained) -> int:
    """The distinct orderings that meet the constraints. Where that is too slow to find, forbidden ones count too."""
    left = Counter(map(as_value, problem.gamma)) - Counter(problem.fixed.values())
    bars = [values for at, values in problem.forbidden.items() if at not in problem.fixed]
    named = list({value for values in bars for value in values})
    n = left.total()
    repeats = math.prod(map(math.factorial, left.values()))
    # Copies are told apart while counting. A state is how many are left of each named value, and of all others.
    counts = [left[value] for value in named]
    first_state = (*counts, n - sum(counts))
    ways = Counter({first_state: 1})
    written_in_all = 0
    for barred in map(set, bars):
        held = len(ways) * len(named)
        written_in_all += held * (len(named) - len(barred) + _EFFORT_OF_A_NUMBER)
        if held > _MOST_COUNTS or written_in_all > _MOST_WRITTEN:
            return math.factorial(n) // repeats
        choices = [choice for choice, value in enumerate(named) if value not in barred]
        any_other = len(named)
        ways = _after_one_more_position(ways, [*choices, any_other])
    return ways.total() * math.factorial(n - len(bars)) // repeats


def _after_one_more_position(ways: Counter[tuple[int, ...]], choices: list[int]) -> Counter[tuple[int, ...]]:
    """The ways to reach each state, once a position has taken a copy from one of these entries of the state."""
    after: Counter[tuple[int, ...]] = Counter()
    for state, number in ways.items():
        for choice in choices:
            copies = state[choice]
            if copies:
                next_state = (*state[:choice], copies - 1, *state[choice + 1 :])
                after[next_state] += number * copies
    return after


def _subject(name: str, at: int) -> str:
    return f"{name}, at position {int(at) + 1}"


def _values_by_position(name: str, given: Mapping[int, Any] | None, gamma: Floats) -> dict[int, tuple[Value, ...]]:
    if given is None or (isinstance(given, Mapping) and not given):
        return {}
    if not isinstance(given, Mapping):
        raise InputError(f"{name} must be a dictionary by position, such as {{0: 4}}.", name)
    last = len(gamma) - 1
    distinct = distinct_values(gamma)
    kind_of = {value: kind for kind, value in enumerate(distinct)}
    values = {}
    for at, wanted in given.items():
        is_whole = isinstance(at, numbers.Integral) and not isinstance(at, bool)
        if not is_whole or not 0 <= int(at) <= last:
            raise InputError(f"{name} has the key {quoted(at)}, but in Python the positions are 0 to {last}.", name)
        kinds = _kinds_named(name, at, wanted, gamma, kind_of)
        values[int(at)] = tuple([distinct[kind] for kind in kinds])  # shared, since there may be millions
    return values


def _kinds_named(name: str, at: int, given: Any, gamma: Floats, kind_of: Mapping[Value, int]) -> list[int]:
    """Of one value or several, each of which must be exactly one of γ; in rising order."""
    if isinstance(given, set | frozenset):
        given = list(given)
    array = real_array(name, given)
    value_shape = gamma.shape[1:]
    is_one_or_several = value_shape in (array.shape, array.shape[1:])
    if array.size and not is_one_or_several:
        wanted = "numbers" if gamma.ndim == 1 else f"vectors of length {gamma.shape[1]}"
        raise InputError(f"{_subject(name, at)}: the values of γ are {wanted}.", name)

    rows = array.reshape(-1, *value_shape)
    named = rows.tolist() if gamma.ndim == 1 else list(map(tuple, rows.tolist()))
    try:
        return sorted({kind_of[value] for value in named})
    except KeyError as missing:
        (stranger,) = missing.args
        distances = np.abs(gamma.reshape(len(gamma), -1) - stranger).max(axis=1)
        nearest = written(as_value(gamma[distances.argmin()]))
        cause = f"{written(stranger)} is not a value of γ; the nearest is {nearest}"
        raise InputError(f"{_subject(name, at)}: {cause}.", name) from None


def _allowed(gamma: Floats, fixed: Mapping[int, Value], forbidden: Mapping[int, tuple[Value, ...]]) -> Bools:
    kind = {value: k for k, value in enumerate(distinct_values(gamma))}
    allowed = np.ones((len(gamma), len(kind)), dtype=bool)
    for at, values in forbidden.items():
        allowed[at, [kind[value] for value in values]] = False
    for at, value in fixed.items():
        allowed[at] = np.arange(len(kind)) == kind[value]
    return allowed


def _clash(gamma: Floats, allowed: Bools, clash: ClashError) -> str:
    """From the side of the positions or that of the values, whichever is shorter."""
    values = distinct_values(gamma)
    copies = np.bincount(kinds_of(gamma))
    # The kinds that the clashing positions may take, and the positions that may take any other.
    taken = np.asarray(allowed[clash.positions].any(axis=0))
    others = np.flatnonzero(allowed[:, ~taken].any(axis=1)).tolist()

    def positions(chosen: list[int]) -> str:
        noun = "positions" if len(chosen) > 1 else "position"
        return noun + " " + in_words([str(at + 1) for at in chosen], "and")

    def listed(chosen: Bools, joint: str) -> str:
        return in_words([written(values[k]) for k in np.flatnonzero(chosen)], joint)

    if not taken.any():
        return f"every value is forbidden at {positions(clash.positions)}"
    if not others:
        return f"no position may take {listed(~taken, 'or')}"
    length_by_positions = len(clash.positions) + taken.sum()
    length_by_values = len(others) + (~taken).sum() + 1  # it also gives a count
    if length_by_positions <= length_by_values:
        supply = f"γ has only {counted(int(copies[taken].sum()), 'such value')}"
        return f"{positions(clash.positions)} must each take {listed(taken, 'or')}, but {supply}"
    return f"{listed(~taken, 'and')} ({copies[~taken].sum()} values of γ) may go only to {positions(others)}"
