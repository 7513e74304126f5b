import io
import zipfile

import openpyxl
import pytest
import xlwt

from permqp import InputError
from permqp.formats.reading import read_bytes
from permqp.formats.writing import workbook_bytes
from tests.formats.asking import blades_in, problem_in, question_of, readings, similarities_in
from tests.formats.tables.test_one_reader import FRAMES, MASSES, ods, xls
from tests.formats.test_reading import EXPECTED
from tests.formats.writers import workbook

TABLE = [["N1", "N2", "B", "gamma"], [2.5, -1, 7, 1], [0.5, 3, -8, 4.5]]
MERGED = b'</sheetData><mergeCells count="1"><mergeCell ref="B2:B3"/></mergeCells>'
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


def changed_ods(old, new):
    data = ods(FRAMES["rotor"])
    changed = rewritten(data, (old, new))
    assert old in zipfile.ZipFile(io.BytesIO(data)).read("content.xml")
    return changed


def test_of_two_sheets_with_data_the_visible_one_is_offered_first():
    data = edited(workbook(old=OLD, new=TABLE, about=[["Made for the course"]]), hide)
    question = question_of(problem_in, data)
    assert question.words == ("The sheet “new”", "The hidden sheet “old”")
    assert problem_in(data, sheet="new") == problem_in(data, ignore="old") == EXPECTED
    with pytest.raises(InputError, match="no sheet “newer”"):
        problem_in(data, sheet="newer")


def test_a_hidden_sheet_is_never_read_unasked():
    assert question_of(problem_in, edited(workbook(cover=[["Date", 2020]], old=TABLE), hide)).choices == (
        {"sheet": "old"},
    )


def test_a_hidden_sheet_that_is_named_for_a_part_likewise():
    data = edited(workbook(N=[[2]], B=[[5]], gamma=[[1]]), lambda book: setattr(book["B"], "sheet_state", "hidden"))
    assert [problem.B.item() for problem in readings(problem_in, data)] == [0, 5]


def test_hidden_rows_and_columns_are_asked_about_unless_they_are_empty():
    def edit(book):
        book["list"].row_dimensions[3].hidden = book["list"].row_dimensions[9].hidden = True
        book["list"].column_dimensions["B"].hidden = True

    data = edited(workbook(list=[["mass", "arm"], [2, 1], [3, 1], [7, 2]]), edit)
    assert str(question_of(blades_in, data)) == "The sheet “list” hides row 3, column 2."
    assert [blades.moments.tolist() for blades in readings(blades_in, data)] == [[2, 7], [2, 3, 14]]


def ods_with_a_hidden_row():
    content = zipfile.ZipFile(io.BytesIO(data := ods(FRAMES["rotor"]))).read("content.xml")
    third = content.split(b"<table:table-row>")[3]
    return rewritten(data, (b"<table:table-row>" + third, b'<table:table-row table:visibility="collapse">' + third))


@pytest.mark.parametrize(
    "write",
    [
        lambda: xls(FRAMES["rotor"], lambda book, sheet: setattr(sheet.row(2), "hidden", True)),
        ods_with_a_hidden_row,
    ],
    ids=["xls", "ods"],
)
def test_hidden_rows_in_the_other_formats(write):
    assert [blades.moments.tolist() for blades in readings(blades_in, write())] == [[MASSES[0], *MASSES[2:]], MASSES]


@pytest.mark.parametrize(
    "write",
    [
        lambda: workbook(list=[["mass"], [2], [3], [4], ["#DIV/0!"]]),
        lambda: xls(FRAMES["rotor"][[]], lambda book, sheet: masses_ending_in_an_error(sheet)),
        lambda: changed_ods(
            b'office:value-type="float" office:value="48.0"><text:p>48.0',
            b'office:value-type="string" office:string-value="" calcext:value-type="error"><text:p>#DIV/0!',
        ),
    ],
    ids=["xlsx", "xls", "ods"],
)
def test_an_error_cell_never_drops_a_blade(write):
    with pytest.raises(InputError, match=r"Row 5, column “mass”: “#.*!” is not a number"):
        blades_in(write())


