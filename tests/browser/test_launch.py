import os
import subprocess
import sys
import time
from importlib.metadata import version

import psutil
import pytest
from playwright.sync_api import expect

import permqp
from tests.browser.driving import downloaded, ready, serving, source, tab, upload, verdict
from tests.browser.proxy import stripping
from tests.browser.test_shared_server import handshake
from tests.support import ROOT

pytestmark = pytest.mark.long

# `permqp app`, with none of Streamlit's internals to be found, and stand-ins for the look-ups that it then leaves on.
WITHOUT_INTERNALS = """
import sys
from unittest.mock import Mock
from streamlit import net_util
net_util.get_external_ip = net_util.get_internal_ip = lambda: print("LOOKED OUTSIDE", flush=True)
from permqp.dashboard.widgets import streamlit_internals
streamlit_internals.import_module = Mock(side_effect=ModuleNotFoundError)
from permqp.cli import main
main(["app", "--no-browser", *sys.argv[1:]])
"""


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


def test_without_streamlits_internals_the_page_solves_and_the_server_does_not_look_outside(browser, tmp_path):
    command = [sys.executable, "-c", WITHOUT_INTERNALS, "--origin", "http://class.localhost", "--port"]
    with serving(tmp_path, command) as server, browser.new_context(reduced_motion="reduce") as context:
        page = context.new_page()
        page.goto(server.url)
        expect(verdict(ready(page))).to_contain_text("Proved optimal")
        source(page, "Upload")
        upload(page, "N = [2 1; 1 3]; gamma = [5 7]")
        expect(verdict(page)).to_contain_text("F = 243")  # 2·7² + 2·7·5 + 3·5²
        assert [handshake(server.port, f"http://{name}.localhost") for name in ("class", "stranger")] == [101, 403]
    log = server.log.read_text()
    assert log.count(f"Streamlit {version('streamlit')} has changed") == 4
    assert "LOOKED OUTSIDE" not in log
    assert "Traceback" not in log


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


@pytest.mark.parametrize(
    "command",
    [
        ["permqp", "app", "--no-browser", "--port"],
        ["streamlit", "run", ROOT / "app.py", "--server.headless=true", "--server.port"],
    ],
    ids=["permqp", "streamlit"],
)
def test_behind_a_proxy_that_strips_a_prefix(browser, command, tmp_path):
    with (
        serving(tmp_path, [sys.executable, "-m", *command]) as server,
        stripping("/user/ann/proxy", server.port) as address,
        browser.new_context(reduced_motion="reduce") as context,
    ):
        page = context.new_page()
        page.goto(f"{address}/lesson")
        ready(page).get_by_role("link", name="Explore").click()
        tab(ready(page), "Share")
        assert page.locator(".st-key-share_link code").inner_text().startswith(f"{address}/?p=")
        assert permqp.load(downloaded(page, "Problem (JSON)")).n == 4

        tab(page, "Answer")
        page.route("**/player-*.js", lambda route: route.abort(), times=1)  # so that the page must ask again
        page.reload()
        expect(ready(page).locator(".pq-caption")).to_contain_text("it is the optimum")
