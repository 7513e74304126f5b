"""Addresses and reload records open whole. Pages are read by their words and values alone."""

import io
import json
import re

import pytest
from playwright.sync_api import expect

import permqp
from tests.released.known import FIT, LABELLED, VECTORS, sample

PULSE_BOXES = ("Time-varying stiffness", "triangle", "2 0; 0 1; -1 -1", "0 0; 0 0", "2 0; 0 1", "0.5 0", "3")
# Each slot adds K/2 + (1, 0) to x, so at best x is (1, −1), (1.5, −1.5) and (2.5, −1) at the samples. W = diag(2, 1).
LEAST_J_OF_VECTORS = 23.25
EXERCISE_902 = ("N 2 0 1 1 0 4 0 0 1 0 3 1 1 0 1 3 B −3 −20 2 0", "(3, 4, 2, 1)")  # the data and the start


def says(page, *texts):
    for text in texts:
        assert text in page.text


def holds(page, *values):
    """Each value stands in one of the page's boxes."""
    assert set(values) <= page.values


@pytest.mark.parametrize(
    ("route", "words"),
    [("", "Proved optimal"), ("lesson", "Next"), ("pulses", "J = "), ("rotor", "Unbalance"), ("seriation", "2-SUM")],
)
def test_routes(arrive, route, words):
    page = arrive(route)
    says(page, words)
    assert page.address.partition("?")[0] == route


def test_share_link_v1(arrive):
    page = arrive(sample("share-link/v1-settings.txt"))
    says(page, "X = (5, 7)", "F = 234")  # the larger of 234 and 214
    holds(page, "Branch and bound", "Away steps", "7", "2.5", "0.5", "3", "2", "7 5", "4", "-1")


def test_share_link_v2(arrive):
    page = arrive(sample("share-link/v2-constraints.txt"))
    says(page, "X = (2, 3, 1)", "largest F = 137")
    holds(page, "Enumeration")


@pytest.mark.parametrize(
    ("link", "problem", "answer"),
    [
        pytest.param(sample("share-link/v1-labels.txt"), LABELLED, "X = (7, 5, 7)", id="labels"),
        pytest.param(sample("share-link/v2-constrained-fit.txt"), FIT, "largest F = 9", id="fit"),
        pytest.param(sample("share-link/v2-vectors.txt"), VECTORS, "largest F = 45", id="vectors"),
    ],
)
def test_share_links_open_whole(arrive, link, problem, answer):
    page = arrive(link)
    says(page, answer)
    page.tab("Share")
    assert permqp.load(io.BytesIO(page.downloaded("Problem (JSON)"))) == problem


@pytest.mark.long
def test_a_frame_beside_a_share_link(visit):
    expect(visit(sample("share-link/v1-frame.txt")).locator("body")).to_contain_text("Each vertex of the polytope")


@pytest.mark.long
def test_a_view_beside_a_share_link(visit):
    page = visit(sample("share-link/v1-view.txt"))
    for words in ("F = −226", "Step 3", "Turn back"):
        expect(page.locator("body")).to_contain_text(words)
    for name in ("Zoom in", "Values"):
        expect(page.get_by_role("button", name=name, pressed=True)).to_be_visible()
    expect(page.get_by_label("How many orderings")).to_have_value("3")


def test_pulse_address_v1(arrive):
    page = arrive(sample("pulse-address/v1-numbers.txt"))
    says(page, "(1, 2, 3), J = 55")
    holds(page, "Two inputs", "triangle", "3 1 2", "0.5", "3")


def test_pulse_address_of_vectors_v1(arrive):
    page = arrive(sample("pulse-address/v1-vectors.txt"))
    says(page, f"J = {LEAST_J_OF_VECTORS}")
    holds(page, *PULSE_BOXES)


@pytest.mark.parametrize(
    ("name", "data", "start"),
    [
        ("v1-n3-seed17", "N 1 −1 0 −1 2 1 0 1 2 B 0 1 −8", "(2, 1, 3)"),
        ("v1-n4-seed17", "N 4 0 0 −1 0 4 −1 −1 0 −1 3 −1 −1 −1 −1 4 B 0 −20 −1 19", "(2, 4, 3, 1)"),
        ("v1-n4-seed902", *EXERCISE_902),
        ("v2-plain", "N 3 −2 0 −2 1 −1 0 −1 5 B 10 0 −6", "(2, 1, 3)"),
        ("v2-inside", "N 5 0 0 0 1 1 0 1 5 B 0 7 −7", "(1, 4, 2)"),
        ("v2-repeated", "N 2 0 0 0 1 1 0 1 4 B 16 0 −10", "(3, 1, 1)"),
        ("v2-ties", "N 1 −2 0 −1 −2 1 0 0 0 0 5 1 −1 0 1 5 B 3 0 −13 −6", "(1, 2, 4, 3)"),
        ("v2-shift", "N 0 1 0 −1 1 0 2 1 0 2 −1 −1 −1 1 −1 1 B 0 −22 12 −26", "(1, 2, 4, 3)"),
    ],
)
def test_exercise_addresses(arrive, name, data, start):
    says(arrive(sample(f"exercise-address/{name}.txt")), data, start)


@pytest.mark.parametrize("address", sample("step-address/v1-every-step.txt").split())
def test_addresses_of_the_lessons_steps(arrive, address):
    page = arrive(address)
    assert address in page.address
    assert json.loads(page.film["film"])["panels"]
    assert not page.app.error


