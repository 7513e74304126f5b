"""`permqp seriate`."""

import json

import click

from permqp.cli.common import FILE_HELP, bad_input_exits, json_option, progress_bar, say, time_option
from permqp.cli.files import input_bytes
from permqp.formats.data.seriation.similarity import KINDS, read_similarities
from permqp.models.seriation import seriate
from permqp.wording.notation import number, printable, warning_lines


@click.command("seriate", epilog=FILE_HELP)
@click.argument("file")
@json_option
@time_option(10.0)
@click.option("--kind", "holds", type=click.Choice(KINDS), help="What the table holds. Default: guess, and say so.")
def seriate_command(file: str, as_json: bool, time_limit: float, holds: str | None) -> None:
    """Order the items in FILE so that similar ones sit together.

    FILE may hold a table, a matrix, a triangle, a list of pairs or a graph.

    It minimises the 2-SUM: over all pairs of rows, their similarity times their squared distance in the order.

    \b
    Example:
      permqp seriate distances.csv --kind dissimilarity
    """
    with bad_input_exits(), progress_bar(time_limit) as show:
        data = read_similarities(input_bytes(file), holds)
        found = seriate(data.S, time_limit=time_limit, callback=show)
    result = found.result
    order = [data.labels[i] for i in found.order]
    if as_json:
        fields = {
            "order": order,
            "two_sum": result.fun,
            "lower_bound": result.lower_bound,
            "status": result.status,
            "two_sum_given": found.given,
            "two_sum_spectral": found.spectral,
            "kind": data.kind,
            "message": result.message,
            "notes": data.notes,
            "warnings": data.warnings,
        }
        click.echo(json.dumps(fields))
        return
    sums = f"2-SUM {number(result.fun)}; as given {number(found.given)}"
    if found.spectral is not None:
        sums += f"; in spectral order {number(found.spectral)}"
    say(*data.notes, "", *map(printable, order), "", f"{sums}.", result.message, *warning_lines(data.warnings))
