"""Numbers, orderings and places, written for people."""

import math
from collections.abc import Iterable, Sequence
from enum import Enum
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

Choice = TypeVar("Choice")

_ALL_DIGITS = 17
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SECONDS_IN = {
    "year": 3.156e7,
    "day": 86400,
    "hour": 3600,
    "minute": 60,
    "second": 1,
    "millisecond": 1e-3,
    "microsecond": 1e-6,
}


class Sense(Enum):
    """The direction in which F is better."""

    MINIMUM = 1
    MAXIMUM = -1

    @property
    def sign(self) -> int:
        """``sign``·F is what is minimised."""
        return self.value

    def pick(self, for_minimum: Choice, for_maximum: Choice) -> Choice:
        """One of two words, or of any two things, as in ``sense.pick("below", "above")``."""
        if self is Sense.MINIMUM:
            return for_minimum
        return for_maximum


def number(value: float, digits: int = 10) -> str:
    """Write a number to about ``digits`` figures, never rounding away whole units."""
    if 1 <= abs(value) < 1e16:
        digits = max(digits, len(str(int(abs(value)))))
    return f"{value + 0.0:.{digits}g}".replace("-", "−")


def percent(share: float) -> str:
    """A share of 1 as a percentage, to about two figures."""
    return f"{number(100 * share, 2)}%"


def weight(alpha: float) -> str:
    """A step's α, with enough figures to tell it from 1."""
    nines = math.floor(-math.log10(abs(1 - alpha))) if alpha != 1 else 0
    return number(alpha, 2 + max(nines, 0))


def exact(value: float) -> str:
    """The shortest text that reads back as the same float."""
    return repr(float(value)).removesuffix(".0")


def ordering(x: ArrayLike, digits: int = 6, most: int = 12) -> str:
    """Write a point as a tuple, shortened to its first ``most`` entries."""
    entries = np.asarray(x)
    if entries.ndim > 1:
        shown = [ordering(vector, digits, most) for vector in entries[:most]]
    else:
        shown = [number(entry, digits) for entry in entries[:most]]
    if len(entries) > most:
        shown.append("…")
    return "(" + ", ".join(shown) + ")"


def exact_value(value: ArrayLike) -> str:
    """A value of γ, which is a number or a vector, with every digit."""
    components = ", ".join(map(exact, np.ravel(value).tolist()))
    return components if np.ndim(value) == 0 else f"({components})"


def corner_cells(matrix: ArrayLike, height: int, width: int, digits: int) -> list[list[str]]:
    """The first rows and columns, with dots where there are more."""
    whole = np.asarray(matrix)
    rows = [[number(entry, digits) for entry in row] for row in whole[:height, :width]]
    if whole.shape[1] > width:
        rows = [[*row, "…"] for row in rows]
    if len(whole) > height:
        rows.append(["⋮"] * len(rows[0]))
    return rows


def digits_to_tell_apart(values: ArrayLike, least: int) -> int:
    """So many that no two different values of γ are written alike."""
    distinct = np.unique(values).tolist()
    for digits in range(least, _ALL_DIGITS):
        if len({number(value, digits) for value in distinct}) == len(distinct):
            return digits
    return _ALL_DIGITS


def vertex(x: ArrayLike, digits: int = 6, most: int = 12) -> str:
    """An `ordering` of γ, with more ``digits`` if it takes them to tell it from the others."""
    return ordering(x, digits_to_tell_apart(x, digits), most)


def count(total: int) -> str:
    """Write a count, which may be far beyond the range of floats."""
    if total < 10**10:
        return f"{total:,}"
    exponent, fraction = divmod(math.log10(total), 1)
    leading = math.floor(10**fraction * 10) / 10
    return f"{leading}×10{superscript(int(exponent))}"


def counted(total: int, noun: str, plural: str = "") -> str:
    """Such as "1 row" or "2 rows". Give ``plural`` where adding an s will not do."""
    if total == 1:
        return f"{count(total)} {noun}"
    return f"{count(total)} {plural or noun + 's'}"


def in_words(items: Sequence[str], joint: str, most: int = 8) -> str:
    """Such as "1, 2 and 3". Of more than ``most`` items, the last ones are only counted."""
    if len(items) > most:
        shown = items[: most - 1]
        items = [*shown, f"{len(items) - len(shown):,} more"]
    *others, last = items
    if not others:
        return last
    return f"{', '.join(others)} {joint} {last}"


def duration(seconds: float) -> str:
    """A whole number of the largest unit that fits, such as "3 hours"."""
    for unit, size in _SECONDS_IN.items():
        if seconds >= size:
            return counted(round(seconds / size), unit)
    return counted(round(seconds / 1e-9), "nanosecond")


def subscript(index: int) -> str:
    """In lowered digits, as in X₁₂."""
    return str(index).translate(_SUBSCRIPTS)


def superscript(power: int) -> str:
    """In raised digits, as in 10⁻¹²."""
    return str(power).translate(_SUPERSCRIPTS)


def place(name: str, entry: tuple[int, ...]) -> str:
    """Name an entry of an array, counting from 1 as people do."""
    if not entry:
        return name
    if len(entry) == 2:
        row, column = entry
        return f"{name}, row {row + 1}, column {column + 1}"
    return f"{name}, entry {entry[0] + 1}"


def warning_lines(warnings: Iterable[str]) -> list[str]:
    """Each marked as a warning, for plain text, which has no colour to do that."""
    return [f"Warning: {_one_line(warning)}" for warning in warnings]


def note_lines(notes: Iterable[str]) -> list[str]:
    """Each marked as a note."""
    return [f"Note: {_one_line(note)}" for note in notes]


def _one_line(text: str) -> str:
    """A second line could pass for a part of the answer."""
    return " ".join(text.splitlines())


def printable(text: str) -> str:
    """With spaces for control characters, so that a user's text cannot drive a terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def quoted(text: object, most: int = 40) -> str:
    """Quote a user's text in a message, without its control characters."""
    shown = printable(str(text)[: most + 1])
    return f"“{shown[:most]}…”" if len(shown) > most else f"“{shown}”"
