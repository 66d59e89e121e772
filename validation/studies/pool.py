"""Where a study's work is done: on this machine's cores, or on a Dask cluster."""

import contextlib
import functools
import itertools
import os
import threading
import time
import warnings
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor
from typing import Any, NamedTuple

import joblib
import psutil

from ...errors import InputError
from ...messages import Text

CONNECT_SECONDS = 10
_RESUME = Text("Finished runs are kept; give the same command to resume.")

Tasks = Iterator[Callable[[], Any]]


class Pool(NamedTuple):
    """`results` takes tasks only as workers come free, and gives their answers in any order."""

    workers: int
    results: Callable[[Tasks], Generator[Any, None, None]]


@contextlib.contextmanager
def open_pool(jobs: int | None, address: str | None) -> Iterator[Pool]:
    if jobs is not None and (jobs < 1 or address):
        raise InputError(
            "give 1 or more, and leave it out with a Dask cluster, which uses all its workers.", key="jobs"
        )
    if address is None:
        workers = jobs or joblib.cpu_count()
        yield Pool(workers, functools.partial(_here, workers))
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError('A cluster needs Dask. Install it with: pip install "flexura[dask]"') from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            "No Dask scheduler answers at {address} ({cause}). Check the address.",
            address=address,
            cause=str(error),
        ) from None
    with contextlib.closing(client):
        try:
            client.wait_for_workers(1, CONNECT_SECONDS)
        except TimeoutError:
            raise InputError(
                "The Dask scheduler at {address} has no workers. Start some.", address=address
            ) from None
        workers = sum(client.nthreads().values())
        yield Pool(workers, functools.partial(_on_cluster, client, workers))


def _here(workers: int, tasks: Tasks) -> Generator[Any, None, None]:
    parallel = joblib.Parallel(workers, batch_size=1, return_as="generator_unordered")
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", r"\d+ tasks ")  # that Ctrl-C left unused
            yield from parallel(joblib.delayed(_for_parent)(os.getpid(), task) for task in tasks)
    except BrokenExecutor:
        raise InputError(
            "A worker process died: it was killed, ran out of memory, or a plug-in crashed it. {cure}",
            cure=_RESUME,
        ) from None


def _for_parent(parent: int, task: Callable[[], Any]) -> Any:
    _watch(parent)
    return task()


@functools.cache
def _watch(parent: int) -> None:
    """End this worker if its parent is killed. joblib's would stay for ever, with their memory."""

    def wait() -> None:
        while _is_child_of(parent):
            time.sleep(1.0)
        os._exit(1)

    if _is_child_of(parent):  # a single job is done by the parent itself
        threading.Thread(target=wait, daemon=True).start()


def _is_child_of(parent: int) -> bool:
    """Not by `os.getppid`, which on Windows goes on naming a parent that has died."""
    living = psutil.Process().parent()
    return living is not None and living.pid == parent


def _on_cluster(client: Any, workers: int, tasks: Tasks) -> Generator[Any, None, None]:
    """Not through joblib, which silently does the work here if the cluster has a single thread."""
    from distributed import as_completed

    futures = (client.submit(task, pure=False) for task in tasks)
    try:
        running = as_completed(itertools.islice(futures, 2 * workers), loop=client.loop)
        for future in running:
            yield future.result()
            running.update(list(itertools.islice(futures, 1)))
    except InputError:
        raise
    except Exception as error:  # a lost scheduler, a killed worker and a missing package have no common class
        cause = f"{type(error).__name__}: {' '.join(str(error).split()).rstrip('.')}"
        raise InputError("The Dask cluster gave up ({cause}). {cure}", cause=cause, cure=_RESUME) from error
