"""A reader's answers as flags, and its questions in a terminal."""

import sys
from collections.abc import Callable
from itertools import groupby
from typing import Any, TypeVar

import click

from permqp.formats.options import Options, checked, command_line, flag_of, flags_of
from permqp.problem.errors import Choice, InputError, Question
from permqp.problem.notation import printable
from permqp.problem.terminal import for_terminal

Read = TypeVar("Read")
Command = Callable[..., None]

_WIDEST_CELL = 12


class Unanswered(InputError):
    """A question that there was nobody to ask. ``flags`` has the arguments for each choice, by its words."""

    def __init__(self, question: Question, given: Choice) -> None:
        super().__init__(str(question))
        choices = zip(question.words, question.choices, strict=True)
        self.flags = {words: flags_of(choice, given) for words, choice in choices}


def answer_flags(options: Options) -> Callable[[Command], Command]:
    """Give a command a flag for each of a reader's keywords."""

    def decorate(command: Command) -> Command:
        for keyword, option in reversed(list(options.items())):
            if isinstance(option.values, str):
                takes: dict[str, Any] = {"metavar": option.values, "multiple": option.repeats}
            else:
                takes = {"type": click.Choice(option.values)}
            command = click.option(flag_of(keyword), help=option.help, **takes)(command)
        return command

    return decorate


def asking(read: Callable[..., Read], flags: dict[str, Any], options: Options, *, as_json: bool = False) -> Read:
    """Read with the answers, which are taken out of ``flags``. A person at a terminal is asked for any that lack."""
    at_first = given = checked({keyword: flags.pop(keyword) for keyword in options}, options)
    while True:
        try:
            found = read(**given)
            break
        except Question as question:
            if as_json or not (sys.stdin.isatty() and sys.stderr.isatty()):
                raise Unanswered(question, given) from None
            given = given | _asked(question)
    if added := {keyword: value for keyword, value in given.items() if value != at_first.get(keyword)}:
        _tell(f"To skip the questions next time, add: {command_line(flags_of(added, at_first))}", "")
    return found


def _asked(question: Question) -> Choice:
    for line, spots in groupby(question.cells, key=lambda spot: spot[0]):
        cells = [printable(question.cells[spot]) for spot in spots]
        if cells[1:]:
            cells = [cell[:_WIDEST_CELL].ljust(_WIDEST_CELL) for cell in cells]
        _tell(f"{line:5} | {' '.join(cells).rstrip()}")
    _tell("", str(question), *(f"  {k}. {words}" for k, words in enumerate(question.words, 1)))
    number: int = click.prompt("Your choice (Ctrl-C stops)", type=click.IntRange(1, len(question.choices)), err=True)
    return question.choices[number - 1]


def _tell(*lines: str) -> None:
    click.echo(for_terminal("\n".join(lines), sys.stderr), err=True)
