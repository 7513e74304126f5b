"""`permqp verify`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from permqp.certificate import verify
from permqp.certificate.check import MOST_SECONDS
from permqp.certificate.verifying import checker_text
from permqp.cli.common import bad_input_exits, check_outputs, input_bytes, say, time_option, write_documents
from permqp.cli.requests import request_options, requested_problem
from permqp.formats.reading import first_rounded
from permqp.problem.errors import InputError
from permqp.problem.notation import exact, quoted


@click.command("verify")
@click.argument("certificate", required=False)
@click.option("--problem", "file", metavar="FILE", help="Confirm that it is about this problem, read as by solve.")
@time_option(MOST_SECONDS)
@click.option("--checker", metavar="FILE", help="Write the checker, which runs where permqp is not installed.")
@request_options
def verify_command(
    certificate: str | None,
    file: str | None,
    time_limit: float,
    checker: str | None,
    **flags: Any,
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
        if file is None and any(flags.values()):
            raise InputError("Flags such as --maximize and --fix add to the file of --problem, so they need that too.")
        if checker is not None:
            check_outputs({"the certificate": certificate, "the problem": file}, {"--checker": checker})
            _write_checker(checker)
        if certificate is None:
            return
        if file is None:
            say(str(verify(certificate, time_limit=time_limit)))
            return
        content = input_bytes(file)
        encoding = flags["encoding"]
        proved = verify(certificate, requested_problem(content, flags), time_limit=time_limit)
        say(str(replace(proved, warnings=(*proved.warnings, *_on_rounding(content, encoding)))))


def _write_checker(file: str) -> None:
    """In `permqp verify --checker proof.json`, the certificate stands where the checker's name should."""
    text = checker_text()
    path = Path(file)
    is_another_file = path.is_file() and path.suffix != ".py" and input_bytes(file) != text.encode()
    if file != "-" and is_another_file:
        raise InputError(
            f"--checker would write the checker over {quoted(file, 200)}. "
            "Give it a name of its own, as in: permqp verify proof.json --checker check.py"
        )
    write_documents({file: text})


def _on_rounding(content: bytes, encoding: str | None) -> list[str]:
    written = first_rounded(content, encoding)
    if written is None:
        return []
    return [
        f"The file has more digits than a float keeps: {quoted(written)} was read as {exact(float(written))}. "
        "The certificate is about the rounded numbers, and the file's own may have another optimum."
    ]
