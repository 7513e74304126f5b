import numpy as np
import pandas as pd
import pytest

from permqp import InputError
from permqp.formats.notations.array_text import read_list
from permqp.formats.problems.assemble import assemble

N = [[1.5, -2], [0.25, 30]]


def read(N="1 0\n0 1", B="0 0", gamma="1 2"):
    return assemble({"N": N, "B": B, "gamma": gamma})


@pytest.mark.parametrize(
    "text",
    [
        "[[1.5, -2], [0.25, 30]]",
        "((1.5,-2),(.25,3e1),)",
        repr(np.array(N)),
        repr(np.array(N, dtype=np.float32)),
        str(np.array(N)),
        str([list(row) for row in np.array(N)]),
        "[1.5 -2; 0.25 30];",
        "[1.5, 0.25; -2, 30]'",
        "[1.5 ...\n -2 % first row\n 0.25 30]",
        "[\n\t1.5 -2\n\t0.25 30\n]",
        "   1.0e+02 *\n\n    0.0150   -0.0200\n    0.0025    0.3000",
        "{{3/2, -2}, {1/4, 3*^1}}",
        r"\begin{pmatrix} \frac{3}{2} & - 2 \\ 0{,}25 & 3 \times 10^{1} \end{pmatrix}",
        "$\\left[\\begin{array}{cc}\n1.5 & -2 \\\\\n\\tfrac14 & 30 \\\\\n\\end{array}\\right]$",
        r"\begin{bmatrix} 1.5 & 0.25 \\ -2 & 30 \end{bmatrix}^T",
        "\\mathbf{N} = \\begin{pmatrix*}[r] 1.5 & -2 \\\\ % row one\n \\phantom{-}0.25 & 30 \\end{pmatrix*}.",
        "N = 2×2\n\n  Column 1\n\n 1.5\n 0.25\n\n  Column 2\n\n -2\n 30\n",
        "[1.5 -2 % 1st row\n0.25 30]",
        "{{1.5`, -2.`}, {0.25`, 30.`}}",
        "np.array([[1.5, -2], [0.25, 30]], float)",
        "1.5 −2\r\n\r\n0.25 +30\r\n",
        "1.5,-2\n0.25,30",
        "1,5\t-2\t\n0,25\t30\t\n",
        "1,5;-2\n0,25;30",
        "1,5 -2\n0,25 30",
        "[1,5 -2; 0,25 30]",
        "[1.5\u00a0-2;\u00a00.25\u200930]",
        "1.50\t(2.00)\n0.25\t30.00",
        # R
        "matrix(c(1.5,0.25,-2,30), 2)",
        "N <- matrix(data = c(1.5, -2,\n  0.25, 30L), ncol = 2, byrow = TRUE)",
        "matrix(c(1.5, -2, 0.25, 30), 2, 2, T)",
        "rbind(c(1.5, -2), c(0.25, 30))",
        "cbind(c(1.5, 0.25), c(-2, 30))",
        "structure(c(1.5, 0.25, -2, 30), dim = c(2L, 2L))",
        "     [,1] [,2]\n[1,] 1.50   -2\n[2,] 0.25   30",
        "     [,1]\n[1,] 1.50\n[2,] 0.25\n     [,2]\n[1,]   -2\n[2,]   30",
        '"V1" "V2"\n"1" 1.5 -2\n"2" 0.25 30',
        # pandas
        str(pd.DataFrame(N)),
        pd.DataFrame(N).to_string(show_dimensions=True),
        pd.DataFrame(N).to_string(line_width=8),
        pd.DataFrame(N).rename_axis("site").to_string(),
        pd.DataFrame(N)[[1, 0]].to_string(),
        pd.DataFrame(N).to_csv(),
        "|    |    0 |   1 |\n|---:|-----:|----:|\n|  0 | 1.5  |  -2 |\n|  1 | 0.25 |  30 |",
        # Julia
        "2×2 Matrix{Float64}:\n 1.5   -2.0\n 0.25  30.0",
        "2×2 Matrix{Rational{Int64}}:\n 3//2  -2//1\n 1//4  30//1",
        "2×2 DataFrame\n Row │ x1       x2\n     │ Float64  Int64\n─────┼───────\n   1 │ 1.5  -2\n   2 │ 0.25  30",
        "Float64[1.5 -2; 0.25 30]",
        # Maple and SymPy
        "Matrix(2, 2, [[3/2, -2], [.25, 30]]);",
        "Matrix(2,2,{(1, 1) = 3/2, (1, 2) = -2, (2, 1) = 1/4, (2, 2) = 30},datatype = anything,shape = [])",
        "sp.Matrix(2, 2, [Rational(3, 2), -2, sp.Rational(1, 4), 30])",
        "Matrix([\n[3/2, -2],\n[1/4, 30]])",
        "<<3/2,1/4>|<-2,30>>;",
        "<<3/2|-2>, <1/4|30>>",
        "<3/2, -2; 1/4, 30>",
        "       0  1   Sum\n0   1.50 -2  -0.5\n1   0.25 30 30.25\nSum 1.75 28 29.75",
        "⎡3/2  -2⎤\n⎢       ⎥\n⎣1/4  30⎦",
        "     [3/2  -2]\nN := [       ]\n     [1/4  30]",
    ],
)
def test_notations_for_a_matrix(text):
    assert read(N=text).N.tolist() == N


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1:3", [1, 2, 3]),
        ("1..3", [1, 2, 3]),
        ("[0 : 0.1 : 0.2]", [0, 0.1, 0.2]),
        ("3:-1:1", [3, 2, 1]),
        ("1\u00a0250\n2\n3", [1250, 2, 3]),
        (r"(1\,250, 2{,}5, 10^{-3})^{\mathsf{T}}", [1250, 2.5, 0.001]),
        ("1,2,3", [1, 2, 3]),
        ("1\u00a0250\u00a0300", [1, 250, 300]),
        ("c(1:2, 7L)", [1, 2, 7]),
        (" [1] 5 6\n [3] 7", [5, 6, 7]),
        ("a b\n5 6\nc\n7", [5, 6, 7]),
        (str(pd.Series([5, 6, 7], name="x")), [5, 6, 7]),
        ("3-element Vector{Int64}:\n 5\n 6\n 7", [5, 6, 7]),
        ("Vector[row](3, [5, 6, 7])", [5, 6, 7]),
        ("5 (6) ($1,250.00)", [5, -6, -1250]),
        ("1,5;2,5;4", [1.5, 2.5, 4]),
        ("1,5 2,5 3,5", [1.5, 2.5, 3.5]),
        ("1\n2\n3", [1, 2, 3]),
        ("[1. 2.\n 3.]", [1, 2, 3]),
        ("1,250\t2,5\t3", [1.25, 2.5, 3]),
        ("1,250\t2.5\t3", [1250, 2.5, 3]),
        ("1.250\t1.000,5\t3", [1250, 1000.5, 3]),
        ("1\u00a0250,5\t2\t3", [1250.5, 2, 3]),
    ],
)
def test_notations_for_a_list(text, values):
    assert read("1 0 0;0 1 0;0 0 1", "", text).gamma.tolist() == values


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"N": "[1 0; 0]"}, "N, row 2 has 1 entry, but row 1 has 2"),
        ({"N": "1\t\n0\t1"}, "N, row 1, column 2: the cell is empty"),
        ({"N": "1,,0\n0,1,0\n0,0,1"}, "N, row 1, column 2: the cell is empty"),
        ({"N": "np.eye(2)"}, "not evaluated"),
        ({"N": "2*[[1,0],[0,1]]"}, "not evaluated"),
        ({"N": "[[1,0],[0,1]]/2"}, "not evaluated"),
        ({"N": "[[1,0],[0,1]"}, "closing"),
        ({"N": str(np.eye(40))}, "shortened"),
        ({"N": "[" * 10_000}, "nested"),
        ({"N": r"-\begin{pmatrix}1&2\\2&3\end{pmatrix}"}, "“-” stands outside"),
        ({"N": r"2\begin{pmatrix}1&2\\2&3\end{pmatrix}"}, "“2” stands outside"),
        ({"B": r"(2\frac{1}{2}, 3)"}, "B, entry 1"),
        ({"B": "($5.00)\n($6.00)"}, "may be a negative number"),
        ({"N": "matrix(c(1, 0, 1), 2, 2)"}, "declared 2×2, but has 3 numbers"),
        ({"N": "matrix(c(1, 0, 0, 1), nrow = n)"}, "“n” must be written as a whole number"),
        ({"N": "matrix(c(1, 0, 0, 1), 2) * c(2)"}, "not evaluated"),
        ({"N": "t(matrix(c(1, 0, 0, 1), 2))"}, "not evaluated"),
        ({"N": "Matrix(2, 2, [[1, 5], [0, 1]], shape = symmetric)"}, "“shape = symmetric” .* is not read"),
        ({"N": "3×3 Matrix{Int64}:\n 1 0\n 0 1"}, "says that it is 3×3, but is 2×2"),
        ({"N": "9×9 Matrix{Int64}:\n 1 0\n ⋮ 1"}, "shortened"),
        ({"N": str(pd.DataFrame(np.eye(99)))}, "shortened"),
        ({"N": "1o 2\n1 0\n0 1"}, "“1o” is not a number"),
        ({"B": "[1] 5\n[3] 6"}, "“.3.” follows 1 number"),
        ({"B": "NaN\n1\n2"}, "B, entry 1"),
        ({"B": "|-3| 2"}, "B, entry 1"),
        ({"B": "[1 (2)]"}, "stands outside"),
        ({"B": "[1 - 2]"}, "B, entry 2"),
        ({"B": "1 2-3"}, "B, entry 2: .*not evaluated"),
        ({"B": "1 5%"}, "B, entry 2"),
        ({"B": "1 1_0"}, "B, entry 2"),
        ({"B": "1 1/0"}, "divides by zero"),
        ({"B": "1 1e999"}, "overflows"),
        ({"B": "1 1e-999"}, "too small"),
        ({"B": "1,250\t3"}, "ambiguous: it may mean 1.25 or 1250"),
        ({"B": "1.250\t3,5"}, "ambiguous"),
        ({"gamma": "1:1000000000"}, "limit is n = 2000"),
        ({"gamma": "5:1"}, "range"),
        ({"gamma": " "}, "gamma .* is missing"),
    ],
)
def test_refusals_name_the_cause_and_the_place(parts, message):
    with pytest.raises(InputError, match=message):
        read(**parts)


def test_two_ways_to_the_same_cells_are_one_reading():
    assert read_list("x", "1,5\t2,5", 2).tolist() == [1.5, 2.5]
