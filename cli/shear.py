"""`flexura shear`: the codes' shear resistance side by side, and the stirrups that they call for."""

from pathlib import Path
from typing import Annotated

import typer

from ..output.document import Document
from ..output.language import Lang
from .batch import Batch, Run
from .console import JsonOption, OutOption, PluginOption
from .options import BaseOption, CasesArgument, Format, FormatOption, LangOption
from .section_options import angle, quantity


def command(
    cases: CasesArgument,
    base: BaseOption = None,
    code: Annotated[
        str | None,
        typer.Option(
            "--code", metavar="CODE", help="One code, such as nbr6118-2023, ec2-2004 or mc2010. Default: all."
        ),
    ] = None,
    at: Annotated[
        str | None,
        typer.Option(metavar="LENGTH", help='One section, such as "6 m". Default: the whole beam.'),
    ] = None,
    theta: Annotated[
        str | None, typer.Option(metavar="DEGREES", help="The strut angle. Default: each code's best.")
    ] = None,
    alpha: Annotated[str, typer.Option(metavar="DEGREES", help="The stirrup angle, from 45 to 90.")] = "90",
    json: JsonOption = False,
    out: OutOption = None,
    lang: LangOption = Lang.en,
    format: FormatOption = Format.png,
    plugins: PluginOption = None,
) -> None:
    """Shear resistance and stirrups by NBR 6118, Eurocode 2 and Model Code 2010."""
    from ..cases import Case
    from ..cases.plugins import load_plugins
    from ..checks.shear import check_shear
    from ..checks.shear.design import shear_methods
    from ..output.overview import shear_table
    from ..output.shear_text import describe, summary

    position = None if at is None else quantity("--at", at, "length")
    strut = None if theta is None else angle("--theta", theta)
    stirrups = angle("--alpha", alpha)
    code = code and code.lower()
    shear_methods(code)  # refused once, and not for each case

    def work(case: Case, name: str, folder: Path | None) -> tuple[Run, Document]:
        case.beam.check_position("--at", position)
        design = check_shear(case, at=position, theta=strut, alpha=stirrups, code=code)
        files = []
        if folder:
            from ..output.shear import write_shear

            files = write_shear(design, folder, name, case.name, lang, format)
        return summary(design) | {"files": files}, describe(design, files)

    load_plugins(plugins)
    batch = Batch(cases, base, lang, measured=False)
    batch.serve(work, shear_table, json, out)
    batch.exit_if_refused()
