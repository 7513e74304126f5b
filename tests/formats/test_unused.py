"""Every number and every named part of the input is used, or is harmless by the stated rule, or is asked about."""

import io
import json
import random
import re
from dataclasses import replace

import numpy as np
import pytest

from permqp import InputError, Question
from permqp.formats.reading import read_bytes
from tests.formats.asking import blades_in, problem_in, question_of, similarities_in
from tests.formats.test_reading import EXPECTED, GAMMA, TABLE, B, N
from tests.formats.writers import WRITERS, as_bytes, mat, npz, workbook

TEXT = f"N = {N}\nB = {B}\ngamma = {GAMMA}\n"
BLOCKS = "N\n2.5,-1\n0.5,3\nB\n7,-8\ngamma\n1,4.5\n"
FIELDS = {"N": N, "B": B, "gamma": GAMMA}
NUMBER = re.compile(r"(?<![^\W\d])(?<![\d.])-?\d+(?:\.\d+)?")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (TEXT + "partial_match = [[0, 2]]", "“partial_match” (line 4)"),
        (TEXT + "solver = 'exact'", "“solver” (line 4)"),
        (TEXT + "id = [5, 9]", "“id” (line 4)"),
        (TEXT + "title = 'mine'\nweights(2) = 5", "“title” (line 4)"),
        ("5 6\n" + TEXT, "“5 6” (line 1)"),
        ("Maximise the yield\n" + TABLE, "“Maximise the yield” (row 1)"),
        (TEXT + ">> N(2, :)\n0.5 3", "“N(2, :)” (line 4)"),
        (TEXT + "c =", "“c” (line 4)"),
        ("Week 2; c = 5\n" + TABLE, "“Week 2; c = 5” (row 1)"),
        (TABLE + "\noffset,5\n", "“offset” (row 5)"),
        ("offset,5\n" + TABLE, "“offset” (row 1)"),
        (TABLE.replace("gamma\n", "gamma,cost\n").replace("1\n", "1,6\n"), "“cost” (column 5)"),
        (TABLE + "3,2,-1,6.5,Total\n", "Row 4, column “gamma”"),
        ("Find the largest F\n" + BLOCKS, "(row 1)"),
        ("Goal: max\n" + TABLE, "“Goal: max” (row 1)"),
        (TEXT + "task = max", "“task” (line 4)"),
        (BLOCKS.replace("B\n", "limit,3\nB\n"), "“limit” (row 4)"),
        (BLOCKS + "bounds\n3,4\n", "“bounds” (row 8)"),
        ("3,4\n" + BLOCKS, "“3” (row 1)"),
        (json.dumps(FIELDS | {"options": {"limit": 3}}), "“options”"),
        (json.dumps(FIELDS | {"labels": {"a": 1}}), "“labels”"),
        (json.dumps(FIELDS | {"problem": {"maximize": True}}), "“problem”"),
        (json.dumps(FIELDS | {"title": [{"name": {"c": 5}}]}), "“title”"),
        (json.dumps({"data": FIELDS, "options": {"limit": 3}}), "“options”"),
        *(pytest.param(write(FIELDS | {"start": [1, 2]}), "“start”", id=name) for name, write in WRITERS.items()),
        (workbook(N=N, B=[B], gamma=[GAMMA], limits=[["most", 3]]), "“limits” (a sheet)"),
    ],
)
def test_what_would_go_unused_is_asked_about_with_its_place(data, cause):
    question = question_of(problem_in, data)
    assert cause in str(question)
    problem = problem_in(data, **next(choice for choice in question.choices if "ignore" in choice))
    assert (problem, problem.warnings) == (EXPECTED, ())


@pytest.mark.parametrize("container", WRITERS)
@pytest.mark.parametrize(
    ("part", "slip"), [("B", "BB"), ("B", "linear"), ("gamma", "gama"), ("N", "Q"), ("maximize", "maximze")]
)
def test_a_misspelt_part_is_offered_under_its_nearest_name(container, part, slip):
    parts = FIELDS | {"maximize": 1}
    data = WRITERS[container]({slip if name == part else name: value for name, value in parts.items()})
    choice = question_of(problem_in, data).choices[0]
    assert choice == {"rename": [f"{slip}={part}"]}
    assert problem_in(data, **choice) == replace(EXPECTED, maximize=True)


def test_a_misspelt_heading_likewise():
    text = TABLE.replace("gamma\n", "gamma,maximze\n").replace("1\n", "1,yes\n")
    assert [problem_in(text, **choice).maximize for choice in question_of(problem_in, text).choices] == [True, False]


def test_minimize_is_not_offered_as_its_opposite():
    assert question_of(problem_in, TEXT + "minimize = true").choices == ({"ignore": ["minimize"]},)


def test_a_part_that_is_known_can_be_left_out_too():
    assert problem_in(TEXT + "fixed = [1 1]", ignore="fixed") == EXPECTED


