import shutil

import openpyxl
from playwright.sync_api import expect

from permqp import Problem, solve
from permqp.figures import animation_html
from permqp.models import generate
from tests.browser.driving import choose, downloaded, fill, plays_past, ready, seek, tab, trace, upload, verdict


def test_comparing_methods_and_playing_the_export_offline(visit, browser, tmp_path):
    page = ready(visit())
    tab(page, "Compare methods")
    expect(page.get_by_text("The proved bound against the work done")).to_be_visible(timeout=120_000)
    expect(page.locator(".legendtext").get_by_text("tabu")).to_be_visible()
    tab(page, "Save and share")
    shutil.copy(downloaded(page, "Animation (HTML)"), path := tmp_path / "run.html")
    with browser.new_context(offline=True) as context:
        offline = context.new_page()
        offline.goto(path.as_uri())
        plays_past(offline, 0)
        expect(offline.locator(".pq-statement")).to_contain_text("N = [6 4 2 2; 4 9 5 −7;")
        offline.keyboard.press("Home")  # with no click first
        offline.keyboard.press("PageDown")
        expect(offline.locator(".pq-caption")).to_contain_text("Step 1:")
        seek(offline, -1)
        assert len(trace(offline, "checked")["x"]) == 8


def test_labels_stay_text_in_the_export(browser, tmp_path):
    made, labels = generate(2), ["</script><b>", "<!--<i>"]
    problem = Problem(made.N, made.B, made.gamma, labels=labels)
    (path := tmp_path / "run.html").write_text(animation_html(problem, solve(problem)), "utf-8")
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto(path.as_uri())
        seek(page, 1)
        expect(page.locator(".pq-sorting .xtick")).to_have_text(labels)


def test_balancing_an_uploaded_rotor(visit):
    page = visit("rotor")
    expect(verdict(page)).to_contain_text("Balanced well enough", timeout=120_000)
    upload(page, "S/N;Weight;Spare\n007;10;1\n012;14;1\n020;10,5;1\n031;14;1\n")
    page.get_by_role("button", name="Leave it out").click()
    expect(verdict(page)).to_contain_text("Unbalance 0.5 at")
    expect(page.get_by_role("button", name="Search")).to_be_attached()
    expect(page.get_by_role("button", name="Download as CSV")).to_have_count(0)  # it lets formulas through
    fill(page, "Locked blades, as slot = serial", "2 = 012\n1 = 031")
    expect(verdict(page)).to_contain_text("Unbalance 5.315 at")  # the hypotenuse of 3.5 and 4
    with downloaded(page, "Slot table (xlsx)").open("rb") as file:
        assert [row[2] for row in openpyxl.load_workbook(file).active.values][1:3] == ["031", "012"]
    choose(page, "Mass", "Spare")
    expect(verdict(page)).to_contain_text("Unbalance 0 at")


def test_seriating_an_uploaded_table(visit):
    page = visit("seriation")
    expect(verdict(page)).to_contain_text("Proved optimal", timeout=120_000)
    upload(page, ",a,b,c\na,0,3,1\nb,3,0,1\nc,1,1,0\n")
    page.get_by_role("button", name="Distances: a large number means unlike").click()
    expect(page.get_by_text("Read as a dissimilarity matrix")).to_be_visible()
    assert downloaded(page, "Reordered table (CSV)").read_text("utf-8-sig").startswith('"","a","c","b"')
    page.get_by_text("Similarities", exact=True).click()
    expect(verdict(page)).to_contain_text("2-SUM 8")
    upload(page, "1 3\n3 2\n4 2\n")
    page.get_by_role("button", name="Edges of a graph: linked").click()
    expect(verdict(page)).to_contain_text("2-SUM 3 ")
    expect(page.get_by_role("radio", name="Edges of a graph")).to_be_checked()
