import io
import re
import sys
import warnings
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from openpyxl.chart import BarChart
from openpyxl.worksheet._read_only import ReadOnlyWorksheet

from permqp import InputError, Problem
from permqp.formats.containers import openpyxl_internals
from permqp.formats.containers.workbook import read_sheets, workbook_bytes
from permqp.formats.reading import read_bytes
from permqp.formats.writing import problem_rows
from tests.formats.containers.test_workbook import TABLE, edited, rewritten
from tests.formats.test_reading import EXPECTED, SAME
from tests.formats.writers import as_bytes, workbook

VERSION = re.escape(f"openpyxl {openpyxl.__version__} ")
PLAIN = workbook(data=TABLE)
WITH_CHART = edited(PLAIN, lambda book: book.create_chartsheet("Figure").add_chart(BarChart()))
# Sound files that openpyxl warns about: on opening them, or only as it goes through their rows.
NOISY = {
    "extension": rewritten(PLAIN, (b"</worksheet>", b'<extLst><ext uri="{1}"/></extLst></worksheet>')),
    "default style": rewritten(PLAIN, (b'<cellStyle name="Normal" xfId="0" builtinId="0" hidden="0" />', b"")),
    "Title is more than 31": rewritten(WITH_CHART, (b'name="Figure"', b'name="' + b"Figure" * 6 + b'"')),
}


def read_with_openpyxl(data):
    return list(openpyxl.load_workbook(io.BytesIO(data), read_only=True)["data"].values)


def while_reading(monkeypatch, action):
    """Have something happen in the middle of our reading of a workbook."""
    reset = ReadOnlyWorksheet.reset_dimensions

    def interrupted(worksheet):
        action()
        reset(worksheet)

    monkeypatch.setattr(ReadOnlyWorksheet, "reset_dimensions", interrupted)


@pytest.mark.parametrize("words", NOISY)
def test_openpyxl_warns_those_who_call_it_but_not_our_users(words):
    assert read_bytes(NOISY[words]) == EXPECTED
    with pytest.warns(UserWarning, match=words) as caught:
        read_with_openpyxl(NOISY[words])
    assert Path(caught[0].filename).is_relative_to(Path(openpyxl.__file__).parent)


def test_another_thread_keeps_its_warnings_while_a_workbook_is_read(monkeypatch):
    def elsewhere():
        with ThreadPoolExecutor(1) as pool:
            raised.append(pool.submit(warnings.warn, "my own").exception())
            raised.append(pool.submit(read_with_openpyxl, NOISY["extension"]).exception())

    raised = []
    while_reading(monkeypatch, elsewhere)
    assert read_bytes(NOISY["extension"]) == EXPECTED
    assert {type(error) for error in raised} == {UserWarning}


def test_no_reader_touches_the_warning_filters(monkeypatch):
    files = [*map(as_bytes, SAME.values()), *NOISY.values()]
    for data in files:  # libraries may add a filter as they are imported
        read_bytes(data)
    calls = []
    with monkeypatch.context() as patch:
        for name in ("catch_warnings", "simplefilter", "filterwarnings", "resetwarnings"):
            patch.setattr(warnings, name, lambda *_, name=name, **__: calls.append(name))
        for data in files:
            read_bytes(data)
    assert calls == []


def test_a_warning_that_gets_through_as_an_error_names_the_version(monkeypatch):
    while_reading(monkeypatch, lambda: warnings.warn("something new", stacklevel=1))
    with pytest.raises(InputError, match=f"^{VERSION}.*something new"):
        read_bytes(PLAIN)


def test_without_the_path_of_a_sheet_the_version_is_named(monkeypatch):
    load_workbook = openpyxl.load_workbook

    def without_paths(*arguments, **options):
        book = load_workbook(*arguments, **options)
        for worksheet in book.worksheets:
            del worksheet._worksheet_path
        return book

    monkeypatch.setattr(openpyxl, "load_workbook", without_paths)
    with pytest.raises(InputError, match=f"^{VERSION}.*hidden rows"):
        read_bytes(PLAIN)


def test_a_missing_openpyxl_is_not_blamed_on_the_file(monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ImportError, match="openpyxl"):
        read_bytes(PLAIN)


def test_an_openpyxl_that_cuts_digits_is_named(monkeypatch):
    monkeypatch.setattr("openpyxl.cell._writer.safe_string", lambda value: f"{float(value):.16g}")
    openpyxl_internals.check_exact_storing.cache_clear()
    with pytest.raises(InputError, match=f"^{VERSION}does not save numbers"):
        workbook_bytes("data", [[1.5]])


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=30))
@example([0.1 + 0.2, sys.float_info.max, -sys.float_info.max, 5e-324, -0.0, 2.0**53 + 2, np.float64(0.1) * 3])
def test_any_finite_float_is_saved_whole_and_as_a_number(values):
    data = workbook_bytes("data", [values])
    [sheet] = read_sheets(data)
    assert [cell.hex() for cell in sheet.rows[0]] == [value.hex() for value in values]
    xml = ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml"))
    stored = [(cell.get("t", "n"), float(cell.findtext("{*}v"))) for cell in xml.iterfind(".//{*}c")]
    assert stored == [("n", value) for value in values]


def test_a_problem_comes_back_from_its_workbook():
    random = np.random.default_rng(0)
    problem = Problem(random.normal(size=(6, 6)), random.normal(size=6), random.normal(size=6), 0.1 + 0.2)
    assert read_bytes(workbook_bytes("problem", problem_rows(problem))) == problem
