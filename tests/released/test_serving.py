"""Both ways to start the dashboard."""

import base64
import http.client
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import closing

import psutil
import pytest

from tests.support import ROOT


@pytest.mark.long
@pytest.mark.parametrize(
    "launch",
    [
        ["permqp", "app", "--host", "127.0.0.1", "--no-browser", "--port"],
        ["streamlit", "run", str(ROOT / "app.py"), "--server.headless=true", "--server.port"],
    ],
    ids=["permqp", "streamlit"],
)
def test_both_commands_serve_on_the_port_given(launch, tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen([sys.executable, "-m", *launch, str(port)], cwd=tmp_path) as process:
        try:
            while process.poll() is None:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.1)
            with direct.open(f"http://127.0.0.1:{port}/") as response:
                assert response.status == 200
        finally:
            process.kill()


def test_the_app_listens_on_loopback_and_admits_each_origin_given(tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    origins = ["https://one.localhost", "https://two.localhost"]
    flags = ["--no-browser", "--port", str(port), "--origin", origins[0], "--origin", origins[1]]
    handshake = {
        "Connection": "Upgrade",
        "Upgrade": "websocket",
        "Sec-WebSocket-Version": "13",
        "Sec-WebSocket-Key": base64.b64encode(bytes(16)).decode(),
    }
    with psutil.Popen([sys.executable, "-m", "permqp", "app", *flags], cwd=tmp_path) as process:
        try:
            listening = []
            while not listening:
                time.sleep(0.1)
                assert process.poll() is None
                listening = [held.laddr for held in process.net_connections() if held.status == psutil.CONN_LISTEN]
            assert listening == [("127.0.0.1", port)]
            for origin in origins:
                with closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
                    connection.request("GET", "/_stcore/stream", headers=handshake | {"Origin": origin})
                    assert connection.getresponse().status == http.client.SWITCHING_PROTOCOLS
        finally:
            process.kill()
