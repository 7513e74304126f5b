"""Asking. A reader knows only the file and the answers so far; each answer starts the reading afresh."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any, TypeVar

from permqp.formats.names import describes
from permqp.formats.numbers import Cell, Rows, cell_text, filled_cells, holds_several, is_value
from permqp.formats.options import Options, checked
from permqp.problem.errors import Choice, InputError, Question, Spot
from permqp.problem.notation import quoted

Read = TypeVar("Read")

_MOST_QUESTIONS = 3
_MOST_CHOICES = 100
_MOST_NAMED = 6
_SHOWN = 10  # rows, and columns
_LONGEST = 300  # characters of a name or a cell that are looked at
# A title may ask for something: to maximise, or that a name has a number, which is no time or date.
_REQUEST = re.compile(r"maxim|\bmax\b|largest|максим", re.IGNORECASE)
_SETTING = re.compile(r"(?P<name>[^\W\d][^=:;,]{0,30}?) *[=:] *\W?\d(?!\d?:\d\d|\d{0,3}[-./]\d\d?[-./]\d)")


@dataclass(frozen=True)
class Piece:
    """A part, a row or a column of a file. Answers call it by its ``name`` or its ``place``.

    ``instead`` are the choices that would put it to use.
    """

    name: str
    place: str = ""
    at: Spot | None = None
    harmless: bool = False
    instead: Mapping[str, Choice] = field(default_factory=dict)
    is_row: bool = False

    @property
    def key(self) -> str:
        """What a choice calls it. The names of rows may repeat."""
        return self.place if self.place and (self.is_row or not self.name or len(self.name) > 40) else self.name

    def __str__(self) -> str:
        if self.name and self.place:
            return f"{quoted(self.name)} ({self.place})"
        return self.place or quoted(self.name)


def named_piece(name: str, cells: Sequence[Cell], place: str = "", at: Spot | None = None) -> Piece:
    """A part or a column. It is harmless only as a description, such as a date, with at most one number."""
    texts = [name, *map(cell_text, filled_cells(cells[:_LONGEST]))]
    numbers = sum(is_value(text) + 2 * (holds_several(text) or "=" in text) for text in texts[1:])
    return Piece(name, place, at, harmless=describes(name) and numbers <= 1 and not _asks(texts))


def row_piece(row: Sequence[Cell], place: str, at: Spot | None) -> Piece:
    """It goes by its first cell. Words alone are a title, and so are words before a year."""
    name, *rest = texts = list(map(cell_text, filled_cells(row[:_LONGEST]))) or [""]
    ends_in_year = len(name.split()) > 2 and bool(re.fullmatch(r"(?:19|20)\d\d", "".join(rest)))
    is_title = ends_in_year or not any(is_value(text) or holds_several(text) for text in texts)
    harmless = not _asks(texts) if is_title else named_piece(name, rest).harmless
    return Piece(name, place, at, harmless, is_row=True)


def _asks(texts: Iterable[str]) -> bool:
    text = ";".join(text[:_LONGEST] for text in texts)
    names = (setting["name"] for setting in _SETTING.finditer(text))
    return bool(_REQUEST.search(text)) or any(name != "n" and not describes(name) for name in names)


@dataclass
class Account:
    """Of one reading: the answers ``given``, the ``notes`` on what was done, and the pieces that are ``unused``.

    ``cells`` are what a question shows. ``seen`` has the names that an answer could have meant.
    A reading that ``keeps_all`` doubtful rows leaves it to the shape of a part to show that one is too many.
    """

    given: Choice = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    unused: list[Piece] = field(default_factory=list)
    cells: Rows = ()
    seen: set[str] = field(default_factory=set)
    keeps_all: bool = False

    def note(self, text: str) -> None:
        """Say what was done, once however often it comes up."""
        if text not in self.notes:
            self.notes.append(text)

    def ask(self, keyword: str, message: str, choices: Mapping[str, str], *at: Spot) -> str:
        """The answer, if it was given; else raises the question. ``choices`` has the words for each value."""
        if keyword in self.given:
            return str(self.given[keyword])
        raise Question(message, {words: {keyword: value} for value, words in choices.items()}, at)

    def is_named(self, keyword: str, piece: Piece) -> bool:
        """Whether the piece is among those to ``ignore``, or to ``keep``."""
        if keyword not in self.given:
            return False
        own = {piece.name.strip().casefold(), piece.place.casefold()} - {""}
        self.seen |= own
        return any(name.strip().casefold() in own for name in self.given[keyword])

    def ignores(self, piece: Piece) -> bool:
        """Whether an answer leaves the piece out. Then it is accounted for."""
        if is_ignored := self.is_named("ignore", piece):
            self.unused.append(Piece(piece.name, piece.place, harmless=True))
        return is_ignored

    def confirm(self, piece: Piece | list[Piece], doubt: str, words: str) -> None:
        """Ask whether to leave out a piece or several, or to keep them as the ``words`` say; unless they are kept."""
        pieces = piece if isinstance(piece, list) else [piece]
        if not self.keeps_all and (pieces := [each for each in pieces if not self.is_named("keep", each)]):
            keys = [each.key for each in pieces]
            choices = {"Leave them out" if keys[1:] else "Leave it out": {"ignore": keys}, words: {"keep": keys}}
            raise Question(doubt, choices, [each.at for each in pieces if each.at])

    def renamed(self, name: Any) -> Any:
        """The name under which a part or a column is to be read."""
        for pair in self.given.get("rename", ()):
            old, _, new = pair.rpartition("=")
            if old.strip() == str(name).strip():
                return new.strip()
        return name

    def leave_out(self, pieces: Iterable[Piece]) -> None:
        """`settle` will ask about these, unless they are harmless or ignored."""
        self.unused += [piece for piece in pieces if not self.ignores(piece)]

    def settle(self) -> None:
        """Ask one question about all that is unused."""
        if doubtful := [piece for piece in self.unused if not piece.harmless]:
            names = listed(map(str, doubtful))
            choices = {words: choice for piece in doubtful[:3] for words, choice in piece.instead.items()}
            choices["Leave them out" if doubtful[1:] else "Leave it out"] = {"ignore": [x.key for x in doubtful]}
            spots = (piece.at for piece in doubtful if piece.at)
            raise Question(f"{names[0].upper()}{names[1:]} would go unused. Is that meant?", choices, spots)
        for name in self.given.get("ignore", ()):  # a mistyped name would silently keep the data
            if name.strip().casefold() not in self.seen:
                nearest = get_close_matches(name.casefold(), sorted(self.seen), 1)
                hint = f" The nearest name is {quoted(nearest[0])}." if nearest else ""
                raise InputError(f"The file has no {quoted(name)} to leave out.{hint}", "ignore")
        if self.unused:
            names = listed(quoted(piece.name) if piece.name else piece.place for piece in self.unused)
            self.note(f"Left out: {names}.")


def listed(names: Iterable[str]) -> str:
    """The first few distinct names, and how many more there are."""
    distinct = list(dict.fromkeys(names))
    shown = ", ".join(distinct[:_MOST_NAMED])
    if len(distinct) <= _MOST_NAMED:
        return shown
    return f"{shown} and {len(distinct) - _MOST_NAMED:,} more"


def answered(read: Callable[[Account], Read], given: Mapping[str, Any], options: Options) -> Read:
    """What ``read`` makes of a file with these answers. A third question takes in any that would follow it."""
    answers = checked(given, options)
    account = Account(answers)
    try:
        return read(account)
    except Question as question:
        choices = _offered(question, answers)
        asked = sum(len(value) if isinstance(value, list) else 1 for key, value in answers.items())
        if asked - len(answers.keys() & {"gamma", "choose"}) >= _MOST_QUESTIONS - 1:
            choices = _to_the_end(read, answers, choices)
        question.words = tuple(choices)
        question.choices = tuple(choices.values())
        question.cells = _excerpt(account.cells, question.doubtful)
        question.add_note("\n".join(f"{words}: {choice}" for words, choice in choices.items()))
        raise


def _offered(question: Question, answers: Choice) -> dict[str, Choice]:
    """A choice's list holds the earlier names too, since it takes the place of their list."""
    return {
        words: {
            key: [*answers.get(key, ()), *value] if isinstance(value, list) else value for key, value in new.items()
        }
        for words, new in zip(question.words, question.choices, strict=True)
    }


