"""Arguments that several commands take, as in `lang: LangOption = Lang.en`."""

import enum
import glob
import os
from typing import Annotated

import typer

from ..output.language import Lang


class Format(enum.StrEnum):
    png = "png"
    svg = "svg"
    pdf = "pdf"


def expanded(sources: list[str] | None) -> list[str]:
    """Put the files that a pattern such as *.toml matches in its place. Windows' shells do not."""
    found = []
    for source in sources or ():
        pattern = source.replace("[", "[[]")  # on Windows a bracket is only a letter
        found += [source] if os.path.exists(source) else sorted(glob.glob(pattern)) or [source]
    return found


CasesArgument = Annotated[
    list[str],
    typer.Argument(
        metavar="CASE...",
        callback=expanded,
        help="Case files, tables of cases (CSV or xlsx), or bundled ids.",
    ),
]
BaseOption = Annotated[
    str | None, typer.Option("--base", metavar="CASE", help="A case file with what a table's rows share.")
]
LangOption = Annotated[
    Lang, typer.Option("--lang", case_sensitive=False, help="The language of all output but this help.")
]
FormatOption = Annotated[
    Format, typer.Option("--format", case_sensitive=False, help="The format of figures.")
]
RoutineOption = Annotated[bool, typer.Option("--assumptions", help="Print the routine assumptions too.")]
