"""`flexura redraw`: the report and figures of a saved result, without solving again."""

from pathlib import Path
from typing import Annotated

import typer

from ..files import RESULTS
from ..output.language import Lang
from .console import JsonOption, OutOption, print_json, show
from .options import Format, FormatOption, LangOption, RoutineOption


def command(
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="An .h5 file that `flexura run --out` wrote.", readable=False),
    ],
    out: OutOption = None,
    json: JsonOption = False,
    lang: LangOption = Lang.en,
    format: FormatOption = Format.png,
    assumptions: RoutineOption = False,
) -> None:
    """Draw a saved result again, in any language and figure format, without solving."""
    from ..output.simulation.data import summary
    from ..output.simulation.hdf5 import load_result
    from ..output.simulation.summary import describe_run

    result, files = load_result(file), []
    if out is not None or not json:
        from ..output.simulation.folder import write_results

        files = write_results(result, out or RESULTS, file.stem, lang=lang, format=format, hdf5=False)
    if json:
        print_json({"id": file.stem, **summary(result), "files": files})
    else:
        show(describe_run(result, files=files, routine=assumptions), lang)
