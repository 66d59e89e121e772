"""Service deflections by every method: a figure and a table."""

import itertools
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..checks.deflection import ServiceDeflections, SpanDeflection
from ..checks.deflection.methods import PROPOSALS, SIMULATION
from ..codes.deflection import Span
from ..files import safe_name, staged, write_csv
from ..messages import Text, joined
from .deflection_text import OVERLOADED, aci_table, remarks, span_numbers, span_table
from .document import ENGLISH, Columns, Document, Paragraph, Picture, brief_notes, by_column
from .language import Language
from .lent_axes import LentAxes
from .several import Several, Sheet, renamed, stacked
from .style import BLACK, BLUE, GREEN, GREY, ORANGE, PURPLE, SKY, VERMILION, Ax, plain, save
from .units import METRE

__all__ = ["draw_deflections", "method_lines", "write_deflections"]

MAX_PANELS, SPANS_IN_BRIEF = 6, 2
TITLE_WIDTH = 30  # letters: the longest built-in title fits on one line
COLUMNS = ("immediate_mm", "long_term_mm", "position_mm", "limit_mm", "within_limit")
LAST_COLUMNS = ("remarks", "checked_mm", "loaded_spans", "overloaded")
HEADER = ("span", "method", *COLUMNS, *LAST_COLUMNS)
ABOUT_PROPOSAL = Text("Proposal: Pituba and Delalibera's research formula, no part of NBR 6118.")
# Codes are solid and the proposal is dashed, so that the two families can be told apart in grey too.
LINES = {
    SIMULATION: (BLUE, "-"),
    "nbr6118": (GREEN, "-"),
    "aci318_14": (SKY, "-"),
    "aci318_19": (PURPLE, "-"),
    "ec2": (GREY, "-"),
    "oliveira": (ORANGE, "--"),
    "costa": (PURPLE, "--"),
    "jorge": (VERMILION, "--"),
    "jorge_m4": (VERMILION, ":"),
    "els_refit": (GREEN, "--"),
}


def write_deflections(
    service: ServiceDeflections, folder: Path, name: str, lang: str = "en", format: str = "png"
) -> list[Path]:
    """Write the table and the figure, both or neither, and return their paths.

    service: what `service_deflections` gives.
    folder, name: where the files go, and what they are called.
    lang: "en" or "pt".
    format: "png", "svg" or "pdf".
    """
    csv, figure = (f"{safe_name(name)}.deflection.{suffix}" for suffix in ("csv", format))
    with staged(folder) as scratch:
        write_csv(scratch / csv, HEADER, _rows(service, Language(lang)))
        save(draw_deflections(service, lang), scratch / figure)
    return [folder / csv, folder / figure]


def brief(service: ServiceDeflections) -> Document:
    """For a notebook: the spans that come nearest to their limits, and the figure."""
    shown, count = _nearest_to_limit(service, SPANS_IN_BRIEF), len(service.spans)
    rest = Text("Of {count} spans, these come nearest to their limits. to_frame() has all.", count=count)
    blocks: list[Any] = [
        *(span_table(service, index) for index in shown),
        *aci_table(service, shown),
        Paragraph(rest if len(shown) < count else ""),
        Picture("deflection", lambda lang: draw_deflections(service, lang), Text("Service deflections.")),
        remarks(service),
    ]
    return Document(service.name, [*blocks, *brief_notes(service.assumptions, service.warnings)])


def table(service: ServiceDeflections) -> Columns:
    return by_column(HEADER, _rows(service, ENGLISH))


def method_lines(names: Iterable[str]) -> dict[str, tuple[str, str]]:
    """Return the colour and line style of each method, the same in every figure.

    names: the methods' keys, such as "nbr6118".
    """
    spare = itertools.cycle((BLACK, GREEN, ORANGE, SKY, PURPLE))
    return {name: LINES.get(name) or (next(spare), "-.") for name in names}


