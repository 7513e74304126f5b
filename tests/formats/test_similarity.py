import io

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

from permqp import InputError
from permqp.formats.options import KINDS
from tests.formats.asking import blades_in, question_of, readings
from tests.formats.asking import similarities_in as read
from tests.support import SEEDS

DISTANCES = ",a,b,c\na,0,1,3\nb,1,0,4\nc,3,4,0\n"
FROM_DISTANCES = [[1, 1 / 2, 1 / 4], [1 / 2, 1, 1 / 5], [1 / 4, 1 / 5, 1]]
SHARED = [[2, 1, 0], [1, 2, 1], [0, 1, 2]]


def saved(save, array):
    save(output := io.BytesIO(), array)
    return output.getvalue()


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("id,w,x,y,z\na,1,1,,\nb,,1,1,\nc,,,1,1\n", "features"),
        ("id,w,x,y,z,Total\na,1,1,0,0,2\nb,0,1,1,0,2\nc,0,0,1,1,2\n", "features"),
        ("id,w,x,y,z,comment\na,True,True,False,False,torn\nb,0,1,1,0,\nc,0,0,1,1,new\n", "features"),
        ("a,b,c\na,2,1,0\nb,1,2,1\nc,0,1,2\n", "similarity"),
        ("Distances\na,b,c\n2,1,0\n1,2,1\n0,1,2\n", "similarity"),
        (",c,a,b\na,0,2,1\nb,1,1,2\nc,2,0,1\n", "similarity"),
    ],
)
def test_what_the_form_settles(text, kind):
    data = read(text)
    assert (data.kind, data.labels, data.S.tolist()) == (kind, ["a", "b", "c"], SHARED)


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        (DISTANCES, "dissimilarity similarity counts features"),
        ("Similarities\n" + DISTANCES.replace("0", "-"), "dissimilarity similarity counts features"),
        (",a,b,c\na,9999,12,25\nb,12,9999,17\nc,25,17,9999", "dissimilarity similarity counts features"),
        (",beaker,urn,bowl\na,1,1,0\nb,1,1,1\nc,0,1,1", "dissimilarity similarity counts features"),
        (",a,b,c\na,0,-1,3\nb,-1,0,4\nc,3,4,0", "similarity features"),
        ("Sherds\nsite,Bronze Age,Iron Age\na,70,3\nb,12,40\nc,0,9", "counts features"),
        (",a,b,c\nb,7,,\nc,5,2,\nd,4,3,9.5\n", "dissimilarity similarity"),
        ("x,y,distance\na,b,1\na,c,5\nb,c,2", "dissimilarity similarity"),
        ("a b 3\nb c 4\nc d 1\n", "edges"),
        ("1 3\n3 2\n4 2\n", "edges counts features"),
        ("7\n5\n4\n2\n3\n9.5\n", "dissimilarity similarity features"),
    ],
)
def test_no_word_settles_what_any_other_table_holds(text, kinds):
    assert question_of(read, text).choices == tuple({"kind": kind} for kind in kinds.split())


@pytest.mark.parametrize(
    "text",
    [
        "```csv\n" + DISTANCES.replace("c\n", "c\n-,-,-,-\n", 1) + "```\n",
        DISTANCES.partition("\n")[2],
        "My table\n\n" + DISTANCES.replace(",", ";"),
        ",c,a,b\na,3,0,1\nb,4,1,0\nc,0,3,4\n",
        ",a,b,c\na,,,\nb,1,,\nc,3,4,\n",
        DISTANCES.replace("0", "-"),
    ],
)
def test_distances_among_remarks_and_gaps(text):
    data = read(text, "dissimilarity")
    assert (data.labels, data.S.tolist()) == (["a", "b", "c"], FROM_DISTANCES)


