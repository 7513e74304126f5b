"""`permqp exercises`."""

from collections.abc import Sequence

import click

from permqp.cli.common import bad_input_exits, check_outputs, write_documents
from permqp.teaching.exercises.dealing import KINDS, SIZES
from permqp.teaching.exercises.sheets import MOST_SHEETS, class_exercises, key_page, sheets_page


@click.command("exercises")
@click.option("--n", type=click.IntRange(SIZES[0], SIZES[-1]), default=3, show_default=True, help="How many numbers.")
@click.option("--count", type=click.IntRange(1, MOST_SHEETS), default=30, show_default=True, help="How many sheets.")
@click.option(
    "--seed", type=click.IntRange(min=0), default=1, show_default=True, help="Names the set. Up to 40 digits."
)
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
    For marked work, choose a seed of 20 random digits, and keep it to yourself: a short one can be found by trying.

    \b
    Examples:
      permqp exercises --n 3 --count 30 --seed 1 --output sheets.html
      permqp exercises --kind inside --kind shift --output sheets.html --key key.html
    """
    with bad_input_exits():
        check_outputs({}, {"--output": output, "--key": key})
        exercises = class_exercises(n, count, seed, kinds)
        pages = {output: sheets_page(exercises, title, with_key=key is None)}
        if key is not None:
            pages[key] = key_page(exercises, title)
        write_documents(pages)
