"""A proxy on loopback that serves the dashboard under a prefix, and strips that, as JupyterHub's does."""

import re
import select
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress


def relay(one, other):
    while True:
        for source in select.select([one, other], [], [])[0]:
            data = source.recv(65536)
            if not data:
                return
            (other if source is one else one).sendall(data)


@contextmanager
def stripping(prefix, port):
    """Gives the address under which the server on this port appears. Nothing outside the prefix is passed on."""

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            with suppress(ConnectionError):
                request = b""
                while b"\r\n\r\n" not in request and (data := self.request.recv(65536)):
                    request += data
                request, is_ours = re.subn(rb"\A(\w+ )" + prefix.encode() + b"/", rb"\1/", request)
                if not is_ours:
                    self.request.sendall(b"HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\nConnection: close\r\n\r\n")
                    return
                with socket.create_connection(("127.0.0.1", port)) as server:
                    server.sendall(request.replace(b"Connection: keep-alive", b"Connection: close"))  # one request each
                    relay(self.request, server)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as proxy:
        proxy.daemon_threads = True
        threading.Thread(target=proxy.serve_forever).start()
        try:
            yield f"http://127.0.0.1:{proxy.server_address[1]}{prefix}"
        finally:
            proxy.shutdown()
