import datetime
import io
import json
import zipfile

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from permqp import InputError, Problem, load, solve
from permqp.formats import limits
from permqp.formats.reading import read_bytes
from tests.formats.asking import problem_in, question_of, readings
from tests.formats.writers import WRITERS, as_bytes, mat, npz, workbook
from tests.support import DATA, data_params

N, B, GAMMA = [[2.5, -1], [0.5, 3]], [7, -8], [1, 4.5]
EXPECTED = Problem(N, B, GAMMA)
TABLE = "N1,N2,B,gamma\n2.5,-1,7,1\n0.5,3,-8,4.5\n"


SAME = {
    "table": TABLE,
    "utf-8 mark": TABLE.encode("utf-8-sig"),
    "utf-16": TABLE.replace(",", "\t").replace("gamma", "γ").encode("utf-16"),
    "utf-16 unmarked": TABLE.encode("utf-16-be"),
    "code page": ("Übung 3\n" + TABLE).encode("cp1252"),
    "γ under a Greek title": ("Άσκηση πρώτη\n" + TABLE.replace("gamma", "γ")).encode("cp1253"),
    "old line ends": TABLE.replace("\n", "\r"),
    "decimal commas": TABLE.replace(",", ";").replace(".", ","),
    "quoted decimal commas": 'N1,N2,B,gamma\n"2,5",-1,7,1\n"0,5",3,-8,"4,5"\n',
    "separator hint": "sep=|\n" + TABLE.replace(",", "|"),
    "aligned": "  N1   N2   B  gamma\n 2,5   -1   7      1\n 0,5    3  -8    4,5\n",
    "savetxt": "# " + TABLE.replace(",", " "),
    "columns in any order": " Gamma ,n_2,b,N 1\n1,-1,7,2.5\n4.5,3,-8,0.5\n",
    "pandas index": ",0,1,B,gamma\n0,2.5,-1,7,1\n1,0.5,3,-8,4.5\n",
    "sorted rows": "row,N1,N2,B,gamma\n2,0.5,3,-8,4.5\n1,2.5,-1,7,1\n",
    "merged heading": "N,,,B,gamma\n2.5,-1,,7,1\n0.5,3,,-8,4.5\n",
    "title, gaps and footer": "Week 2; n = 2,,,\n\n" + TABLE.replace("\n", ",\n,,,,\n") + "End of report\n",
    "units": TABLE.replace("gamma\n", "gamma\n1/kg,1/kg,m,kg\n"),
    "wide digits": TABLE.replace("4.5", "４．５"),
    "comments in blocks": "N\n# saved, at last\n2.5,-1\n0.5,3\nB\n7,-8\ngamma\n1,4.5\n",
    "fenced json": f'```json\n// mine\n{{"N": {N}, "B": {B}, "gamma": {GAMMA}}}\n```\n',
    "headings down the side": "N1,2.5,0.5\nN2,-1,3\nB,7,-8\ngamma,1,4.5\n",
    "blocks": "N:,\n2.5,-1\n0.5,3\n,\nB:,\n7,\n-8,\ngamma,\n1,4.5\n",
    "blocks beside labels": "N,2.5,-1\n,0.5,3\nB,7,-8\ngamma,1,4.5\n",
    "printed frame": "    N1  N2  B  gamma\n0  2.5  -1  7    1.0\n1  0.5   3 -8    4.5\n",
    "console": ">> N\n\nN =\n\n 2.5 -1\n 0.5 3\n\n>> B = [7 -8];\n>> gamma\n\ngamma =\n\n 1 4.5\n",
    "block comment": f"name = Test problem\nN = {N}\nB = {B}\ngamma = {GAMMA}\n%{{\nc = 5\n%}}\ndisp(N)",
    "mathematica": "In[1]:= N = {{2.5, -1}, {0.5, 3}};\nB = {7, -8};\n\\[Gamma] = {1, 4.5}",
    "python dictionary": str({"N": N, "B": B, "gamma": GAMMA}),
    "one line": "n = 2; N = [2.5 -1; .5 3]; b = [7; -8]; gamma = [1 4.5];",
    "script": f"import numpy as np\n# N = old\nN = np.array({N}, dtype=float)\nB = {B}\ngamma = {GAMMA}\n",
    "latex": r"$N = \begin{pmatrix} 2.5 & -1 \\ 0.5 & 3 \end{pmatrix}$, $B = (7, -8)^T$, $\gamma = \{1, 4.5\}$",
    "json": json.dumps({"name": "x", "n": 2, "N": N, "b": [[7], [-8]], "γ": ["1", "9/2"], "c": None}),
    "sheet": workbook(
        notes=[["to do"]], data=[[], [None, "N1", "N2", "B", "gamma"], [None, *N[0], 7, 1], [None, *N[1], -8, "4,5"]]
    ),
    "sheets": workbook(N=N, B=[[7], [-8]], Gamma=[GAMMA]),
    "sheets with titles": workbook(N=[["Week 2"], [], *N, ["End of sheet"]], B=[["Linear term"], B], gamma=[GAMMA]),
    "sheets from pandas": workbook(N=[[None, 0, 1], [0, *N[0]], [1, *N[1]]], B=[["B"], [7], [-8]], gamma=[GAMMA]),
    "totals": TABLE + "3,2,-1,5.5\n",
    "totals with a label": "row," + TABLE.replace("\n2.5", "\n1,2.5").replace("\n0.5", "\n2,0.5") + "Total,3,2,,\n",
    "totals under a block": "N\n,2.5,-1\n,0.5,3\nSum,3,2\nB\n7,-8\ngamma\n1,4.5\n",
    "totals under text": "N =\n2.5 -1\n0.5 3\n3 2\nB = 7 -8\ngamma = 1 4.5",
    "accounts": "N1;N2;B;gamma\n$2.50;($1.00);7;1\n0.5;3;(8);4.5\n",
    "accounts in text": "N =\n2.50 (1.00)\n0.50 3.00\nB = $7.00 ($8.00)\ngamma = 1 4.5",
    "no-break spaces in text": f"N = {N}\nB = [7 -8]\ngamma = 1 4.5".replace(" ", "\u00a0"),
    "no-break spaces in a table": TABLE.replace(",", "\u00a0"),
    "no-break spaces around cells": TABLE.replace(",", "\u00a0,\u202f"),
    "no-break spaces in json": json.dumps({"N": N, "B": B, "gamma": GAMMA}).replace(" ", "\u00a0"),
    "write.table": '"N1" "N2" "B" "gamma"\n"1" 2.5 -1 7 1\n"2" 0.5 3 -8 4.5\n',
    "write.table with commas": '"N1","N2","B","gamma"\n"1",2.5,-1,7,1\n"2",0.5,3,-8,4.5\n',
    "write.table under names": 'N =\n"V1" "V2"\n"1" 2.5 -1\n"2" 0.5 3\nB =\n"x"\n"1" 7\n"2" -8\ngamma = 1 4.5',
    "a row commented out": TABLE.replace(",", " ") + "# 9 9 9 9\n",
    "R console": "> N <- matrix(c(2.5, 0.5,\n+   -1, 3), ncol = 2)\n> N\n     [,1] [,2]\n"
    "[1,]  2.5   -1\n[2,]  0.5    3\n> print(B)\n[1]  7 -8\n> gamma\n[1] 1.0 4.5\n> ",
    "R list": "$N\n     [,1] [,2]\n[1,]  2.5   -1\n[2,]  0.5    3\n\n$B\n[1]  7 -8\n\n$gamma\n[1] 1.0 4.5\n",
    "pandas json": json.dumps({"N": pd.DataFrame(N).to_dict(), "B": {1: -8, 0: 7}, "gamma": GAMMA}),
    "Julia console": "julia> N = [2.5 -1; 0.5 3]\n2×2 Matrix{Float64}:\n 2.5  -1.0\n 0.5   3.0\n\n"
    "julia> B\n2-element Vector{Int64}:\n  7\n -8\n\njulia> γ = [1, 4.5];\n\njulia> c = 0\n0\n",
    "Python console": ">>> N\n     0    1\n0  2.5 -1.0\n1  0.5  3.0\n>>> B\n1   -8\n0    7\nName: cost, dtype: int64\n"
    ">>> gamma\narray([1. , 4.5])\n",
    "Octave console": "octave:1> N = [2.5 -1; .5 3]\nN =\n\n   2.5000  -1.0000\n   0.5000   3.0000\n\n"
    "octave:2> B = [7 -8]; gamma = [1 4.5];\n",
    "Octave's save": "# Created by Octave\n# name: title\n# type: string\n# elements: 1\n# length: 4\nmine\n\n"
    "# name: N\n# type: matrix\n# rows: 2\n# columns: 2\n 2.5 -1\n 0.5 3\n\n\n"
    "# name: B\n# type: matrix\n# rows: 2\n# columns: 1\n 7\n -8\n\n\n# name: c\n# type: scalar\n0\n\n\n"
    "# name: gamma\n# type: double_range\n# base, limit, increment\n1 4.5 3.5\n",
    "Maple console": "> N := Matrix([[5/2, -1], [1/2, 3]]);\n          [5/2    -1]\n     N := [         ]\n"
    "          [1/2     3]\n\n> B := Vector([7, -8]):\n> gamma := [1, 4.5]:\n",
    "Matrix Market": "%%MatrixMarket matrix array real general\n2 2\n2.5\n.5\n-1\n3\nB = 7 -8\ngamma = 1 4.5\n",
    "npz": npz(N=N, B=B, gamma=GAMMA, source=np.array([{}])),
    "mat": mat(N=scipy.sparse.csc_array(N), B=np.array(B, dtype=np.int8), gamma=GAMMA, title="text"),
    **{f"plain {name}": write({"N": N, "B": B, "gamma": GAMMA}) for name, write in WRITERS.items()},
}


