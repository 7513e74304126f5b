"""The flags, the JSON and the exit codes of `solve`, `rotor` and `seriate`."""

import json
import re

import pytest

import permqp
from tests.released.known import DIGITS_TEXT, PAIR_TEXT, command, least, printed_json, sample

ANSWER_KEYS = "x perm fun permutation"
SOLVE_KEYS = (
    "x perm fun permutation lower_bound upper_bound gap status message method work elapsed tolerance notes warnings "
    "labels maximize residual alternatives"
)
ROTOR_KEYS = "slots slot_numbers angles unbalance unbalance_before status message notes warnings"
SERIATE_KEYS = "order two_sum lower_bound status two_sum_given two_sum_spectral kind message notes warnings"


def test_the_solve_command(tmp_path):
    (path := tmp_path / "pair.txt").write_text(PAIR_TEXT)
    flags = ["--json", "--method", "enumerate", "--time-limit", 50, "--gap", 0, "--seed", 1, "--workers", 2]
    fields = json.loads(command("solve", path, *flags))
    assert set(fields) >= set(SOLVE_KEYS.split())
    expected = {"x": [7, 5], "perm": [1, 0], "fun": 249, "lower_bound": 249, "gap": 0, "status": "optimal"}
    assert fields.items() >= (expected | {"method": "enumerate", "labels": None}).items()
    assert "F = 249" in command("solve", "-", stdin=PAIR_TEXT)
    assert json.loads(command("solve", path, "--json", "--time-limit", 0))["status"] == "time_limit"
    command("solve", "-", stdin="N = [1 x]", code=2)
    assert command("--version").startswith("permqp ")


@pytest.mark.parametrize("method", ["auto", "ranking", "shifted-ranking", "branch", "tabu"])
def test_the_json_of_solve_with_each_method(method):
    fields = printed_json("solve", "--method", method, stdin=DIGITS_TEXT)
    assert set(fields) >= set(SOLVE_KEYS.split())
    assert (fields["x"], fields["perm"], fields["fun"], fields["upper_bound"]) == ([3, 2, 1], [2, 1, 0], 123, 123)
    assert method in ("auto", fields["method"])
    assert (fields["maximize"], fields["permutation"], fields["residual"]) == (False, None, None)
    (only,) = fields["alternatives"]
    assert set(only) >= set(ANSWER_KEYS.split())


def test_the_flags_of_solve_change_the_answer():
    fields = printed_json("solve", "--maximize", "--forbid", "3=3", "--forbid", "1=1", "--best", 2, stdin=DIGITS_TEXT)
    assert fields["maximize"] is True
    assert [(other["x"], other["perm"], other["fun"]) for other in fields["alternatives"]] == [
        ([3, 1, 2], [2, 0, 1], 213),
        ([2, 3, 1], [1, 2, 0], 132),
    ]
    assert printed_json("solve", "--fix", "1=2", "--fix", "2=1", stdin=DIGITS_TEXT)["fun"] == 312
    # The file forbids 3 at position 1, so 1 is left for it.
    assert printed_json("solve", "--fix", "2=2", stdin=f"{DIGITS_TEXT}; forbidden = [1 3]")["fun"] == 321


def test_both_spellings_of_maximize():
    for flag in ("--maximize", "--maximise"):
        flags = ["--json", flag, "--best", 2, "--fix", "1=5", "--forbid", "2=5"]
        fields = json.loads(command("solve", "-", *flags, stdin=PAIR_TEXT))
        assert (fields["upper_bound"], fields["warnings"], fields["alternatives"][0]["x"]) == (269, [], [5, 7])


def test_the_json_of_the_other_forms():
    fit = printed_json("solve", stdin=sample("saved-json/v2-constrained-fit.json"))
    assert (fit["x"], fit["fun"], fit["residual"]) == ([2, 1, 3], 9, [-2, 0, 2, -1])
    assert (fit["labels"], fit["maximize"]) == (["left", "middle", "right"], True)
    qaplib = printed_json("solve", stdin="2\n\n0 1\n0 0\n\n0 5\n3 0\n")
    assert (qaplib["permutation"], qaplib["alternatives"][0]["permutation"], qaplib["fun"]) == ([2, 1], [2, 1], 3)


def test_the_gap_flag_stops_early():
    problem = permqp.models.generate(6, where="inside")
    text = json.dumps({"N": problem.N.tolist(), "B": problem.B.tolist(), "gamma": problem.gamma.tolist()})
    fields = printed_json("solve", "--method", "enumerate", "--gap", 1e9, stdin=text)
    assert fields["status"] == "gap_limit"
    assert fields["lower_bound"] <= least(problem) <= fields["upper_bound"]


