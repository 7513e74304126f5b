import io
import zipfile

import pytest
import xlwt

from permqp import InputError
from permqp.formats.reading import read_bytes
from tests.formats.data.test_blades import blades_in
from tests.formats.tables.test_one_reader import FRAMES, MASSES, ods, xls


def changed_ods(old, new):
    with (
        zipfile.ZipFile(io.BytesIO(ods(FRAMES["rotor"]))) as book,
        zipfile.ZipFile(output := io.BytesIO(), "w") as copy,
    ):
        assert old in book.read("content.xml")
        for name in book.namelist():
            copy.writestr(name, book.read(name).replace(old, new, 1) if name == "content.xml" else book.read(name))
    return output.getvalue()


@pytest.mark.parametrize("write", [ods, xls])
def test_a_note_says_what_cannot_be_seen(write):
    note = read_bytes(write(FRAMES["solve"])).notes[0]
    assert f"In an {write.__name__} file" in note
    assert "Hidden rows" in note


def test_hidden_rows_in_an_ods_file_get_a_warning():
    _, warnings = blades_in(changed_ods(b"<table:table-row>", b'<table:table-row table:visibility="collapse">'))
    assert ["hides rows or columns" in warning for warning in warnings] == [True]


def test_a_merged_cell_in_an_xls_file_gives_its_value_to_each_row():
    blades, _ = blades_in(xls(FRAMES["rotor"], lambda book, sheet: sheet.write_merge(1, 2, 1, 1, 60.5)))
    assert blades.moments.tolist() == [60.5, 60.5, *MASSES[2:]]


def test_a_visible_sheet_goes_before_a_hidden_one():
    def add_visible(book, sheet):
        sheet.visibility = 1
        other = book.add_sheet("new")
        for i, cell in enumerate(["mass", 3, 4]):
            other.write(i, 0, cell)

    blades, warnings = blades_in(xls(FRAMES["rotor"], add_visible))
    assert blades.moments.tolist() == [3, 4]
    assert "hidden sheet “data”" in warnings[0]


def test_a_formula_with_no_saved_value_is_an_empty_cell_and_so_is_refused():
    with pytest.raises(InputError, match="Row 3, column “mass”: the cell is empty"):
        blades_in(xls(FRAMES["rotor"], lambda book, sheet: sheet.write(2, 1, xlwt.Formula("1+1"))))


@pytest.mark.parametrize(
    "data",
    [xls(FRAMES["rotor"])[:700], changed_ods(b"<table:table-row>", b"<table:table-row <")],
    ids=["xls", "ods"],
)
def test_a_damaged_file_is_only_an_input_error_with_the_library_s_own_words(data):
    with pytest.raises(InputError, match=r"damaged.*\(“python_calamine"):
        read_bytes(data)


def test_a_sheet_that_repeats_its_rows_without_end_is_refused():
    row = b'<table:table-row table:number-rows-repeated="30000">'
    with pytest.raises(InputError, match="more than 20,000 rows"):
        read_bytes(changed_ods(b"<table:table-row>", row))
