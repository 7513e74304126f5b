"""`permqp explain`."""

from typing import Any

import click

from permqp.cli.common import bad_input_exits, check_outputs, input_bytes, say, write_documents
from permqp.cli.requests import request_options, requested_problem
from permqp.formats.notations.array_text import read_list
from permqp.problem import Problem
from permqp.problem.arrays import Floats
from permqp.teaching.working.explanation import MOST_STEPS, Working, explain

_DOCUMENTS = {"text": Working.text, "html": Working.html, "latex": Working.latex, "json": Working.json}


@click.command("explain")
@click.argument("file")
@click.option("--format", "view", type=click.Choice(list(_DOCUMENTS)), default="text", show_default=True)
@click.option("--start", metavar="POINT", help='Where the walk starts, such as "3 1 2". By default, gamma as given.')
@click.option("--steps", type=click.IntRange(0, MOST_STEPS), default=2, show_default=True, help="Frank-Wolfe steps.")
@click.option("--output", metavar="FILE", default="-", help="Written in UTF-8. By default, standard output.")
@request_options
def explain_command(
    file: str,
    view: str,
    start: str | None,
    steps: int,
    output: str,
    **flags: Any,
) -> None:
    """Work the problem in FILE line by line, in exact fractions. It may have up to 720 orderings.

    FILE is read as by `permqp solve`. The exit code is 2 for bad input, or a problem that is too large.

    \b
    Examples:
      permqp explain problem.csv
      permqp explain problem.csv --start "3 1 2" --format latex --output working.tex
    """
    with bad_input_exits():
        check_outputs({"the problem": file}, {"--output": output})
        problem = requested_problem(input_bytes(file), flags)
        working = explain(problem, None if start is None else _point(start, problem), steps)
        if view == "text" and output == "-":
            say(str(working))
        else:
            write_documents({output: _DOCUMENTS[view](working)})


def _point(text: str, problem: Problem) -> Floats:
    return read_list("The start", text, problem.gamma.size).reshape(problem.gamma.shape)
