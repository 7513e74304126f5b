"""`permqp lesson`."""

import click

from permqp.cli.common import bad_input_exits, check_outputs, write_documents
from permqp.teaching.lesson.one_file import lesson_html


@click.command("lesson")
@click.option("--output", metavar="FILE", default="lesson.html", show_default=True, help="Or - for standard output.")
def lesson_command(output: str) -> None:
    """Write the whole lesson, with its exercises, as one HTML file that works offline.

    Put it on a course page, or send it to a class. Writing it takes about half a minute.
    """
    with bad_input_exits():
        check_outputs({}, {"--output": output})
        write_documents({output: lesson_html()})
