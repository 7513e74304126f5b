import os
import subprocess
import sys
import time

import psutil
import pytest
from playwright.sync_api import expect

from tests.browser.driving import ready, serving, verdict
from tests.support import ROOT


def listening_on(pid):
    return {c.laddr.ip for c in psutil.Process(pid).net_connections() if c.status == psutil.CONN_LISTEN}


def test_both_ways_of_starting_listen_on_loopback_only(browser, server, tmp_path):
    assert listening_on(server.pid) == {"127.0.0.1"}
    command = [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        ROOT / "app.py",
        "--server.headless=true",
        "--server.port",
    ]
    with serving(tmp_path, command) as plain, browser.new_context(reduced_motion="reduce") as context:
        assert listening_on(plain.pid) == {"127.0.0.1"}
        page = context.new_page()
        page.goto(plain.url)
        expect(verdict(page)).to_contain_text("Proved optimal")
        assert "usage statistics" not in plain.log.read_text()


@pytest.mark.skipif(not os.environ.get("PERMQP_INSTALLED"), reason="PERMQP_INSTALLED names no installed command")
def test_an_installed_copy_solves_and_serves_with_its_theme_script_and_examples(browser, tmp_path):
    command = os.environ["PERMQP_INSTALLED"]
    printed = subprocess.check_output([command, "solve", ROOT / "assets/example.csv"], cwd=tmp_path, text=True)
    assert "Proved optimal" in printed
    launch = [command, "app", "--no-browser", "--port"]
    with serving(tmp_path, launch) as installed, browser.new_context(reduced_motion="reduce") as context:
        page = context.new_page()
        page.goto(installed.url)
        expect(ready(page).locator(".pq-caption")).to_contain_text("it is the optimum")
        expect(page.locator(".pq-play")).to_have_css("background-color", "rgb(31, 116, 179)")


def test_the_browser_keeps_the_players_script_and_it_does_not_cross_the_socket(visit):
    page, sizes = ready(visit()), []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda data: sizes.append(len(data))))
    page.goto(page.url)
    (script,) = ready(page).evaluate("performance.getEntriesByType('resource').filter((e) => /player-/.test(e.name))")
    assert (script["transferSize"], script["decodedBodySize"] > 10**6) == (0, True)
    assert 0 < sum(sizes) < 10**6


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for a browser is a shell command")
def test_the_command_opens_a_browser_at_its_address(tmp_path, monkeypatch):
    opened = tmp_path / "opened"
    monkeypatch.setenv("BROWSER", f"sh -c 'echo $0 > {opened}' %s")
    monkeypatch.setenv("STREAMLIT_SERVER_HEADLESS", "false")  # as on a machine with a screen
    with serving(tmp_path, [sys.executable, "-m", "permqp", "app", "--port"]) as running:
        while not (opened.exists() and opened.read_text()):
            time.sleep(0.05)
    assert opened.read_text() == f"{running.url}/\n"
