"""`flexura deflection`: the service deflection of each span by every method, against its limits."""

import enum
from pathlib import Path
from typing import Annotated

import typer

from ..output.document import Document
from ..output.language import Lang
from .batch import Batch, Run
from .console import NOT_CONVERGED, JsonOption, OutOption, PluginOption
from .options import BaseOption, CasesArgument, Format, FormatOption, LangOption


class IcUnit(enum.StrEnum):
    cm4 = "cm4"
    m4 = "m4"


def command(
    cases: CasesArgument,
    base: BaseOption = None,
    code: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="Show one code only, beside the simulation: an edition such as nbr6118-2023, ec2-2004 or "
            "aci318, or a method's key.",
        ),
    ] = None,
    ic_unit: Annotated[
        IcUnit,
        typer.Option(
            case_sensitive=False,
            help="How the proposal reads Ic: cm4 as in the thesis's text, or m4 as in its worksheets.",
        ),
    ] = IcUnit.cm4,
    as_json: JsonOption = False,
    out: OutOption = None,
    lang: LangOption = Lang.en,
    format: FormatOption = Format.png,
    plugin: PluginOption = None,
) -> None:
    """Service deflection by NBR 6118, ACI 318, Eurocode 2, a research proposal and the simulation.

    The proposal is Pituba and Delalibera's research formula, no part of NBR 6118.

    Its usual name, ELS, stands for "estado-limite de serviço" (serviceability limit state).
    """
    from ..cases import Case
    from ..cases.plugins import load_plugins
    from ..checks.deflection import service_deflections
    from ..checks.deflection.methods import built_in, only, with_own
    from ..output.deflection_text import describe, summary
    from ..output.overview import deflection_table
    from .compiling import announce_compiling

    converged = []

    def work(case: Case, name: str, folder: Path | None) -> tuple[Run, Document]:
        service = service_deflections(case, ic_unit=ic_unit.value, code=code)
        converged.append(service.converged)
        files = []
        if folder:
            from ..output.deflection import write_deflections

            files = write_deflections(service, folder, name, lang, format)
        return summary(service) | {"files": files}, describe(service, files)

    load_plugins(plugin)
    if code is not None:  # refuse it once, and not for each case
        only(code, with_own(built_in()))
    batch = Batch(cases, base, lang, measured=False)
    with announce_compiling(lang):
        batch.serve(work, deflection_table, as_json, out)
    batch.exit_if_refused()
    if not all(converged):
        raise typer.Exit(NOT_CONVERGED)