D = np.array([[0, 7, 5, 4], [7, 0, 2, 3], [5, 2, 0, 9.5], [4, 3, 9.5, 0]])
NAMED = {
    "lower": ",a,b,c,d\na,0\nb,7,0\nc,5,2,0\nd,4,3,9.5,0\n",
    "lower, with a corner": "id,a,b,c,d\na,0\nb,7,0\nc,5,2,0\nd,4,3,9.5,0\n",
    "lower, under a title": "Distances\na,0\nb,7,0\nc,5,2,0\nd,4,3,9.5,0\n",
    "lower, shifted": "Road distances\n,a,b,c\nb,7,,\nc,5,2,\nd,4,3,9.5\n",
    "lower, shifted and padded": ",a,b,c\nb,7,0,0\nc,5,2,0\nd,4,3,9.5\n",
    "R's dist": "     a    b    c\nb  7.0\nc  5.0 2.0\nd  4.0  3.0  9.5\n",
    "lower, no headings": "a\nb,7\nc,5,2\nd,4,3,9.5\n",
    "lower, no row names": "a,b,c,d\n7\n5,2\n4,3,9.5\n",
    "upper, shifted": ";b;c;d\na;7;5;4\nb;;2;3\nc;;;9,5\n",
    "upper, spaces": "a 0 7 5 4\nb 0 2 3\nc 0 9.5\nd 0\n",
    "upper, padded": ",a,b,c,d\na,0,7,5,4\nb,0,0,2,3\nc,0,0,0,9.5\nd,0,0,0,0\n",
    "R's dist, both halves": "  a b c d\na   7 5 4\nb 7   2 3\nc 5 2   9.5\nd 4 3 9.5\n",
    "R's dist, wrapped": "  a b\nb 7\nc 5 2\nd 4 3\n  c\nb\nc\nd 9.5\n",
    "pairs, the number first": "distance,x,y\n7,a,b\n5,a,c\n4,a,d\n2,b,c\n3,b,d\n9.5,c,d\n",
    "pairs, units and total": "x,y,distance\n,,km\na,b,7\na,c,5\na,d,4\nb,c,2\nb,d,3\nc,d,9.5\nTotal,,30.5\n",
    "PHYLIP, lower": "4\na\nb\t7\nc\t5\t2\nd\t4\t3\t9.5\n",
    "PHYLIP, wrapped": "    4\na    0 7 5\n  4\nb    7 0 2\n  3\nc    5 2 0\n  9.5\nd    4 3 9.5\n  0\n",
    "pairs": "one,other,distance\na,b,7\na,c,5\nd,a,4\nb,c,2\nb,d,3\nc,d,9.5\nb,a,7\na,a,0\n",
    "pairs from R": '"","Var1","Var2","dist"\n"1","a","b",7\n"2","a","c",5\n"3","a","d",4\n"4","b","c",2\n'
    '"5","b","d",3\n"6","c","d",9.5\n',
    "printed frame": str(pd.DataFrame(D, list("abcd"), list("abcd"))),
}
NUMBERED = {
    "lower": "0\n7 0\n5 2 0\n4 3 9.5 0\n",
    "lower, no diagonal": "7\n5,2\n4,3,9.5\n",
    "upper, no diagonal": "7,5,4\n,2,3\n,,9.5\n",
    "padded": "0,0,0,0\n7,0,0,0\n5,2,0,0\n4,3,9.5,0\n",
    "R's dist": "     1    2    3\n2  7.0\n3  5.0 2.0\n4  4.0  3.0  9.5\n",
    "R's matrix": "     [,1] [,2] [,3] [,4]\n"
    + "".join(f"[{i},] {' '.join(map(str, r))}\n" for i, r in enumerate(D, 1)),
    "pairs": "a,b,distance\n1,2,7\n1,3,5\n1,4,4\n2,3,2\n2,4,3\n3,4,9.5\n",
    "Octave": "D =\n\n" + "".join(f"  {' '.join(map(str, row))}\n" for row in D),
    "Octave's save": "# name: D\n# type: matrix\n# rows: 4\n# columns: 4\n" + str(D).replace("[", "").replace("]", ""),
    "under MDPLIB's line": "4 2\n1 2 7\n1 3 5\n1 4 4\n2 3 2\n2 4 3\n3 4 9.500\n",
    "brackets": repr(D),
    "npy": saved(np.save, D),
    "Matrix Market": saved(scipy.io.mmwrite, D),
}
SHAPES = {f"named, {key}": (text, "abcd") for key, text in NAMED.items()}
SHAPES |= {key: (text, "1234") for key, text in NUMBERED.items()}


