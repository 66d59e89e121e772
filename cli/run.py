"""`flexura run`: simulate beams, say what happened, and write the results."""

from pathlib import Path

import typer

from ..messages import Text
from ..output.document import Document
from ..output.language import Lang
from .batch import Batch, Run
from .compiling import announce_compiling
from .console import NOT_CONVERGED, JsonOption, OutOption, PluginOption, note, show
from .options import BaseOption, CasesArgument, Format, FormatOption, LangOption, RoutineOption


def command(
    cases: CasesArgument,
    base: BaseOption = None,
    out: OutOption = None,
    json: JsonOption = False,
    lang: LangOption = Lang.en,
    format: FormatOption = Format.png,
    plugins: PluginOption = None,
    assumptions: RoutineOption = False,
) -> None:
    """Simulate each beam, and write its curve under results/, with its life if time passes.

    With --out, write the interactive report, all figures, and the CSV, HDF5 and VTK files.
    Several beams also get one plot of all their curves.
    """
    from ..cases import Case
    from ..cases.plugins import load_plugins
    from ..output.overview import runs_table
    from ..output.simulation.data import summary
    from ..output.simulation.summary import describe_run

    curves = {}  # by the name of its files. They are small, where results would fill the memory

    def work(case: Case, name: str, folder: Path | None) -> tuple[Run, Document]:
        result = case.run(fields=out is not None)
        files = []
        if folder:
            from ..output.simulation.folder import write_results
            from ..output.simulation.overlaid_curves import OverlaidCurve

            files = write_results(result, folder, name, lang=lang, format=format, curve_only=out is None)
            curves[name] = OverlaidCurve.of(result)
        return summary(result) | {"files": files}, describe_run(result, files, assumptions)

    def together(name: str, folder: Path) -> list[Path]:
        from ..output.simulation.overlaid_curves import write_overlaid

        # No beam has a file of the subject "curves", so none can clash with this one.
        return write_overlaid(curves, folder / f"{name}.curves.{format}", lang)

    load_plugins(plugins)
    batch = Batch(cases, base, lang, assumptions=assumptions)
    for case in batch.cases:
        if not case.row:
            case.check()
    with announce_compiling(lang):
        runs = batch.serve(work, runs_table, json, out, together)
    if runs and not json and out is None:
        show(Document(Text("Add --out DIR for the interactive report and all results.")), lang)
    if lost := [run["id"] for run in runs if run["end_reason"] == "not_converged"]:
        note(
            Text("The solver lost the path of {cases}. The results stop at its last good step.", cases=lost),
            lang,
        )
    batch.exit_if_refused()
    if lost:
        raise typer.Exit(NOT_CONVERGED)
