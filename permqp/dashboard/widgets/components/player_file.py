"""The player with the installed plotly.js (5 MB), served as one file that the browser keeps."""

import json
from functools import cache
from hashlib import sha256
from http import HTTPStatus

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from permqp.figures.player import player_script, player_styles, plotly_script

# Streamlit's charts set window.Plotly too, so ours is kept to ourselves.
_FILE = """(function () {{
const theirs = window.Plotly;
{plotly}
;const ours = window.Plotly;
window.Plotly = theirs;
{player}
document.head.append(Object.assign(document.createElement("style"), {{ textContent: {styles} }}));
window.permqpCreatePlayer = (root, options) => createPlayer(ours, root, options);
}})();
"""


@cache
def _file() -> bytes:
    return _FILE.format(plotly=plotly_script(), player=player_script(), styles=json.dumps(player_styles())).encode()


@cache
def player_address() -> str:
    """It is named after its content, so what it holds never changes.

    It is relative to the page, since a proxy may serve that under a prefix of which the server knows nothing.
    """
    return f"player-{sha256(_file()).hexdigest()[:12]}.js"


def player_route() -> Route:
    """Serves the file at `player_address`, and lets the browser keep it for a year."""

    def send(request: Request) -> Response:
        # Naming an encoding keeps Streamlit from compressing the file afresh for each visitor, which is slower.
        headers = {"Cache-Control": "public, max-age=31536000, immutable", "Content-Encoding": "identity"}
        return Response(_file(), headers=headers, media_type="text/javascript")

    base = st.get_option("server.baseUrlPath").strip("/")
    return Route(f"/{base}/{player_address()}" if base else f"/{player_address()}", send)


def with_early_player(app: ASGIApp) -> ASGIApp:
    """Ask for the file in the page's first bytes, so that it loads while Streamlit itself is starting."""
    tag = f'<script async id="permqp-player" src="{player_address()}" onerror="this.remove()"></script>'.encode()

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        is_download = "/media/" in scope.get("path", "")
        if scope["type"] == "http" and not is_download:
            send = _adding_to_the_page(tag, send)
        await app(scope, receive, send)

    return serve


def _adding_to_the_page(tag: bytes, send: Send) -> Send:
    """Put the tag at the start of the reply's head, if the reply is a page."""
    is_page = False

    async def send_on(message: Message) -> None:
        nonlocal is_page
        if message["type"] == "http.response.start":
            headers = MutableHeaders(scope=message)
            is_page = message["status"] == HTTPStatus.OK and _is_plain_html(headers)
            if is_page:
                for about_the_old_body in ("content-length", "etag", "last-modified"):
                    del headers[about_the_old_body]
        elif is_page and "body" in message:
            message["body"] = message["body"].replace(b"<head>", b"<head>" + tag, 1)
        await send(message)

    return send_on


def _is_plain_html(headers: MutableHeaders) -> bool:
    if "content-encoding" in headers or "content-disposition" in headers:
        return False
    return headers.get("content-type", "").startswith("text/html")
