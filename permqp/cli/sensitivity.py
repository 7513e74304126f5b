"""`permqp sensitivity`."""

import json
import math
from typing import Any

import click
import numpy as np

from permqp.cli.common import FILE_HELP, bad_input_exits, input_bytes, json_option, progress_bar, say, time_option
from permqp.cli.requests import request_options, requested_problem
from permqp.formats import writing
from permqp.problem import Problem
from permqp.problem.notation import number
from permqp.solver.what_if.sensitivity import Sensitivity, sensitivity
from permqp.solver.what_if.words import columns_of, cost_text, position_names, range_end

_HEADING = "How much worse the best ordering is with each value (across) at each position (down). [0] is the answer."
_ON_RANGES = "The answer stays optimal while any one entry of B is within its range."


@click.command("sensitivity", epilog=FILE_HELP)
@click.argument("file")
@json_option
@time_option(60.0)
@request_options
def sensitivity_command(file: str, as_json: bool, time_limit: float, **flags: Any) -> None:
    """Find the best F with each value at each position, and how far each entry of B may move.

    \b
    Examples:
      permqp sensitivity problem.csv
      permqp sensitivity problem.csv --maximize --fix 1=3 --json
    """
    with bad_input_exits(as_json):
        problem = requested_problem(input_bytes(file), flags, as_json=as_json)
        with progress_bar(time_limit) as show:
            found = sensitivity(problem, time_limit=time_limit, callback=show)
    if as_json:
        say(json.dumps(_fields(problem, found)))
    else:
        say(writing.answer_text(problem, found.result), "", *_lines(problem, found))


def _fields(problem: Problem, found: Sensitivity) -> dict[str, Any]:
    arrays = {name: getattr(found, name) for name in ("values", "fun", "cost", "bound", "proved", "x", "B_range")}
    if not _has_ranges(found):  # a null end would read as an endless range
        arrays["B_range"] = None
    listed = {name: None if array is None else _with_nulls(array.tolist()) for name, array in arrays.items()}
    return {"status": found.status, **listed, "result": writing.result_object(problem, found.result)}


def _has_ranges(found: Sensitivity) -> bool:
    return found.B_range is not None and not np.isnan(found.B_range).any()


def _with_nulls(value: Any) -> Any:
    """JSON has no NaN and no infinity."""
    if isinstance(value, list):
        return list(map(_with_nulls, value))
    return value if math.isfinite(value) else None


def _lines(problem: Problem, found: Sensitivity) -> list[str]:
    columns = columns_of(problem, found)
    rows = [["", *columns.values()]]
    for i, name in enumerate(position_names(problem)):
        costs = {j: cost_text(found, i, j, 6) or "-" for j in columns}
        own = next(j for j in columns if np.array_equal(found.values[j], found.result.x[i]))
        rows.append([name, *(costs | {own: f"[{costs[own]}]"}).values()])
    remarks = [_HEADING]
    if found.B_range is not None and _has_ranges(found):
        rows[0] += ["least B", "B", "greatest B"]
        for row, B, (low, high) in zip(rows[1:], problem.B, found.B_range, strict=True):
            row += [range_end(low, B), number(B), range_end(high, B)]
        remarks.append(_ON_RANGES)
    if np.isnan(found.fun).any():
        remarks.append("No allowed ordering has a placement that is marked -.")
    if found.status != "optimal":
        remarks.append(f"A cost after ≤ is not proved ({found.status.replace('_', ' ')}); --json gives its bound.")
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [*remarks, "", *("  ".join(map(str.rjust, row, widths)) for row in rows)]
