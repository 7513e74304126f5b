import pytest
import streamlit as st

from permqp.dashboard.launch.server import with_known_origins_only


def answer_to(origin, monkeypatch, *, any_origin=False):
    """What becomes of a websocket from this origin. No socket is opened."""
    options = {
        "server.enableCORS": not any_origin,
        "server.corsAllowedOrigins": ["https://proxy.test"],
        "browser.serverAddress": "named.test",
    }
    monkeypatch.setattr(st, "get_option", options.__getitem__)
    headers = [(b"host", b"server.test:8501")]
    if origin is not None:
        headers.append((b"origin", origin.encode()))
    events = []

    async def streamlit(scope, receive, send):
        events.append("passed on")

    async def send(message):
        events.append(message["type"])

    serving = with_known_origins_only(streamlit)({"type": "websocket", "headers": headers}, None, send)
    with pytest.raises(StopIteration):  # nothing in it waits, so it needs no event loop
        serving.send(None)
    return events


@pytest.mark.parametrize(
    "origin", [None, "http://server.test:8501", "http://localhost:3000", "https://proxy.test:444", "http://named.test"]
)
def test_a_known_origin_reaches_streamlit(origin, monkeypatch):
    assert answer_to(origin, monkeypatch) == ["passed on"]


@pytest.mark.parametrize("origin", ["http://stranger.test", "http://server.test:9", "null", "", "http://["])
def test_an_unknown_origin_does_not(origin, monkeypatch, caplog):
    assert answer_to(origin, monkeypatch) == ["websocket.close"]
    assert repr(origin) in caplog.text


def test_the_owner_may_allow_every_origin(monkeypatch):
    assert answer_to("http://stranger.test", monkeypatch, any_origin=True) == ["passed on"]
