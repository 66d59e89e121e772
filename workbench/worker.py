"""A process that does one job at a time. It can be killed in the middle of one, as a thread cannot."""

import asyncio
import contextlib
import multiprocessing
import os
import signal
import threading
import time
import traceback
from collections.abc import Iterator
from multiprocessing.connection import Connection
from typing import Any

from ..constitutive.compiling.notice import on_compiling
from ..errors import InputError, cause_of
from .jobs import Curves, Job, warm_up
from .requests import Draft, Reply, refusal

COMPILER_PAUSE = 5.0  # seconds. The compiler's passes are never further apart than this
_FRESH = multiprocessing.get_context("spawn")  # a fork would copy the server's threads and sockets


class Worker:
    """Its first answer, to no job, says that it has warmed up."""

    def __init__(self, solver: bool) -> None:
        self._pipe, theirs = _FRESH.Pipe()
        self._last_pass = _FRESH.RawValue("d", 0.0)
        self._process = _FRESH.Process(target=_work, args=(theirs, self._last_pass, solver), daemon=True)
        with _deaf_to_ctrl_c():
            self._process.start()
        theirs.close()

    @property
    def is_alive(self) -> bool:
        return self._process.is_alive()

    @property
    def is_compiling(self) -> bool:
        return time.time() - self._last_pass.value < COMPILER_PAUSE

    async def answer(self, *job: Any) -> Reply | None:
        """Send a job, if there is one, and wait. None means that the process has died."""

        def exchange() -> Reply | None:
            try:
                if job:
                    self._pipe.send(job)
                return self._pipe.recv()
            except (EOFError, OSError):
                return None

        return await asyncio.to_thread(exchange)

    def kill(self) -> None:
        self._process.kill()
        self._process.join()


@contextlib.contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """A process that starts meanwhile stays so. Ctrl-C is for the server, which then ends its workers."""
    with contextlib.ExitStack() as afterwards:
        if threading.current_thread() is threading.main_thread():  # no other may set a handler
            afterwards.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.SIG_IGN))
        yield


def _work(pipe: Connection, last_pass: Any, solver: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # on Windows that is not inherited
    threading.Thread(target=_end_with_server, daemon=True).start()
    with on_compiling(lambda: setattr(last_pass, "value", time.time())):
        warm_up(solver)
        reply = None
        while True:
            last_pass.value = 0.0
            try:
                pipe.send(reply)
                job = pipe.recv()
            except (EOFError, OSError):
                return
            reply = _attempt(*job)


def _attempt(job: Job, draft: Draft, curves: Curves) -> Reply:
    try:
        return job(draft, curves)
    except InputError as error:
        return refusal(error, draft.lang)
    except Exception as error:  # a fault of ours, or a lack of memory, which must not end the workbench
        traceback.print_exc()
        return refusal(
            InputError("flexura could not do this: {cause}", cause=cause_of(error)), draft.lang, 500
        )


def _end_with_server() -> None:
    server = multiprocessing.parent_process()
    assert server
    server.join()
    os._exit(1)
