"""Layouts that could be taken for others, alone and together."""

import numpy as np
import pandas as pd
import pytest

from permqp import InputError, Problem
from permqp.formats.reading import read_bytes
from tests.formats.asking import blades_in, problem_in, question_of, readings, similarities_in
from tests.formats.writers import mat

MASSES = [512.5, 498.25, 505.5]
NUMBERS = ["1", "2", "3"]


@pytest.mark.parametrize(
    ("text", "serials", "moments"),
    [
        (pd.DataFrame({"mass": MASSES}).to_csv(), ["0", "1", "2"], MASSES),
        ('"","weighed"\n"1",512.5\n"2",498.25\n"3",505.5', NUMBERS, MASSES),
        ("Nr Masse\n1 512,5\n2 498,25\n3 505,5", NUMBERS, MASSES),
        ("1 512,5\n2 498,25\n3 505,5", NUMBERS, MASSES),
        ("Nr Masse\nA7 98,5\nA8 99,25", ["A7", "A8"], [98.5, 99.25]),
        ("Masse\n1 012,5\n1 008,25\n1 005,5", NUMBERS, [1012.5, 1008.25, 1005.5]),
        ("1,012.5\n998.25\n1,005.5", NUMBERS, [1012.5, 998.25, 1005.5]),
        ("1 512 g\n2 498 g\n3 505 g", NUMBERS, [512, 498, 505]),
        ("Blade 1 512.5\nBlade 2 498.25", ["Blade 1", "Blade 2"], MASSES[:2]),
        ('{"mass": {"Blade 1": 512.5, "Blade 2": 498.25}}', ["Blade 1", "Blade 2"], MASSES[:2]),
        ("Moment weight  Serial\n37.5  ash\n16.25  elm", ["ash", "elm"], [37.5, 16.25]),
        ("#1 10.5\n#2 11.25", ["#1", "#2"], [10.5, 11.25]),
        (str(pd.Series(MASSES, pd.Index(list("ABC"), name="serial"), name="moment")), list("ABC"), MASSES),
        ('{"title": "fan", "blades": [{"id": "A", "mass": 4}, {"id": "B", "mass": 5}]}', ["A", "B"], [4, 5]),
        ("mass\n2\n3\n1", NUMBERS, [2, 3, 1]),
        ("Slot id Moment weight\n1 A 40.5\n2 B 46\n3 C 33.5", list("ABC"), [40.5, 46, 33.5]),
        ("c(Ann = 429, Bob = 465, Cy = 448)", ["Ann", "Bob", "Cy"], [429, 465, 448]),
        ("id        K-1  K-2  K-3\nMass (g)  410  412  409", ["K-1", "K-2", "K-3"], [410, 412, 409]),
        ("id K-1 K-2 K-3\nMoment weight 410 412 409", ["K-1", "K-2", "K-3"], [410, 412, 409]),
        ("serial  Pit 1  Pit 2  Pit 4\nmoment    462    464    447", ["Pit 1", "Pit 2", "Pit 4"], [462, 464, 447]),
        (str(pd.DataFrame({"serial": list("ABCDEFG"), "mass": range(20, 27)})), list("ABCDEFG"), list(range(20, 27))),
        (
            "serial  moment\n  SN 11     466\n  SN 12     417\n  SN 14     404",
            ["SN 11", "SN 12", "SN 14"],
            [466, 417, 404],
        ),
    ],
)
def test_lists_of_blades(text, serials, moments):
    blades = blades_in(text)
    assert (blades.serials, blades.moments.tolist()) == (serials, moments)


ROWS = ["0.0 3.0 7.5", "3.0 0.0 4.5", "7.5 4.5 0.0"]
D = np.array([row.split() for row in ROWS], dtype=float)
GRAVES = ["Grave 3", "Grave 7", "Grave 12"]
MIXED = ["Grave 3", "Well", "Pit 12"]
PLACES = ["Tell el Amarna", "Mill Hill", "Old Sarum"]
IDS = ["101", "105", "112"]


def beside(names):
    return "\n".join(f"{name:16}{row}" for name, row in zip(names, ROWS, strict=True))