@pytest.mark.long
def test_the_name_under_which_a_browser_holds_a_record(visit):
    record = json.dumps(sample("reload-record/v2-least-squares.json"))
    page = visit(script=f"sessionStorage.setItem('permqp-entries', {record})")
    page.reload()
    expect(page.locator("body")).to_contain_text("X = (2, 1, 3), F = 9")


def test_reload_record_v1(arrive):
    page = arrive(stored=sample("reload-record/v1-every-page.json"))
    says(page, "X = (5, 7)", "F = 234")
    holds(page, "Enumeration", "7 5")
    page.source("Type")
    holds(page, "[2 1; 0 3]", "1 -1", "5, 7", "4")
    for link, words in [("Pulses", "J = 55"), ("Rotor", "Unbalance 6 at"), ("Seriation", "2-SUM 8")]:
        page.go_to(link)
        says(page, words)
    page.go_to("Lesson")
    assert not page.widget("Back", ["button"]).disabled  # it was left past its first step


def test_reload_record_of_an_example_v1(arrive):
    page = arrive(stored=sample("reload-record/v1-example.json"))
    says(page, "X = (2, 4, 3, 1), F = −176")
    holds(page, "81", "4 3 2 1")


def test_reload_record_of_an_exercise_v1(arrive):
    page = arrive(stored=sample("reload-record/v1-exercise-begun.json"))
    page.go_to("Lesson")
    says(page, "N 3 −2 0 −2 1 −1 0 −1 5 B 10 0 −6", "what is φ")
    assert len(page.lines_so_far) == 3


def test_reload_record_v2(arrive):
    says(arrive(stored=sample("reload-record/v2-least-squares.json")), "X = (2, 1, 3), F = 9")


def test_reload_record_of_every_page_v2(arrive):
    page = arrive(stored=sample("reload-record/v2-every-page.json"))
    # A = uuᵀ with u = (1, 2, 3), so the largest F is 2(6·5 + 3·3 + 2·1). The file also had a part named "limit".
    says(page, "p = (2, 3, 1)", "largest F = 82", "“limit”")
    holds(page, "Enumeration", "Away steps", "25", "7", "3 2 1", "0.25", "11")

    page.go_to("Pulses")
    says(page, f"J = {LEAST_J_OF_VECTORS}")
    holds(page, *PULSE_BOXES)

    # The hub and the locked pair leave 8 at 180°, and the other pair 5 at 60°.
    page.go_to("Rotor")
    says(page, "Unbalance 7 at 142°", "blades.csv")
    holds(page, "tag", "m", "r", "at", "3", "180", "0.125", "9", "1 = 007\n3 = 020")

    # As counts, c has half in common with each of a and b, which have nothing in common.
    page.go_to("Seriation")
    says(page, "2-SUM 1 ", "finds.csv")
    assert "Counts" in page.value("The table holds")
    holds(page, "6")

    page.go_to("Lesson")
    says(page, *EXERCISE_902)


def test_reload_record_of_two_matrices_v2(arrive):
    page = arrive(stored=sample("reload-record/v2-two-matrices.json"))
    # With p(2) = 3 fixed, F is 36 or 57. Without constraints it would be 30.
    says(page, "p = (1, 3, 2)", "F = 36", "p(2) = 3", "p(1) ≠ 3")
    page.source("Type")
    holds(page, "0 4 1\n4 0 2\n1 2 0", "0 3 1\n3 0 5\n1 5 0", "[0 1 0; 0 0 2; 4 0 0]")


def test_reload_record_of_every_page_v3(arrive):
    page = arrive(stored=sample("reload-record/v3-every-page.json"))
    says(page, "X = (2, 1, 4, 3), F = −226")
    assert page.value("Mirror my edits across N’s diagonal")
    assert page.value("How many orderings") == "3"

    page.go_to("Rotor")
    says(page, "blades.csv", "Slot 0 is at 0°")
    unbalance = re.search(r"Unbalance (\S+) at", page.text)[1]
    assert float(unbalance.replace("−", "-")) <= 0.001088  # that of the record's plan, which took 60 times the limit

    page.go_to("Seriation")
    says(page, "“large.csv” was too large")

    page.go_to("Pulses")
    holds(page, "Two inputs")
    page.choose("System", "Damped oscillator")
    holds(page, "2 5")

    page.go_to("Lesson")
    holds(page, "18")
    page.fill("Problem", "17")
    says(page, "(18, −12, 22)")


def test_reload_record_of_work_set_aside_v3(arrive):
    page = arrive(stored=sample("reload-record/v3-set-aside.json"))
    says(page, "Proved optimal")
    page.press("Bring back what I typed")
    holds(page, "-900")
    says(page, "largest F")


def test_reload_record_of_cropped_cells_v3(arrive):
    page = arrive(stored=sample("reload-record/v3-cropped.json"))
    says(page, "Proved optimal")
    page.fill("n", "4")
    holds(page, "-900")


def test_reload_record_of_answers_v4(arrive):
    page = arrive(stored=sample("reload-record/v4-answers.json"))
    says(page, "can be read in two ways", "--choose 2")
    page.press("Entries of N")
    page.press("Mirror it")
    says(page, "X = (1, 0, 1), F = 2")
    for link, words in [("Rotor", "Unbalance 11 at"), ("Seriation", "2-SUM 1 ")]:
        page.go_to(link)
        says(page, words)


def test_reload_record_of_sections_v5(arrive):
    page = arrive(stored=sample("reload-record/v5-what-if.json"))
    says(page, "X = (7, 5), F = 245", "N₁₂ = N₂₁ from")
    page.tab("Answer")
    says(page, "X = (5, 7) 265")
