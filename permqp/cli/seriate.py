"""`permqp seriate`."""

import json
from functools import partial
from typing import Any

import click

from permqp.cli.asking import answer_flags, asking
from permqp.cli.common import FILE_HELP, bad_input_exits, input_bytes, json_option, progress_bar, say, time_option
from permqp.formats.options import FOR_ITEMS
from permqp.formats.seriation.similarity import read_similarities
from permqp.models.seriation import seriate
from permqp.problem.notation import number, printable


@click.command("seriate", epilog=FILE_HELP)
@click.argument("file")
@json_option
@time_option(10.0)
@answer_flags(FOR_ITEMS)
def seriate_command(file: str, as_json: bool, time_limit: float, **flags: Any) -> None:
    """Order the items in FILE so that similar ones sit together.

    FILE may hold a table, a matrix, a triangle, a list of pairs or a graph. Unless its form shows what the
    numbers mean, you are asked.

    It minimises the 2-SUM: over all pairs of rows, their similarity times their squared distance in the order.

    \b
    Example:
      permqp seriate distances.csv --kind dissimilarity
    """
    with bad_input_exits(as_json):
        data = asking(partial(read_similarities, input_bytes(file)), flags, FOR_ITEMS, as_json=as_json)
        with progress_bar(time_limit) as show:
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
            "warnings": [],
        }
        click.echo(json.dumps(fields))
        return
    sums = f"2-SUM {number(result.fun)}; as given {number(found.given)}"
    if found.spectral is not None:
        sums += f"; in spectral order {number(found.spectral)}"
    say(*data.notes, "", *map(printable, order), "", f"{sums}.", result.message)
