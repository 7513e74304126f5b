"""`permqp verify`."""

from collections.abc import Sequence

import click

from permqp.certificate import verify
from permqp.certificate.check import MOST_SECONDS
from permqp.certificate.verifying import checker_text
from permqp.cli.common import bad_input_exits, check_apart, say, time_option, write_document
from permqp.cli.requests import request_options, requested_problem
from permqp.errors import InputError


@click.command("verify")
@click.argument("certificate", required=False)
@click.option("--problem", "file", metavar="FILE", help="Confirm that it is about this problem, with the next three.")
@request_options
@time_option(MOST_SECONDS)
@click.option("--checker", metavar="FILE", help="Write the checker, which runs where permqp is not installed.")
def verify_command(
    certificate: str | None,
    file: str | None,
    maximize: bool,
    fix: Sequence[str],
    forbid: Sequence[str],
    time_limit: float,
    checker: str | None,
) -> None:
    """Check CERTIFICATE in exact arithmetic, and print what it proves.

    The exit code is 0 if it is proved, 1 if it is not or is about another problem, and 2 if it is no certificate.

    \b
    Examples:
      permqp solve problem.csv --certificate proof.json
      permqp verify proof.json --problem problem.csv
      permqp verify --checker check.py
    """
    with bad_input_exits():
        if certificate is None and (checker is None or file is not None):
            raise InputError("Name the certificate to check, as in: permqp verify proof.json")
        if file is None and (maximize or fix or forbid):
            raise InputError("--maximize, --fix and --forbid add to the file of --problem, so they need that too.")
        if checker is not None:
            check_apart({"the certificate": certificate, "the problem": file, "--checker": checker})
            write_document(checker_text(), checker)
        if certificate is not None:
            problem = None if file is None else requested_problem(file, maximize, fix, forbid)
            say(str(verify(certificate, problem, time_limit=time_limit)))
