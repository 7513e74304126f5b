"""Problems, results and traces, written out."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from permqp.formats.containers.delimited import csv_text
from permqp.formats.problems.json_object import problem_object
from permqp.notation import counted, number, printable
from permqp.problem import Problem
from permqp.result import Result

_LARGEST_SHOWN = 8
_LARGEST_IN_SNIPPET = 30


def problem_json(problem: Problem) -> str:
    fields = {key: json.dumps(value) for key, value in problem_object(problem).items()}
    fields["N"] = fields["N"].replace("], [", "],\n        [")
    return "{\n" + ",\n".join(f'  "{key}": {value}' for key, value in fields.items()) + "\n}\n"


def problem_rows(problem: Problem) -> list[list[object]]:
    """The problem as one table, headings first."""
    size, values = len(problem.N), problem.gamma.reshape(problem.n, -1)
    gamma_headings = ["gamma"] if problem.gamma.ndim == 1 else [f"gamma{k + 1}" for k in range(values.shape[1])]
    columns: dict[str, list[Any]] = {"label": list(problem.labels)} if problem.labels else {}
    columns |= {f"N{j + 1}": problem.N[:, j].tolist() for j in range(size)} | {"B": problem.B.tolist()}
    columns |= dict(zip(gamma_headings, values.T.tolist(), strict=True)) | {"c": [problem.c]}
    filled = (column + [None] * (size - len(column)) for column in columns.values())
    return [list(columns), *map(list, zip(*filled, strict=True))]


def problem_csv(problem: Problem) -> str:
    return csv_text(problem_rows(problem))


def what_was_read(problem: Problem) -> str:
    """The data in a few aligned lines; of a large problem, its corner."""
    size, corner = len(problem.N), slice(_LARGEST_SHOWN)
    more = " …" * (size > _LARGEST_SHOWN)
    rows = {f"N{i}": row[corner] for i, row in enumerate(problem.N[corner])}
    rows |= {"B0": problem.B[corner], "γ0": problem.gamma.ravel()[corner]}
    cells = {name: [number(value, 5 if more else 12) for value in row] for name, row in rows.items()}
    width = max(len(cell) for row in cells.values() for cell in row)
    lines = [
        (f"{name[0]} = " if name[1:] == "0" else "    ") + " ".join(cell.rjust(width) for cell in row) + more
        for name, row in cells.items()
    ]
    if more:
        lines.insert(_LARGEST_SHOWN, "    …")
    values = counted(problem.n, "position") + (f", γ in vectors of {size // problem.n}" if size > problem.n else "")
    return "\n".join([values, *lines, f"c = {number(problem.c, 12)}"])


def result_object(problem: Problem, result: Result) -> dict[str, Any]:
    names = ("fun", "lower_bound", "gap", "status", "message", "method", "work", "elapsed", "tolerance", "notes")
    fields = {"x": result.x.tolist(), "perm": result.perm.tolist()} | {name: getattr(result, name) for name in names}
    return fields | {"warnings": result.warnings, "permutation": result.permutation, "labels": problem.labels}


def answer_rows(problem: Problem, result: Result) -> list[list[object]]:
    values = result.x.reshape(problem.n, -1).tolist()
    names = ["value"] if result.x.ndim == 1 else [f"value {k + 1}" for k in range(len(values[0]))]
    rows: list[list[object]] = [["position", *["label"] * bool(problem.labels), *names, "which of γ"]]
    for i, value in enumerate(values):
        rows.append([i + 1, *(problem.labels or ())[i : i + 1], *value, int(result.perm[i]) + 1])
    return rows


def answer_text(problem: Problem, result: Result) -> str:
    named = [f"  {printable(name)}: {x.tolist()}" for name, x in zip(problem.labels or (), result.x, strict=False)]
    return "\n".join([str(result), *named])


def steps_csv(result: Result) -> str:
    positions = range(1, result.x.size + 1)
    heading = ["s", "F", "phi", "alpha", "kind", *(f"X{i}" for i in positions), *(f"Z{i}" for i in positions)]
    rows = [
        [s, step.F, step.phi, step.alpha, "toward" if step.away is None else "away", *np.append(step.X, step.Z)]
        for s, step in enumerate(result.trace.steps, 1)
    ]
    return csv_text([heading, *rows])


def bounds_csv(result: Result) -> str:
    """The levels of a ranking; for the other methods, the bounds over time."""
    records: tuple[object, ...] = result.trace.levels or result.trace.progress
    names = ["m", "size", "checked", "delta", "bound", "theta"]
    if not result.trace.levels:
        names = ["elapsed", "work", "lower_bound", "fun"]
    return csv_text([names, *([getattr(record, name) for name in names] for record in records)])


def python_snippet(problem: Problem, options: Mapping[str, object], *, maximise: bool) -> str:
    if len(problem.N) > _LARGEST_IN_SNIPPET:
        source = 'permqp.load("problem.json")  # the download above'
    else:
        fields = {key: value for key, value in problem_object(problem).items() if key not in ("format", "version")}
        texts = {key: repr(value) for key, value in fields.items()}
        texts["N"] = texts["N"].replace("], [", "],\n       [")
        source = "permqp.Problem(\n" + "".join(f"    {key}={text},\n" for key, text in texts.items()) + ")"
    arguments = "".join(f", {name}={value!r}" for name, value in options.items() if value is not None)
    call = f"permqp.solve({'-' * maximise}problem{arguments})"
    return f"import permqp\n\nproblem = {source}\nresult = {call}\nprint(result)\n"
