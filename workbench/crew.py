"""Workers that take jobs in turn, within a limit of time. One that is stopped is replaced."""

import asyncio
from collections.abc import Coroutine
from typing import Any

from ..errors import InputError
from .jobs import Curves, Job
from .requests import Draft, Reply, refusal
from .worker import Worker

# A job that nobody waits for may still run this long, in seconds. Most end sooner than a new worker starts.
GRACE = 1.0
TICK = 0.1


class Crew:
    """`seconds` is the limit of one job. Time spent in compiling does not count."""

    def __init__(self, size: int, seconds: float, solver: bool) -> None:
        self.size, self.seconds, self.solver = size, seconds, solver
        self._workers: set[Worker] = set()
        self._idle: asyncio.Queue[Worker] = asyncio.Queue()
        self._tasks: set[asyncio.Task[Any]] = set()

    @property
    def is_compiling(self) -> bool:
        return any(worker.is_compiling for worker in self._workers)

    def start(self) -> None:
        async def one_by_one() -> None:  # so that only the first has to compile
            for _ in range(self.size):
                await self._hire()

        self._in_background(one_by_one())

    def stop(self) -> None:
        for task in self._tasks:
            task.cancel()
        for worker in self._workers:
            worker.kill()

    async def do(self, job: Job, draft: Draft, curves: Curves) -> Reply:
        """Cancelling this call drops a job that waits its turn, and ends one that goes on for long."""
        worker, abandoned = await self._idle.get(), asyncio.Event()
        for _ in range(self.size):  # one may have died while it was idle
            if not worker.is_alive:
                self._replace(worker)
                worker = await self._idle.get()
        try:
            return await asyncio.shield(
                self._in_background(self._watch(worker, abandoned, job, draft, curves))
            )
        finally:
            abandoned.set()

    async def _watch(
        self, worker: Worker, abandoned: asyncio.Event, job: Job, draft: Draft, curves: Curves
    ) -> Reply:
        answer, spent = self._in_background(worker.answer(job, draft, curves)), 0.0
        while not answer.done() and spent < (GRACE if abandoned.is_set() else self.seconds):
            await asyncio.wait([answer], timeout=TICK)
            spent += 0.0 if worker.is_compiling else TICK
        if answer.done() and (reply := answer.result()):
            self._idle.put_nowait(worker)
            return reply
        self._replace(worker)
        if answer.done():
            died = InputError("The solver stopped, perhaps for lack of memory. Try a smaller beam.")
            return refusal(died, draft.lang, 500)
        late = InputError(
            "This takes more than {seconds:g} s, the workbench's limit. "
            "Download the case, and use the command line.",
            seconds=self.seconds,
        )
        return refusal(late, draft.lang, 504)

    def _replace(self, worker: Worker) -> None:
        worker.kill()
        self._workers.remove(worker)
        self._in_background(self._hire())

    async def _hire(self) -> None:
        """One that dies as it starts is taken on too, so that a job can say so."""
        while True:
            try:
                self._workers.add(worker := Worker(self.solver))
                break
            except OSError:  # the system has no process or pipe to spare just now
                await asyncio.sleep(GRACE)
        await worker.answer()
        self._idle.put_nowait(worker)

    def _in_background(self, work: Coroutine[Any, Any, Any]) -> asyncio.Task[Any]:
        self._tasks.add(task := asyncio.create_task(work))  # asyncio itself would let it be collected
        task.add_done_callback(self._tasks.discard)
        return task
