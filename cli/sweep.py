"""`flexura sweep`: run a study, and write its table and figures."""

import contextlib
import logging
import tempfile
from collections.abc import Callable, Iterator
from typing import Annotated

import typer

from ..errors import InputError
from ..files import RESULTS, safe_name
from ..messages import Text
from ..output.language import Lang
from .console import JsonOption, OutOption, PluginOption, note, print_json, show
from .options import Format, FormatOption, LangOption
from .progress import progress_bar


def command(
    source: Annotated[str, typer.Argument(metavar="STUDY", help="A study file, or the id of a shipped one.")],
    jobs: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Processes; by default one a core.")
    ] = None,
    dask: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")] = None,
    restart: Annotated[bool, typer.Option("--restart", help="Discard the folder's finished runs.")] = False,
    out: OutOption = None,
    json: JsonOption = False,
    lang: LangOption = Lang.en,
    format: FormatOption = Format.png,
    plugins: PluginOption = None,
) -> None:
    """Run a parameter or reliability study.

    Give the same command again to resume it, or to extend it after raising its runs.
    """
    from ..cases.plugins import load_plugins
    from ..output.validation.study import describe, summary, write_study
    from ..validation.studies import load_study, read_rows, run_study
    from ..validation.studies.runner import TABLE

    logging.getLogger("distributed.client").disabled = True  # it logs a lost scheduler as a traceback
    load_plugins(plugins)
    study = load_study(source)
    kept = out or (None if json else RESULTS / safe_name(study.id))
    with contextlib.nullcontext(kept) if kept else tempfile.TemporaryDirectory() as folder:
        with _progress(study.runs, lang) as progress:
            found = run_study(study, folder, jobs=jobs, dask=dask, restart=restart, progress=progress)
        files = [*write_study(found, kept, lang, format, table=False), kept / TABLE] if kept else []
        if json:
            rows = None if kept else list(read_rows(folder))
            print_json(summary(found) | {"rows": rows, "files": files})
        else:
            show(describe(found, files), lang)
    if found.failed == found.runs:
        first_error = next(each for each in found.warnings if each.code == "of_one_run")
        raise InputError("{study}: every run failed. {first}", study=source, first=first_error)


@contextlib.contextmanager
def _progress(runs: int, lang: str) -> Iterator[Callable[[int], None]]:
    """A progress bar that says so if it starts with runs finished."""
    started = False

    def progress(done: int) -> None:
        nonlocal started
        if done and not started:
            note(Text("Resuming: {done} of {runs} runs are finished.", done=done, runs=runs), lang)
        started = True
        advance(done)

    with progress_bar(Text("Runs"), runs, lang) as advance:
        yield progress
