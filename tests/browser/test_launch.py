import sys

import psutil
from playwright.sync_api import expect

from tests.browser.driving import serving, verdict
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
