"""Arrays whose rows and columns have names, such as those of pandas, put in one order by those names."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from permqp.problem.arrays import Floats, make_read_only
from permqp.problem.errors import InputError
from permqp.problem.notation import quoted

Names = tuple[str, ...]

# These could drive a terminal, or could not be written to a file.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff]")
_NUMBERED = re.compile(r"(?P<stem>[^\W\d]{0,20})(?P<number>[0-9]{1,6})")
_MOST_SHOWN = 4


@dataclass(frozen=True, eq=False)
class Labelled:
    """An array from a file, with ``axes`` as pandas has them."""

    values: Floats
    axes: Sequence[Names | None]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return self.values


class UnmatchedNames(InputError):
    """The names along two sides do not say how to pair them. ``cause`` is the message without its advice."""

    cause = ""


def checked_labels(labels: Iterable[str] | None, n: int) -> Names | None:
    """One name for each of n positions, without control characters. A text gives one for each of its letters."""
    if labels is None:
        return None
    if not np.iterable(labels):
        raise InputError(f"labels must be a list with a name for each position, not {type(labels).__name__}.", "labels")
    names = tuple(_CONTROL.sub(" ", str(label)) for label in labels)
    if len(names) != n:
        raise InputError(f"labels has {len(names)} names for {n} positions.", "labels")
    return names


def names_along(data: object, axis: int = 0) -> Names | None:
    """The names of its rows, or along axis 1 of its columns, if it has any."""
    axes = getattr(data, "axes", None)
    if not isinstance(axes, list | tuple) or len(axes) <= axis or axes[axis] is None:
        return None
    return tuple(map(_as_name, axes[axis]))


def ranks(names: Sequence[str]) -> list[int] | None:
    """If the names only count, as in 0, 1, 2 or V2, V1, V3: the place of each in the count, from 0."""
    stems = set()
    numbers = []
    for name in names:
        match = _NUMBERED.fullmatch(name)
        if not match:
            return None
        stems.add(match["stem"])
        numbers.append(int(match["number"]))
    if len(stems) != 1:
        return None
    first = min(numbers)
    if first not in (0, 1) or sorted(numbers) != list(range(first, first + len(names))):
        return None
    return [number - first for number in numbers]


def counts_up(names: Names) -> bool:
    """Whether the names say no more than their order does."""
    return ranks(names) == list(range(len(names)))


def are_real_names(names: Names | None) -> bool:
    """Whether there are names, and they do more than count."""
    if not names:
        return False
    return ranks(names) is None


def aligned(N: Floats, B: Floats, given: tuple[object, object]) -> tuple[Floats, Floats]:
    """N with its columns, and B with its entries, in the order of N's rows. ``given`` are the two as they came."""
    given_N, given_B = given
    rows = names_along(given_N)
    columns = names_along(given_N, 1)
    if order := matching(rows, columns, ("N's rows", "N's columns"), "N"):
        N = N[:, order]

    leader = "N's rows"
    leading_names = rows
    columns_say_more = rows is None or (counts_up(rows) and are_real_names(columns))
    if columns and columns_say_more:
        leader = "N's columns"
        leading_names = columns
    sides = (leader, "B's entries")
    if order := matching(leading_names, names_along(given_B), sides, "B"):
        B = B[order]
    make_read_only(N, B)
    return N, B


def kept_labels(N: object, B: object) -> Names | None:
    """The names of the positions, unless they say no more than the order does."""
    rows = names_along(N)
    if rows and not (counts_up(rows) and rows[0].isdigit()):
        return rows
    for names in (names_along(N, 1), names_along(B)):
        if are_real_names(names):
            return names
    return None


def matching(target: Names | None, names: Names | None, sides: tuple[str, str], argument: str) -> list[int] | None:
    """The order in which ``names`` match ``target``; None to leave them as they stand.

    ``sides`` are what messages call the two, and ``argument`` is the one that an error blames.
    """
    if target == names:
        return None
    target_ranks = ranks(target or ())
    name_ranks = ranks(names or ())
    if target_ranks and name_ranks:
        return [int(index) for index in np.argsort(name_ranks)[target_ranks]]
    if target and names and len(set(target)) == len(target) and set(target) == set(names):
        place = {name: index for index, name in enumerate(names)}
        return [place[name] for name in target]
    if cause := _clash(target or (), names or (), sides):
        advice = "Give both the same names; or, to pair them in the order given, use .to_numpy()."
        error = UnmatchedNames(f"{cause}. {advice}", argument)
        error.cause = cause
        raise error
    return None


def _clash(target: Names, names: Names, sides: tuple[str, str]) -> str | None:
    """Why two sides that do not have the same names cannot be paired as they stand."""
    both = f"{sides[0]} are named {_some(target)}, but {sides[1]} {_some(names)}"
    if not (counts_up(target) or counts_up(names)) and target and names:
        if set(target).isdisjoint(names):
            return f"{both}: they have none in common"
        strays = (name for name in (*names, *target) if names.count(name) != 1 or target.count(name) != 1)
        return f"{both}: {quoted(next(strays, ''))} is not once in each"
    for side, own in zip(sides, (target, names), strict=True):
        if ranks(own) and not counts_up(own):
            return f"{side} are numbered out of order ({_some(own)}), and there are no names to match them with"
    places = {name: index for index, name in enumerate(target)}
    stray = next((name for index, name in enumerate(names) if places.get(name, index) != index), None)
    return stray and f"{both}: {quoted(stray)} has another place in each"


def _as_name(label: object) -> str:
    if isinstance(label, float) and label.is_integer():
        return str(int(label))
    return str(label)


def _some(names: Names) -> str:
    shown = [quoted(name) for name in names[:_MOST_SHOWN]]
    if len(names) > _MOST_SHOWN:
        shown.append("…")
    return ", ".join(shown)