@pytest.mark.parametrize(
    "data",
    [
        "Seminar 4, exercise 2\n" + TEXT + "# c = 5",
        "title = 'Case 12'\ndate: 2020-03-01\nversion = 2\n" + TEXT,
        "Measured on rig 3\nN1 N2 B gamma\n2.5 -1 7 1\n0.5 3 -8 4.5\n",
        "# scale: 5\nMeasured: 2023-03-09\n" + TABLE,
        "Work order,4711\n" + TABLE.replace("gamma\n", "gamma,remark\n").replace("1\n", "1,checked twice\n"),
        json.dumps(FIELDS | {"name": "mine", "description": "from page 12", "id": 7}),
        json.dumps(FIELDS | {"source": {"author": "me", "date": 2020}}),
        npz(**FIELDS, name="mine"),
        workbook(N=N, B=[B], gamma=[GAMMA], about=[["Made for the course"], ["Version", 3]]),
    ],
)
def test_titles_and_descriptions_are_only_noted(data):
    problem = read_bytes(as_bytes(data))
    assert (problem, problem.warnings) == (EXPECTED, ())
    assert problem.notes[0].startswith("Left out: ")


def test_a_problem_within_one_object_is_read_with_what_stands_beside_it():
    problem = read_bytes(as_bytes(json.dumps({"problem": FIELDS, "maximize": True})))
    assert (problem, problem.warnings) == (replace(EXPECTED, maximize=True), ())
    assert "The problem was read from “problem”." in problem.notes


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"first": FIELDS, "second": FIELDS, "version": 1}, "Which object holds the problem"),
        ({"maximise": FIELDS}, "maximize|N .* is missing"),
        ({"data": FIELDS, "B": [0, 0]}, "“data” would go unused"),
        ({"data": FIELDS | {"format": "permqp-problem", "version": 99}}, "format version “99”"),
    ],
)
def test_an_object_is_not_opened_where_that_would_hide_something(fields, cause):
    with pytest.raises(InputError, match=cause):
        read_bytes(as_bytes(json.dumps(fields)))


def lines(rows, separator, start="", end=""):
    return "".join(f"{start}{separator.join(map(str, row))}{end}\n" for row in rows)


def numbered(rows, form="{}"):
    return [[form.format(i), *row] for i, row in enumerate(rows, 1)]


def problem_files(draw):
    n = draw.randint(2, 4)
    N = [[draw.randint(-40, 40) / 4 for _ in range(n)] for _ in range(n)]
    B, gamma, extra = ([draw.randint(-30, 30) for _ in range(n)] for _ in range(3))
    heading, rows = [f"N{j + 1}" for j in range(n)] + ["B", "gamma"], [[*N[i], B[i], gamma[i]] for i in range(n)]
    totals, columns, mark = np.sum(rows, axis=0).tolist(), list(range(1, n + 1)), draw.choice(",;\t ")
    rest = f"B = {B}\ngamma = {gamma}\nc = {extra[0]}\n"
    yield from (f"N = {N}\n{rest}", f"N = {N}\n{rest}weights = {extra}", f"{extra[1]}\nn = {n}\nN = {N}\n{rest}")
    yield f"N <- matrix(c({str(np.ravel(N).tolist())[1:-1]}), {n}, ncol = {n})\n{rest}"
    yield f"N := Matrix({n}, {n}, {N});\n{rest}"
    yield f"> N\n{lines([[f'[,{j}]' for j in columns], *numbered(N, '[{},]')], ' ')}> B\n[1] {lines([B], ' ')}{rest}"
    yield f"N =\n{lines([columns, *numbered(N)], '  ')}{rest}"
    yield f"julia> N = {N}\n{n}×{n} Matrix:\n{lines(N, ' ')}{rest}"
    yield f"N =\n{lines([*N, totals[:n]], ' ')}{rest}"
    yield f"%%MatrixMarket matrix array real general\n{n} {n}\n{lines(np.reshape(N, (-1, 1)), '')}{rest}"
    yield json.dumps({"N": N, "B": B, "gamma": gamma, "more": {"x": extra}})
    yield from (lines(table, mark) for table in ([heading, *rows], [heading, *rows, totals], [extra, heading, *rows]))
    yield lines([["row", *heading], *numbered(rows), ["Total", *totals]], mark)
    yield lines([[*heading, "cost"], *([*row, x] for row, x in zip(rows, extra, strict=True))], mark)
    yield lines([["N"], *N, ["Sum", *totals[:n]], ["B", *B], ["gamma"], gamma, ["spare"], extra], mark)


def blade_files(draw):
    n, mark = draw.randint(4, 7), draw.choice(",;\t")
    masses, arms = ([draw.randint(200, 300) / 4 for _ in range(n)] for _ in range(2))
    angles, names = draw.sample(range(0, 360, 5), n), list("abcdefg"[:n])
    for heading in ("arm", "angle", "length"):
        yield lines(
            [["id", "mass", heading], *zip(names, masses, angles if heading == "angle" else arms, strict=True)], mark
        )
    yield lines([["slot", "mass"], *numbered([x] for x in masses), ["Total", sum(masses)], ["Max", max(masses)]], mark)
    yield lines([["mass", "arm", "moment"], *([m, a, m * a] for m, a in zip(masses, arms, strict=True))], mark)
    yield from (lines([masses], mark), lines([masses, arms], mark), lines(zip(masses, arms, strict=True), mark))
    yield lines([["hub", arms[0]], ["id", "mass"], *zip(names, masses, strict=True)], mark)
    yield "mass\n" + lines(([x] for x in masses), "", end=" g")


