"""Run a study on this machine's cores or on a Dask cluster, keeping each finished run on disk."""

import contextlib
import functools
import hashlib
import itertools
import math
import pickle
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from ... import __version__
from ...cases import plugins
from ...cases.interactive import version_of
from ...codes.deflection import Formula
from ...constitutive import Model
from ...files import write_csv
from ...messages import code_of, warning
from .columns import MARGIN, VERDICT, WEIGHT, collapsed
from .design import Design
from .distributions import Value
from .importance import ImportanceSample
from .journal import STUDY, VALUES, VERSION, Journal, open_existing, open_journal
from .pool import Pool, Tasks, open_pool
from .reader import Source, load_study
from .study import Study
from .summary import Summary, summarise
from .worker import Parcel, run_batch

BATCH_SECONDS = 0.3  # long enough to pay for the trip to a worker, and all that a kill can cost it
TABLE = "table.csv"


def run_study(
    study: Study | Source,
    folder: str | Path,
    *,
    jobs: int | None = None,
    dask: str | None = None,
    restart: bool = False,
    progress: Callable[[int], None] | None = None,
) -> Summary:
    """Do the runs that `folder` does not hold yet, write table.csv there, and summarise all the runs.

    To extend a study, raise its `runs` and give the same folder.

    study: a `Study`, or what `load_study` takes.
    folder: where the runs are kept as they finish.
    jobs: the number of processes, by default one for each core.
    dask: the address of a Dask scheduler to use instead.
    restart: discard the runs that the folder holds.
    progress: is told the number of finished runs, at the start and after each batch.
    """
    study = study if isinstance(study, Study) else load_study(study)
    study = replace(study, case=study.case.with_values({}))  # with a notebook's laws as they are now
    for law in study.case.materials.values():
        if law.model.name not in plugins.BUILT_IN:
            law.respond([0.0])  # a law that does not compile is refused now, not once in every row
    folder = Path(folder)
    with open_pool(jobs, dask) as pool, open_journal(folder) as journal:
        ours = journal.claim(_fingerprint(study), restart, folder, study.runs, _digest(study.text))
        design, resumed = study.design(journal.history), len(journal)
        if resumed < study.runs:  # the table would show runs that were discarded, or only some of them
            (folder / TABLE).unlink(missing_ok=True)
        progress = progress or (lambda done: None)
        progress(resumed)
        while isinstance(design, ImportanceSample) and design.aimed < study.runs:
            _finish(study, design, design.aimed, journal, pool, progress)
            _aim(study, design, journal)
        _finish(study, design, study.runs, journal, pool, progress)
        found = summarise(study, design, journal, resumed)
        found = replace(found, folder=folder.absolute(), _study=study, _stamp=journal.stamp(study.runs))
        write_table(folder, (run.row for run in journal))
    return found if ours else _of_another_version(found)


def _of_another_version(found: Summary) -> Summary:
    """What this version would assume of the base case need not be what that one did."""
    older = warning(
        "runs_of_another_version",
        "Another version of flexura made all these runs, with its own models and assumptions. "
        "For the answers of version {version}, run the study in another folder.",
        version=__version__,
    )
    assumptions = tuple(each for each in found.assumptions if code_of(each) != "of_base_case")
    return replace(found, assumptions=assumptions, warnings=(older, *found.warnings))


def read_rows(folder: str | Path) -> Iterator[dict[str, Value]]:
    """The table of a study, as a dict for each row, in the order of the runs. Units are in the keys.

    folder: where the study was run, finished or not, by any version.
    """
    with open_existing(Path(folder)) as journal:
        yield from (run.row for run in journal)


def write_table(folder: Path, rows: Iterator[dict[str, Value]]) -> None:
    """Row by row, so that a large study is never in memory."""
    first = next(rows)
    write_csv(folder / TABLE, list(first), (row.values() for row in itertools.chain([first], rows)))


def _plugins_of(study: Study) -> list[Model | Formula]:
    """The users' own laws and formulas that the study names."""
    formulas = plugins.formulas() if study.deflections else []
    laws = (each for each in study.models if each.name not in plugins.BUILT_IN)
    return [*laws, *(each for each in formulas if each.name in study.deflections)]


def _fingerprint(study: Study) -> dict[str, str]:
    # An installed plug-in can be edited too, so take the text of each function's file.
    used = _plugins_of(study)
    texts = {each.text for each in plugins.sources(()) if isinstance(each, plugins.Source)}
    texts |= {plugins.text_of(each.function) for each in used}
    parts = {
        STUDY: study.settings,
        "the base case": study.case.to_toml(),
        "the plug-ins": repr(sorted(texts)),
        VALUES: repr(sorted(map(version_of, used))),  # it may read other modules and files
        VERSION: __version__,
    }
    return {part: _digest(text) for part, text in parts.items()}


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _aim(study: Study, design: ImportanceSample, journal: Journal) -> None:
    """Undecided runs are sought too, as they may be failures. A collapsed beam's margin shows no slope."""
    margin = study.column(MARGIN)[0]
    outcomes = [
        (run.row[VERDICT] != "holds", None if collapsed(run.row) else run.row[margin]) for run in journal
    ]
    failed, margins = np.array(outcomes, float).T
    design.aim(failed == 1.0, margins)
    journal.remember(mixtures=design.mixtures)


def _finish(
    study: Study, design: Design, last: int, journal: Journal, pool: Pool, progress: Callable[[int], None]
) -> None:
    """Do the runs up to the `last` that the journal lacks."""
    pending = np.fromiter((run for run in range(1, last + 1) if run not in journal), np.int32)
    done, seconds = len(journal), BATCH_SECONDS
    parcel = Parcel(
        __version__, plugins.sources([each.name for each in _plugins_of(study)]), pickle.dumps(study)
    )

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
            if isinstance(design, ImportanceSample):
                for run in runs:
                    run.row[WEIGHT] = design.weight(run.number)
            journal.add(runs)
            done += len(runs)
            progress(done)
