"""A problem's file, with what the flags ask beyond it: maximising, and fixed or forbidden values."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import click

from permqp.cli.asking import answer_flags, asking
from permqp.formats.notations.array_text import read_array
from permqp.formats.options import FOR_PROBLEMS
from permqp.formats.problems.constraints import constrained
from permqp.formats.reading import read_bytes
from permqp.problem import Problem
from permqp.problem.errors import InputError
from permqp.problem.notation import quoted

_LONGEST_POSITION = 9  # in characters
_OPTIONS = (
    click.option("--maximize", "--maximise", is_flag=True, help="Seek the largest F."),
    click.option("--fix", multiple=True, metavar="POSITION=VALUE", help="Positions count from 1. May be repeated."),
    click.option("--forbid", multiple=True, metavar="POSITION=VALUE", help="Keep a value from a position. Likewise."),
)


def request_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the flags whose values `requested_problem` takes."""
    command = answer_flags(FOR_PROBLEMS)(command)
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def requested_problem(content: bytes, flags: dict[str, Any], *, as_json: bool = False) -> Problem:
    """Those of `request_options` are taken out of ``flags``. They add to whatever the file asks."""
    problem = asking(partial(read_bytes, content), flags, FOR_PROBLEMS, as_json=as_json)
    problem = constrained(problem, map(_row, flags.pop("fix")), map(_row, flags.pop("forbid")))
    if flags.pop("maximize"):
        problem = replace(problem, maximize=True)
    return problem


def _row(constraint: str) -> list[float]:
    """POSITION=VALUE as a row of numbers: the position, and then the value or its components."""
    position, _, value = constraint.partition("=")
    is_position = position.strip().isdecimal() and len(position) <= _LONGEST_POSITION
    if not is_position or not value.strip():
        raise InputError(f"{quoted(constraint)} is not POSITION=VALUE, such as 1=4.")
    numbers = read_array(f"The value in {quoted(constraint)}", value, lambda rows, _: rows == 1, "one number or vector")
    return [int(position), *numbers[0].tolist()]
