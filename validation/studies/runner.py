"""Run a study on this machine's cores or on a Dask cluster, keeping each finished run on disk."""

import contextlib
import functools
import hashlib
import math
import pickle
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from ... import __version__
from ...cases import plugins
from ...errors import InputError
from ...messages import warning
from .design import Design, Value
from .journal import FILE, VERSION, Journal, open_journal
from .pool import Pool, Tasks, open_pool
from .reader import load_study
from .study import Study
from .summary import Summary, summarise
from .worker import Parcel, run_batch

BATCH_SECONDS = 0.3  # long enough to pay for the trip to a worker, and all that a kill can cost it


def run_study(
    study: Study | str | Path,
    folder: str | Path,
    *,
    jobs: int | None = None,
    dask: str | None = None,
    restart: bool = False,
    progress: Callable[[int], None] | None = None,
) -> Summary:
    """Do the runs that `folder` does not hold yet, and summarise them all. `read_rows` gives the table.

    study: a `Study`, or what `load_study` takes.
    jobs: the number of processes, by default one for each core.
    dask: the address of a Dask scheduler to use instead.
    restart: discard the runs that the folder holds.
    progress: is told the number of finished runs, at the start and after each batch.
    """
    study = study if isinstance(study, Study) else load_study(study)
    for law in study.case.materials.values():
        if law.model.name not in plugins.BUILT_IN:
            law.respond([0.0])  # a law that does not compile is refused now, not once in every row
    design = study.design()
    with open_pool(jobs, dask) as pool, open_journal(Path(folder)) as journal:
        ours = journal.claim(_fingerprint(study), restart, Path(folder), study.runs)
        resumed = len(journal)
        _finish(study, design, journal, pool, progress or (lambda done: None))
        found = summarise(study, design, journal, resumed)
    return found if ours else _of_another_version(found)


def _of_another_version(found: Summary) -> Summary:
    """What this version would assume of the base case need not be what that one did."""
    older = warning(
        "runs_of_another_version",
        "Another version of flexura made all these runs, with its own models and assumptions. "
        "For the answers of version {version}, run the study in another folder.",
        version=__version__,
    )
    assumptions = tuple(each for each in found.assumptions if getattr(each, "code", "") != "of_base_case")
    return replace(found, assumptions=assumptions, warnings=(older, *found.warnings))


def read_rows(folder: str | Path) -> Iterator[dict[str, Value]]:
    """The table of the study in a folder, row by row in the order of the runs."""
    if not (Path(folder) / FILE).is_file():
        raise InputError("{folder} holds no study. Give the folder that it was run in.", folder=folder)
    with open_journal(Path(folder)) as journal:
        yield from (run.row for run in journal)


def _fingerprint(study: Study) -> dict[str, str]:
    # An installed plug-in can be edited too, so take the text of each function's file.
    formulas = plugins.formulas() if study.deflections else []
    texts = {source.text for source in plugins.sources()}
    texts |= {plugins.text_of(each.function) for each in study.models if each.name not in plugins.BUILT_IN}
    texts |= {plugins.text_of(each.function) for each in formulas if each.name in study.deflections}
    parts = {
        "the study file": study.text,
        "the base case": study.case.to_toml(),
        "the plug-ins": repr(sorted(texts)),
        VERSION: __version__,
    }
    return {part: hashlib.sha256(text.encode()).hexdigest() for part, text in parts.items()}


def _finish(
    study: Study, design: Design, journal: Journal, pool: Pool, progress: Callable[[int], None]
) -> None:
    pending = np.fromiter((run for run in range(1, study.runs + 1) if run not in journal), np.int32)
    done, seconds = study.runs - len(pending), BATCH_SECONDS
    parcel = Parcel(__version__, plugins.sources(), pickle.dumps(study))
    progress(done)

    def batches() -> Tasks:
        start = 0
        while left := len(pending) - start:
            size = math.ceil(min(BATCH_SECONDS / max(seconds, 1e-3), left / (2 * pool.workers)))
            points = [(run, design.point(run)) for run in pending[start : start + size].tolist()]
            yield functools.partial(run_batch, parcel, points)
            start += size

    if not len(pending):
        return
    with contextlib.closing(pool.results(batches())) as results:
        for runs, seconds in results:  # noqa: B007 (it sets the size of the next batches)
            journal.add(runs)
            done += len(runs)
            progress(done)
