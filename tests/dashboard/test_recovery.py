"""Entries that no address can hold must come back all the same."""

import numpy as np

from permqp import Problem
from permqp.dashboard.explore.link import Settings, encode_link

TOO_LARGE = "too large for the browser to keep"


def test_a_reload_keeps_a_cell_that_cannot_be_read(arrive):
    page = arrive()
    page.fill("B entry 3", "not yet")
    page.fill("B entry 1", "-900")
    page.choose("Method", "Enumeration")
    for _ in range(2):
        page.reload()
        assert page.value("B entry 3") == "not yet"
    assert not page.verdict
    page.fill("B entry 3", "0")
    assert "X = (4, " in page.verdict
    assert "All 24 orderings" in page.verdict


def test_entries_and_settings_survive_a_visit_to_another_page(arrive):
    page = arrive()
    page.choose("Method", "Enumeration")
    page.fill("B entry 3", "not yet")
    page.go_to("Lesson")
    assert "Too many orders" in page.text
    page.go_to("Explore")
    assert page.value("B entry 3") == "not yet"
    assert not page.verdict
    page.fill("B entry 3", "-58")
    assert "All 24 orderings" in page.verdict


def test_a_reload_keeps_an_uploaded_file_and_its_settings(arrive):
    page = arrive("rotor")
    page.upload("S/N,Weight,Spare\n007,10,1\n012,14,2\n020,10,4\n031,14,8\n")
    page.press("Leave it out")
    assert "Unbalance 0 at" in page.verdict
    page.choose("Mass", "Spare")
    page.fill("Locked blades, as slot = serial", "1 = 007\n3 = 020")
    assert "Unbalance 6.708 at" in page.verdict  # the hypotenuse of 3 and 6
    page.reload()
    assert "Unbalance 6.708 at" in page.verdict
    assert page.value("Mass") == "Spare"


def test_a_problem_too_large_to_keep_is_not_quietly_replaced(arrive):
    page = arrive()
    page.fill("Seconds at most", "0.1")
    page.source("Generate")
    page.fill("Size n", "101")
    assert "Read as" in page.sidebar
    assert page.verdict
    for _ in range(2):
        page.reload()
        assert TOO_LARGE in page.text
        assert not page.verdict


def test_a_large_problem_that_fits_in_the_address_survives_a_reload(arrive):
    n = 120
    page = arrive("?p=" + encode_link(Problem(np.zeros((n, n)), np.ones(n), range(1, n + 1)), Settings()))
    assert "F = 7260" in page.verdict  # 1 + 2 + … + 120
    page.go_to("Lesson")  # so that the tab holds more than the address does
    page.go_to("Explore")
    assert page.address.startswith("?p=")
    page.reload()
    assert "F = 7260" in page.verdict


def test_a_reload_shows_the_same_plan_or_says_that_it_found_a_better_one(arrive):
    def plan():
        assert "Go on" in page.text
        rows = page.downloaded("Slot table (CSV)").decode("utf-8-sig").split()[2:]
        angles, moments = np.array([row.split(",")[1:4:2] for row in rows], dtype=float).T
        return rows, abs(moments @ np.exp(1j * np.radians(angles)))

    masses = np.random.default_rng(0).normal(400, 3, 16)  # too many to prove, and too few to reach zero
    page = arrive("rotor")
    page.fill("Seconds at most", "0.7")
    page.upload("serial,moment\n" + "".join(f"b{k},{mass}\n" for k, mass in enumerate(masses)))
    page.press("Go on")
    page.fill("Seconds at most", "0.1")
    rows, unbalance = plan()
    page.reload()
    rows_again, unbalance_again = plan()
    assert unbalance_again <= unbalance + 1e-9
    assert ("A new answer" in page.text) == (rows_again != rows)


def test_a_text_too_large_to_keep_is_not_replaced_by_the_problem_before_it(arrive):
    page = arrive()
    page.fill("B entry 1", "-900")
    page.source("Type")
    page.fill("N, row by row", ("0.123456789012345 " * 260 + "\n") * 260)
    assert not page.verdict
    for _ in range(2):
        page.reload()
        assert TOO_LARGE in page.text


def test_a_reload_keeps_cropped_cells_and_work_that_was_set_aside(arrive):
    page = arrive()
    page.fill("B entry 4", "-900")
    page.fill("n", "3")
    page.reload()
    page.fill("n", "4")
    assert page.value("B entry 4") == "-900"
    page.choose("Example", "Zigzag")
    page.reload()
    page.press("Bring back what I typed")
    assert page.value("B entry 4") == "-900"