@pytest.mark.parametrize("name", SAME)
def test_one_problem_saved_in_many_ways(name):
    problem = read_bytes(as_bytes(SAME[name]))
    assert (problem, problem.warnings) == (EXPECTED, ())


@pytest.mark.parametrize("page", ["cp1253", "cp932"])
@pytest.mark.parametrize("text", [TABLE.replace("gamma", "γ"), f"N = {N}\nB = {B}\nγ = {GAMMA}"])
def test_a_lone_gamma_in_a_code_page(text, page):
    assert EXPECTED in readings(problem_in, text.encode(page))
    assert problem_in(text.encode(page), encoding=page) == EXPECTED


@pytest.mark.parametrize(
    "data",
    [
        "N1,N2,B,gamma,Name\n2.5,-1,7,1,007\n0.5,3,-8,4.5,a=b #1\n",
        ",007,a=b #1,B,gamma\na=b #1,0.5,3,-8,4.5\n007,2.5,-1,7,1\n",
        "name,007,a=b #1,B,gamma\na=b #1,0.5,3,-8,4.5\n007,2.5,-1,7,1\n",
        "no,name,007,a=b #1,B,gamma\n1,a=b #1,0.5,3,-8,4.5\n2,007,2.5,-1,7,1\n",
        f"labels = ['007', 'a=b #1']\nN = {N}\nB = {B}\ngamma = {GAMMA}",
        npz(N=N, B=B, gamma=GAMMA, labels=["007", "a=b #1"]),
        mat(N=N, B=B, gamma=GAMMA, labels=np.array(["007", "a=b #1"], dtype=object)),
    ],
    ids=["column", "index", "sorted", "sorted and numbered anew", "text", "npz", "mat"],
)
def test_labels_stay_text(data):
    assert read_bytes(as_bytes(data)) == Problem(N, B, GAMMA, labels=["007", "a=b #1"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",p,q r,gamma\np,2,1,5\nqr,0,3,7", "“qr” is not once in each"),
        (",p,q,gamma\nr,2,1,5\ns,0,3,7", "they have none in common"),
        (",x1,x2,gamma\nx2,2,1,5\nx 1,0,3,7", "“x2” has another place in each"),
        ("N\n,x1,x2\nx2,2,1\nx 1,0,3\ngamma\n5,7", "“x2” has another place"),
    ],
)
def test_rows_and_columns_that_are_paired_against_their_names_are_asked_about(text, cause):
    question = question_of(problem_in, text)
    assert cause in str(question)
    assert problem_in(text, **question.choices[0]).N.tolist() == [[2, 1], [0, 3]]


