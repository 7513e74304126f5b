"""`permqp solve`."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

import permqp
from permqp.cli.common import bad_input_exits, json_option, progress_bar, say, time_option, write_document
from permqp.cli.requests import request_options, requested_problem
from permqp.errors import InputError
from permqp.formats import writing
from permqp.solver import MAX_BEST, METHODS, solve


@click.command("solve")
@click.argument("file")
@json_option
@click.option("--method", type=click.Choice(METHODS), default="auto", show_default=True)
@time_option(60.0)
@click.option("--gap", type=click.FloatRange(min=0), default=0.0, help="Stop when proved this close to the optimum.")
@click.option("--seed", type=click.IntRange(min=0), default=0, help="Seed of the tabu search.")
@click.option("--workers", type=click.IntRange(min=1), default=1, help="Threads for branch and bound.")
@request_options
@click.option("--best", type=click.IntRange(1, MAX_BEST), default=1, metavar="K", help="Find the best K orderings.")
@click.option("--html", metavar="FILE", help="Also write the run's animation, as a page that plays offline.")
def solve_command(
    file: str,
    as_json: bool,
    html: str | None,
    maximize: bool,
    fix: Sequence[str],
    forbid: Sequence[str],
    **options: Any,
) -> None:
    """Solve the problem in FILE, or on standard input if FILE is -.

    FILE may be CSV, TSV, xlsx, ods, xls, JSON, npz, mat, QAPLIB, or text with N = ..., B = ... and gamma = ...
    The exit code is 0 when an ordering is returned, proved or not, and 2 for bad input.

    \b
    Examples:
      permqp solve problem.csv
      permqp solve workspace.mat --json --time-limit 5
      permqp solve problem.csv --maximize --fix 1=3 --forbid 2=1 --best 5
      echo "N = [2 1; 1 3]; gamma = [5 7]" | permqp solve -
    """
    with bad_input_exits():
        if html == "-":
            raise InputError("--html needs the name of a file, since the answer goes to standard output.")
        if html is not None and Path(html).resolve() == Path(file).resolve():
            raise InputError("--html names the problem's own file, which it would overwrite.")
        problem = requested_problem(file, maximize, fix, forbid)
        if not as_json:
            say(f"Read {writing.what_was_read(problem)}", "")
        with progress_bar(options["time_limit"], with_ordering=True) as show:
            result = solve(problem, callback=show, **options)
    if as_json:
        say(json.dumps(writing.result_object(problem, result)))
    else:
        say(writing.answer_text(problem, result))
    if html is not None:  # after the answer, which a bad name must not lose
        with bad_input_exits():
            write_document(permqp.animate(problem, result).page, html)