@pytest.mark.parametrize("shape", SHAPES)
def test_one_set_of_distances_in_many_shapes(shape):
    text, labels = SHAPES[shape]
    assert {"kind": "dissimilarity"} in question_of(read, text).choices
    data = read(text, "dissimilarity")
    assert data.labels == list(labels)
    assert pytest.approx(1 / (1 + D)) == data.S


@pytest.mark.parametrize("text", ["7\n5\n4\n2\n3\n9.5\n", "7 5 4 2 3 9.5", saved(np.save, [7, 5, 4, 2, 3, 9.5])])
def test_a_condensed_vector(text):
    assert pytest.approx(1 / (1 + D)) == read(text, "dissimilarity").S


GRAPH = np.array([[0, 0, 2, 0], [0, 0, 0.5, 3], [2, 0.5, 0, 0], [0, 3, 0, 0]])


@pytest.mark.parametrize(
    ("text", "kind", "weighted"),
    [
        ("1 3\n3 2\n4 2\n", "edges", False),
        ("1,3,2\n3,2,0.5\n4,2,3\n", "edges", True),
        ("# Nodes: 4 Edges: 3\n# From To\n1\t3\n3\t1\n3\t2\n4\t2\n", "edges", False),
        ("1 3 {'weight': 2}\n3 2 {'weight': 0.5}\n4 2 {'weight': 3}\n", "edges", True),
        ("source,target\n1,3\n3,2\n4,2\n", None, False),
        ("Source,Target,Type,Weight\n1,3,Undirected,2\n3,2,Undirected,0.5\n4,2,Undirected,3\n", "edges", True),
        ("4 3\n1 3 2\n3 2 0.5\n4 2 3\n", "edges", True),
        (saved(scipy.sparse.save_npz, scipy.sparse.csr_array(GRAPH)), "edges", True),
        (saved(scipy.sparse.save_npz, scipy.sparse.coo_array(GRAPH > 0)), None, False),
        (saved(scipy.io.mmwrite, scipy.sparse.coo_array(GRAPH)), "edges", True),
        (saved(scipy.io.mmwrite, scipy.sparse.coo_array(np.triu(GRAPH))), "edges", True),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n% a path\n4 4 3\n3 1\n3 2\n4 2\n", None, False),
        (saved(np.save, [[1, 3], [3, 2], [4, 2]]), "edges", False),
    ],
)
def test_graphs(text, kind, weighted):
    data = read(text, kind)
    assert (data.kind, data.labels) == ("edges", list("1234"))
    assert data.S.tolist() == (GRAPH if weighted else GRAPH > 0).tolist()


def test_a_triangle_whose_first_number_counts_its_other_rows_may_be_no_phylip():
    assert read("3\n7 4\n2 1 5\n9 6 8 10\n", "dissimilarity", first_row="data").values[4, :4].tolist() == [9, 6, 8, 10]


@pytest.mark.parametrize("text", ["var1,var2,var3\n1,2,3\n2,1,5\n3,3,4\n", "start,end,size\n1,2,3\n2,1,5\n3,3,4\n"])
def test_numbered_measurements_are_not_pairs(text):
    assert read(text, "features", labels="none").values.tolist() == [[1, 2, 3], [2, 1, 5], [3, 3, 4]]


@pytest.mark.parametrize("form", ["{} {}", "{} -- {}", "{},knows,{}"])
def test_a_graph_of_names_needs_no_headings(form):
    data = read("\n".join(form.format(*edge) for edge in [("ash", "elm"), ("elm", "fir"), ("fir", "oak")]))
    assert (data.labels, data.S[1].tolist()) == (["ash", "elm", "fir", "oak"], [1, 0, 1, 0])


@pytest.mark.parametrize(
    "text", ["site,x,y,z\na,90,10,\nb,1,1,2\nc,,,7\n", "site,sort,n\na,x,90\na,y,10\nb,x,1\nb,y,1\nb,z,2\nc,z,7\n"]
)
def test_counts_are_compared_by_their_shares(text):
    data = read(text, "counts")
    assert data.labels == ["a", "b", "c"]
    assert pytest.approx(np.array([[1, 0.35, 0], [0.35, 1, 0.5], [0, 0.5, 1]])) == data.S
    assert {"kind": "counts"} in question_of(read, text).choices


