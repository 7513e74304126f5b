"""`permqp solve`."""

import json
from typing import Any

import click

import permqp
from permqp.cli.common import (
    FILE_HELP,
    bad_input_exits,
    check_apart,
    input_bytes,
    json_option,
    progress_bar,
    say,
    time_option,
)
from permqp.cli.requests import request_options, requested_problem
from permqp.formats import writing
from permqp.problem import Problem
from permqp.problem.errors import InputError, NotCertified
from permqp.problem.notation import printable
from permqp.problem.result import Result, Status
from permqp.solver.solve import MAX_BEST, METHODS, solve


@click.command("solve", epilog=FILE_HELP)
@click.argument("file")
@json_option
@click.option("--method", type=click.Choice(METHODS), default="auto", show_default=True)
@time_option(60.0)
@click.option("--gap", type=click.FloatRange(min=0), default=0.0, help="Stop when proved this close to the optimum.")
@click.option("--seed", type=click.IntRange(min=0), default=0, help="Seed of the tabu search.")
@click.option("--workers", type=click.IntRange(min=1), default=1, help="Threads for branch and bound.")
@click.option("--best", type=click.IntRange(1, MAX_BEST), default=1, metavar="K", help="Find the best K orderings.")
@click.option("--html", metavar="FILE", help="Also write the run's animation, as a page that plays offline.")
@click.option("--certificate", metavar="FILE", help="Also write an exact proof, with a time limit as long again.")
@request_options
def solve_command(
    file: str,
    as_json: bool,
    html: str | None,
    certificate: str | None,
    **options: Any,
) -> None:
    """Solve the problem in FILE: a table, a QAPLIB file, or lines such as N = ..., B = ... and gamma = ...

    A file that can be read in more than one way gets a question, which one of the flags answers.
    The exit code is 0 when an ordering is returned, proved or not, and 2 for bad input or an open question.
    It is 1 if a certificate was asked for and could not be finished.

    \b
    Examples:
      permqp solve problem.csv
      permqp solve workspace.mat --json --time-limit 5
      permqp solve problem.csv --maximize --fix 1=3 --forbid 2=1 --best 5
      permqp solve distances.txt --maximize --choose 4
      echo "N = [2 1; 1 3]; gamma = [5 7]" | permqp solve -
    """
    with bad_input_exits(as_json):
        outputs = {"--html": html, "--certificate": certificate}
        for flag, output in outputs.items():
            if output == "-":
                raise InputError(f"{flag} needs the name of a file, since the answer goes to standard output.")
        check_apart({"the problem": file}, {"standard output": "-"} | outputs)
        problem = requested_problem(input_bytes(file), options, as_json=as_json)
        if not as_json:
            say(f"Read {writing.what_was_read(problem)}", "")
        with progress_bar(options["time_limit"], with_ordering=True) as show:
            result = solve(problem, callback=show, **options)
    if not as_json:
        say(writing.answer_text(problem, result))
    fields = writing.result_object(problem, result)
    with bad_input_exits():
        try:
            if html is not None:
                permqp.animate(problem, result).save(html)
            if certificate is not None:
                proved = _certify(problem, result, certificate, options["time_limit"])
                fields["certificate"] = _certified_object(proved)
                if not as_json:
                    say("", f"Wrote {printable(certificate)}.", str(proved))
        finally:  # no fault in writing a file may lose the answer
            if as_json:
                say(json.dumps(fields))


def _certify(problem: Problem, result: Result, path: str, seconds: float) -> "permqp.Certified":
    if result.status in (Status.STOPPED, Status.TIME_LIMIT):
        raise NotCertified("No certificate was written: the search was cut short, and an exact proof takes longer.")
    try:
        with progress_bar(seconds) as show:
            return permqp.certify(problem, result, path, time_limit=seconds, callback=show)
    except KeyboardInterrupt:
        raise NotCertified("No certificate was written: the writing was stopped.") from None


def _certified_object(proved: "permqp.Certified") -> dict[str, Any]:
    return {"x": proved.x.tolist(), "fun": str(proved.fun), "adopted": proved.adopted, "notes": proved.notes}