@pytest.mark.parametrize(
    ("text", "names"),
    [
        *((f"3\n{beside(names)}", names) for names in (GRAVES, MIXED, IDS)),
        (f"Spring survey\n3\n{beside(PLACES)}", PLACES),
        ("Spring survey\n3 3\n" + "\n".join(ROWS), NUMBERS),
        (beside(f"{k}: {name}" for k, name in enumerate(GRAVES, 1)), GRAVES),
        ("\n".join([" ".join(IDS), *ROWS]), IDS),
        ("          Tell el Amarna Mill Hill\nMill Hill 3.0\nOld Sarum 7.5 4.5", PLACES),
        *((pd.DataFrame(D, names, names).to_string(line_width=25), names) for names in (GRAVES, MIXED, PLACES)),
        (pd.DataFrame(D, PLACES, PLACES).to_string(show_dimensions=True), PLACES),
        (",1,2,3\n1,,,\n2,3,,\n3,7.5,4.5,", NUMBERS),
        (",101,105,112\n101,,3,7.5\n105,,,4.5\n112,,,", IDS),
        ("name,101,105,112\n101,0,3,7.5\n105,,0,4.5\n112,,,0", IDS),
        ("site a b c\na\nb 3\nc 7.5 4.5", list("abc")),
        ("   Mill Hill  Old Sarum  Tell Brak\nMill Hill\nOld Sarum 3\nTell Brak 7.5 4.5", [*PLACES[1:], "Tell Brak"]),
        (",#1,#2,#3\n#1,,,\n#2,3,,\n#3,7.5,4.5,", ["#1", "#2", "#3"]),
        ("a,b,c\na,,3,7.5\nb,,,4.5\nc,,,", list("abc")),
        ("0 3 7.5\n0 4.5\n0", NUMBERS),
        ("Survey 2021\nfrom to km\na b 3\na c 7.5\nb c 4.5", list("abc")),
        ("Results of ours\nname a b c\na\nb 3\nc 7.5 4.5", ["a", "b", "c"]),
        (beside(["Na", "Mg", "Al"]), ["Na", "Mg", "Al"]),
        (beside(["Ann", "Bob", "Max"]), ["Ann", "Bob", "Max"]),
        ('3\n"a",0\n"b",3,0\n"c",7.5,4.5,0', list("abc")),
        ("Road distances\na b 3\na c 7.5\nb c 4.5\n\nChecked by Smith", list("abc")),
        ("Road distances\na\nb 3\nc 7.5 4.5", list("abc")),
        (f"3\n{beside(['Ann', 'Bob', 'Max'])}", ["Ann", "Bob", "Max"]),
        (beside(f"{k}: {name}" for k, name in enumerate(IDS, 1)), IDS),
        *(
            (f"from,to,km\na,b,3\na,c,7.5\nb,c,4.5\n\n{end}", list("abc"))
            for end in ("Preliminary data", "Date,2024-03-01")
        ),
        ("p,q,dist\nEU,AS,3\nEU,NA,7.5\nAS,NA,4.5", ["EU", "AS", "NA"]),
        (f"{beside('abc')}\nSource: the survey of 1998, table 4", list("abc")),
        (pd.DataFrame(D, PLACES, PLACES).to_csv() + "Source: the survey of 1998, table 4", PLACES),
    ],
)
def test_distances(text, names):
    data = similarities_in(text, "dissimilarity")
    assert data.labels == names
    assert pytest.approx(1 / (1 + D)) == data.S


@pytest.mark.parametrize(
    ("text", "nodes"),
    [
        ("gene1,gene2\ngene2,gene3\ngene3,gene4", ["gene1", "gene2", "gene3", "gene4"]),
        ("source target\na b\n# second group\nb c\nc d\n# end", list("abcd")),
        ("source,target\n#a,#b\n#b,#c\n#c,#d", ["#a", "#b", "#c", "#d"]),
        ("source,target\na,b\nb,c\nc,d\n\nDate,2024-03-01", list("abcd")),
    ],
)
def test_a_path_of_four_nodes(text, nodes):
    data = similarities_in(text)
    assert (data.labels, data.S.tolist()) == (nodes, (np.eye(4, k=1) + np.eye(4, k=-1)).tolist())


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("site,type,count\nAnn,x,3\nAnn,y,4\nBo,x,8\nBo,y,6\nMax,x,6\nMax,y,2", ["Ann", "Bo", "Max"]),
        ("site,year,count\na,2001,3\na,2002,4\nb,2001,8\nb,2002,6\nc,2001,6\nc,2002,2", list("abc")),
        ("Table 2\nname 2001 2002\na 3 4\nb 8 6\nc 6 2", list("abc")),
        ("site,,2001,2002\na,,3,4\nb,,8,6\nc,,6,2", list("abc")),
        ("site red ware grey ware\n101 3 4\n105 8 6\n112 6 2", IDS),
        (
            "site   p  q  region\nPit 1  3  4  north\nPit 2  8  6  south\nPit 7  6  2  south",
            ["Pit 1", "Pit 2", "Pit 7"],
        ),
    ],
)
def test_one_table_of_counts(text, labels):
    found = [(data.labels, data.values.tolist()) for data in readings(similarities_in, text, kind="counts")]
    assert (labels, [[3, 4], [8, 6], [6, 2]]) in found


