"""`flexura validate`: the simulation and the hand methods against tests, in one report."""

from typing import Annotated

import typer

from ..files import RESULTS
from ..messages import Text
from ..output.language import Lang
from .compiling import announce_compiling
from .console import BAD_INPUT, NOT_CONVERGED, JsonOption, OutOption, PluginOption, complain, print_json, show
from .options import BaseOption, Format, FormatOption, LangOption, expanded
from .progress import progress_bar


def command(
    tests: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[TESTS]...",
            callback=expanded,
            help="Folders of case files, tables of cases, or ids of bundled tables. Default: all bundled.",
        ),
    ] = None,
    base: BaseOption = None,
    jobs: Annotated[
        int, typer.Option("--jobs", "-j", min=1, metavar="N", help="How many processes to use.")
    ] = 1,
    json: JsonOption = False,
    out: OutOption = None,
    lang: LangOption = Lang.en,
    format: FormatOption = Format.png,
    plugins: PluginOption = None,
) -> None:
    """Compare the simulation and every deflection method with tests, and write a report."""
    from ..cases.plugins import load_plugins
    from ..output.validation.summary import summary
    from ..validation.campaign import validate_sources
    from ..validation.sources import read_sources

    load_plugins(plugins)
    sources = read_sources(tests or [], base)
    count = sum(len(source.cases) for source in sources)
    with progress_bar(Text("Beams"), count, lang) as progress, announce_compiling(lang):
        validation = validate_sources(sources, jobs, progress)
    for problem in validation.problems:
        complain(problem, lang)
    files = []
    if validation.beams and (out is not None or not json):
        from ..output.validation.report import headlines, write_validation

        files = write_validation(validation, out or RESULTS, lang, format)
    if json:
        print_json(summary(validation) | {"files": files})
    elif validation.beams:
        show(headlines(validation, files), lang)
    if validation.problems:
        raise typer.Exit(BAD_INPUT)
    parts = validation, *validation.tables.values()
    if any(beam.end_reason == "not_converged" for part in parts for beam in part.beams):
        raise typer.Exit(NOT_CONVERGED)