@pytest.mark.parametrize(
    "text",
    [
        "id,x,y,z\n101,90,10,0\n107,1,1,2\n104,0,0,7\n",
        "site,x,y,z,All\na,90,10,0,100\nb,1,1,2,4\nc,0,0,7,7\nAll,91,11,9,111\n",
        "sort   x   y  z\nsite\na     90  10  0\nb      1   1  2\nc      0   0  7\n",
    ],
)
def test_labels_and_margins_are_not_counted(text):
    data = read(text, "counts")
    assert data.values.tolist() == [[90, 10, 0], [1, 1, 2], [0, 0, 7]]


def test_headings_one_short_stand_over_the_numbers_even_if_they_are_numbers():
    data = read('"1" "2" "3" "4"\n"1" 1 1 0 0\n"2" 0 1 1 0\n"3" 0 0 1 1\n')
    assert (data.labels, data.S.tolist()) == (["1", "2", "3"], SHARED)


@pytest.mark.parametrize("size", ["", "4\n"])
def test_a_triangle_whose_rows_count_is_not_headed_by_one_of_them(size):
    data = read(size + "Ann\nBob 1\nCy 2 3\nDee 4 5 6\n", "dissimilarity")
    assert (data.labels, data.values[3, :3].tolist()) == (["Ann", "Bob", "Cy", "Dee"], [4, 5, 6])


def test_a_size_line_keeps_the_nodes_that_have_no_edge():
    assert read("5 2\n1 2 1\n2 4 1\n", "edges").labels == list("12345")


def test_two_rows_may_have_one_name():
    assert read("site,p,q\nMill,1,3\nFord,2,2\nMill,4,0", "counts").labels == ["Mill (row 2)", "Ford", "Mill (row 4)"]


EDGES = [[0, 1, 0], [1, 0, 1], [0, 1, 0]]
ROWS = [[3, 4], [8, 6], [6, 2]]


@pytest.mark.parametrize(
    ("text", "kind", "cause", "answer", "values"),
    [
        ("from,to\na,b\nb,c\na,b\n", None, "row 4 is listed a second time", {"repeated": "first"}, EDGES),
        ("from,to\na,b\na,b\n", None, "row 3 is listed a second time", {"repeated": "add"}, [[0, 2], [2, 0]]),
        ("from,to,weight,year\na,b,1,1990\nb,c,1,1995\n", "edges", "“year”", {"ignore": ["year"]}, EDGES),
        ("source,target,year\n1,2,1990\n2,3,1995\n", "edges", "“year”", {"ignore": ["year"]}, EDGES),
        ("left right\na b\nb c\n", None, "may be headings", {"first_row": "headings"}, EDGES),
        ("source target\na b\nb c\n\nPreliminary data", None, "stands apart", {"ignore": ["row 5"]}, EDGES),
        ("9\n2 8\n", "similarity", "include its diagonal", {"diagonal": "with"}, [[9, 2], [2, 8]]),
        ("id,x,y\na,3,4\nb,8,6\nc,6,2\nMax,1,1\n", "features", "“Max”", {"ignore": ["row 5"]}, ROWS),
        ("id,x,y,Total\na,3,4,7\nb,8,6,14\nc,6,2,9\n", "counts", "Row 4", {"ignore": ["Total"]}, ROWS),
        ("id,x,y,z\na,3,4,2 cm\nb,8,6,3 cm\nc,6,2,5 cm\n", "features", "“z”", {"ignore": ["z"]}, ROWS),
        ("id,sort,x,y\na,pot,3,4\nb,pot,8,6\nc,jar,6,2\n", "features", "“sort”", {"ignore": ["sort"]}, ROWS),
        ("Locus,x,y\n101,3,4\n107,8,6\n104,6,2\n", "counts", "the rows' names", {"labels": "Locus"}, ROWS),
        ("x,y\n3,4\n8,6\n6,2\n", "features", "the rows' names", {"labels": "none"}, ROWS),
        ("site,1990,1991\na,3,4\nb,8,6\nc,6,2\n", "counts", "may be headings", {"first_row": "headings"}, ROWS),
        ("site,y,n\na,1,3\na,2,4\nb,1,8\nb,2,6\nc,1,6\nc,2,2", "counts", "two columns", {"layout": "entries"}, ROWS),
        ("id;x;y\na;3;1.375\nb;8;6\n", "counts", "“1.375”", {"decimal": "comma"}, [[3, 1375], [8, 6]]),
        ('id,x,y\na,3,"1,375"\nb,8,6\n', "counts", "“1,375”", {"decimal": "point"}, [[3, 1375], [8, 6]]),
    ],
)
def test_what_the_form_does_not_settle_is_asked(text, kind, cause, answer, values):
    question = question_of(read, text, kind=kind)
    assert cause in str(question)
    assert answer in question.choices
    assert read(text, kind, **answer).values.tolist() == values


