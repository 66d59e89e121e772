"""Start the workbench's server, and open its page."""

import contextlib
import socket
import threading
import webbrowser
from collections.abc import Callable
from pathlib import Path

import uvicorn

from ..errors import InputError, reason_for
from ..output.language import Language
from .guard import ADDRESS
from .server import Server
from .shelf import Shelf

# A browser keeps a page's drafts by its address, so the port is the same each time that it can be.
PORTS = range(8118, 8128)


def serve(
    case: str | Path | None = None,
    *,
    port: int | None = None,
    browser: bool = True,
    lang: str | None = None,
    started: Callable[[str], object] | None = None,
) -> None:
    """Serve the workbench on 127.0.0.1, as `flexura serve` does, until Ctrl-C.

    It starts processes, so a script calls it under `if __name__ == "__main__":`.

    case: a case file, or the id of a bundled beam or example. By default it starts on a new case.
    port: by default 8118, or the next that is free. 0 takes any free one.
    browser: whether to open the page.
    lang: "en" or "pt". By default it is the browser's language.
    started: called with the page's address, once that can be opened.
    """
    server = Server(Shelf(case), lang and Language(lang).lang)

    class StopsAtOnce(uvicorn.Server):
        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            server.stop()  # or it would wait for the beam that is being solved
            await super().shutdown(sockets)

    with _listening(port) as listener, contextlib.suppress(KeyboardInterrupt):
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each answer waits 40 ms to leave
        port = listener.getsockname()[1]
        address = f"http://{ADDRESS}:{port}/"
        if started:
            started(address)
        if browser:  # in a thread, since some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        config = uvicorn.Config(
            server.application(port), ws="none", log_level="error", timeout_graceful_shutdown=1
        )
        StopsAtOnce(config).run([listener])


def _listening(port: int | None) -> socket.socket:
    if port is not None and not 0 <= port <= 65535:
        raise InputError("{port} is no port. Give one from 1024 to 65535.", key="--port", port=port)
    for each in PORTS if port is None else [port]:
        try:
            return socket.create_server((ADDRESS, each))
        except OSError as error:
            reason = reason_for(error)
    raise InputError("{port} cannot be used: {reason}. Give another.", key="--port", port=each, reason=reason)
