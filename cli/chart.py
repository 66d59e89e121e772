"""`flexura chart`: a ν-μ-ω design chart."""

import re
from typing import Annotated

import typer

from ..output.language import Lang
from . import section_options as options
from .console import JsonOption, OutOption, print_json, show
from .options import LangOption


def command(
    concrete: Annotated[str, typer.Option(metavar="CLASS", help='C30, or fck as in "32 MPa".')] = "C30",
    steel: Annotated[
        str, typer.Option(metavar="GRADE", help='CA-50, B500B..., or fyk as in "500 MPa".')
    ] = "CA-50",
    cover_ratio: Annotated[str, typer.Option(metavar="NUMBER", help="d'/h, to the bars' centres.")] = "0.1",
    layout: Annotated[str, typer.Option(metavar="COUNTS", help=options.LAYOUT_HELP)] = "1,1",
    code: Annotated[str, typer.Option("--code", metavar="CODE", help=options.CODE_HELP)] = "nbr6118-2023",
    law: Annotated[
        str, typer.Option("--law", metavar="LAW", help="parabola, block, marino, jarquio or aci_hybrid.")
    ] = "parabola",
    omega_max: Annotated[str, typer.Option(metavar="NUMBER", help="The ω of the last curve.")] = "2",
    omega_step: Annotated[str, typer.Option(metavar="NUMBER", help="The step in ω between curves.")] = "0.1",
    point: Annotated[
        list[str] | None,
        typer.Option(metavar='"NU; MU"', help="Mark a point and find its ω. May be repeated."),
    ] = None,
    gamma_c: options.GammaC = None,
    gamma_s: options.GammaS = None,
    alpha_cc: options.AlphaCC = None,
    lang: LangOption = Lang.en,
    json: JsonOption = False,
    out: OutOption = None,
) -> None:
    """Draw a ν-μ-ω design chart for a rectangle, as PDF, SVG, PNG and CSV."""
    from ..checks.chart import study_chart
    from ..files import RESULTS
    from ..output.sections.data import chart_data
    from ..output.sections.document import describe_chart

    study = study_chart(
        code.lower(),
        _fck(concrete),
        options.quantity("--steel", steel, "stress") if steel[:1].isdigit() else steel,
        law=law.lower(),
        cover_ratio=options.quantity("--cover-ratio", cover_ratio, "ratio"),
        layout=options.bar_layout(layout),
        omega_max=options.quantity("--omega-max", omega_max, "ratio"),
        omega_step=options.quantity("--omega-step", omega_step, "ratio"),
        points=[options.pair("--point", text, "ratio", "ratio", "0.6; 0.25") for text in point or ()],
        gamma_c=options.optional("--gamma-c", gamma_c, "ratio"),
        gamma_s=options.optional("--gamma-s", gamma_s, "ratio"),
        alpha_cc=options.optional("--alpha-cc", alpha_cc, "ratio"),
    )
    files = []
    if out or not json:
        from ..output.sections.chart import chart_name, write_chart

        files = write_chart(study.chart, out or RESULTS, chart_name(study.chart), study.points, lang)
    if json:
        print_json(chart_data(study) | {"files": files})
    else:
        show(describe_chart(study, files), lang)


def _fck(text: str) -> float:
    """C25/30 names the cylinder strength first."""
    named = re.fullmatch(r"[Cc][ -]?([\d.,]+)(/\d+)?", text.strip())
    return options.quantity("--concrete", f"{named[1]} MPa" if named else text, "stress")
