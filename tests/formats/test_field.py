"""Files shaped like those in users' reports, against values from brute force. They are part of the reference data."""

import json

import pytest

from tests.support import DATA, data_params, needs_data
from tests.terminal import run_command

pytestmark = needs_data
_FIGURE = {"solve": "fun", "rotor": "unbalance", "seriate": "two_sum"}
FIELD = {
    "rotor-one-row.csv": 0.2,
    "rotor-angle-column.csv": 0.10962,
    "rotor-serial-magnitude-phase.txt": 0.2,
    "rotor-units-in-cells.csv": 0.2,
    "rotor-input-beside-output.csv": 6,
    "rotor-hidden-rows.xlsx": None,
    "rotor-list-in-cell.csv": None,
    "rotor-empty-slots.csv": None,
    "seriate-write-table-numbered.txt": 4,
    "seriate-path.mtx": 5,
    "seriate-edge-list.txt": 5,
    "seriate-long-pairs.csv": 12.43502,
    "seriate-lower-triangle-zeros.csv": 12.43502,
    "seriate-phylip-lower.txt": 12.43502,
    "seriate-condensed.txt": 12.43502,
    "seriate-counts.csv": 31.4,
    "seriate-counts-blank-zero.csv": 5.4,
    "seriate-matrix.npy": 5,
    "solve-maximize.txt": 139,
    "solve-fixed.txt": 107.5,
    "solve-least-squares.txt": 30,
    "solve-two-matrices.txt": 24,
    "solve-qap-linear-term.txt": 26,
    "solve-qaplib-stated-optimum.txt": 24,
    "solve-strict.xlsx": 245,
    "solve-with-string.mat": 245,
    "solve-hidden-sheet.xlsx": 245,
    "solve-unknown-constraint.txt": 55,
    "solve-unsaved-formulas.xlsx": None,
    "solve-matrix.mtx": None,
}
FIELD |= {f"solve-{name}.txt": 55 for name in ("r-code", "r-console", "pandas-print", "octave-save", "maple")}


def cases_in(folder):
    if folder == "field":
        cases = [{"file": name, "flags": [], "right": right} for name, right in FIELD.items()]
    else:
        cases = json.loads((DATA / "inputs" / folder / "cases.json").read_text("utf-8"))
    return [case | {"path": DATA / "inputs" / folder / case["file"]} for case in cases]


def run(case, *flags):
    done = run_command(case["file"].partition("-")[0], str(case["path"]), "--json", *case["flags"], *flags)
    fields = json.loads(done.stdout)
    assert done.exit_code == (2 if "error" in fields else 0)
    return fields


def answers(case, *flags, asked=0):
    fields = run(case, *flags)
    if "error" not in fields:
        yield fields
    for choice in fields.get("choices", ()):
        assert asked < 3
        yield from answers(case, *flags, *choice, asked=asked + 1)


def all_cases():
    return [case for folder in ("field", "tables", "questions") for case in cases_in(folder)]


@pytest.mark.parametrize("case", data_params(all_cases), ids=lambda case: case and case["file"])
def test_the_right_value_comes_at_once_or_after_questions(case):
    first = run(case)
    right = case["right"]["value"] if isinstance(case["right"], dict) else case["right"]
    if right is None:
        assert case.get("names", "") in first["error"]
        return
    assert case.get("asks", True) or "error" not in first
    figure = _FIGURE[case["file"].partition("-")[0]]
    fields = next(found for found in answers(case) if found[figure] == pytest.approx(right, abs=1e-5))
    assert len(fields["warnings"]) == ("stated-optimum" in case["file"])
    if "order_has" in case:
        assert case["order_has"] in fields.get("order", fields.get("slots"))


@pytest.mark.parametrize("folder", ["field", "tables", "questions"])
def test_outside_seriation_at_most_a_third_of_the_files_ask(folder):
    cases = [case for case in cases_in(folder) if not case["file"].startswith("seriate")]
    assert 3 * sum(bool(run(case).get("choices")) for case in cases) <= len(cases)
