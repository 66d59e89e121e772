"""The routes. The server only passes a case on: reading and solving it are done by workers."""

import asyncio
import contextlib
from collections.abc import AsyncIterator
from typing import Any, TypeVar

from pydantic import ValidationError
from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Route

from ..cases.readers.text import decode
from ..errors import InputError
from ..output.language import Lang, Language
from . import jobs, page
from .crew import Crew
from .guard import Guard
from .requests import MAX_CASE_BYTES, MAX_CURVE_BYTES, MAX_DRAFT_BYTES, Draft, Reply, as_json, refusal
from .shelf import NEW, Shelf

SEND_SECONDS, READ_SECONDS, SOLVE_SECONDS = 10, 20, 120
SOLVERS = 2  # so that one is free for an edit while the other still works on the edit before
T = TypeVar("T")


class Refused(Exception):
    """A request that is turned away, with the status of HTTP that says why."""

    def __init__(self, status: int, error: InputError) -> None:
        self.status, self.error = status, error


class Server:
    """`lang` is the page's language where its address names none. None leaves that to the browser."""

    def __init__(self, shelf: Shelf, lang: str | None) -> None:
        self.shelf, self.lang, self.assets = shelf, lang, page.assets()
        self._stopped = asyncio.Event()
        # The forms have a worker of their own, which needs no compiling and is never busy with a large beam.
        self.reader, self.solvers = (
            Crew(1, READ_SECONDS, solver=False),
            Crew(SOLVERS, SOLVE_SECONDS, solver=True),
        )

    def application(self, port: int) -> Starlette:
        routes = [
            Route("/", self.home),
            Route("/assets/{name}", self.asset),
            Route("/api/status", self.status),
            Route("/api/cases/{key}", self.case),
            Route("/api/curves/{digest}", self.curve),
            Route("/api/curves", self.keep_curve, methods=["POST"]),
            Route("/api/text", self.text, methods=["POST"]),
            Route("/api/run", self.run, methods=["POST"]),
            Route("/api/{job}", self.job, methods=["POST"]),
        ]
        return Starlette(
            routes=routes,
            middleware=[Middleware(Guard, port=port)],
            exception_handlers={
                InputError: self.refuse,
                Refused: self.refuse,
                ClientDisconnect: lambda *_: Response(status_code=400),
            },
            lifespan=self.working,
        )

    @contextlib.asynccontextmanager
    async def working(self, _: Starlette) -> AsyncIterator[None]:
        self.reader.start()
        self.solvers.start()
        try:
            yield
        finally:
            self.stop()

    def stop(self) -> None:
        self._stopped.set()
        self.reader.stop()
        self.solvers.stop()

    def language(self, request: Request) -> Language:
        asked = request.query_params.get("lang"), self.lang, request.headers.get("accept-language", "")[:2]
        return Language(next((each for each in asked if each in tuple(Lang)), None) or "en")

    async def refuse(self, request: Request, error: Exception) -> Response:
        status, cause = (error.status, error.error) if isinstance(error, Refused) else (400, error)
        assert isinstance(cause, InputError)
        return _response(refusal(cause, self.language(request).lang, status))

    async def home(self, request: Request) -> Response:
        return HTMLResponse(page.page(self.shelf, self.language(request)))

    async def asset(self, request: Request) -> Response:
        return _response(_found(self.assets.get(request.path_params["name"])))

    async def status(self, _: Request) -> Response:
        return _response(as_json({"compiling": self.solvers.is_compiling}))

    async def case(self, request: Request) -> Response:
        key = request.path_params["key"]
        known = key == NEW or key in self.shelf.items
        return _response(_found(as_json(self.shelf.opened(key, self.language(request))) if known else None))

    async def curve(self, request: Request) -> Response:
        content = _found(self.shelf.content(request.path_params["digest"]))
        return _response(Reply(content, "application/octet-stream"))

    async def keep_curve(self, request: Request) -> Response:
        return _response(as_json({"digest": self.shelf.keep(await _body(request, MAX_CURVE_BYTES))}))

    async def text(self, request: Request) -> Response:
        """A case file's bytes as text, as the command line would read them."""
        return _response(as_json({"text": decode(await _body(request, MAX_CASE_BYTES))}))

    async def run(self, request: Request) -> Response:
        draft = self.shelf.for_program(
            decode(await _body(request, MAX_CASE_BYTES)), self.language(request).lang
        )
        return await self._do(request, jobs.run, draft)

    async def job(self, request: Request) -> Response:
        job = _found(jobs.JOBS.get(request.path_params["job"]))
        try:
            draft = Draft.model_validate_json(await _body(request, MAX_DRAFT_BYTES))
        except ValidationError as error:
            raise InputError(
                "The request is not one that the workbench's page makes, or its text is too long."
            ) from error
        return await self._do(request, job, draft)

    async def _do(self, request: Request, job: jobs.Job, draft: Draft) -> Response:
        """A client cancels a job by hanging up."""
        if (curves := self.shelf.curves(draft.curve)) is None:
            raise Refused(
                409,
                InputError(
                    "The server no longer has the measured curve. Drop its file on the page again.",
                    key="measured.curve",
                ),
            )
        crew = self.reader if job is jobs.read else self.solvers
        work = asyncio.ensure_future(crew.do(job, draft, curves))
        ends: list[asyncio.Future[Any]] = [
            work,
            *map(asyncio.ensure_future, (request.receive(), self._stopped.wait())),
        ]
        try:
            await asyncio.wait(ends, return_when=asyncio.FIRST_COMPLETED)
            return (
                _response(work.result())
                if work.done() and not work.cancelled()
                else Response(status_code=503)
            )
        finally:
            for each in ends:
                each.cancel()


async def _body(request: Request, limit: int) -> bytes:
    body = bytearray()
    try:
        async with asyncio.timeout(SEND_SECONDS):
            async for chunk in request.stream():
                body += chunk
                if len(body) > limit:
                    raise Refused(
                        413, InputError("It is larger than the limit of {limit:g} MB.", limit=limit / 1e6)
                    )
    except TimeoutError:
        raise Refused(
            408, InputError("The request took over {seconds} s to arrive.", seconds=SEND_SECONDS)
        ) from None
    return bytes(body)


def _found(item: T | None) -> T:
    if item is None:
        raise Refused(404, InputError("The workbench has no such thing."))
    return item


def _response(reply: Reply) -> Response:
    return Response(reply.content, reply.status, media_type=reply.media_type)
