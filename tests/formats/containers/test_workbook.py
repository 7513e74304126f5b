import io
import zipfile

import openpyxl
import pytest

from permqp import InputError
from permqp.formats.containers.workbook import workbook_bytes
from permqp.formats.data.seriation.similarity import read_similarities
from permqp.formats.reading import read_bytes
from tests.formats.data.test_blades import blades_in
from tests.formats.test_reading import EXPECTED
from tests.formats.writers import workbook

TABLE = [["N1", "N2", "B", "gamma"], [2.5, -1, 7, 1], [0.5, 3, -8, 4.5]]
OLD = [["N1", "gamma"], [1, 1]]


def edited(data, edit):
    edit(book := openpyxl.load_workbook(io.BytesIO(data)))
    book.save(output := io.BytesIO())
    return output.getvalue()


def rewritten(data, *changes):
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(output := io.BytesIO(), "w") as copy:
        for name in source.namelist():
            content = source.read(name)
            for old, new in changes:
                content = content.replace(old, new)
            copy.writestr(name, content)
    return output.getvalue()


def hide(book):
    book["old"].sheet_state = "hidden"


@pytest.mark.parametrize(
    ("edit", "warning"),
    [(hide, "the hidden sheet “old”"), (lambda book: setattr(book, "active", book["new"]), "the sheet “old”")],
)
def test_the_sheet_in_view_is_read_and_the_other_is_warned_of(edit, warning):
    problem = read_bytes(edited(workbook(old=OLD, new=TABLE), edit))
    assert problem == EXPECTED
    assert [text.startswith(f"Not used: {warning}") for text in problem.warnings] == [True]
    blades, warnings = blades_in(edited(workbook(old=[["mass"], *[[1.5]] * 9], new=[["mass"], [2], [3], [7]]), edit))
    assert (blades.moments.tolist(), warning in warnings[0]) == ([2, 3, 7], True)


def test_a_hidden_sheet_is_read_only_with_a_warning():
    problem = read_bytes(edited(workbook(cover=[["Date", 2020]], old=TABLE), hide))
    assert problem == EXPECTED
    assert ["read from the hidden sheet “old”" in text for text in problem.warnings] == [True]


def test_hidden_rows_and_columns_are_named():
    def edit(book):
        book["list"].row_dimensions[3].hidden = book["list"].row_dimensions[9].hidden = True
        book["list"].column_dimensions["B"].hidden = True

    blades, warnings = blades_in(edited(workbook(list=[["mass", "arm"], [2, 1], [3, 1], [7, 2]]), edit))
    assert blades.moments.tolist() == [2, 3, 14]
    assert [text.partition(",")[0] for text in warnings] == [
        f"The sheet “list” hides {x}" for x in ("row 3", "column B")
    ]


def test_a_merged_cell_gives_its_value_to_each_row():
    rows = [["Finds"], ["name", "depth", "size"], ["a", 1.5, 2], ["b", None, 3], ["c", 9, 5], []]
    data = edited(
        workbook(finds=rows), lambda book: [book["finds"].merge_cells(x) for x in ("A1:C1", "B3:B4", "C5:C6")]
    )
    found = read_similarities(data)
    assert (found.values.tolist(), found.warnings) == ([[1.5, 2], [1.5, 3], [9, 5]], ())


def test_what_a_merged_cell_covers_is_not_read():
    merge = b'</sheetData><mergeCells count="1"><mergeCell ref="B2:B3"/></mergeCells>'
    data = rewritten(workbook(list=[["id", "mass"], ["a", 2], ["b", 5], ["c", 3]]), (b"</sheetData>", merge))
    blades, warnings = blades_in(data)
    assert blades.moments.tolist() == [2, 2, 3]
    assert ["under merged cells, in B2:B3" in text for text in warnings] == [True]


FORMULAS = workbook(N=[[2.5, -1], [0.5, 3]], B=[["=3+4", "=-8"]], gamma=[[1, 4.5]])
EMPTY = b"<v></v>" if b"<v></v>" in zipfile.ZipFile(io.BytesIO(FORMULAS)).read("xl/worksheets/sheet3.xml") else b"<v />"


@pytest.mark.parametrize("value", [EMPTY, b"", b"<v>0</v>"])
def test_formulas_that_were_never_computed_are_refused(value):
    with pytest.raises(InputError, match="B, entry 1: the cell is a formula with no saved value"):
        read_bytes(rewritten(FORMULAS, (EMPTY, value)))


def test_formulas_give_their_saved_values():
    saved = rewritten(FORMULAS, (b"4</f>" + EMPTY, b"4</f><v>7</v>"), (b"8</f>" + EMPTY, b"8</f><v>-8</v>"))
    assert read_bytes(saved) == EXPECTED


def test_strict_open_xml():
    usual, strict = b"http://schemas.openxmlformats.org/", b"http://purl.oclc.org/ooxml/"
    changes = [(b"spreadsheetml/2006/main", b"spreadsheetml/main"), (b"officeDocument/2006/rel", b"officeDocument/rel")]
    assert read_bytes(rewritten(workbook(data=TABLE), *((usual + a, strict + b) for a, b in changes))) == EXPECTED


@pytest.mark.parametrize("code", [0x01, 0xD800, 0xFFFE, 0xFFFF])
def test_a_character_that_xml_cannot_hold_becomes_a_space(code):
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes("sheet", [[f"a{chr(code)}b"]])))
    assert book.active["A1"].value == "a b"
