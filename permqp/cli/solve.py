"""`permqp solve`."""

import json

import click

from permqp.cli.common import bad_input_exits, input_bytes, json_option, progress_bar, say, time_option
from permqp.formats import writing
from permqp.formats.reading import read_bytes
from permqp.solver import METHODS, solve


@click.command("solve")
@click.argument("file")
@json_option
@click.option("--method", type=click.Choice(METHODS), default="auto", show_default=True)
@time_option(60.0)
@click.option("--gap", type=click.FloatRange(min=0), default=0.0, help="Stop when proved this close to the optimum.")
@click.option("--seed", type=click.IntRange(min=0), default=0, help="Seed of the tabu search.")
@click.option("--workers", type=click.IntRange(min=1), default=1, help="Threads for branch and bound.")
def solve_command(
    file: str, as_json: bool, method: str, time_limit: float, gap: float, seed: int, workers: int
) -> None:
    """Solve the problem in FILE, or on standard input if FILE is -.

    FILE may be CSV, TSV, xlsx, JSON, npz, mat, QAPLIB, or text with N = ..., B = ... and gamma = ...
    The exit code is 0 when an ordering is returned, proved or not, and 2 for bad input.

    \b
    Examples:
      permqp solve problem.csv
      permqp solve workspace.mat --json --time-limit 5
      echo "N = [2 1; 1 3]; gamma = [5 7]" | permqp solve -
    """
    with bad_input_exits():
        problem = read_bytes(input_bytes(file))
        if not as_json:
            say(f"Read {writing.what_was_read(problem)}", "")
        with progress_bar(time_limit, with_ordering=True) as show:
            result = solve(
                problem, method=method, time_limit=time_limit, gap=gap, seed=seed, workers=workers, callback=show
            )
    say(json.dumps(writing.result_object(problem, result)) if as_json else writing.answer_text(problem, result))