def masses_ending_in_an_error(sheet):
    for i, cell in enumerate(["mass", 2, 3, 4]):
        sheet.write(i, 1, cell)
    sheet.row(4).set_cell_error(1, "#DIV/0!")


def test_a_merged_cell_and_leading_zeros_in_an_xls_file():
    def change(book, sheet):
        sheet.write_merge(1, 2, 1, 1, 60.5)
        for i in range(1, 5):
            sheet.write(i, 0, i + 6, xlwt.easyxf(num_format_str="000"))

    blades = blades_in(xls(FRAMES["rotor"], change))
    assert (blades.serials, blades.moments.tolist()) == (["007", "008", "009", "010"], [60.5, 60.5, *MASSES[2:]])


@pytest.mark.parametrize(
    ("write", "cause"),
    [
        (lambda: xls(FRAMES["rotor"])[:700], "damaged"),
        (lambda: changed_ods(b"<table:table-row>", b"<table:table-row <"), "damaged"),
        (lambda: changed_ods(b"<table:table-row>", b'<table:table-row table:number-rows-repeated="60000">'), "rows"),
        (lambda: rewritten(workbook(a=OLD), (b"</sheetData>", MERGED.replace(b"B2:B3", b"A1:XFD99999"))), "cells"),
        (lambda: edited(workbook(a=OLD), lambda book: book["a"].cell(200_000, 2000, 1)), "cells"),
    ],
    ids=range(5),
)
def test_a_damaged_or_endless_workbook_is_refused(write, cause):
    with pytest.raises(InputError, match=cause):
        read_bytes(write())


def test_what_openpyxl_warns_of_is_not_passed_on():
    validation = b'<extLst><ext uri="{CCE6A557-97BC-4b89-ADB6-D9C93CAAB3DF}"/></extLst></worksheet>'
    data = rewritten(workbook(data=TABLE), (b"</worksheet>", validation))
    with pytest.warns(UserWarning, match="Data Validation"):
        openpyxl.load_workbook(io.BytesIO(data))
    assert read_bytes(data) == EXPECTED  # warnings are errors here


def test_a_saved_workbook_has_every_digit():
    assert openpyxl.load_workbook(io.BytesIO(workbook_bytes("sheet", [[0.1 + 0.2]]))).active["A1"].value == 0.1 + 0.2


def test_a_merged_cell_gives_its_value_to_each_row():
    rows = [["Finds"], ["name", "depth", "size"], ["a", 1.5, 2], ["b", None, 3], ["c", 9, 5], []]
    data = edited(
        workbook(finds=rows), lambda book: [book["finds"].merge_cells(x) for x in ("A1:C1", "B3:B4", "C5:C6")]
    )
    assert similarities_in(data, "features").values.tolist() == [[1.5, 2], [1.5, 3], [9, 5]]


def test_what_a_merged_cell_covers_is_not_read():
    data = rewritten(workbook(list=[["id", "mass"], ["a", 2], ["b", 5], ["c", 3]]), (b"</sheetData>", MERGED))
    assert blades_in(data).moments.tolist() == [2, 2, 3]


FORMULAS = workbook(N=[[2.5, -1], [0.5, 3]], B=[["=3+4", "=-8"]], gamma=[[1, 4.5]])
EMPTY = b"<v></v>" if b"<v></v>" in zipfile.ZipFile(io.BytesIO(FORMULAS)).read("xl/worksheets/sheet3.xml") else b"<v />"


@pytest.mark.parametrize("value", [EMPTY, b"", b"<v>0</v>"])
def test_formulas_that_were_never_computed_are_refused(value):
    with pytest.raises(InputError, match="B, entry 1: the formula has no saved value"):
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
