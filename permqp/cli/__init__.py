"""The `permqp` command."""

import io
import sys

import click

from permqp.cli.app import app
from permqp.cli.rotor import rotor
from permqp.cli.seriate import seriate_command
from permqp.cli.solve import solve_command


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="permqp", message="permqp %(version)s")
def main() -> None:
    """Minimise F(X) = X'NX + X'B + c over all orderings of the numbers gamma.

    \b
    Examples:
      permqp app
      permqp solve problem.xlsx
    """
    if isinstance(sys.stdout, io.TextIOWrapper):  # an old console has no Greek letters
        sys.stdout.reconfigure(errors="replace")


main.add_command(app)
main.add_command(solve_command)
main.add_command(rotor)
main.add_command(seriate_command)