def seriation_files(draw):
    n, mark = draw.randint(4, 6), draw.choice(",;\t ")
    names, D = list("pqrstu"[:n]), np.zeros((n, n))
    D[np.tril_indices(n, -1)] = [draw.randint(4, 80) / 4 for _ in range(n * (n - 1) // 2)]
    pairs = [[names[i], names[j], D[i, j]] for i in range(n) for j in range(i)]
    yield lines([["id", *names], *([name, *row] for name, row in zip(names, D, strict=True))], mark)
    yield lines([["id", *names], *([name, *row] for name, row in zip(names, D + D.T, strict=True))], mark)
    yield lines([[n], *([name, *D[i, :i]] for i, name in enumerate(names))], " ")
    yield lines((D[i, :i] for i in range(1, n)), mark)
    yield from (lines([["from", "to", "distance"], *pairs], mark), lines([["from", "to", "weight"], *pairs[1:]], mark))
    entries = [[i + 1, j + 1, D[i, j]] for i in range(n) for j in range(i) if i - j < 3]
    yield "%%MatrixMarket matrix coordinate real symmetric\n" + lines([[n, n, len(entries)], *entries], " ")
    features = [[draw.randint(4, 80) / 4 for _ in range(3)] for _ in names]
    yield lines([["id", *"xyz", "Total"], *([a, *row, sum(row)] for a, row in zip(names, features, strict=True))], mark)


def as_workbook(text):
    def cell(word):
        return float(word) if NUMBER.fullmatch(word) else word

    return workbook(data=[list(map(cell, re.split("[,;\t ]", line))) for line in text.splitlines()])


def as_npy(text):
    np.save(output := io.BytesIO(), json.loads(text))
    return output.getvalue()


def in_text(files, draw):
    return ((text, str.encode) for text in files(draw))


def in_workbooks(files, draw):
    return ((text, as_workbook) for text in files(draw) if not re.search(r"[=\[%]| g\n", text))


def in_arrays(files, draw):
    """The arrays are written as JSON, so that their numbers can be found and changed like any others."""

    def array(*shape):
        return np.reshape([draw.randint(4, 80) / 4 for _ in range(np.prod(shape))], shape).tolist()

    if files is seriation_files:
        triangle = np.tril(array(4, 4), -1)
        arrays = [triangle.tolist(), (triangle + triangle.T).tolist(), array(6, 4), array(6)]
        return [(json.dumps(values), as_npy) for values in arrays]
    n = 3
    plain = {"N": array(n, n), "B": array(n), "gamma": array(n), "c": 5}
    fit = {"A": array(n + 1, n), "b": array(n + 1), "gamma": array(n)}
    parts = [plain, plain | {"n": n}, plain | {"start": array(n)}, fit, {k: array(n, n) for k in "ADC"}]
    one_mat = json.dumps(plain), lambda text: mat(**json.loads(text))  # each reading of one starts a process
    return [one_mat, *((json.dumps(part), lambda text: npz(**json.loads(text))) for part in parts)]


def read_rotor(data, **answers):
    blades = blades_in(data, **answers)
    return blades.serials, blades.moments.tolist(), str(blades.angles)


def read_seriation(data, **answers):
    table = similarities_in(data, **answers)
    return table.labels, table.S.tolist()


def first_choices(read, data):
    """The answers that keep as much of the file as they can, and the reading that they give."""
    answers = {}
    for _ in range(4):
        try:
            return answers, read(data, **answers)
        except Question as question:
            answers |= min(question.choices, key=lambda choice: "ignore" in choice)
    raise AssertionError("a fourth question")


READERS = {problem_files: problem_in, blade_files: read_rotor, seriation_files: read_seriation}
KINDS = [
    *((files, in_text, seed) for files in READERS for seed in range(6)),
    *((files, in_workbooks, 0) for files in READERS),
    *((files, in_arrays, 0) for files in (problem_files, seriation_files)),
]


@pytest.mark.long
@pytest.mark.parametrize(("files", "held", "seed"), KINDS)
def test_changing_any_one_number_changes_the_problem_or_is_asked_about_or_refused(files, held, seed):
    draw, read = random.Random(seed), READERS[files]
    samples = list(held(files, draw))
    assert len(samples) > 3
    for text, pack in samples:
        try:
            answers, before = first_choices(read, pack(text))
        except InputError:  # it took a part too many for one of ours
            continue
        for number in NUMBER.finditer(text):
            value = float(number[0]) + draw.choice([-7, -1, 1, 2, 30])
            changed = f"{text[: number.start()]}{value:g}{text[number.end() :]}"
            try:
                after = read(pack(changed), **answers)
            except InputError:
                continue
            assert after != before or "ignore" in answers, (
                f"{number[0]} at {number.start()} went unnoticed in\n{changed}"
            )