@pytest.mark.parametrize("mark", ["NA", "n/a", "?", "-"])
def test_a_count_that_is_marked_unknown_is_asked_about(mark):
    text = f"site,p,q\na,2,{mark}\nb,1,1\n"
    question = question_of(read, text, kind="counts")
    assert (question.choices, question.doubtful) == (({"missing": "zero"},), ((2, 3),))
    assert read(text, "counts", missing="zero").S[0, 1] == 0.5


@pytest.mark.parametrize("mark", ["NA", ""])
def test_a_missing_feature_is_the_mean_or_zero(mark):
    text = f"id,x,y\na,1,0\nb,{mark},1\nc,0,1\n"
    assert [data.S[1].tolist() for data in readings(read, text, kind="features")] == [[0.5, 1.25, 1], [0, 1, 1]]


def test_distances_whose_halves_differ():
    text = DISTANCES.replace("1,3\n", "1,7\n")
    assert [data.S[0, 2] for data in readings(read, text, kind="dissimilarity")] == [1 / 4, 1 / 8]


def test_columns_can_be_left_out_and_a_note_names_the_others():
    text = "Site,Easting,Northing,p,q\na,418,5201,3,4\nb,417,5229,8,6\nc,457,5208,6,2\n"
    data = read(text, "counts", ignore=["easting", "column 3"])
    assert (data.values.tolist(), data.notes[1]) == (ROWS, "Names: “Site”. Numbers: “p”, “q”.")
    assert data.reordered([2, 0])[:2] == [["Site", "Easting", "Northing", "p", "q"], ["c", "457", "5208", 6, 2]]
    assert read(text, "counts", ignore=["Site", "Easting", "Northing", "row 3"], labels="none").headings == ["p", "q"]
    with pytest.raises(InputError, match=r"no “Esting” to leave out\. The nearest name is “easting”"):
        read(text, "counts", ignore="Esting")


