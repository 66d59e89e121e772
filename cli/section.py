"""`flexura section`: moment-curvature, strength, the N-M diagram, design and the comparison of laws."""

from typing import Annotated, Any

import typer

from ..output.language import Lang
from . import section_options as options
from .console import NOT_CONVERGED, CaseArgument, JsonOption, OutOption, PluginOption, print_json, show
from .options import Format, FormatOption, LangOption


def command(
    case: CaseArgument,
    code: Annotated[
        str | None,
        typer.Option(
            "--code", metavar="CODE", help=f"{options.CODE_HELP} Without it: the case's own materials."
        ),
    ] = None,
    axial: Annotated[
        str | None, typer.Option(metavar="FORCE", help='Positive in compression, as in "200 kN".')
    ] = None,
    at: Annotated[
        str | None, typer.Option(metavar="LENGTH", help='The position from the left end, as in "6 m".')
    ] = None,
    load: Annotated[
        list[str] | None,
        typer.Option(metavar='"N; M"', help='A pair to check, as in "500 kN; 80 kN.m". May be repeated.'),
    ] = None,
    design: Annotated[
        str | None,
        typer.Option(metavar="MOMENT", help='Find the steel for a factored moment; hogging is "-90 kN.m".'),
    ] = None,
    symmetric: Annotated[
        bool, typer.Option("--symmetric", help="Design symmetric steel for --axial and --design together.")
    ] = False,
    layout: Annotated[
        str | None, typer.Option(metavar="COUNTS", help=f"For --symmetric. {options.LAYOUT_HELP}")
    ] = None,
    d_prime: Annotated[
        str | None,
        typer.Option(
            metavar="LENGTH", help="For --design: from each face to its bars' centre, if not the case's."
        ),
    ] = None,
    compare: Annotated[bool, typer.Option("--compare", help="Compare every code and concrete law.")] = False,
    gamma_c: options.GammaC = None,
    gamma_s: options.GammaS = None,
    alpha_cc: options.AlphaCC = None,
    plugins: PluginOption = None,
    lang: LangOption = Lang.en,
    format: FormatOption = Format.png,
    json: JsonOption = False,
    out: OutOption = None,
) -> None:
    """Moment-curvature, strength and the N-M diagram of a section; or the steel that it needs."""
    from ..cases import load as load_case
    from ..cases.plugins import load_plugins
    from ..checks.section import study_section
    from ..codes.properties import check_class
    from ..files import RESULTS
    from ..output.sections.data import section_data
    from ..output.sections.document import describe_section
    from .compiling import announce_compiling

    asked: dict[str, Any] = {
        "axial": options.optional("--axial", axial, "force"),
        "at": options.optional("--at", at, "length"),
        "loads": [options.pair("--load", text, "force", "moment", "500 kN; 80 kN.m") for text in load or ()],
        "design": options.optional("--design", design, "moment"),
        "layout": None if layout is None else options.bar_layout(layout),
        "d_prime": options.optional("--d-prime", d_prime, "length"),
        "gamma_c": options.optional("--gamma-c", gamma_c, "ratio"),
        "gamma_s": options.optional("--gamma-s", gamma_s, "ratio"),
        "alpha_cc": options.optional("--alpha-cc", alpha_cc, "ratio"),
    }
    load_plugins(plugins)
    loaded, code = load_case(case, measured=False), code and code.lower()
    if code:
        check_class(loaded.nominal.fck, code)  # refused at once, before numba loads
    with announce_compiling(lang):
        study = study_section(loaded, code, symmetric=symmetric, compare=compare, **asked)
    files = []
    if out or not json:
        from ..output.sections.files import write_section

        files = write_section(study, out or RESULTS, loaded.id, lang, format)
    if json:
        print_json(section_data(study) | {"files": files})
    else:
        show(describe_section(study, files), lang)
    if not study.converged:
        raise typer.Exit(NOT_CONVERGED)
