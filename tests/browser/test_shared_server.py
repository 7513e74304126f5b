"""One server for many: behind a proxy, never reaching out, and holding no upload that it does not need."""

import http.client
import re
import socket
import socketserver
import sys
import threading
import urllib.request
from contextlib import contextmanager, suppress

import pytest
from playwright.sync_api import expect

from tests.browser.driving import ready, serving, source, upload, verdict

pytestmark = pytest.mark.long

# `permqp app`, with stand-ins for the look-ups of this machine's addresses.
WATCHED = """
import sys
from streamlit import net_util
net_util.get_external_ip = net_util.get_internal_ip = lambda: print("LOOKED OUTSIDE", flush=True)
from permqp.cli import main
main(["app", "--no-browser", *sys.argv[1:]])
"""


@contextmanager
def proxy_to(port):
    """On loopback. Like nginx by default, it puts the server's own address in the Host header."""

    def carry(source, target, edit):
        with suppress(OSError):
            while data := source.recv(2**16):
                target.sendall(edit(data))
            target.shutdown(socket.SHUT_WR)

    def with_own_host(data):
        return re.sub(rb"\r\nHost: [^\r]*", b"\r\nHost: 127.0.0.1:%d" % port, data)

    class Relay(socketserver.BaseRequestHandler):
        def handle(self):
            with socket.create_connection(("127.0.0.1", port)) as server:
                threading.Thread(target=carry, args=(server, self.request, bytes), daemon=True).start()
                carry(self.request, server, with_own_host)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Relay) as proxy:
        proxy.daemon_threads = True
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        try:
            yield proxy.server_address[1]
        finally:
            proxy.shutdown()


def handshake(port, origin):
    connection = http.client.HTTPConnection("127.0.0.1", port)
    headers = {"Connection": "Upgrade", "Upgrade": "websocket", "Origin": origin, "Sec-WebSocket-Version": "13"}
    try:
        connection.request("GET", "/_stcore/stream", headers=headers | {"Sec-WebSocket-Key": "A" * 22 + "=="})
        return connection.getresponse().status
    finally:
        connection.close()


def test_a_named_proxy_works_and_a_strange_origin_is_refused_without_a_look_outside(browser, tmp_path):
    command = [sys.executable, "-c", WATCHED, "--origin", "http://class.localhost", "--port"]
    with serving(tmp_path, command) as server, proxy_to(server.port) as port, browser.new_context() as context:
        page = context.new_page()
        page.goto(f"http://class.localhost:{port}")  # Chromium takes such names for loopback, and looks nothing up
        source(ready(page), "Upload")
        upload(page, "N = [2 1; 1 3]; gamma = [5 7]")
        expect(verdict(page)).to_contain_text("F = 243")
        assert [handshake(port, f"http://{name}.localhost") for name in ("class", "stranger")] == [101, 403]
        assert "LOOKED OUTSIDE" not in server.log.read_text()


def test_uploads_are_let_go_once_a_page_has_them(visit, server):
    def held():
        with urllib.request.urlopen(f"{server.url}/_stcore/metrics?families=cache_memory_bytes") as reply:
            return sum(map(int, re.findall(r"UploadedFileManager.* (\d+)", reply.read().decode())))

    page, refused = ready(visit()), "\x01" * 2_000_000
    source(page, "Upload")
    upload(page, refused)
    expect(page.get_by_text("This is not text")).to_be_visible()
    assert held() == 0
    page = visit("seriation")
    expect(verdict(page)).to_be_visible()
    upload(page, refused)
    expect(page.get_by_text("This is not text")).to_be_visible()
    assert held() == 0


def test_the_first_larger_solve_shows_an_ordering_while_it_compiles(browser, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    with serving(tmp_path) as server, browser.new_context(reduced_motion="reduce") as context:
        page = context.new_page()
        page.goto(server.url)
        source(ready(page), "Upload")
        ring = [[(abs(i - j) in (1, 13)) * 1 for j in range(14)] for i in range(14)]
        upload(page, f"N = {ring}\ngamma = 1:14")
        expect(page.locator(".st-key-meanwhile")).to_contain_text(
            re.compile(r"No ordering is below.*X = \(", re.DOTALL)
        )
        page.get_by_role("button", name="Stop").click()
        expect(verdict(page)).to_contain_text("The run was stopped")
        assert "Traceback" not in server.log.read_text()
