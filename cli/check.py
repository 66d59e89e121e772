"""`flexura check`: a whole beam verified to one design code, with its calculation report."""

import enum
from pathlib import Path
from typing import Annotated, Any

import typer

from ..output.document import Document
from ..output.language import Lang
from .batch import Batch, Run
from .console import CHECK_FAILED, JsonOption, OutOption, PluginOption
from .options import BaseOption, CasesArgument, LangOption, RoutineOption
from .section_options import AlphaCC, GammaC, GammaS, angle, optional


class Units(enum.StrEnum):
    cm = "cm"
    mm = "mm"


def _factor(name: str, help: str) -> Any:
    return typer.Option(name, metavar="NUMBER", help=help)


def command(
    cases: CasesArgument,
    code: Annotated[
        str, typer.Option("--code", metavar="CODE", help="nbr6118-2023, nbr6118-2014 or ec2-2004.")
    ] = "nbr6118-2023",
    base: BaseOption = None,
    gamma_g: Annotated[str | None, _factor("--gamma-g", "γg on permanent loads, if not the code's.")] = None,
    gamma_g_inf: Annotated[str | None, _factor("--gamma-g-inf", "γg where they help, if not 1.")] = None,
    gamma_q: Annotated[str | None, _factor("--gamma-q", "γq on variable loads, if not the code's.")] = None,
    xi: Annotated[str | None, _factor("--xi", "Eurocode: take 6.10a and 6.10b, with this ξ.")] = None,
    gamma_c: GammaC = None,
    gamma_s: GammaS = None,
    alpha_cc: AlphaCC = None,
    theta: Annotated[
        str | None, typer.Option(metavar="DEGREES", help="The strut angle. For NBR 6118 it means Model II.")
    ] = None,
    simulation: Annotated[bool, typer.Option(help="Add the simulation's second opinion.")] = True,
    units: Annotated[
        Units | None, typer.Option(case_sensitive=False, help="Default: cm in Portuguese, mm in English.")
    ] = None,
    assumptions: RoutineOption = False,
    json: JsonOption = False,
    out: OutOption = None,
    lang: LangOption = Lang.en,
    plugins: PluginOption = None,
) -> None:
    """Verify a whole beam to NBR 6118 or Eurocode 2, and write its calculation report."""
    from ..cases import Case
    from ..cases.plugins import load_plugins
    from ..checks.verification import verify
    from ..output.verification.data import summary
    from ..output.verification.summary import describe, floor_table
    from ..output.verification.units import units_for
    from .compiling import announce_compiling

    given = {"gamma_g": gamma_g, "gamma_g_inf": gamma_g_inf, "gamma_q": gamma_q, "xi": xi}
    given |= {"gamma_c": gamma_c, "gamma_s": gamma_s, "alpha_cc": alpha_cc}
    factors = {name: optional(f"--{name.replace('_', '-')}", text, "ratio") for name, text in given.items()}
    strut = None if theta is None else angle("--theta", theta)

    def work(case: Case, name: str, folder: Path | None) -> tuple[Run, Document]:
        found = verify(case, code.lower(), **factors, theta=strut, simulation=simulation)
        files = []
        if folder:
            from ..output.verification.report import write_calculation

            files = [write_calculation(found, folder / f"{name}.check.html", lang, units)]
        return summary(found) | {"files": files}, describe(found, units_for(units, lang), files, assumptions)

    load_plugins(plugins)
    batch = Batch(cases, base, lang, measured=False, assumptions=assumptions)
    with announce_compiling(lang):
        runs = batch.serve(work, floor_table, json, out)
    batch.exit_if_refused()
    if any(run["verdict"] == "failed" for run in runs):
        raise typer.Exit(CHECK_FAILED)
