"""A layout that is learned once works for all three commands."""

import bz2
import gzip
import io
import lzma
from functools import partial

import numpy as np
import pandas as pd
import pytest
import xlwt

from permqp import InputError, Problem
from permqp.formats.reading import read_bytes
from tests.formats.asking import blades_in, problem_in, question_of, readings, similarities_in
from tests.formats.writers import mat, npz, workbook

NAMES = ["Old Mill", "Ferry Point", "Long Acre", "Ash"]
N = [[4.5, -1, 0, 2], [-1, 3, 1.5, 0], [0, 1.5, 5, -2], [2, 0, -2, 6]]
B = [7.5, -8, 3, 1]
GAMMA = [1, 2.5, 4, 7]
MASSES = [51.5, 49.25, 50.5, 48.0]
FEATURES = [[11.5, 450.5], [10.25, 491.0], [32.5, 255.5], [36.0, 388.25]]
FRAMES = {
    "solve": pd.DataFrame(np.column_stack([N, B, GAMMA]), NAMES, ["N1", "N2", "N3", "N4", "B", "gamma"]),
    "rotor": pd.DataFrame({"mass": MASSES}, NAMES),
    "seriate": pd.DataFrame(FEATURES, NAMES, ["rim", "base"]),
}


def outcome(command, data, **answers):
    """The names and the numbers."""
    if command == "solve":
        problem = problem_in(data, **answers)
        return list(problem.labels or ()), np.column_stack([problem.N, problem.B, problem.gamma]).tolist()
    if command == "rotor":
        blades = blades_in(data, **answers)
        return blades.serials, blades.moments[:, None].tolist()
    table = similarities_in(data, "features", **answers)
    return table.labels, table.values.tolist()


def ods(frame):
    frame.to_excel(output := io.BytesIO(), engine="odf")
    return output.getvalue()


