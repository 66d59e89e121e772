"""Figures of one section: moment-curvature, the N-M diagram, the state at failure, and the laws compared."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from ...checks.names import SENSES
from ...checks.section.results import SectionStudy
from ...codes.design_laws import LAWS
from ...fem import MomentCurvature
from ...messages import Text
from ..language import Language
from ..names import EVENTS, FAILURE_MODES
from ..several import Key, Several, Sheet, colours, label, renamed, stacked, symbol, with_room_for
from ..style import BLACK, BLUE, GREEN, GREY, ORANGE, PAGE, PURPLE, VERMILION, Ax, drawing, plain
from ..units import KN, KNM
from .document import place, source

__all__ = ["draw_comparison", "draw_failure", "draw_interaction", "draw_moment_curvature"]

_NAMES = {**LAWS, "own": Text("the case's own materials"), "design": Text("with the designed steel")}
_EVENT_MARKERS = {"cracking": "o", "yield": "s", "failure": "x", "code_strain": "D"}
_EVENT_NAMES = {**EVENTS, "code_strain": Text("Face at 3.5‰")}
_LINES = {"parabola": (BLUE, "-"), "own": (BLUE, "-"), "block": (ORANGE, "--"), "design": (PURPLE, "-.")}
_LINES |= {"sagging": (BLUE, "-"), "hogging": (ORANGE, "--")}


def _title(study: SectionStudy, say: Language, axial: bool = True, code: bool = True) -> str:
    parts = [source(study)] if code else []
    if study.position is not None:
        parts.append(place(study))
    if axial:
        parts.append(f"N = {say.number(study.axial / KN)} kN")
    return f"{plain(study.name)}\n{', '.join(map(say, parts))}"


def draw_moment_curvature(study: Several[SectionStudy], lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw moment against curvature, with sagging and hogging as sizes, and return the figure.

    study: what `study_section` gives, or a list of them or a dict from label to each, which are overlaid.
    lang: "en" or "pt".
    ax: a matplotlib Axes to draw on.
    """
    say = Language(lang)
    studies = renamed(study, SectionStudy, say)
    return _overlay_curves(studies, say, ax) if len(studies) > 1 else _draw_curves(studies[0], say, ax)


def _draw_curves(study: SectionStudy, say: Language, ax: Ax) -> Figure:
    with drawing(say.lang, PAGE, ax) as figure:
        axes = figure.subplots()
        marks: dict[str, list[tuple[float, float]]] = {}
        for sense, side in study.sides.items():
            if (curve := side.curve) is None:
                continue
            curvature, moment, text = 1e3 * curve.curvature, curve.moment / KNM, say(SENSES[sense])
            if side.ultimate_moment is not None:
                name = "MRd" if study.bases else "Mu"
                text += f": {name} = {say.number(side.ultimate_moment / KNM, '.1f')} kN·m"
            if curve.failure_mode and not study.bases:
                text += f", {say(FAILURE_MODES[curve.failure_mode])}"
            colour, dashes = _LINES[sense]
            axes.plot(curvature, moment, dashes, color=colour, label=text)
            for event, value in (("cracking", curve.cracking_moment), ("yield", curve.yield_moment)):
                if value:
                    step = np.abs(curve.moment - value).argmin()
                    marks.setdefault(event, []).append((curvature[step], moment[step]))
            if curve.failure_mode:
                marks.setdefault("failure", []).append((curvature[-1], moment[-1]))
            if at := curve.at_code_strain:
                marks.setdefault("code_strain", []).append((1e3 * at[0], at[1] / KNM))
        for event, places in marks.items():
            marker, text = _EVENT_MARKERS[event], say(_EVENT_NAMES[event])
            above = 3 if event == "failure" else 2  # a design law fails at 3.5‰
            axes.plot(*np.transpose(places), marker, color=BLACK, mfc="white", label=text, zorder=above)
        axes.set(xlabel=say(Text("Curvature (1/m)")), ylabel=say(Text("Moment (kN·m)")))
        axes.set_title(_title(study, say))
        axes.set_ylim(bottom=0)
        if reach := _curvature_shown(study):
            axes.set_xlim(-0.05 * reach, 1.05 * reach)
        figure.legend(loc="outside lower center", ncols=2)
    return figure.figure


def _overlay_curves(studies: Sequence[SectionStudy], say: Language, ax: Ax) -> Figure:
    senses = [symbol(say(SENSES[sense]), ls=_LINES[sense][1]) for sense in ("sagging", "hogging")]
    key = Key(_labels(studies, say), senses)
    with drawing(say.lang, with_room_for(key), ax) as figure:
        axes = figure.add_subplot(xlabel=say(Text("Curvature (1/m)")), ylabel=say(Text("Moment (kN·m)")))
        for study, colour in zip(studies, colours(len(studies)), strict=True):
            for sense, side in study.sides.items():
                if curve := side.curve:
                    axes.plot(1e3 * curve.curvature, curve.moment / KNM, _LINES[sense][1], color=colour)
        if any(map(_curvature_shown, studies)):
            reach = max(map(_reach, studies))
            axes.set_xlim(-0.05 * reach, 1.05 * reach)
        key.add_to(figure, say)
    return figure.figure