def test_the_first_of_some_rankings_may_be_headings():
    text = "1,2,3,4\n2,1,4,3\n4,3,1,2\n1,3,2,4\n3,4,2,1"
    assert {len(data.values) for data in readings(similarities_in, text, kind="features")} == {4, 5}


@pytest.mark.parametrize(
    ("text", "answer", "names"),
    [
        ("-,3,7.5\n3,-,4.5\n7.5,4.5,-", "data", NUMBERS),
        ("NA,3,7.5\n3,NA,4.5\n7.5,4.5,NA", "data", NUMBERS),
        ("3\n1990,0\n1991,3,0\n1992,7.5,4.5,0", "size", ["1990", "1991", "1992"]),
    ],
)
def test_distances_whose_first_row_is_in_doubt(text, answer, names):
    assert {"first_row": answer} in question_of(similarities_in, text).choices
    data = similarities_in(text, "dissimilarity", first_row=answer)
    assert (data.labels, data.S.tolist()) == (names, (1 / (1 + D)).tolist())


@pytest.mark.parametrize(
    "text",
    [
        "N = [2 1 0; 1 3 1; 0 1 4]\nB =\nAnn 5\nBob 3\nMax 2\ngamma = 1:3",
        "N = [2 1 0; 1 3 1; 0 1 4]\nB =\nDate 5\nFig 3\nPlum 2\ngamma = 1:3",
        "N\n2,1,0\n1,3,1\n0,1,4\nB\n,0\nEU,5\nNA,3\nAS,2\ngamma\n1,2,3",
        "N\n1,2,3\n2,1,0\n1,3,1\n0,1,4\nB\n5,3,2\ngamma\n1,2,3",
        "label,N1,N2,N3,B,gamma\nAnn,2,1,0,5,1\nBob,1,3,1,3,2\nMax,0,1,4,2,3\n# end",
        "# N\n2 1 0\n1 3 1\n0 1 4\n# B\n5 3 2\n# gamma\n1 2 3",
    ],
)
def test_one_problem(text):
    problem = read_bytes(text.encode())
    assert (problem.N.tolist(), problem.B.tolist()) == ([[2, 1, 0], [1, 3, 1], [0, 1, 4]], [5, 3, 2])


FINDS = pd.DataFrame(
    [[4.5, 19.5, 1], [5.5, 14.25, 7], [4.75, 5.25, 3], [1.25, 3.5, 9]], [101, 107, 105, 110], ["p", "q", "r"]
)


@pytest.mark.parametrize("text", [FINDS.to_string(), FINDS.to_csv(index_label="id")])
def test_numbered_finds(text):
    data = similarities_in(text, "features")
    assert (data.labels, data.values.tolist()) == (["101", "107", "105", "110"], FINDS.to_numpy().tolist())


@pytest.mark.parametrize(
    ("half", "as_given"),
    [("4,NA,NA\n1,3,NA\n2,0,5", np.tril), ("4,1,2\nNaN,3,0\nNaN,NaN,5", np.triu)],
)
def test_half_of_N_is_mirrored_or_as_given(half, as_given):
    whole = [[4, 1, 2], [1, 3, 0], [2, 0, 5]]
    found = readings(problem_in, f"N\n{half}\ngamma\n1,2,3")
    assert [problem.N.tolist() for problem in found] == [whole, as_given(whole).tolist()]
    with pytest.raises(InputError, match="is not a number"):
        read_bytes(f"N\n{half.replace('NA', '7', 1).replace('NaN', '7', 1)}\ngamma\n1,2,3".encode())


def test_a_point_may_mark_thousands_unless_a_program_wrote_it():
    assert [problem.gamma[1] for problem in readings(problem_in, "N1;N2;gamma\n4;1;550\n1;4;1.100")] == [1.1, 1100]
    assert problem_in("N1,N2,gamma\n4,1,550\n1,4,1.100").gamma[1] == 1.1
    assert problem_in("N = [4 1; 1 4]; gamma = [550 1.100]").gamma[1] == 1.1


def test_some_parts_may_stand_beside_a_struct():
    assert read_bytes(mat(p={"N": np.eye(2), "B": [1, 2]}, gamma=[3, 4])) == Problem(np.eye(2), [1, 2], [3, 4])
