"""Problems, results and traces, written out."""

import io
import itertools
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from permqp.formats.names import needs_guard
from permqp.formats.problems.constraints import constraint_rows
from permqp.formats.problems.json_object import problem_object
from permqp.problem import Problem, data_of, width_of
from permqp.problem.arrays import Floats
from permqp.problem.constraints import Value, as_value, in_sentences
from permqp.problem.notation import counted, exact, number, printable
from permqp.problem.result import Alternative, Result, groups_in, noise_in

_LARGEST_SHOWN = 8
_LARGEST_IN_SNIPPET = 30
_DIGITS_SHOWN = 12
_DIGITS_IN_CORNER = 5
_MATRICES = ("N", "A")
_RESULT_FIELDS = (
    "lower_bound",
    "upper_bound",
    "gap",
    "status",
    "message",
    "method",
    "work",
    "elapsed",
    "tolerance",
    "notes",
    "warnings",
)

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

# A heading, and the cells under it.
_Column = tuple[str, list[Any]]


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """Texts are quoted and guarded, so that a spreadsheet never takes a label for a formula."""
    lines = [",".join(map(_written, row)) + "\n" for row in rows]
    return "\ufeff" + "".join(lines)  # without the mark, Excel takes UTF-8 for a local code page


def _written(cell: object) -> str:
    if isinstance(cell, float):
        return exact(cell)
    if not isinstance(cell, str):
        return "" if cell is None else str(cell)
    guarded = "'" + cell if needs_guard(cell) else cell
    return '"' + guarded.replace('"', '""') + '"'


def workbook_bytes(title: str, rows: Iterable[Sequence[Any]]) -> bytes:
    """An xlsx file of one sheet. Left alone, openpyxl would cut a float to 16 digits, and make a formula of "=1+1"."""
    import openpyxl

    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.title = title
    for i, row in enumerate(rows, 1):
        for j, value in enumerate(row, 1):
            if isinstance(value, str):
                sheet.cell(i, j, _NOT_IN_XML.sub(" ", value)).data_type = "s"
            elif isinstance(value, float) and np.isfinite(value):
                sheet.cell(i, j, repr(float(value))).data_type = "n"  # a text is written untouched, whatever its type
            else:
                sheet.cell(i, j, value)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def problem_json(problem: Problem) -> str:
    """The saved problem, with a line for each key and for each row of its matrix."""
    lines = []
    for key, value in problem_object(problem).items():
        text = json.dumps(value)
        if key in _MATRICES:
            text = _row_by_row(text, indent=8)
        lines.append(f'  "{key}": {text}')
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _row_by_row(matrix: str, indent: int) -> str:
    return matrix.replace("], [", "],\n" + " " * indent + "[")


def problem_rows(problem: Problem) -> list[list[object]]:
    """The problem as one table, headings first; least squares as labelled blocks."""
    if problem.fit and problem.n > 1:
        return _blocks(problem)
    columns = _data_columns(problem)
    if problem.maximize:
        columns.append(("maximize", ["true"]))
    columns += _constraint_columns(problem)
    headed = [[heading, *cells] for heading, cells in columns]
    return [list(row) for row in itertools.zip_longest(*headed)]


def _data_columns(problem: Problem) -> list[_Column]:
    columns: list[_Column] = []
    if problem.labels:
        columns.append(("label", list(problem.labels)))
    columns += [(f"N{j}", column.tolist()) for j, column in enumerate(problem.N.T, 1)]
    columns.append(("B", problem.B.tolist()))
    if problem.gamma.ndim == 1:
        columns.append(("gamma", problem.gamma.tolist()))
    else:
        columns += [(f"gamma{k}", component.tolist()) for k, component in enumerate(problem.gamma.T, 1)]
    columns.append(("c", [problem.c]))
    return columns


