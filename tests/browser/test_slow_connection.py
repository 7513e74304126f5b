"""A visitor who acts again before the server's reply has arrived."""

import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from permqp import Problem
from permqp.models.examples import EXAMPLES, SYSTEMS
from permqp.problem.notation import number
from tests.browser.driving import choose, entry, fill, ready, settle, source, unfold, verdict
from tests.support import brute_force

pytestmark = pytest.mark.long

GATE = """
window.held = null;
const listen = WebSocket.prototype.addEventListener;
WebSocket.prototype.addEventListener = function (kind, handler) {
  const gated = (event) => (window.held ? window.held.push(() => handler(event)) : handler(event));
  listen.call(this, kind, kind === "message" ? gated : handler);
};
"""
# Delivers the held replies one at a time, and gives the labels that two visible boxes shared at any moment.
TRICKLE = """async () => {
  const doubled = new Set();
  for (const deliver of held.splice(0)) {
    deliver();
    await new Promise((done) => setTimeout(done, 12));
    const boxes = [...document.querySelectorAll("input, textarea")].filter((box) => box.offsetParent);
    const labels = boxes.map((box) => box.ariaLabel).filter(Boolean);
    for (const [i, label] of labels.entries()) if (labels.indexOf(label) < i) doubled.add(label);
  }
  return [...doubled];
}"""
# Keeps the page's requests back, until sendRequests lets them go, so many milliseconds apart.
HOLD_REQUESTS = """() => {
  const send = WebSocket.prototype.send;
  window.requests = [];
  WebSocket.prototype.send = function (bytes) {
    requests.push(send.bind(this, bytes.slice()));
  };
  window.sendRequests = (gap) => {
    WebSocket.prototype.send = send;
    for (const request of requests) {
      request();
      for (const until = performance.now() + gap; performance.now() < until; );
    }
  };
}"""
PASTE = """(cell, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


@contextmanager
def replies_held(page):
    """Keep the server's replies from the page. Gives a function that waits for the reply to the last action."""

    def replied():
        page.wait_for_function("held.length > (held.seen ?? 0)")
        page.wait_for_timeout(1000)
        page.evaluate("held.seen = held.length")

    page.evaluate("held = []")
    yield replied
    page.evaluate("held.forEach((deliver) => deliver()); held = null")
    settle(page)


def pick(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option).first.click()


def enter(page, label, text):
    entry(page, label).fill(text)
    page.keyboard.press("Enter")


def test_a_second_edit_does_not_bring_the_example_back(visit):
    page = ready(visit(script=GATE))
    with replies_held(page) as replied:
        enter(page, "B entry 1", "-900")
        replied()
        enter(page, "B entry 4", "900")
        replied()
    first = next(iter(EXAMPLES.values())).problem
    edited = Problem(first.N, [-900, *first.B[1:3], 900], first.gamma)
    expect(verdict(page)).to_contain_text(f"F = {number(brute_force(edited))}")
    expect(page.get_by_label("B entry 1")).to_have_value("-900")
    expect(page.get_by_label("B entry 4")).to_have_value("900")


def test_a_cell_keeps_its_text_and_the_cursor_when_a_reply_arrives(visit):
    page = ready(visit(script=GATE))
    with replies_held(page) as replied:
        enter(page, "B entry 1", "-900")
        replied()
        page.keyboard.type("9")
    page.keyboard.type("00")
    expect(page.get_by_label("B entry 2")).to_have_value("900")
    expect(verdict(page)).to_contain_text("X = (4, 1, ")


def test_a_new_example_takes_nothing_from_the_boxes_of_the_old_one(visit):
    name = next(name for name, example in EXAMPLES.items() if example.problem.n == 3)
    expected = ready(visit())
    choose(expected, "Example", name)
    unfold(expected, "Method and limits")
    expect(entry(expected, "n")).to_have_value("3")
    page = ready(visit(script=GATE))
    unfold(page, "Method and limits")
    fill(page, "c", "1000")
    with replies_held(page) as replied:
        pick(page, "Example", name)
        replied()
        enter(page, "Seconds at most", "7")
        replied()
    expect(verdict(page)).to_have_text(verdict(expected).text_content())
    for label in ("n", "c", "Start X₁"):
        expect(entry(page, label)).to_have_value(entry(expected, label).input_value())


def test_a_whole_problem_stays_shared_out_among_the_boxes(visit):
    page = ready(visit(script=GATE))
    source(page, "Type")
    unfold(page, "Method and limits")
    with replies_held(page) as replied:
        entry(page, "N, row by row").fill("N = [1 0; 0 2]\nB = [0 0]\ngamma = [1 2]\nc = 5")
        entry(page, "N, row by row").blur()
        replied()
        enter(page, "Seconds at most", "7")
        replied()
    expect(verdict(page)).to_contain_text("X = (2, 1), F = 11")
    expect(entry(page, "c")).to_have_value("5")


