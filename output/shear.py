"""The shear check along a beam: a figure and a table."""

import itertools
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..checks.shear import ShearDesign
from ..files import safe_name, staged, write_csv
from ..messages import Text
from .document import Bullets, Columns, Document, Picture, brief_notes, by_column, by_remark
from .language import Language
from .several import Several, Sheet, renamed, stacked
from .shear_text import critical_table, demands, section_data
from .style import BLACK, PALETTE, Ax, plain, save
from .units import KN, METRE

__all__ = ["draw_shear", "write_shear"]

AT_CRITICAL = ("design_shear_kN", "resistance_kN", "utilisation", "governs", "stirrups_provided_cm2_per_m")
DEMANDS = ("stirrups_needed_cm2_per_m", "max_spacing_mm")
IN_BRIEF = ("position_mm", *AT_CRITICAL, "stirrups_needed_cm2_per_m")
HEADER = ("method", "position_mm", *AT_CRITICAL, *DEMANDS)


def write_shear(
    design: ShearDesign, folder: Path, name: str, title: str, lang: str = "en", format: str = "png"
) -> list[Path]:
    """Write the table and the figure, both or neither, and return their paths.

    design: what `check_shear` gives.
    folder, name: where the files go, and what they are called.
    title: that of the figure.
    lang: "en" or "pt".
    format: "png", "svg" or "pdf".
    """
    csv, figure = (f"{safe_name(name)}.shear.{suffix}" for suffix in ("csv", format))
    with staged(folder) as scratch:
        write_csv(scratch / csv, HEADER, _rows(design))
        save(draw_shear(design, title, lang), scratch / figure)
    return [folder / csv, folder / figure]


def brief(design: ShearDesign) -> Document:
    """For a notebook: the codes side by side at their critical sections, and the figure."""
    reasons = by_remark((each.title, each.reason) for each in design.methods.values() if each.reason)
    blocks: list[Any] = [critical_table(design, IN_BRIEF), Bullets(Text("Remarks"), reasons)]
    if any(each.sections for each in design.methods.values()):
        blocks.append(
            Picture("shear", lambda lang: draw_shear(design, "", lang), Text("Shear along the beam."))
        )
    title = Text("Shear: {name}", name=design.name)
    return Document(title, [*blocks, *brief_notes(design.assumptions, design.warnings)])


def table(design: ShearDesign) -> Columns:
    return by_column(HEADER, _rows(design))


def draw_shear(design: Several[ShearDesign], name: str = "", lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw each code's design shear and resistance above its stirrups, and return the figure.

    design: what `check_shear` gives, or a list of them or a dict from label to each, which are stacked.
    name: the title of one design. Several are titled by their labels.
    lang: "en" or "pt".
    ax: matplotlib Axes to draw on, two for each design.
    """
    say, alone = Language(lang), isinstance(design, ShearDesign)
    designs = renamed(design, ShearDesign, say)
    return stacked(lambda each: _shear(each, name if alone else each.name, say), designs, lang, ax)


def _shear(design: ShearDesign, name: str, say: Language) -> Sheet:
    def fill(figure: Any) -> None:
        forces, steel = figure.subplots(2, sharex=True)
        # Each line is thinner than the last, so that codes which agree all stay in sight.
        widths = np.geomspace(3.4, 1.0, len(design.methods))
        for method, color, width in zip(design.methods.values(), itertools.cycle(PALETTE), widths):
            if not (along := method.by_position()):
                continue
            x, worst = [position / METRE for position in along], [each.critical for each in along.values()]
            marker = "o" if len(x) <= 2 else ""
            title = say(method.title)
            line: dict[str, Any] = {"color": color, "linewidth": width, "marker": marker}
            forces.plot(x, [each.answer.resistance / KN for each in worst], label=title, **line)
            shear = [each.forces.shear / KN for each in worst]
            forces.plot(x, shear, "--", marker=marker and "x", color=color, linewidth=1)
            steel.plot(x, [10 * (each.needed or math.nan) for each in along.values()], **line)
            provided = [10 * each.web.stirrups for each in worst]
        if design.beam.stirrups is not None:
            steel.plot(x, provided, ":", marker=marker, color=BLACK, label=say(Text("Provided")))
        forces.set(
            title=say(Text("Resistance (solid) and design shear (dashed)")), ylabel=say(Text("Shear (kN)"))
        )
        steel.set(
            title=say(Text("Stirrups needed, minimum included")),
            xlabel=say(Text("Position (m)")),
            ylabel="Asw/s (cm²/m)",
            xlim=(0, design.beam.length / METRE),
        )
        for axes in (forces, steel):
            axes.set_ylim(0, 1.08 * max(axes.dataLim.y1, 1.0))
        figure.suptitle(plain(name))
        figure.legend(loc="outside lower center", ncols=5, columnspacing=1.2)

    return Sheet((6.5, 6.0), 2, fill)


def _rows(design: ShearDesign) -> Iterator[list[object]]:
    """One for each code and section, under its worst combination of loads."""
    for name, method in design.methods.items():
        for x, envelope in method.by_position().items():
            worst, most = section_data(design, envelope.critical), demands(envelope)
            yield [name, round(x, 1), *map(worst.get, AT_CRITICAL), *map(most.get, DEMANDS)]