def test_columns_may_be_named_b_and_c_like_their_rows():
    problem = read_bytes(b",a,b,c,gamma\na,2,1,0,1\nb,1,3,0,2\nc,0,0,1,3")
    assert problem == Problem([[2, 1, 0], [1, 3, 0], [0, 0, 1]], [0, 0, 0], [1, 2, 3], labels="abc")


def test_what_was_assumed_is_in_the_notes():
    problem = problem_in("Задача\nN1;N2;linear;gamma\n2;1;5;1,5\n1;3;6;2\n".encode("cp1251"), ignore="linear")
    assert problem.B.tolist() == [0, 0]
    for words in ("1251", "“Задача”", "“linear”", "decimal commas", "B and c were not given"):
        assert words in " ".join(solve(problem).notes)


REFUSED = {
    "word": (TABLE.replace("0.5", "#DIV/0!"), "N, row 2, column 1: “#DIV/0!” is not a number.*row 3, column 1"),
    "short row": (TABLE.replace(",4.5", ""), "gamma, entry 2: the cell is empty"),
    "bare decimal comma": (TABLE.replace("4.5", "4,5"), "Row 3, column 5: “5” has no heading"),
    "a row too many": (TABLE + "3,2,-1,5.4\n", "2 columns but 3 rows"),
    "heading missing": (TABLE.replace("N2", "N3"), "must count 1, 2, 3"),
    "heading twice": (TABLE.replace("B", "γ"), "both headed gamma"),
    "no names": ("1,9,3,4\n5,6,7,8\n", "No part of a problem is named"),
    "given twice": (f"N = {N}\nN = [2.5 -1; 0.5 4]\ngamma = 1 2", "N is given twice"),
    "changed later": (f"N = {N}\nx = 1\nN[0][1] = 5\ngamma = 1 2", "Line 3: .* changes N"),
    "changed in a loop": (f"N = {N};\ngamma = [1 2];\nfor i=1:2, N(i,i)=0; end", "Line 3: .* changes N"),
    "changed in place": (f"N = {N}\ngamma = [1, 2]\nx = 1\nnp.fill_diagonal(N, 0)", "Line 4: .* changes N"),
    "names that disagree": ("N\n,x,y\ny,1,3\nz,2,1\ngamma\n1,2", "“x” is not once in each"),
    "sorted, with a slip": (",p,q,r,gamma\nq,1,3,0,1\np,2,1,0,2\nr.,0,0,1,3", "“r.” is not once in each"),
    "no commas": ("N1\tN2\tgamma\n1\t0\t1\n0\t1\t2\t5\n", "“5” has no heading. Head its column, or remove it.$"),
    "changed in R": (f"gamma <- c(1, 2)\nN <- {N}\nN[1, 2] <- 5", "Line 3: .* changes N"),
    "lone matrix": ("%%MatrixMarket matrix array real general\n1 1\n5\n", "Matrix Market file .*γ.* is missing"),
    "npy": (b"\x93NUMPY", "npy file is damaged"),
    "LP": ("Maximize\n obj: 2 x + [ x * y ]/2\nSubject To\n one: x + y = 1\nEnd\n", "LP format"),
    "MPS": ("NAME  TWO\nROWS\n N  cost\n E  one\nCOLUMNS\n", "MPS format"),
    "OPB": ("min: +2 x1 -3 x1 x2;\n+1 x1 +1 x2 = 1;\n", "OPB format"),
    "wrong size": (f"n = 3\nN = {N}\ngamma = 1 2", "n is 3, but N is 2×2"),
    "shortened": (f"N = {np.eye(40)!r}\ngamma = 1:40", "shortened"),
    "json key twice": ('{"N": [[1]], "N": [[2]], "gamma": [1]}', "twice"),
    "json true": ('{"N": [[1, true], [0, 1]], "gamma": [1, 2]}', "N, row 1, column 2: “true”"),
    "json cut": ('{"N": [[1]],\n "gamma": [1', "line 2, column 13"),
    "json deep": ('{"N": ' + "[" * 5000, "nested"),
    "json newer": ('{"format": "permqp-problem", "version": 3}', "version “3”"),
    "date": (workbook(N=[[1, datetime.date(2020, 1, 2)], [0, 1]], gamma=[[1, 2]]), "row 1, column 2: “the date"),
    "formula never computed": (workbook(N=[["=1+1", 0], [0, 1]], gamma=[[1, 2]]), "column 1: .* no saved value"),
    "pickle": (npz(N=np.array([{}]), gamma=[1]), "pickled"),
    "complex": (mat(N=[[1j]], gamma=[1]), "complex"),
    "too large": (mat(N=scipy.sparse.eye_array(50_000), gamma=[1]), "limit is n = 2000"),
    "too wide": ("N1,gamma" + "," * 5000, "columns"),
    "cut archive": (npz(N=N)[:-30], "damaged"),
    "picture": (b"\x89PNG\r\n\x1a\n\x00\x00", "not text"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refusals_name_the_cause(name):
    data, message = REFUSED[name]
    with pytest.raises(InputError, match=message):
        read_bytes(as_bytes(data))


def test_names_along_the_sides_put_the_numbers_in_order():
    expected = Problem([[3, 0.5], [-1, 2.5]], [-8, 7], GAMMA, labels="cb")
    assert read_bytes(b"N\n,b,c\nc,0.5,3\nb,2.5,-1\nB\nb,7\nc,-8\ngamma\n1,4.5") == expected
    assert read_bytes(b"N,b,c\nc,0.5,3\nb,2.5,-1\nB,-8,7\ngamma,1,4.5") == expected
    assert read_bytes(b"N =\n    b  c\nc 0.5  3\nb 2.5 -1\nB <- c(b = 7, c = -8)\ngamma = 1 4.5") == expected


def test_names_of_several_words_in_a_printed_frame():
    frame = pd.DataFrame(N, ["old mill", "new mill"], ["old mill", "new mill"])
    text = f"N =\n{frame[['new mill', 'old mill']]}\nB =\n{pd.Series(B, frame.index)}\ngamma = {GAMMA}"
    assert read_bytes(text.encode()) == Problem(N, B, GAMMA, labels=frame.index)


def test_too_many_numbers_are_refused_before_anything_is_parsed(monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 300)
    assert read_bytes(b"N = 1\ngamma = 1\n#" + b" 1.5e-3" * 290).n == 1
    with pytest.raises(InputError, match="more than 300 cells; the limit is n = 2000"):
        read_bytes(b"N = " + b"-1.5e-3 " * 310)


def test_long_rows_of_numbers_come_through_whole():
    problem = Problem(np.random.default_rng(0).normal(size=(40, 40)), np.arange(40), np.arange(40) / 7)
    rows = "\n".join(" ".join(map(repr, row)) for row in problem.N.tolist())
    assert read_bytes(f"N =\n{rows}\nB = 0:39\ngamma = {problem.gamma.tolist()} # {'1 ' * 400}".encode()) == problem


def test_sizes_are_checked_before_unpacking(monkeypatch, tmp_path):
    monkeypatch.setattr(limits, "MAX_UNPACKED_MB", 1)
    for pack in (npz, mat):
        with pytest.raises(InputError, match="unpacks to more than"):
            read_bytes(pack(N=np.zeros((500, 500)), gamma=np.zeros(500)))
    with zipfile.ZipFile(lying := io.BytesIO(), "w") as archive, archive.open("N.npy", "w") as member:
        np.lib.format.write_array_header_1_0(member, {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)})
    with pytest.raises(InputError, match="damaged"):
        read_bytes(lying.getvalue())
    with (tmp_path / "huge").open("wb") as huge:
        huge.truncate(10**9)
    with pytest.raises(InputError, match="limit of 200 MB"):
        load(tmp_path / "huge")


@pytest.mark.parametrize("path", data_params(lambda: sorted((DATA / "inputs/same").iterdir())), ids=str)
def test_reference_inputs_give_one_answer(path):
    result = solve(load(path))
    assert (result.x.tolist(), result.fun, result.warnings) == ([4, 1, 7, 2.5], -248.6875, ())


@pytest.mark.parametrize("path", data_params(lambda: sorted((DATA / "inputs/refused").iterdir())), ids=str)
def test_reference_inputs_that_are_refused(path):
    causes = {
        "empty-cell": "row 1, column 2: the cell is empty",
        "empty": "empty",
        "expression": "not evaluated",
        "nan": "row 2, column 2: NaN",
        "no-gamma": "gamma .* is missing",
        "overflow": "row 1, column 1: F would overflow",
        "ragged": "row 2 has 2 entries",
        "short-b": "B has 2 entries",
        "thousands-or-decimal": "ambiguous.*row 2, column 3",
        "truncated": "ends before row 2, column 3",
        "word-in-cell": "row 2, column 2: “n/a”",
    }
    with pytest.raises(InputError, match=causes[path.stem]):
        load(path)


@pytest.mark.long
@pytest.mark.parametrize("separator", [",", ";"])
def test_a_large_table_is_read_digit_for_digit_and_its_slip_is_placed(separator):
    values = np.random.default_rng(0).normal(size=(720, 720)) * 10.0 ** np.arange(-30, 30).repeat(12)
    rows = [list(map(repr, row)) for row in values.tolist()]

    def text():
        lines = "\n".join(map(separator.join, rows))
        return lines.replace(".", ",") if separator == ";" else lines

    assert np.array_equal(problem_in(text(), choose=2).N, values)
    rows[700][3] = ""
    with pytest.raises(InputError, match="row 701, column 4: the cell is empty"):
        problem_in(text(), choose=2)
