"""What we add to Streamlit's server: the player's script, and a guard on the origins of pages."""

import gc
import logging
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib import import_module
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers
from starlette.middleware import Middleware
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from permqp.dashboard.widgets.components.player_file import player_route, with_early_player
from permqp.dashboard.widgets.streamlit_internals import (
    hold_one_upload_each,
    protect_callbacks,
    switch_off_address_look_ups,
)
from permqp.solver.blas import one_blas_thread

PAGE_SCRIPT = Path(__file__).with_name("script.py")

_THIS_MACHINE = ("localhost", "127.0.0.1", "0.0.0.0")


def additions() -> dict[str, Any]:
    """The arguments of `st.App` besides the script. With them, no visitor can make the server reach out."""
    middleware = [Middleware(with_early_player)]
    look_ups_are_off = switch_off_address_look_ups()
    if not look_ups_are_off:
        middleware.append(Middleware(with_known_origins_only))
    return {"routes": [player_route()], "middleware": middleware, "lifespan": _running}


@asynccontextmanager
async def _running(app: object) -> AsyncIterator[None]:
    protect_callbacks()
    hold_one_upload_each()
    _load_libraries()
    if not st.get_option("server.headless"):  # Streamlit opens a browser only for a plain script
        threading.Thread(target=webbrowser.open, args=(_own_address(),), daemon=True).start()
    with one_blas_thread():  # the visitors fill the cores already
        yield


def _load_libraries() -> None:
    import_module("permqp.dashboard.site")  # so that the first visitor need not wait for it
    # Streamlit imports pandas at its first table. Plotly, in another thread, would fail on the half-made module.
    import_module("pandas")
    import_module("scipy.integrate")
    gc.freeze()  # or each full collection would look through all the libraries, in the middle of someone's edit


def _own_address() -> str:
    host = st.get_option("browser.serverAddress")
    if ":" in host:  # IPv6
        host = f"[{host}]"
    port = st.get_option("server.port")
    base = st.get_option("server.baseUrlPath").strip("/")
    return f"http://{host}:{port}/{base}"


def with_known_origins_only(app: ASGIApp) -> ASGIApp:
    """Pass on only the websockets that Streamlit accepts without a look-up.

    It would refuse the others too, but only after asking the network for this machine's addresses.
    """

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket":
            headers = Headers(scope=scope)
            origin = headers.get("origin")  # only a browser sends one
            if origin is not None and not _is_known(origin, headers.get("host")):
                logging.getLogger("permqp").warning("Refused a page from %r. Name a proxy with --origin.", origin)
                await WebSocketClose()(scope, receive, send)
                return
        await app(scope, receive, send)

    return serve


def _is_known(origin: str, host: str | None) -> bool:
    if not st.get_option("server.enableCORS"):  # the owner has allowed every origin
        return True
    try:
        parts = urlsplit(origin)
    except ValueError:
        return False
    if parts.netloc == host:
        return True
    named = [*_THIS_MACHINE, st.get_option("browser.serverAddress"), *st.get_option("server.corsAllowedOrigins")]
    return parts.hostname is not None and parts.hostname in map(_host_name, named)


def _host_name(address: str) -> str | None:
    address = address.strip()
    if "://" not in address:
        address = f"http://{address}"
    return urlsplit(address).hostname
