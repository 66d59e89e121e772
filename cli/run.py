"""`flexura run`: simulate beams, say what happened, and write the results."""

from typing import Any

import typer

from ..messages import Text
from ..output.document import Document
from ..output.files import RESULTS, unique_names
from ..output.language import Lang
from .compiling import announce_compiling
from .console import NOT_CONVERGED, JsonOption, OutOption, PluginOption, note, print_json, show
from .options import CasesArgument, Format, FormatOption, LangOption, RoutineOption


def command(
    cases: CasesArgument,
    out: OutOption = None,
    json: JsonOption = False,
    lang: LangOption = Lang.en,
    format: FormatOption = Format.png,
    plugins: PluginOption = None,
    assumptions: RoutineOption = False,
) -> None:
    """Simulate each beam, and write its curve under results/.

    With --out, write the interactive report, all figures, and the CSV, HDF5 and VTK files.
    """
    from ..cases import load
    from ..cases.plugins import load_plugins
    from ..output.simulation.summary import describe_run, summary

    load_plugins(plugins)
    accepted = [load(case) for case in cases]
    for case in accepted:
        case.check()
    names = unique_names(case.id for case in accepted)
    runs: list[dict[str, Any]] = []
    with announce_compiling(lang):
        for case, name in zip(accepted, names, strict=True):
            result = case.run(fields=out is not None)
            files = []
            if out is not None or not json:
                from ..output.simulation.folder import write_results

                files = write_results(
                    result, out or RESULTS, name, lang=lang, format=format, curve_only=out is None
                )
            if not json:
                print("\n" * bool(runs), end="")
                remarks = [each for each in (case.credit, *case.notes) if each]
                show(describe_run(result, remarks, files, assumptions), lang)
            runs.append({"id": case.id, **summary(result), "files": files})
    if json:
        print_json(runs[0] if len(runs) == 1 else {"runs": runs})
    elif out is None:
        show(Document(Text("Add --out DIR for the interactive report and all results.")), lang)
    if lost := [run["id"] for run in runs if run["end_reason"] == "not_converged"]:
        note(
            Text("The solver lost the path of {cases}. The results stop at its last good step.", cases=lost),
            lang,
        )
        raise typer.Exit(NOT_CONVERGED)
