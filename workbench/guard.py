"""Only this machine's own pages and programs may use the server.

Any web site can make a browser send requests to 127.0.0.1, but they then bear that site's Origin. One that
points its own name at 127.0.0.1 gets past that, but its requests bear that name as their Host.
"""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

ADDRESS = "127.0.0.1"
HEADERS = {
    # plotly.js writes styles of its own.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "connect-src 'self'; img-src data: blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Guard:
    def __init__(self, app: ASGIApp, port: int) -> None:
        self.app = app
        names = ADDRESS, "localhost"
        self.hosts = {f"{name}:{port}" for name in names} | set(names if port == 80 else ())

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(HEADERS)
            await send(message)

        refusal = PlainTextResponse("The workbench answers only its own page, at 127.0.0.1.", 403)
        app = self.app if scope["type"] == "lifespan" or self._is_own(Headers(scope=scope)) else refusal
        await app(scope, receive, with_headers)

    def _is_own(self, headers: Headers) -> bool:
        host = headers.get("host", "").lower()
        return host in self.hosts and all(each == f"http://{host}" for each in headers.getlist("origin"))