def _constraint_columns(problem: Problem) -> list[_Column]:
    """Values beside their positions, in as many columns as it takes. A vector is written as its number in γ."""
    has_vectors = width_of(problem) > 1
    cell_of: dict[Value, object] = {}
    for k, value in enumerate(problem.gamma, 1):
        cell_of[as_value(value)] = k if has_vectors else value.item()
    fixed = {position: (value,) for position, value in problem.fixed.items()}
    columns: list[_Column] = []
    for heading, values_at in (("fixed value", fixed), ("forbidden value", problem.forbidden)):
        rows = [[cell_of[value] for value in values_at.get(position, ())] for position in range(problem.n)]
        columns += [(heading, list(cells)) for cells in itertools.zip_longest(*rows)]
    return columns


def _blocks(problem: Problem) -> list[list[object]]:
    blocks = {name: array.reshape(len(array), -1).tolist() for name, array in data_of(problem).items()}
    blocks |= constraint_rows(problem)
    rows: list[list[Any]] = []
    for name, block in blocks.items():
        rows.append([name])
        rows += block
    if problem.maximize:
        rows.append(["maximize", "true"])
    if problem.labels:
        rows.append(["labels", *problem.labels])
    return rows


def problem_csv(problem: Problem) -> str:
    """`problem_rows` as a file that reads back as the same problem."""
    return csv_text(problem_rows(problem))


def what_was_read(problem: Problem, corner: int = _LARGEST_SHOWN) -> str:
    """The data in a few aligned lines; of a large problem, a ``corner`` of so many rows and columns."""
    size = len(problem.N)
    heading = counted(problem.n, "position")
    if size > problem.n:
        heading += f", γ in vectors of {size // problem.n}"
    tables = {}
    for name, array in data_of(problem).items():
        tables[name.replace("gamma", "γ")] = array if name in _MATRICES else array.reshape(1, -1)
    if size > _LARGEST_SHOWN:
        lines = [heading, *_aligned_corners(tables, _DIGITS_IN_CORNER, corner)]
    else:
        lines = [heading, *_aligned_corners(tables, _DIGITS_SHOWN, _LARGEST_SHOWN)]
    if problem.fit:
        lines.append("F = |AX − b|^2")
    else:
        lines.append(f"c = {number(problem.c, _DIGITS_SHOWN)}")
    if problem.maximize:
        lines.append("F is maximised.")
    return "\n".join([*lines, *in_sentences(problem)])


def _aligned_corners(tables: dict[str, Floats], digits: int, most: int) -> list[str]:
    corners = {}
    for name, table in tables.items():
        corner = table[:most, :most]
        corners[name] = [[number(value, digits) for value in row] for row in corner]
    cell_width = max(len(cell) for rows in corners.values() for row in rows for cell in row)
    lines = []
    for name, rows in corners.items():
        height, width = tables[name].shape
        texts = [" ".join(cell.rjust(cell_width) for cell in row) for row in rows]
        if width > most:
            texts = [f"{text} …" for text in texts]
        if height > most:
            texts.append("…")
        first, *others = texts
        lines.append(f"{name} = {first}")
        lines += [f"    {text}" for text in others]
    return lines


def result_object(problem: Problem, result: Result) -> dict[str, Any]:
    """The result as the command line prints it in JSON."""
    fields = _answer_object(result)
    for name in _RESULT_FIELDS:
        fields[name] = getattr(result, name)
    fields["labels"] = problem.labels
    fields["maximize"] = problem.maximize
    fields["residual"] = None if result.residual is None else result.residual.tolist()
    fields["alternatives"] = [_answer_object(alternative) for alternative in result.alternatives]
    return fields


def _answer_object(answer: Result | Alternative) -> dict[str, Any]:
    return {"x": answer.x.tolist(), "perm": answer.perm.tolist(), "fun": answer.fun, "permutation": answer.permutation}


def alternative_rows(result: Result) -> list[list[object]]:
    """A table of the best orderings, in order of rank, headings first."""
    positions = [f"X{i + 1}" for i in range(result.x.size)]
    rows: list[list[object]] = [["rank", "F", "distance", *positions]]
    for rank, other in enumerate(result.alternatives, 1):
        rows.append([rank, other.fun, result.distance(other.fun), *other.x.ravel().tolist()])
    return rows


