import itertools
import json

import numpy as np
import pytest

from permqp import InputError
from permqp.figures.charts.rotor import rotor_figure
from permqp.formats.rotor.blades import read_locks
from permqp.formats.writing import csv_text
from permqp.models.rotor import Rotor, balance
from tests.formats.test_blades import MOMENTS, ROWS, SERIALS, read
from tests.support import DATA, needs_data
from tests.terminal import run_command


def unbalance(moments, hub=0):
    return abs(np.dot(moments, np.exp(2j * np.pi * np.arange(len(moments)) / len(moments))) + hub)


@pytest.mark.parametrize("locks", [{}, {6: "b", 2: "g"}, dict(enumerate("gfedcba", 1))])
@pytest.mark.parametrize("hub", [(0, 0), (3, 100)])
def test_small_rotors_against_brute_force(locks, hub):
    moments, vector = np.random.default_rng(1).normal(100, 2, 7), hub[0] * np.exp(1j * np.radians(hub[1]))
    allowed = [p for p in itertools.permutations(range(7)) if all("abcdefg"[p[s - 1]] == b for s, b in locks.items())]
    found = balance(Rotor("abcdefg", moments, hub, locks), time_limit=60)
    assert found.status == "optimal"
    assert tuple(found.blades) in allowed
    assert abs(found.after) == pytest.approx(min(unbalance(moments[list(p)], vector) for p in allowed))
    assert abs(found.before) == pytest.approx(unbalance(moments, vector))
    assert read(csv_text(found.slot_rows())) == (["abcdefg"[b] for b in found.blades], moments[found.blades].tolist())


@pytest.mark.parametrize(
    "angles", [[0, 50, 130, 180, 230, 310], [10, 70, 130, 190, 250, 310], [0, 20, 40, 90, 200, 210]]
)
@pytest.mark.parametrize("locks", [{}, {3: "a"}])
def test_slots_at_given_angles_against_brute_force(angles, locks):
    moments, spokes = np.random.default_rng(2).normal(100, 9, 6), np.exp(1j * np.radians(angles))
    allowed = [p for p in itertools.permutations(range(6)) if not locks or p[2] == 0]
    found = balance(Rotor("abcdef", moments, locks=locks, angles=np.array(angles, float)), time_limit=60)
    assert found.status == "optimal"
    assert abs(found.after) == pytest.approx(min(abs(moments[list(p)] @ spokes) for p in allowed))
    assert (found.before, found.after) == pytest.approx((moments @ spokes, moments[found.blades] @ spokes))


def test_the_command_reports_angles_and_can_leave_them_out():
    table = "serial,mass,phase\na,5,90\nb,7,0\nc,6,200\n"
    given, even = (
        json.loads(run_command("rotor", "-", "--json", *options, stdin=table).stdout)
        for options in ([], ["--angle", "none"])
    )
    assert (given["angles"], given["warnings"]) == ([0, 90, 200], [])
    assert given["unbalance_before"] == pytest.approx(abs(5j + 7 + 6 * np.exp(1j * np.radians(200))))
    assert even["angles"] == [0, 120, 240]
    assert "Left out: “phase”." in even["notes"]


def test_a_large_rotor_is_never_called_optimal_and_stops_when_acceptable():
    rotor = Rotor([str(i) for i in range(30)], np.random.default_rng(0).normal(100, 2, 30))
    assert balance(rotor, time_limit=0.5).status in ("time_limit", "precision_limit")
    found = balance(rotor, time_limit=60, acceptable=0.05)
    assert (found.status, abs(found.after) <= 0.05) == ("acceptable", True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("9=a", "slots are 1 to 3"),
        ("1=z", "not a serial"),
        ("1=a, 2=a", "two slots"),
        ("1=a\n1=b", "two blades"),
        ("a", "form"),
    ],
)
def test_bad_locks(text, message):
    with pytest.raises(InputError, match=message):
        balance(Rotor("abc", np.arange(3.0), locks=read_locks(text)), time_limit=1)


def test_the_command_takes_a_hub_locks_and_named_columns():
    arguments = ["rotor", "-", "--json", "--hub", "2", "90", "--lock", "2=007", "--moment", "b", "--serial", "a"]
    fields = json.loads(run_command(*arguments, stdin="a,b\n" + ROWS).stdout)
    assert fields["slots"][1] == "007"
    assert fields["unbalance"] == pytest.approx(unbalance([MOMENTS[SERIALS.index(s)] for s in fields["slots"]], 2j))


