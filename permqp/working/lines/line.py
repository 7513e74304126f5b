"""One line of a working."""

from dataclasses import dataclass
from typing import Literal

Topic = Literal["problem", "shape", "shift", "gradient", "sort", "test", "step", "face", "plan", "level", "answer"]


@dataclass(frozen=True)
class Formula:
    """Mathematics that stands on a row of its own."""

    text: str


Part = str | Formula  # a sentence, or a formula


@dataclass(frozen=True)
class Line:
    """A ``heading``, and then ``parts``: sentences and formulas, in the notation that pen.py describes.

    ``topic`` and ``index`` say which of the solution's quantities it is about, and so which frame shows it.
    The index counts the visits, or the levels, from 0. A Y that the walk did not reach comes after the last visit.
    """

    topic: Topic
    index: int
    heading: str
    parts: tuple[Part, ...]
