"""`permqp exercises`."""

from collections.abc import Sequence
from pathlib import Path

import click

from permqp.cli.common import bad_input_exits, write_document
from permqp.errors import InputError
from permqp.exercises.dealing import KINDS, SIZES
from permqp.exercises.sheets import LAST_CLASS, MOST_SHEETS, class_deals, key_page, sheets_page


@click.command("exercises")
@click.option("--n", type=click.IntRange(SIZES[0], SIZES[-1]), default=3, show_default=True, help="How many numbers.")
@click.option("--count", type=click.IntRange(1, MOST_SHEETS), default=30, show_default=True, help="How many sheets.")
@click.option("--seed", type=click.IntRange(0, LAST_CLASS), default=1, show_default=True, help="Names the set.")
@click.option(
    "--kind",
    "kinds",
    type=click.Choice(list(KINDS)),
    multiple=True,
    default=["plain"],
    show_default=True,
    help="Give it several times, and the sheets take turns.",
)
@click.option("--title", default="", help="A line for the top of every page, such as the course and the group.")
@click.option("--output", metavar="FILE", default="-", help="An HTML file. By default, standard output.")
@click.option("--key", metavar="FILE", help="Write the answer key here, instead of after the sheets.")
def exercises_command(
    n: int, count: int, seed: int, kinds: Sequence[str], title: str, output: str, key: str | None
) -> None:
    """Write a sheet with a different problem for each student, and an answer key, ready to print.

    The same options always give the same problems, and the lesson can show their solutions.
    For marked work, choose a seed of your own, and keep it to yourself.

    \b
    Examples:
      permqp exercises --n 3 --count 30 --seed 1 --output sheets.html
      permqp exercises --kind inside --kind shift --output sheets.html --key key.html
    """
    with bad_input_exits():
        if key is not None and Path(key).resolve() == Path(output).resolve():
            raise InputError("--key and --output name the same file. Leave out --key to have both in one.")
        deals = class_deals(n, count, seed, kinds)
        write_document(sheets_page(deals, title, with_key=key is None), output)
        if key is not None:
            write_document(key_page(deals, title), key)