def answer_rows(problem: Problem, result: Result) -> list[list[object]]:
    """A table of what stands at each position, counting from 1, headings first."""
    columns: dict[str, list[Any]] = {"position": list(range(1, problem.n + 1))}
    if problem.labels:
        columns["label"] = list(problem.labels)
    if result.x.ndim == 1:
        columns["value"] = result.x.tolist()
    else:
        for k, component in enumerate(result.x.T, 1):
            columns[f"value {k}"] = component.tolist()
    columns["which of γ"] = (result.perm + 1).tolist()
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    return [list(columns), *rows]


def answer_text(problem: Problem, result: Result) -> str:
    """The result in words; who takes each value, if values repeat; and a line for each position that has a label."""
    lines = [str(result)]
    lines += [f"value {value} is at: {positions}" for value, positions in groups_in(result).items()]
    if problem.labels:
        lines += [f"  {printable(label)}: {x.tolist()}" for label, x in zip(problem.labels, result.x, strict=True)]
    return "\n".join(lines)


def steps_csv(result: Result) -> str:
    """The Frank–Wolfe steps of the paper's method, one a row."""
    positions = range(1, result.x.size + 1)
    headings = ["s", "F", "phi", "alpha", "kind", *(f"X{i}" for i in positions), *(f"Z{i}" for i in positions)]
    rows: list[list[Any]] = [headings]
    for s, step in enumerate(result.trace.steps, 1):
        direction = "toward" if step.away is None else "away"
        rows.append([s, step.F, step.phi, step.alpha, direction, *np.append(step.X, step.Z)])
    return csv_text(rows)


def bounds_csv(problem: Problem, result: Result) -> str:
    """The levels of a ranking; for the other methods, the bounds over time."""
    if result.trace.levels:
        noise = noise_in(result)
        levels = [
            replace(level, delta=_tidied(level.delta, noise), bound=_tidied(level.bound, noise))
            for level in result.trace.levels
        ]
        return _records_csv(levels, ["m", "size", "checked", "delta", "bound", "theta"])
    bound = problem.sense.pick("lower_bound", "upper_bound")
    return _records_csv(result.trace.progress, ["elapsed", "work", bound, "fun"])


def _tidied(value: float, noise: float) -> float:
    """The shortest decimal that differs from the value only by rounding, as 0 does from −6×10⁻¹³."""
    candidates = [0.0, *(float(f"{value:.{digits}g}") for digits in range(1, 18))]
    return next(short for short in candidates if abs(short - value) <= noise)


def _records_csv(records: Iterable[object], names: list[str]) -> str:
    rows = [[getattr(record, name) for name in names] for record in records]
    return csv_text([names, *rows])


def python_snippet(problem: Problem, options: Mapping[str, object]) -> str:
    """A script that repeats the run. A large problem is loaded from its saved file."""
    if max(map(len, data_of(problem).values())) > _LARGEST_IN_SNIPPET:
        source = 'permqp.load("problem.json")  # the download above'
    else:
        source = _call_that_builds(problem)
    arguments = "".join(f", {name}={value!r}" for name, value in options.items() if value is not None)
    return f"import permqp\n\nproblem = {source}\nresult = permqp.solve(problem{arguments})\nprint(result)\n"


def _call_that_builds(problem: Problem) -> str:
    arguments = {key: value for key, value in problem_object(problem).items() if key not in ("format", "version")}
    for name in constraint_rows(problem):
        arguments[name] = getattr(problem, name)  # Python counts from 0
    if problem.one_vector:
        arguments["one_vector"] = True
    lines = ["permqp.models.least_squares(" if problem.fit else "permqp.Problem("]
    for name, value in arguments.items():
        text = repr(value)
        if name in _MATRICES:
            text = _row_by_row(text, indent=7)
        lines.append(f"    {name}={text},")
    lines.append(")")
    return "\n".join(lines)