def draw_deflections(service: Several[ServiceDeflections], lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw the deflected shapes above the bars of the spans nearest to their limits, and return the figure.

    service: what `service_deflections` gives, or a list of them or a dict from label to each, which are
        stacked.
    lang: "en" or "pt".
    ax: matplotlib Axes to draw on: for each beam, one for the shapes and one for each span, up to six.
    """
    say = Language(lang)
    return stacked(lambda each: _deflections(each, say), renamed(service, ServiceDeflections, say), lang, ax)


def _nearest_to_limit(service: ServiceDeflections, count: int) -> list[int]:
    """The indices of some spans, in order."""

    def use(index: int) -> float:
        answers = (method.spans[index] for method in service.methods.values())
        largest = max(abs(value or 0.0) for each in answers for value in (each.immediate, each.long_term))
        return largest / service.limits[index]

    return sorted(sorted(range(len(service.spans)), key=use)[-count:])


def _deflections(service: ServiceDeflections, say: Language) -> Sheet:
    if not isinstance(service.spans[0], Span):  # no hand method applies, and their rows would be empty
        service = replace(service, methods={SIMULATION: service.methods[SIMULATION]})
    lines = method_lines(service.methods)

    shown = _nearest_to_limit(service, MAX_PANELS)
    columns = min(len(shown), 2)
    rows, panel = -(-len(shown) // columns), 0.8 + 0.22 * max(len(lines), 2)

    def fill(figure: Any) -> None:
        upper, lower = figure.subfigures(2, squeeze=False, height_ratios=(3.0, 0.7 + rows * panel)).flat
        axes = upper.subplots()
        for name, method in service.methods.items():
            (color, dashes), title = lines[name], plain(say(method.title), TITLE_WIDTH)
            width = 2.4 if name == SIMULATION else 1.2
            axes.plot(method.x / METRE, method.shape, dashes, color=color, lw=width, label=title)
        axes.axhline(0, color=BLACK, lw=0.7)
        axes.yaxis.set_inverted(True)
        axes.set(
            title=plain(service.name, 55),
            xlabel=say(Text("Position (m)")),
            ylabel=say(Text("Immediate deflection (mm)")),
        )
        if service.patterned:
            axes.set_xlabel(say(Text("Position (m), with each span under its worst load pattern")))
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
        panels = lower.subplots(rows, columns, sharey=True, squeeze=False).ravel()
        for axes, index in zip(panels, shown, strict=False):
            _draw_bars(axes, service, index, say)
        for axes in panels[len(shown) :]:
            axes.remove()
        handles, labels = panels[0].get_legend_handles_labels()
        note = say(ABOUT_PROPOSAL) if service.methods.keys() & PROPOSALS else None
        if isinstance(figure, LentAxes):  # beside the bars, since it would cover them
            note = note and textwrap.fill(note, TITLE_WIDTH)
            panels[0].legend(loc="center left", bbox_to_anchor=(1, 0.5), title=note, title_fontsize=8)
        else:
            lower.legend(handles, labels, loc="outside lower center", ncols=3, title=note, title_fontsize=8)

    return Sheet((6.5, 3.7 + rows * panel), 1 + len(shown), fill)


def _draw_bars(axes: Axes, service: ServiceDeflections, index: int, say: Language) -> None:
    answers = [method.spans[index] for method in service.methods.values()]
    now, later = np.abs(np.array([(each.immediate, each.long_term) for each in answers], dtype=float)).T
    rows, limit, span = range(len(answers)), service.limits[index], service.spans[index]
    # The immediate bar is the thinner one, since a camber may shrink with time.
    axes.barh(rows, now, 0.4, color=BLUE, zorder=3, label=say(Text("Immediate")))
    axes.barh(rows, later, 0.7, color=SKY, label=say(Text("Long-term")))
    _draw_limits(axes, answers, limit, say)
    ends = []
    for row, each, size in zip(rows, answers, np.fmax(now, later), strict=True):
        values = [say.number(value, ".1f") for value in (each.immediate, each.long_term) if value is not None]
        text = " / ".join(values) or say(Text("no answer"))
        if each.checks:  # clear of its own marks
            own = each.deciding(limit)
            size = max(size, own.limit, abs(own.deflection or 0.0))
        ends.append(np.nan_to_num(size))
        place, box = (ends[-1], row), {"color": "white", "pad": 0.5}
        axes.annotate(text, place, (5, 0), textcoords="offset points", va="center", size=8, bbox=box)
    axes.set_yticks(rows, [plain(say(method.title), TITLE_WIDTH) for method in service.methods.values()])
    axes.grid(False, axis="y")
    title = Text("Span {number} ({length:g} m)", number=index + 1, length=span.length / METRE)
    axes.set(
        title=say(joined([title, OVERLOADED], ": ") if answers[0].overloaded else title),
        xlabel=say(Text("Size of the deflection (mm)")),
        xlim=(0, max(1.08 * limit, 1.5 * max(ends))),
        ylim=(len(answers) - 0.4, -0.6),
    )


def _draw_limits(axes: Axes, answers: list[SpanDeflection], limit: float, say: Language) -> None:
    """Span/250 across the rows that it judges. ACI's have the check that they use most, and its limit."""
    usual = np.array([row for row, each in enumerate(answers) if not each.checks])
    label = say(Text("Limit, span/250"))
    axes.vlines([limit] * len(usual), usual - 0.5, usual + 0.5, VERMILION, "--", label=label)
    if own := {row: each.deciding(limit) for row, each in enumerate(answers) if each.checks}:
        rows, sizes = np.array([*own]), np.abs(np.array([each.deflection for each in own.values()], float))
        axes.plot(sizes, rows, "D", color=BLACK, ms=3.5, zorder=5, label=say(Text("Part that ACI limits")))
        limits, label = [each.limit for each in own.values()], say(Text("ACI's limit"))
        axes.vlines(limits, rows - 0.45, rows + 0.45, VERMILION, zorder=4, label=label)


def _rows(service: ServiceDeflections, say: Language) -> Iterator[tuple[object, ...]]:
    for index, limit in enumerate(service.limits):
        for name, method in service.methods.items():
            each = method.spans[index]
            deciding, loaded = each.deciding(limit), " ".join(map(str, span_numbers(each.loaded)))
            values = each.immediate, each.long_term, each.position, deciding.limit, each.within(limit)
            said = " ".join(map(say, each.remarks))
            yield index + 1, name, *values, said, deciding.deflection, loaded, each.overloaded