def _to_the_end(read: Callable[[Account], object], answers: Choice, choices: dict[str, Choice]) -> dict[str, Choice]:
    """Each choice, joined with the answers to the questions after it. Long ones offer only `ignore`."""
    whole: dict[str, Choice] = {}
    waiting = list(choices.items())
    while waiting and len(whole) + len(waiting) < _MOST_CHOICES:
        words, choice = waiting.pop(0)
        try:
            read(Account(answers | choice))
        except Question as following:
            offered = _offered(following, answers | choice)
            leaving_out = {more: new for more, new in offered.items() if "ignore" in new and len(offered) > 2}
            further = {f"{words}. {following} {more}": choice | new for more, new in (leaving_out or offered).items()}
            waiting += [(more, new) for more, new in further.items() if new != choice]
            continue
        except InputError:  # it is shown if the choice is taken
            pass
        if choice not in whole.values():
            whole[words] = choice
    return whole | dict(waiting)


def _excerpt(rows: Rows, doubtful: Sequence[Spot]) -> dict[Spot, str]:
    """The first rows and columns that hold anything, and the doubtful ones."""
    lines = [line for line, row in enumerate(rows[:_LONGEST], 1) if filled_cells(row[:_LONGEST])][:_SHOWN]
    lines += [line for line, _ in doubtful[:_SHOWN] if 0 < line <= len(rows)]
    columns = {*range(1, _SHOWN + 1), *(column for _, column in doubtful[:_SHOWN] if column)}
    spots = [(line, column) for line in lines for column in columns if column <= len(rows[line - 1])]
    return {(line, column): cell_text(rows[line - 1][column - 1])[:80] for line, column in sorted(spots)}
