"""The exception that bad input raises, and its special cases."""

from collections.abc import Iterable, Mapping
from typing import Any

# Keywords for a reader, which answer a question.
Choice = dict[str, Any]
# A row and a column of a file, counting from 1. A 0 stands for all of them.
Spot = tuple[int, int]


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the place.

    ``argument`` is the name of the part at fault (``"N"``, ``"gamma"``, ``"time_limit"``…), and
    ``entry`` the 0-based index within it. Either is None when the fault is not in one place.
    """

    def __init__(self, message: str, argument: str | None = None, entry: tuple[int, ...] | None = None) -> None:
        super().__init__(message)
        self.argument = argument
        self.entry = entry


class Question(InputError):
    """Input whose form does not settle what it means. Read it again with the keywords of one of the ``choices``.

    ``words`` say what each choice means. ``cells`` are some of those that were read, by their spot, and ``doubtful``
    are the spots that the question is about.
    """

    def __init__(self, message: str, choices: Mapping[str, Choice] | None = None, at: Iterable[Spot] = ()) -> None:
        super().__init__(message)
        self.words = tuple(choices or ())
        self.choices = tuple((choices or {}).values())
        self.doubtful = tuple(at)
        self.cells: dict[Spot, str] = {}


class NotCertified(InputError):
    """A certificate was not finished, or one that was read does not prove its claim. The message says why."""