def test_the_rotor_command():
    # Moments 1, 2, 4 and 8. The hub and the locked pair cancel, which leaves 8 − 2.
    blades = "tag,spare,m,r\n007,9,1,1\n012,9,1,2\n020,9,2,2\n031,9,8,1\n"
    flags = ["--json", "--time-limit", 50, "--serial", "tag", "--moment", "m", "--arm", "r", "--hub", 3, 0]
    fields = json.loads(command("rotor", "-", *flags, "--lock", "1=007", "--lock", "3=020", stdin=blades))
    assert set(fields) >= {"slots", "unbalance", "unbalance_before", "status", "message", "notes"}
    assert (fields["slots"][::2], fields["status"]) == (["007", "020"], "optimal")
    assert (fields["unbalance"], fields["unbalance_before"]) == pytest.approx((6, 6))
    many = "serial,moment\n" + "".join(f"b{k},{100 + k * k % 17}\n" for k in range(20))
    assert json.loads(command("rotor", "-", "--json", "--acceptable", 5, stdin=many))["status"] == "acceptable"


def test_the_json_of_rotor_with_even_slots(tmp_path):
    # The slots are opposite, in spite of the column of angles. As listed, the heavy blade adds to the hub.
    (path := tmp_path / "blades.csv").write_text("serial,moment,angle\n007,3,0\n012,1,90\n")
    fields = json.loads(command("rotor", path, "--json", "--angle", "none", "--hub", 5, 0))
    assert set(fields) >= set(ROTOR_KEYS.split())
    assert (fields["slots"], fields["angles"], fields["status"]) == (["012", "007"], [0, 180], "optimal")
    assert (fields["unbalance"], fields["unbalance_before"]) == pytest.approx((3, 7))


def test_the_json_of_rotor_with_a_column_of_angles():
    blades = "tag,m,at\na,1,0\nb,3,90\n"
    fields = json.loads(command("rotor", "-", "--json", "--moment", "m", "--angle", "at", stdin=blades))
    assert (fields["angles"], fields["unbalance"], fields["warnings"]) == ([0, 90], pytest.approx(10**0.5), [])


@pytest.mark.parametrize(("kind", "two_sum"), [("similarity", 8), ("dissimilarity", 2), ("features", 4)])
def test_the_seriate_command(kind, two_sum):
    matrix, features = ",a,b,c\na,0,3,1\nb,3,0,1\nc,1,1,0\n", ",p,q,r,s\na,1,1,1,0\nb,0,0,0,1\nc,1,1,1,1\n"
    table = features if kind == "features" else matrix
    fields = json.loads(command("seriate", "-", "--json", "--time-limit", 50, "--kind", kind, stdin=table))
    assert set(fields) >= {"two_sum_given", "two_sum_spectral", "message", "notes"}
    assert (sorted(fields["order"]), fields["kind"], fields["status"]) == (["a", "b", "c"], kind, "optimal")
    assert fields["two_sum"] == fields["lower_bound"] == pytest.approx(two_sum)


def test_seriating_edges_and_counts():
    for kind, table, two_sum in [("edges", "1 3\n3 2\n", 2), ("counts", ",p,q\na,2,0\nb,0,4\nc,3,3\n", 1)]:
        assert json.loads(command("seriate", "-", "--json", "--kind", kind, stdin=table))["two_sum"] == two_sum


def test_the_json_of_seriate(tmp_path):
    # a and c are alike, and so are c and b. As given, 2-SUM = 3·2² + 1·1².
    (path := tmp_path / "alike.csv").write_text(",a,b,c\na,9,0,3\nb,0,9,1\nc,3,1,9\n")
    fields = json.loads(command("seriate", path, "--json", "--kind", "similarity"))
    assert set(fields) >= set(SERIATE_KEYS.split())
    assert fields["order"] in (["a", "c", "b"], ["b", "c", "a"])
    assert (fields["two_sum"], fields["two_sum_given"], fields["two_sum_spectral"]) == pytest.approx((4, 13, 4))


def test_rotor_and_seriate_print_text_by_default():
    assert "0017" in command("rotor", "-", stdin="serial,moment\n0017,3\n0020,1\n")
    assert "north" in command("seriate", "-", stdin="source,target\nnorth,south\nsouth,east\n")


@pytest.mark.parametrize(("name", "seconds"), [("solve", 60), ("rotor", 4), ("seriate", 10)])
def test_default_time_limits_and_exit_codes(name, seconds, tmp_path):
    assert re.search(rf"default:\s+{seconds}\b", command(name, "-h"))
    assert json.loads(command(name, tmp_path / "absent.csv", "--json", code=2)).keys() == {"error", "choices"}