def xls(frame, change=lambda book, sheet: None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("data", cell_overwrite_ok=True)
    for i, row in enumerate([["", *frame.columns], *frame.reset_index().to_numpy().tolist()]):
        for j, cell in enumerate(row):
            sheet.write(i, j, cell)
    change(book, sheet)
    book.save(output := io.BytesIO())
    return output.getvalue()


def with_row(frame, label, figures):
    return pd.concat([frame, pd.DataFrame([figures], [label])])


def numbered(frame):
    top, *rows = frame.rename(lambda name: name.replace(" ", "  ")).to_string().split("\n")
    return "\n".join([top, *(f"{i:3}: {row}" for i, row in enumerate(rows, 1))])


def named(frame):
    return frame.rename_axis("name").reset_index()


WAYS = {
    "csv": lambda frame: frame.to_csv(),
    "a word in the corner": lambda frame: frame.rename_axis("#place").to_csv(sep="\t"),
    "no corner": lambda frame: frame.to_csv(sep="\t", index_label=False),
    "title, units and footer": lambda frame: (
        "Spring survey\n\n" + frame.to_csv().replace("\n", "\n" + ",g" * frame.shape[1] + "\n", 1) + "End of the report"
    ),
    "blank columns before it": lambda frame: "".join(f",,{line}\n" for line in frame.to_csv().splitlines()),
    "its size on top": lambda frame: f"{len(frame)}\n{frame.to_csv()}",
    "a row of means": lambda frame: with_row(frame, "Mean", frame.mean()).to_csv(),
    "a row of totals": lambda frame: with_row(frame, "Total", frame.sum()).to_csv(),
    "printed": lambda frame: frame.to_string(),
    "printed with the index's name": lambda frame: frame.rename_axis("site").to_string(),
    "printed under a title": lambda frame: f"What we found on the first day of the spring survey\n{frame.to_string()}",
    "printed with names in a column": lambda frame: named(frame).to_string(index=False),
    "rows that begin with their number": numbered,
    "ods": ods,
    "xls": xls,
    "json lines": lambda frame: named(frame).to_json(orient="records", lines=True),
    "json records": lambda frame: named(frame).to_json(orient="records"),
    "json lists": lambda frame: pd.Series(named(frame).to_dict("list")).to_json(),
}
for orient in ("columns", "index", "split", "table"):
    WAYS[f"json {orient}"] = lambda frame, orient=orient: frame.to_json(orient=orient)


@pytest.mark.parametrize("command", FRAMES)
@pytest.mark.parametrize("way", WAYS)
def test_one_table_written_in_many_ways(way, command):
    is_open = command == "seriate" and way in ("json columns", "json index")
    answers = {"orient": "rows" if "index" in way else "columns"} if is_open else {}
    assert outcome(command, WAYS[way](FRAMES[command]), **answers) == (NAMES, FRAMES[command].to_numpy().tolist())


@pytest.mark.parametrize("command", FRAMES)
def test_a_mean_that_does_not_agree_is_asked_about(command):
    frame = FRAMES[command]
    text = with_row(frame, "Mean", frame.mean() + 1).to_csv()
    question = question_of(partial(outcome, command), text)
    assert str(question).startswith(f"Row 6, column “{frame.columns[0]}”: the row “Mean” does not sum up")
    assert outcome(command, text, **question.choices[0]) == (NAMES, frame.to_numpy().tolist())


@pytest.mark.parametrize("label", ["Total", "Max", "# 4"])
def test_a_saved_problem_keeps_a_position_whatever_it_is_called(label):
    frame = named(FRAMES["solve"].rename({"Ash": label}))
    assert read_bytes(frame.to_csv(index=False).encode()).labels == (*NAMES[:3], label)


def test_a_person_called_max_is_no_maximum():
    edges = similarities_in("from,to,weight\nAnn,Bo,2\nBo,Cy,5\nMax,Ann,5", "edges")
    assert edges.labels == ["Ann", "Bo", "Cy", "Max"]
    assert similarities_in("Ann,0\nBo,3,0\nMax,3,4,0", "dissimilarity").labels == ["Ann", "Bo", "Max"]


@pytest.mark.parametrize("command", FRAMES)
def test_the_sizes_of_the_numbers_do_not_settle_a_comma(command):
    frame = FRAMES[command].round().astype(int).astype(object)
    frame.iloc[:, -1] = [987, 1023, 995, 1204]
    found = readings(partial(outcome, command), frame.map("{:,}".format).to_csv())
    assert [[row[-1] for row in rows] for _, rows in found] == [[987, 1.023, 995, 1.204], [987, 1023, 995, 1204]]


def test_thousands_commas_that_another_column_settles():
    blades = blades_in('id,mass,moment\na,"1,250.5","312,757"\nb,"1,209.5","302,491"')
    assert blades.moments.tolist() == [312_757, 302_491]


def test_percentages_are_fractions_but_never_among_bare_numbers():
    assert read_bytes(b"N1,N2,B,gamma\n1,0,7.3%,1\n0,1,-20 %,2").B.tolist() == [0.073, -0.2]
    assert similarities_in("id;p;q\na;42,5%;3,5\nb;0;4\nc;7%;1", "features").values.tolist() == [
        [0.425, 3.5],
        [0, 4],
        [0.07, 1],
    ]
    assert similarities_in("plant,10%,20%\na,1.5,2\nb,3,4\nc,5,7", "features", first_row="headings").headings == [
        "10%",
        "20%",
    ]
    with pytest.raises(InputError, match="Row 2, column “p”: “42%” is a percentage among bare numbers"):
        similarities_in("id,p,q\na,42%,3\nb,17,4\nc,7%,1")


@pytest.mark.parametrize(
    ("command", "text", "place"),
    [
        ("solve", ",,N1,N2,gamma\n,,1,0,1\n,,0,x,2", "row 3, column 4"),
        ("rotor", ",,a,,5.5\n,,b,,x\n,,c,,6", "Row 2, column 5"),
        ("seriate", ",,a,1.5,,2\n,,b,3,,x\n,,c,5,,7", "Row 2, column 6"),
        ("seriate", workbook(data=[[None, 1.5, None, 2], [None, 3, None, "x"], [None, 5, None, 7]]), "Row 2, column 4"),
    ],
)
def test_a_place_counts_blank_columns(command, text, place):
    with pytest.raises(InputError, match=place):
        outcome(command, text, first_row="data")


def test_a_column_that_is_left_out_is_placed_likewise():
    assert "“length” (column 6)" in str(question_of(blades_in, ",,id,mass,,length\n,,a,1,,7\n,,b,2,,9"))


# Layout must not become data.

DISTANCES = "0 3 7\n3 0 4\n7 4 0"


@pytest.mark.parametrize(
    "text", [f"3\n{DISTANCES}", f"3 3\n{DISTANCES}", f"0 1 2\n{DISTANCES}", "3\n3\n7 4", "3\n0\n3 0\n7 4 0"]
)
def test_a_size_or_a_count_above_a_matrix_is_no_row(text):
    assert (1 / similarities_in(text, "dissimilarity").S[0]).tolist() == [1, 4, 8]


def test_a_size_above_a_part_is_no_row():
    assert read_bytes(f"N =\n3\n{DISTANCES}\ngamma = 1:3".encode()).N[0].tolist() == [0, 3, 7]


def test_the_headings_that_pandas_gives_may_be_data():
    text = pd.DataFrame(FEATURES).to_csv(index=False)
    assert [rows for _, rows in readings(partial(outcome, "seriate"), text)] == [FEATURES, [[0, 1], *FEATURES]]


@pytest.mark.parametrize(
    ("text", "moments"),
    [
        ("blade mass\n1 457\n2 421\n3 428", [457, 421, 428]),
        ("1 457\n2 421\n3 428", [457, 421, 428]),
        ("457 421 428", [457, 421, 428]),
        ("0,1\nK1,54.5\nK2,52\nK3,50", [54.5, 52, 50]),
        (pd.Series([54.5, 52.25, 50]).to_csv(), [54.5, 52.25, 50]),
        ("moment (g mm)\n1 457\n2 421\n1 428", [1457, 2421, 1428]),
        ("blade moment\n1 057\n2 421\n3 428", [1057, 2421, 3428]),
        ("blade moment\n987\n1 421\n1 428", [987, 1421, 1428]),
    ],
)
def test_where_the_list_itself_settles_that_nothing_is_asked(text, moments):
    assert blades_in(text).moments.tolist() == moments


# Matrices as their tools write them.

MATRIX = pd.DataFrame([[0, 3, 7.5], [3, 0, 4.5], [7.5, 4.5, 0]], NAMES[:3], NAMES[:3])
IDS = ["101", "205", "310"]
PITS = ["Pit 1", "Pit 2", "Pit 7"]
MATRICES = {
    "names only on top": (MATRIX.to_csv(index=False), NAMES[:3]),
    "printed": (MATRIX.to_string(), NAMES[:3]),
    "printed with single spaces": ("\n".join(" ".join(line.split()) for line in str(MATRIX).split("\n")), NAMES[:3]),
    "printed, with numbers in its names": (pd.DataFrame(MATRIX.to_numpy(), PITS, PITS).to_string(), PITS),
    "a corner word over numbers": (pd.DataFrame(MATRIX.to_numpy(), IDS, IDS).to_csv(index_label="#query"), IDS),
    "numbered rows": ("#\n# Table\n#\n 1: a 0 3 7.5\n 2: b 3 0 4.5\n 3: c 7.5 4.5 0", "abc"),
    "a triangle with a remark in each row": (",A,B,C,remark\na,,,,yes\nb,3,,,no\nc,7.5,4.5,,yes", "abc"),
    "json under a comment": ("// exported\n" + MATRIX.to_json(), NAMES[:3]),
    "NA above": ("     [,1] [,2] [,3]\n[1,] 0 NA NA\n[2,] 3 0 NA\n[3,] 7.5 4.5 0", "123"),
    "NaN below": (MATRIX.where(np.triu(np.ones((3, 3))) > 0).to_string(), NAMES[:3]),
    "null above": ("[[0, null, null], [3, 0, null], [7.5, 4.5, 0]]", "123"),
    "columns in instalments": (" Columns 1 and 2:\n\n 0 3\n 3 0\n 7.5 4.5\n\n Column 3:\n\n 7.5\n 4.5\n 0\n", "123"),
    "json": (MATRIX.to_json(), NAMES[:3]),
    "json values": (MATRIX.to_json(orient="values"), "123"),
    "json records": (MATRIX.to_json(orient="records"), NAMES[:3]),
    "npz": (npz(anything=MATRIX), "123"),
    "npz with names": (npz(D=MATRIX, sites=NAMES[:3]), NAMES[:3]),
    "mat": (mat(anything=MATRIX.to_numpy()), "123"),
    "mat struct": (mat(survey={"D": MATRIX.to_numpy(), "sites": np.array(NAMES[:3], dtype=object)}), NAMES[:3]),
}


@pytest.mark.parametrize("way", MATRICES)
def test_matrices(way):
    data, names = MATRICES[way]
    table = similarities_in(data, "dissimilarity")
    assert table.labels == list(names)
    assert pytest.approx(1 / (1 + MATRIX.to_numpy())) == table.S


@pytest.mark.parametrize(
    "data",
    [
        "c(`K-1` = 51.5, `K-2` = 49.25)",
        pd.Series([51.5, 49.25], ["K-1", "K-2"]).to_json(),
        pd.Series([51.5, 49.25], ["K-1", "K-2"], name="mass").to_json(orient="split"),
        '[["K-1", 51.5], ["K-2", 49.25]]',
        npz(serial=["K-1", "K-2"], mass=[51.5, 49.25]),
        mat(fan={"serial": np.array(["K-1", "K-2"], dtype=object), "mass": [51.5, 49.25]}),
    ],
    ids=["R", "series", "split series", "values", "npz", "mat struct"],
)
def test_blades_from_programs(data):
    blades = blades_in(data)
    assert (blades.serials, blades.moments.tolist()) == (["K-1", "K-2"], [51.5, 49.25])


def test_json_that_does_not_say_which_side_is_which():
    text = pd.DataFrame([[1.5, 4], [3, 2], [5, 1]], list("abc"), ["rim", "base"]).to_json()
    assert [data.labels for data in readings(similarities_in, text, kind="features")] == [list("abc"), ["rim", "base"]]


def test_other_arrays_beside_the_table_are_asked_about():
    given = {"kind": "similarity"}
    assert question_of(similarities_in, npz(D=MATRIX, seeds=[4, 5]), **given).choices == ({"ignore": ["seeds"]},)
    assert [data.S[0, 1] for data in readings(similarities_in, npz(D=MATRIX, S=2 * MATRIX), **given)] == [3, 6]


def test_a_struct_holds_the_parts_but_a_struct_of_options_adds_none():
    parts = {"N": N, "B": B, "gamma": GAMMA}
    assert read_bytes(mat(problem=parts)) == Problem(N, B, GAMMA)
    assert question_of(problem_in, mat(problem=parts, options={"c": 5})).choices == ({"ignore": ["options"]},)


@pytest.mark.parametrize("orient", ["split", "records", "table"])
def test_a_part_may_be_in_any_orientation(orient):
    text = f'{{"N": {pd.DataFrame(N).to_json(orient=orient)}, "B": {B}, "gamma": {GAMMA}}}'
    assert read_bytes(text.encode()) == Problem(N, B, GAMMA)


def test_a_list_may_be_given_as_its_transpose_but_vectors_may_not():
    assert read_bytes(f"N = {N}\nB' = {B}\ngamma^T = {GAMMA}".encode()) == Problem(N, B, GAMMA)
    with pytest.raises(InputError, match="Line 2: the transpose of gamma"):
        read_bytes(f"N = {N}\ngamma' = [1 2; 3 4]".encode())


@pytest.mark.parametrize("command", FRAMES)
@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("start", [b"RDX3\nX\n\0\0\0\3", b"X\n\0\0\0\3"])
def test_the_binary_files_of_R_are_refused_with_the_way_out(command, pack, start):
    with pytest.raises(InputError, match=r"write\.csv"):
        outcome(command, pack(start))