@pytest.mark.parametrize(
    ("text", "kind", "message"),
    [
        (DISTANCES.replace("4", ""), "dissimilarity", "Row 3, column “c”: the cell is missing"),
        (DISTANCES.replace("0,4", "0,far"), None, "Row 3, column “c”: “far” is not a number"),
        ("Rome Paris\nParis Bonn\nBonn Oslo\nOslo Rome\nOslo New York\n", "edges", "one edge in each row"),
        ("Ann Bob\nBob Cy\nCy Dee\nDee Eve 2\nEve Ann 3\n", "edges", "one edge in each row"),
        ("Ann,Bob,\nBob,Cy,2\nCy,Ann,3\nCy,Dee,3\n", "edges", "Row 1, column 3: the cell is empty"),
        ("A,,,\nB,0,1,1\nC,1,1,0\nD,0,0,1\nE,1,0,0\n", None, "Row 1 has no number"),
        ("id,pot,axe,pin\nG1,yes,no,no\nG2,yes,yes,no\nG3,no,yes,yes\n", None, "may be headings|write 1 and 0"),
        ("c made up\np edge 3 2\ne 1 2\ne 2 3\n", None, "DIMACS"),
        ("4 4\n2 3 4\n1 3\n1 2\n1\n", None, "one edge in each row"),
        ("id,x,y\na,1,2\nb,3,5\nnotes,,\n", "features", "Row 4, .* has no numbers"),
        (",A,B,C\nB,2,1,\nC,5,3,\nD,9,7,4\n", None, "no diagonal"),
        ("from,to,distance\na,b,1\nb,c,2\n", "dissimilarity", "No row gives the dissimilarity of “a” and “c”"),
        ("from,to,distance\na,b,1\na,b,2\n", "dissimilarity", "row 3 is listed a second time"),
        ("from,to,weight\na,b,1\nb,c,\nc,d,2\n", "edges", "Row 3, column “weight”: the cell is empty"),
        ("4\na\nb 7\nc 5 12\n", None, "promises a PHYLIP matrix of 4 items, but 3 follow"),
        ("3\na\nb 7\nc 5 nan\n", "dissimilarity", "The pair “b”, “c”: the cell is missing"),
        ("a b c\nb d\nc d e\nd e\n", "edges", "Row 2 .* one edge in each row"),
        ("x,y,distance\na,b,#REF!\na,c,5\nb,c,2\n", "similarity", "Row 2, column “distance”: “#REF!” is not a number"),
        ("a,b,inf\na,c,5\nb,c,2\n", "similarity", "Row 1, column 3: “inf” is not a number"),
        ("1\n2\n3\n5.5\n", "dissimilarity", "must be square"),
        ("id,x,y\na,1,-2\nb,2,3\n", "counts", "Row 2, column “y”: a count cannot be negative"),
        ("id,x,y\na,0,\nb,2,3\n", "counts", "Row 2, .* every count in this row is 0"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2 5\n", None, "Line 3: “1 2 5” is not an entry"),
        (
            "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 5\n2 1 5\n",
            None,
            "Too many lines",
        ),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n0 1 5\n", None, "Line 3: Row index out of bounds"),
        ("%%MatrixMarket matrix coordinate real general\n9999 9999 0\n", None, "limit is n = 2000"),
        (saved(np.save, np.zeros((2, 2, 2))), None, "must hold a list or a table"),
        ("id,x\na,1\nb,2\n", "similarity", "must be square"),
    ],
)
def test_refusals(text, kind, message):
    with pytest.raises(InputError, match=message):
        read(text, kind)


@pytest.mark.parametrize("text", ["0,1,2\n0,1,3\n1,0,4\n3,4,0\n", ",1,3\n1,,4\n3,4,\n"])
def test_a_matrix_with_no_labels_keeps_its_size(text):
    assert FROM_DISTANCES in [data.S.tolist() for data in readings(read, text, kind="dissimilarity")]


def test_numbers_beside_zeros_and_ones_are_labels():
    data = read("Grave,w,x,y,z\n12,1,1,0,0\n17,0,1,1,0\n31,0,0,1,1\n")
    assert (data.labels, data.S.tolist()) == (["12", "17", "31"], SHARED)


def test_the_reordered_table_moves_rows_and_columns_together():
    assert read(DISTANCES, "dissimilarity").reordered([2, 0, 1]) == [
        ["", "c", "a", "b"],
        ["c", 0, 3, 4],
        ["a", 3, 0, 1],
        ["b", 4, 1, 0],
    ]


@pytest.mark.seeded
@settings(max_examples=5 * SEEDS // 2)
@given(
    st.lists(
        st.lists(st.sampled_from(["", "0", "1", "2.5", "-3", "a", "b", "mass", "id", "NA", "1e59"]), max_size=4),
        max_size=5,
    ),
    st.sampled_from([None, None, *KINDS]),
    st.sampled_from(", "),
)
def test_any_small_table_is_read_or_refused(rows, kind, separator):
    text = "\n".join(map(separator.join, rows))
    assert all(np.isfinite(data.S).all() for data in readings(read, text, kind=kind))
    assert all(np.isfinite(blades.moments).all() for blades in readings(blades_in, text))


def test_a_name_on_both_sides_leaves_out_the_column_unless_the_table_is_a_matrix():
    assert read(",1,2,3\n1,1,1,0\n2,0,1,1\n", "features", ignore="2").values.tolist() == [[1, 0], [0, 1]]
    assert read(DISTANCES, "dissimilarity", ignore="b").values.tolist() == [[0, 3], [3, 0]]