@needs_data
@pytest.mark.parametrize(("name", "listed"), [("moments32", 64.9263), ("masses58", 160.1198)])
def test_public_lists(name, listed):
    path = DATA / f"data/blades/{name}.csv"
    data = np.loadtxt(path, delimiter=",", skiprows=1)
    moments = dict(zip(data[:, 0].astype(int).astype(str), data[:, 1:].prod(axis=1), strict=True))
    target = 1e-4 * np.std(list(moments.values()))
    arguments = ["rotor", str(path), "--json", "--time-limit", "120", "--acceptable", str(target)]
    fields = json.loads(run_command(*arguments).stdout)
    assert (sorted(fields["slots"]), fields["warnings"]) == (sorted(moments), [])
    assert fields["unbalance_before"] == pytest.approx(listed, abs=1e-4)
    assert unbalance([moments[serial] for serial in fields["slots"]]) < target


def test_an_exact_balance_is_zero_and_a_tiny_one_is_not():
    rotor = Rotor(list("abcd"), np.array([10.0, 14.0, 10.0, 14.0]))
    assert rotor.resultant(rotor.moments) == 0
    assert rotor.resultant(rotor.moments + np.array([2**-40, 0, 0, 0])).real == pytest.approx(2**-40, rel=1e-2, abs=0)


def test_more_time_starts_from_the_earlier_answer():
    rotor = Rotor(list(map(str, range(20))), np.random.default_rng(0).normal(9, 1, 20), locks={3: "11"})
    first = balance(rotor, time_limit=60, acceptable=0.01)
    again = balance(rotor, time_limit=0, recall=lambda _: first.result)
    assert (again.blades.tolist(), again.after) == (first.blades.tolist(), first.after)


@pytest.mark.parametrize("slots", [[0, 1, 2, 3], [1, 2, 3, 4], [101, 102, 103, 104], [0, 10, 20, 30]])
def test_locks_and_the_answer_use_the_files_own_numbers_of_slots(slots):
    rows = [f"{slot},{serial},{moment}" for slot, serial, moment in zip(slots, "abcd", (1, 2, 4, 8), strict=True)]
    text = "\n".join(["Slot,Serial,Moment", *reversed(rows)])
    locks = ["--lock", f"{slots[0]}=d", "--lock", f"{slots[1]}=a", "--gaps", "closed"]
    fields = json.loads(run_command("rotor", "-", "--json", *locks, stdin=text).stdout)
    assert (fields["slot_numbers"], fields["slots"]) == (slots, ["d", "a", "c", "b"])
    assert f"{slots[1]:4}  a (1)" in run_command("rotor", "-", *locks, stdin=text).stdout
    assert "not in the list" in run_command("rotor", "-", *locks[4:], "--lock", f"{slots[-1] + 1}=a", stdin=text).stderr


@pytest.mark.parametrize("form", ["{}.0", "S{}", "Slot {}", "0{}"])
def test_numbers_of_slots_as_they_are_written(form):
    rows = [f"{form.format(slot)},{serial},{slot + 1.5}" for slot, serial in [(2, "c"), (0, "a"), (1, "b")]]
    locks = ["--lock", "0=a", "--lock", "2=c"]
    fields = json.loads(
        run_command("rotor", "-", "--json", *locks, stdin="\n".join(["slot,serial,moment", *rows])).stdout
    )
    assert (fields["slot_numbers"], fields["slots"], fields["warnings"]) == ([0, 1, 2], ["a", "b", "c"], [])
    assert fields["unbalance_before"] == fields["unbalance"]


def test_the_table_and_the_picture_have_those_numbers_too():
    found = balance(Rotor(["a", "b"], np.array([1.0, 2.0]), locks={0: "b"}, numbers=[0, 1]), time_limit=60)
    assert found.slot_rows()[1:] == [[0, 0, "b", 2, "yes"], [1, 180, "a", 1, ""]]
    figure = rotor_figure("", found.rotor, found.blades, found.after, 1, "#000000")
    assert figure["layout"]["polar"]["angularaxis"]["ticktext"] == ["0", "1"]
    assert figure["data"][0]["hovertext"][0].startswith("slot 0 (locked)<br>b")
