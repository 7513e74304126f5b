import pytest

from permqp import InputError
from permqp.dashboard import draft
from permqp.dashboard.paste import pasted
from tests.support import ROOT

GRID = [["2", "0", "0", "0", "1"], ["0", "2", "0", "0", "2"], ["0", "0", "2", "0", "3"]]


def test_the_two_streamlit_configurations_are_equal():
    first, second = (ROOT / folder / ".streamlit/config.toml" for folder in (".", "permqp/dashboard/launch"))
    assert first.read_text() == second.read_text()


def test_an_empty_grid_cell_stays_an_error_as_text():
    broken = draft.from_cells([["1", "0", "", "1"], ["0", "1", "", "2"]], "0", None)
    assert draft.wrong_cell(broken) == (0, 2)
    assert draft.from_texts(broken.texts, "0", None).problem is None


def test_a_row_pasted_into_a_column_goes_down_it():
    assert [row[4] for row in pasted(GRID, "[4, 5, 9]", 0, 4)[0]] == ["4", "5", "9"]


def test_a_block_off_the_diagonal_is_mirrored_and_says_so():
    cells, said = pasted(GRID, "7\t8", 0, 1)
    assert [row[0] for row in cells] == ["2", "7", "8"]
    assert "mirrored" in said


def test_a_paste_with_two_readings_is_refused_unless_only_one_fits():
    with pytest.raises(InputError, match="ambiguous"):
        pasted(GRID, "1,5\n2,5", 0, 0)
    assert [row[4] for row in pasted(GRID, "1,5\n2,5", 0, 4)[0]] == ["1,5", "2,5", "3"]
