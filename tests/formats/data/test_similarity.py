from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from permqp import InputError
from permqp.formats.data.blades import guess_columns, read_blade_table, read_blades
from permqp.formats.data.similarity import similarities
from permqp.formats.data.table import read_data_table

DISTANCES = ",a,b,c\na,0,1,3\nb,1,0,4\nc,3,4,0\n"
FROM_DISTANCES = [[1, 1 / 2, 1 / 4], [1 / 2, 1, 1 / 5], [1 / 4, 1 / 5, 1]]
SHARED = [[2, 1, 0], [1, 2, 1], [0, 1, 2]]


def read(text, kind=None):
    return similarities(read_data_table(text.encode()), kind)


@pytest.mark.parametrize(
    ("text", "kind", "S", "said"),
    [
        (DISTANCES, "dissimilarity", FROM_DISTANCES, "Assumed to be a dissimilarity"),
        ("```csv\n" + DISTANCES.replace("c\n", "c\n-,-,-,-\n", 1) + "```\n", "dissimilarity", FROM_DISTANCES, "“-”"),
        (DISTANCES.partition("\n")[2], "dissimilarity", FROM_DISTANCES, "No row of headings"),
        ("site,4,3,2,1\na,1,1,0,0\nb,0,1,1,0\nc,0,0,1,1\n", "features", SHARED, "taken for headings"),
        ("id,w,x,y,z\na,1,1,,\nb,,1,1,\nc,,,1,1\n", "features", SHARED, "read as 0"),
        ("id,w,x,y,z,Total\na,1,1,0,0,2\nb,0,1,1,0,2\nc,False,False,True,True,2\n", "features", SHARED, "“Total”"),
        ("My table\n\n" + DISTANCES.replace(",", ";"), "dissimilarity", FROM_DISTANCES, "My table"),
        (",c,a,b\na,3,0,1\nb,4,1,0\nc,0,3,4\n", "dissimilarity", FROM_DISTANCES, ""),
        (",a,b,c\na,,,\nb,1,,\nc,3,4,\n", "dissimilarity", FROM_DISTANCES, "mirror"),
        ("a,b,c\na,2,1,0\nb,1,2,1\nc,0,1,2\n", "similarity", SHARED, "similarity matrix"),
        ("site,1990,1991,1992,1993\na,1,1,0,0\nb,0,1,1,0\nc,0,0,1,1\n", "features", SHARED, "0 or 1"),
        ("id,kind,w,x,y,z\na,pot,1,1,0,0\nb,pot,0,1,1,0\nc,jar,0,0,1,1\n", "features", SHARED, "“kind”"),
        ("id,x,y\na,1,0\nb,NA,1\nc,0,1\n", "features", [[1, 0.5, 0], [0.5, 1.25, 1], [0, 1, 1]], "1 missing cell"),
    ],
)
def test_what_a_table_is_taken_for(text, kind, S, said):
    data = read(text)
    assert (data.kind, data.labels) == (kind, ["a", "b", "c"])
    assert pytest.approx(np.array(S)) == data.S
    assert said in " ".join(data.notes)


@pytest.mark.parametrize(
    ("text", "kind", "message"),
    [
        (DISTANCES.replace("4", ""), "dissimilarity", "Row 3, column “c”: the cell is missing"),
        (DISTANCES.replace("0,4", "0,far"), None, "Row 3, column “c”: “far” is not a number"),
        (DISTANCES.replace("\nc", "\na"), None, "used twice"),
        ("id,x,y\na,1,2\nb,3,5\nnotes,,\n", None, "Row 4, “notes”, has no numbers"),
        (",A,B,C\nB,2,,\nC,5,3,\nD,9,7,4\n", None, "no diagonal"),
        ("array([[0, 2, 5],\n [2, 0, 3],\n [5, 3, 0]])", None, "in brackets"),
        ("id,x\na,1\nb,2\n", "similarity", "must be square"),
    ],
)
def test_refusals(text, kind, message):
    with pytest.raises(InputError, match=message):
        read(text, kind)


@pytest.mark.parametrize("text", ["0,1,2\n0,1,3\n1,0,4\n3,4,0\n", ",1,3\n1,,4\n3,4,\n"])
def test_a_matrix_with_no_labels_keeps_its_size(text):
    assert read(text).S.tolist() == FROM_DISTANCES


def test_numbers_beside_zeros_and_ones_are_labels():
    data = read("Grave,w,x,y,z\n12,1,1,0,0\n17,0,1,1,0\n31,0,0,1,1\n")
    assert (data.labels, data.S.tolist()) == (["12", "17", "31"], SHARED)


def test_the_reordered_table_moves_rows_and_columns_together():
    assert read(DISTANCES).reordered([2, 0, 1]) == [["", "c", "a", "b"], ["c", 0, 3, 4], ["a", 3, 0, 1], ["b", 4, 1, 0]]


@settings(max_examples=1500)
@given(
    st.lists(
        st.lists(st.sampled_from(["", "0", "1", "2.5", "-3", "a", "b", "mass", "id", "NA", "1e59"]), max_size=4),
        max_size=5,
    )
)
def test_any_small_table_is_read_or_refused(rows):
    text = "\n".join(map(",".join, rows))
    with suppress(InputError):
        assert np.isfinite(read(text).S).all()
    with suppress(InputError):
        table = read_blade_table(text.encode())
        assert np.isfinite(read_blades(table, guess_columns(table), [])[1]).all()
