"""What the law checker found, and its figure: stress, tangent and work over cycles of strain."""

import dataclasses
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..constitutive.check import LawCheck
from ..files import staged, unique_names
from ..messages import Text
from .document import (
    Block,
    Column,
    Columns,
    Document,
    Heading,
    Picture,
    Table,
    brief_notes,
    by_column,
    notes,
    written,
)
from .language import Language

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .style import Ax

COLUMNS = Column(Text("Check")), Column(Text("Outcome")), Column(Text("What was seen"))
HISTORIES = {"tension": Text("Tension"), "compression": Text("Compression"), "reversed": Text("Reversed")}
TESTS = {
    "start": Text("start"),
    "tangent": Text("tangent"),
    "unloading": Text("unloading"),
    "dissipation": Text("dissipation"),
}


def describe(checks: Sequence[LawCheck], files: Sequence[Path] = ()) -> Document:
    blocks: list[Block] = []
    for check in checks:
        blocks += [*_findings(check), *notes(check.assumptions, ())]
    return Document("", [*blocks, written(files)])


def brief(check: LawCheck) -> Document:
    """The findings and the figure, for a notebook."""
    caption = Text("Stress, tangent and work over growing cycles of strain.")
    picture = Picture("law", lambda lang: draw_law_check(check, lang), caption)
    return Document("", [*_findings(check), picture, *brief_notes(check.assumptions, ())])


def table(check: LawCheck) -> Columns:
    """The cycles that are drawn, for pandas."""
    rows = (
        (each.name, *point)
        for each in check.histories
        for point in zip(each.strain, each.stress, each.tangent, each.work, strict=True)
    )
    return by_column(("history", "strain", "stress_MPa", "tangent_MPa", "work_MPa"), rows)


def _findings(check: LawCheck) -> list[Block]:
    used = [Text("{name} = {value:.5g}", name=key, value=value) for key, value in check.parameters.items()]
    rows = [
        (TESTS[each.test], Text("ok") if each.passed else Text("FAILED"), each.detail)
        for each in check.findings
    ]
    heading = Heading(Text("{law} (in N, mm and MPa: {used})", law=check.name, used=used))
    return [heading, Table("", COLUMNS, rows)]


def summary(checks: Sequence[LawCheck]) -> dict[str, Any]:
    """The JSON of `flexura check-law`."""
    laws = [
        {
            "name": check.name,
            "parameters": check.parameters,
            "passed": check.passed,
            "findings": [dataclasses.asdict(finding) for finding in check.findings],
            "assumptions": check.assumptions,
        }
        for check in checks
    ]
    return {"passed": all(check.passed for check in checks), "laws": laws}


def write_figures(
    checks: Sequence[LawCheck], folder: Path, lang: str = "en", format: str = "png"
) -> list[Path]:
    from .style import save

    files = [folder / f"{name}-check.{format}" for name in unique_names(check.name for check in checks)]
    with staged(folder) as scratch:
        for check, file in zip(checks, files, strict=True):
            save(draw_law_check(check, lang), scratch / file.name)
    return files


def draw_law_check(check: LawCheck, lang: str = "en", *, ax: "Ax" = None) -> "Figure":
    """Draw the stress, the tangent and the work in rows, over a column for each history of cycles.

    check: the outcome of `check_law`.
    lang: "en" or "pt".
    ax: your own nine Axes, row by row.

    Returns the figure.
    """
    from .style import BLACK, BLUE, drawing, plain

    say = Language(lang)
    with drawing(lang, (9.0, 7.0), ax, 3 * len(check.histories)) as figure:
        grid = figure.subplots(3, len(check.histories), sharex="col", height_ratios=(3, 2, 2))
        for (stress, tangent, work), history in zip(grid.T, check.histories, strict=True):
            strain = 1e3 * history.strain
            stress.plot(strain, history.stress, color=BLUE, linewidth=1.2)
            stress.set_title(say(HISTORIES[history.name]))
            tangent.plot(strain, history.tangent / 1e3, color=BLUE, linewidth=1.0)
            tangent.plot(strain[::4], history.difference[::4] / 1e3, ".", color=BLACK, markersize=2.5)
            work.plot(strain, 1e3 * history.work, color=BLUE, linewidth=1.2)
            work.set_xlabel(say(Text("Strain (‰)")))
        grid[0, 0].set_ylabel(say(Text("Stress (MPa)")))
        grid[1, 0].set_ylabel(say(Text("Tangent (GPa)")))
        grid[2, 0].set_ylabel(say(Text("Work done (kJ/m³)")))
        labels = say(Text("law")), say(Text("finite difference"))
        figure.legend(grid[1, 0].lines, labels, loc="outside lower center", ncols=2)
        name = plain(check.name)
        figure.suptitle(
            say(Text("{law}: passed", law=name) if check.passed else Text("{law}: failed", law=name))
        )
    return figure.figure