def _labels(studies: Sequence[SectionStudy], say: Language) -> list[str]:
    """Each says whose strengths it has, since a code's are design values."""
    return [label(study.name, say(source(study))) for study in studies]


def _curvature_shown(study: SectionStudy) -> float | None:
    """In 1/m, where a curve goes on for ever after its peak and would squeeze the other against the axis."""
    return None if all(curve.failure_mode for curve in _with_strength(study)) else _reach(study)


def _reach(study: SectionStudy) -> float:
    """In 1/m: to failure, or else to three times the curvature of the peak."""
    ends = (
        each.ultimate_curvature or 3 * each.curvature[each.moment.argmax()] for each in _with_strength(study)
    )
    return 1e3 * max(ends, default=0.0)


def _with_strength(study: SectionStudy) -> list[MomentCurvature]:
    return [side.curve for side in study.sides.values() if side.curve and side.ultimate_moment]


def draw_interaction(study: Several[SectionStudy], lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw the diagram of axial force against moment, and return the figure.

    Of several studies, it has each one's first law and no loads.

    study: what `study_section` gives, or a list of them or a dict from label to each, which are overlaid.
    lang: "en" or "pt".
    ax: a matplotlib Axes to draw on.
    """
    say = Language(lang)
    studies = renamed(study, SectionStudy, say)
    return _overlay_diagrams(studies, say, ax) if len(studies) > 1 else _draw_diagrams(studies[0], say, ax)


def _frame_diagram(axes: Axes, say: Language) -> None:
    axes.axhline(0, color=GREY, linewidth=0.7)
    axes.axvline(0, color=GREY, linewidth=0.7)
    axes.set(
        xlabel=say(Text("Moment (kN·m), sagging positive")),
        ylabel=say(Text("Axial force (kN), compression positive")),
    )


def _overlay_diagrams(studies: Sequence[SectionStudy], say: Language, ax: Ax) -> Figure:
    key = Key(_labels(studies, say))
    with drawing(say.lang, with_room_for(key, 4.8), ax) as figure:
        _frame_diagram(axes := figure.subplots(), say)
        for study, colour in zip(studies, colours(len(studies)), strict=True):
            if diagram := next(iter(study.interactions.values()), None):
                axes.plot(diagram.moment / KNM, diagram.axial / KN, color=colour)
        key.add_to(figure, say)
    return figure.figure


def _draw_diagrams(study: SectionStudy, say: Language, ax: Ax) -> Figure:
    with drawing(say.lang, (6.5, 5.4), ax) as figure:
        axes = figure.subplots()
        _frame_diagram(axes, say)
        for key, diagram in study.interactions.items():
            colour, dashes = _LINES[key]
            axes.plot(diagram.moment / KNM, diagram.axial / KN, dashes, color=colour, label=say(_NAMES[key]))
        for inside, marker, colour in ((True, "o", GREEN), (False, "X", VERMILION)):
            places = [(each.moment / KNM, each.axial / KN) for each in study.checks if each.inside == inside]
            text = say(Text("load inside")) if inside else say(Text("load outside"))
            if places:
                axes.plot(*np.transpose(places), marker, color=colour, markersize=7, label=text)
        for number, check in enumerate(study.checks, 1):
            point = check.moment / KNM, check.axial / KN
            axes.annotate(str(number), point, (5, 4), textcoords="offset points")
        if design := study.design:
            text = say(Text("design load"))
            axes.plot(design.moment / KNM, design.axial / KN, "D", color=PURPLE, label=text)
        axes.set_title(_title(study, say, axial=False))
        figure.legend(loc="outside lower center", ncols=3)
    return figure.figure


def draw_failure(study: Several[SectionStudy], lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw the section, its strains and its stresses at failure in each sense, and return the figure.

    study: what `study_section` gives, or a list of them or a dict from label to each, which are stacked.
    lang: "en" or "pt".
    ax: matplotlib Axes to draw on, two rows of three for each study.
    """
    say = Language(lang)
    return stacked(lambda each: _failure(each, say), renamed(study, SectionStudy, say), lang, ax)


def _failure(study: SectionStudy, say: Language) -> Sheet:
    height = study.section.height

    def fill(figure: Any) -> None:
        grid = figure.subplots(2, 3, sharey=True)
        for (sense, side), (shape, strain, stress) in zip(study.sides.items(), grid, strict=True):
            _draw_section(shape, study)
            start, sign = (0.0, 1) if sense == "sagging" else (height, -1)
            for law, strength in side.strengths.items():
                if (at := strength.failure) is None:
                    continue
                colour, dashes = _LINES[law]
                ends = np.array([0.0, height])
                strain.plot(
                    1e3 * (at.top_strain - at.curvature * ends), start + sign * ends, dashes, color=colour
                )
                depth, value = strength.stress_profile(height)
                text = f"{say.number(strength.moment / KNM, '.1f')} kN·m, D{at.domain}"
                stress.plot(value, start + sign * depth, color=colour, linestyle=dashes, label=text)
            for axes in (strain, stress):
                axes.axvline(0, color=BLACK, linewidth=0.7)
            if stress.get_legend_handles_labels()[0]:
                stress.legend(loc="lower right" if sign > 0 else "upper right", fontsize=7.5)
            shape.set(title=say(SENSES[sense]), ylabel=say(Text("Depth (mm)")))
            strain.set_xlabel(say(Text("Shortening (‰)")))
            stress.set_xlabel(say(Text("Concrete stress (MPa)")))
        for axes in grid.flat:
            axes.set_ylim(1.03 * height, -0.03 * height)
        keys = [grid[0, 0].plot([], color=_LINES[law][0], ls=_LINES[law][1])[0] for law in study.bases]
        figure.legend(keys, [say(_NAMES[law]) for law in study.bases], loc="outside lower center", ncols=2)
        figure.suptitle(_title(study, say))

    return Sheet((6.5, 6.0), 6, fill)


def _draw_section(axes: Axes, study: SectionStudy) -> None:
    section = study.section
    for ring, fill in ((section.outline, "#E4E4E4"), *((hole, "white") for hole in section.holes)):
        axes.add_patch(Polygon(ring, facecolor=fill, edgecolor=BLACK, linewidth=0.8))
    across = [x for x, _ in section.outline]
    middle, reach = (min(across) + max(across)) / 2, 0.35 * section.web_width
    for row in section.bars:
        axes.plot((middle - reach, middle + reach), (row.depth, row.depth), color=BLACK, linewidth=2.5)
    half = 0.55 * max(np.ptp(across), 0.8 * section.height)
    axes.set(xlim=(middle - half, middle + half), xlabel="mm")
    axes.grid(False)


def draw_comparison(study: Several[SectionStudy], lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw each law's stresses at failure, its strength and any steel that it needs, and return the figure.

    study: what `study_section` gives, or a list of them or a dict from label to each, which are stacked.
    lang: "en" or "pt".
    ax: matplotlib Axes to draw on: two for each study, or three for one with a design.
    """
    say = Language(lang)
    return stacked(lambda each: _comparison(each, say), renamed(study, SectionStudy, say), lang, ax)


def _comparison(study: SectionStudy, say: Language) -> Sheet:
    height = study.section.height
    rows = [row for row in study.comparison if row.strength or row.required_area is not None]
    panels = [("MRd (kN·m)", [row.strength.moment / KNM if row.strength else np.nan for row in rows])]
    if study.design:
        areas = [np.nan if row.required_area is None else row.required_area / 1e2 for row in rows]
        panels.append((say(Text("Steel needed (cm²)")), areas))

    def fill(figure: Any) -> None:
        shapes, *bars = figure.subplots(1, 1 + len(panels), sharey=True)
        tones = [{"parabola": BLUE, "block": ORANGE}.get(row.law, GREEN) for row in rows]
        profiles = {i: row.strength.stress_profile(height) for i, row in enumerate(rows) if row.strength}
        peak = max((stress.max() for _, stress in profiles.values()), default=0.0) or 1.0
        for index, (depth, stress) in profiles.items():
            shapes.fill(depth, index + 0.4 - 0.8 * stress / peak, color=tones[index], alpha=0.6)
        shapes.set_yticks(range(len(rows)), [say(row.title) for row in rows])
        shapes.set_title(say(Text("Stress, up to {peak:.1f} MPa", peak=peak)))
        shapes.set(xlabel=say(Text("Depth (mm)")))
        for axes, (title, values) in zip(bars, panels, strict=True):
            drawn = axes.barh(range(len(rows)), values, 0.65, color=tones)
            labels = ["" if np.isnan(each) else say.number(each, ".1f") for each in values]
            axes.bar_label(drawn, labels, padding=2)
            axes.set_xlabel(title)
            axes.margins(x=0.25)
        for axes in (shapes, *bars):
            axes.set_ylim(len(rows) - 0.4, -0.6)
            axes.grid(False, axis="y")
        sense = say(SENSES["hogging" if study.compared_in_hogging else "sagging"])
        figure.suptitle(f"{_title(study, say, code=False)}, {sense}")

    return Sheet((8.0, 1.4 + 0.34 * len(rows)), 1 + len(panels), fill)