def test_two_pastes_both_arrive(visit):
    page = ready(visit(script=GATE))
    with replies_held(page) as replied:
        page.get_by_label("B entry 1").evaluate(PASTE, "5\n6\n7\n8")
        replied()
        page.get_by_label("gamma entry 1").evaluate(PASTE, "10\n20\n30\n40")
        replied()
    expect(page.get_by_label("gamma entry 4")).to_have_value("40")
    expect(page.get_by_label("B entry 4")).to_have_value("8")


def test_a_new_pulse_system_is_solved_as_it_is_shown(visit):
    name = list(SYSTEMS)[1]
    page = visit("pulses", script=GATE)
    expect(verdict(page)).to_be_visible()
    settle(page)
    with replies_held(page) as replied:
        pick(page, "System", name)
        replied()
        enter(page, "ω", "3")
        replied()
    expect(entry(page, "A")).to_have_value(SYSTEMS[name]["A"])
    expect(verdict(page)).to_contain_text("Order ((")  # this system's pulses are vectors


def test_no_box_is_ever_shown_twice_while_a_reply_trickles_in(visit):
    page = ready(visit(script=GATE))
    sidebar = page.get_by_test_id("stSidebar")
    unfold(page, "Method and limits")
    for act in (
        sidebar.get_by_role("radio", name="Type").click,
        lambda: enter(page, "c", "later"),
        lambda: enter(page, "c", "1"),
        sidebar.get_by_role("radio", name="Generate").click,
        lambda: enter(page, "Start X₁", "9 9 9 9"),
        lambda: enter(page, "B entry 1", "x"),
    ):
        with replies_held(page) as replied:
            act()
            replied()
            assert page.evaluate(TRICKLE) == []


def test_a_click_is_not_lost_when_the_next_request_arrives_with_it(visit):
    page = ready(visit())
    source(page, "Type")
    fill(page, "B", "1 two 3 4")
    for gap in (0, 0.5, 1, 1.5, 2):
        source(page, "Generate")
        page.locator(".st-key-generate button").click()
        settle(page)
        page.evaluate(HOLD_REQUESTS)
        page.get_by_role("button", name="Bring back what I typed").click()
        page.wait_for_function("requests.length === 1")
        page.get_by_test_id("stSidebar").get_by_role("radio", name="Type").click()
        page.wait_for_function("requests.length === 2")
        page.evaluate("(gap) => sendRequests(gap)", gap)
        settle(page)
        expect(entry(page, "B")).to_have_value("1 two 3 4")


def test_the_arrows_go_on_through_the_tabs_while_a_reply_trickles_in(visit):
    page = ready(visit(script=GATE))
    page.get_by_role("tab", name="Answer").focus()
    for name in ("What if", "Working", "Compare", "Share"):
        with replies_held(page) as replied:
            page.keyboard.press("ArrowRight")
            replied()
            page.evaluate(TRICKLE)
        expect(page.get_by_role("tab", name=name, exact=True, selected=True)).to_be_focused()
    page.get_by_role("tab", name="Share").blur()  # leaving on purpose is still possible
    settle(page)
    expect(page.locator(":focus")).to_have_count(0)


def twice(page, button, how):
    """Press a button twice: again before the reply arrives, before the server has heard, or after the reply."""
    button.scroll_into_view_if_needed()
    box = button.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    def click(count):
        page.mouse.down(click_count=count)
        page.mouse.up(click_count=count)

    if how == "reply held":
        with replies_held(page) as replied:
            click(1)
            replied()
            click(1)
    elif how == "requests together":
        page.evaluate(HOLD_REQUESTS)
        for sent in (1, 2):
            click(1)
            page.wait_for_function(f"requests.length >= {sent}")
        page.evaluate("sendRequests(1)")
    else:
        click(1)
        settle(page)
        box = button.bounding_box()  # as if the new button stood where the old one did
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        click(2)
    page.wait_for_timeout(700)


@pytest.mark.parametrize("how", ["reply held", "requests together", "double click"])
def test_a_click_acts_only_on_what_was_in_view(visit, how):
    page = ready(visit("lesson?step=step", script=GATE))
    page.get_by_label("Your answer").fill("−24")
    twice(page, page.get_by_role("button", name="Check"), how)
    expect(page.locator(".st-key-question")).to_contain_text(re.compile("^Right.*what is the bend", re.S))
    expect(page.get_by_label("Your answer")).to_have_value("")
    twice(page, page.get_by_role("button", name="Show me"), how)
    expect(page.locator(".st-key-question")).to_contain_text("what is α")
