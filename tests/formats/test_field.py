"""Files shaped like those in users' reports, against values from brute force. They are part of the reference data."""

import json

import pytest

from tests.support import DATA, data_params, needs_data
from tests.terminal import run_command

pytestmark = needs_data
_FIGURE = {"solve": "fun", "rotor": "unbalance", "seriate": "two_sum"}
READ = {
    "rotor-one-row.csv": 0.2,
    "rotor-angle-column.csv": 0.10962,
    "rotor-serial-magnitude-phase.txt": 0.2,
    "rotor-units-in-cells.csv": 0.2,
    "rotor-input-beside-output.csv": 6,
    "seriate-write-table-numbered.txt": 4,
    "seriate-path.mtx": 5,
    "seriate-edge-list.txt --kind edges": 5,
    "seriate-long-pairs.csv": 12.43502,
    "seriate-lower-triangle-zeros.csv": 12.43502,
    "seriate-phylip-lower.txt": 12.43502,
    "seriate-condensed.txt --kind dissimilarity": 12.43502,
    "seriate-counts.csv": 31.4,
    "seriate-counts.csv --kind counts": 31.4,
    "seriate-counts-blank-zero.csv --kind counts": 5.4,
    "seriate-matrix.npy --kind similarity": 5,
    "solve-maximize.txt": 139,
    "solve-fixed.txt": 107.5,
    "solve-least-squares.txt": 30,
    "solve-two-matrices.txt": 24,
    "solve-qap-linear-term.txt": 26,
    "solve-strict.xlsx": 245,
    "solve-with-string.mat": 245,
}
READ |= {f"solve-{name}.txt": 55 for name in ("r-code", "r-console", "pandas-print", "octave-save", "maple")}
WARNED = {
    "rotor-hidden-rows.xlsx": "rows 3, 6",
    "seriate-edge-list.txt": "--kind edges",
    "seriate-condensed.txt": "--kind dissimilarity",
    "solve-hidden-sheet.xlsx": "hidden sheet",
    "solve-unknown-constraint.txt": "partial_match",
    "solve-qaplib-stated-optimum.txt": "disagree",
}


def run(case):
    name, *options = case.split()
    arguments = [name.partition("-")[0], str(DATA / "inputs/field" / name), "--json", *options]
    return json.loads(run_command(*arguments).stdout)


@pytest.mark.parametrize("case", READ)
def test_read_without_a_warning(case):
    fields = run(case)
    assert (fields[_FIGURE[case.partition("-")[0]]], fields["warnings"]) == (pytest.approx(READ[case], abs=1e-5), [])


@pytest.mark.parametrize("case", WARNED)
def test_warned_of(case):
    assert [WARNED[case] in warning for warning in run(case)["warnings"]] == [True]


def table_cases():
    return json.loads((DATA / "inputs/tables/cases.json").read_text("utf-8"))


@pytest.mark.parametrize("case", data_params(table_cases), ids=lambda case: case and case["file"])
def test_tables_as_their_tools_write_them(case):
    command = case["file"].partition("-")[0]
    done = run_command(command, str(DATA / "inputs/tables" / case["file"]), "--json", *case["flags"])
    assert done.exit_code == 0, done.output
    fields = json.loads(done.stdout)
    right = case["right"]
    if isinstance(right, dict):
        assert fields["warnings"] or fields[_FIGURE[command]] == pytest.approx(right["value"])
    else:
        assert fields[_FIGURE[command]] == pytest.approx(right)
    if "order_has" in case:
        assert case["order_has"] in fields.get("order", fields.get("slots"))
    if case.get("no_warning"):
        assert fields["warnings"] == []
