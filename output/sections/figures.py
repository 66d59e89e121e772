"""Figures of one section: moment-curvature, the N-M diagram, the state at failure, and the laws compared."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from ...checks.names import SENSES
from ...checks.section.results import SectionStudy
from ...codes.design_laws import LAWS
from ...messages import Text
from ..language import Language
from ..names import EVENTS, FAILURE_MODES
from ..style import BLACK, BLUE, GREEN, GREY, ORANGE, PURPLE, VERMILION, drawing, plain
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
        parts.append(f"N = {say.number(study.axial / 1e3)} kN")
    return f"{plain(study.name)}\n{', '.join(map(say, parts))}"


def draw_moment_curvature(study: SectionStudy, lang: str = "en") -> Figure:
    """Both senses as sizes, so that they can be compared."""
    say = Language(lang)
    with drawing(lang) as figure:
        axes = figure.subplots()
        marks: dict[str, list[tuple[float, float]]] = {}
        for sense, side in study.sides.items():
            if (curve := side.curve) is None:
                continue
            curvature, moment, label = 1e3 * curve.curvature, curve.moment / 1e6, say(SENSES[sense])
            if side.ultimate_moment is not None:
                symbol = "MRd" if study.bases else "Mu"
                label += f": {symbol} = {say.number(side.ultimate_moment / 1e6, '.1f')} kN·m"
            if curve.failure_mode and not study.bases:
                label += f", {say(FAILURE_MODES[curve.failure_mode])}"
            colour, dashes = _LINES[sense]
            axes.plot(curvature, moment, dashes, color=colour, label=label)
            for event, value in (("cracking", curve.cracking_moment), ("yield", curve.yield_moment)):
                if value:
                    step = np.abs(curve.moment - value).argmin()
                    marks.setdefault(event, []).append((curvature[step], moment[step]))
            if curve.failure_mode:
                marks.setdefault("failure", []).append((curvature[-1], moment[-1]))
            if at := curve.at_code_strain:
                marks.setdefault("code_strain", []).append((1e3 * at[0], at[1] / 1e6))
        for event, places in marks.items():
            marker, label = _EVENT_MARKERS[event], say(_EVENT_NAMES[event])
            above = 3 if event == "failure" else 2  # a design law fails at 3.5‰
            axes.plot(*np.transpose(places), marker, color=BLACK, mfc="white", label=label, zorder=above)
        axes.set(xlabel=say(Text("Curvature (1/m)")), ylabel=say(Text("Moment (kN·m)")))
        axes.set_title(_title(study, say))
        axes.set_ylim(bottom=0)
        if reach := _curvature_shown(study):
            axes.set_xlim(-0.05 * reach, 1.05 * reach)
        figure.legend(loc="outside lower center", ncols=2)
    return figure


def _curvature_shown(study: SectionStudy) -> float | None:
    """In 1/m, where a curve goes on for ever after its peak and would squeeze the other against the axis."""
    curves = [side.curve for side in study.sides.values() if side.curve and side.ultimate_moment]
    if all(curve.failure_mode for curve in curves):
        return None
    ends = (each.ultimate_curvature or 3 * each.curvature[each.moment.argmax()] for each in curves)
    return 1e3 * max(ends)


def draw_interaction(study: SectionStudy, lang: str = "en") -> Figure:
    say = Language(lang)
    with drawing(lang, size=(6.5, 5.4)) as figure:
        axes = figure.subplots()
        axes.axhline(0, color=GREY, linewidth=0.7)
        axes.axvline(0, color=GREY, linewidth=0.7)
        for key, diagram in study.interactions.items():
            colour, dashes = _LINES[key]
            axes.plot(diagram.moment / 1e6, diagram.axial / 1e3, dashes, color=colour, label=say(_NAMES[key]))
        for inside, marker, colour in ((True, "o", GREEN), (False, "X", VERMILION)):
            places = [(each.moment / 1e6, each.axial / 1e3) for each in study.checks if each.inside == inside]
            label = say(Text("load inside")) if inside else say(Text("load outside"))
            if places:
                axes.plot(*np.transpose(places), marker, color=colour, markersize=7, label=label)
        for number, check in enumerate(study.checks, 1):
            point = check.moment / 1e6, check.axial / 1e3
            axes.annotate(str(number), point, (5, 4), textcoords="offset points")
        if design := study.design:
            label = say(Text("design load"))
            axes.plot(design.moment / 1e6, design.axial / 1e3, "D", color=PURPLE, label=label)
        axes.set(
            xlabel=say(Text("Moment (kN·m), sagging positive")),
            ylabel=say(Text("Axial force (kN), compression positive")),
            title=_title(study, say, axial=False),
        )
        figure.legend(loc="outside lower center", ncols=3)
    return figure


def draw_failure(study: SectionStudy, lang: str = "en") -> Figure:
    """The section, its strains, and the stresses of parabola and block; a row for each sense."""
    say, height = Language(lang), study.section.height
    with drawing(lang, size=(6.5, 6.0)) as figure:
        figure.suptitle(_title(study, say))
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
                label = f"{say.number(strength.moment / 1e6, '.1f')} kN·m, D{at.domain}"
                stress.plot(value, start + sign * depth, color=colour, linestyle=dashes, label=label)
            for axes in (strain, stress):
                axes.axvline(0, color=BLACK, linewidth=0.7)
            if stress.get_legend_handles_labels()[0]:
                stress.legend(loc="lower right" if sign > 0 else "upper right", fontsize=7.5)
            shape.set(title=say(SENSES[sense]), ylabel=say(Text("Depth (mm)")))
            strain.set_xlabel(say(Text("Shortening (‰)")))
            stress.set_xlabel(say(Text("Concrete stress (MPa)")))
        grid[0, 0].set_ylim(1.03 * height, -0.03 * height)
        keys = [grid[0, 0].plot([], color=_LINES[law][0], ls=_LINES[law][1])[0] for law in study.bases]
        figure.legend(keys, [say(_NAMES[law]) for law in study.bases], loc="outside lower center", ncols=2)
    return figure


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


def draw_comparison(study: SectionStudy, lang: str = "en") -> Figure:
    """For each law: its stresses at failure, its strength and, with a design, the steel that it needs."""
    say, height = Language(lang), study.section.height
    rows = [row for row in study.comparison if row.strength or row.required_area is not None]
    panels = [("MRd (kN·m)", [row.strength.moment / 1e6 if row.strength else np.nan for row in rows])]
    if study.design:
        areas = [np.nan if row.required_area is None else row.required_area / 1e2 for row in rows]
        panels.append((say(Text("Steel needed (cm²)")), areas))
    with drawing(lang, size=(8.0, 1.4 + 0.34 * len(rows))) as figure:
        sense = say(SENSES["hogging" if study.compared_in_hogging else "sagging"])
        figure.suptitle(f"{_title(study, say, code=False)}, {sense}")
        shapes, *bars = figure.subplots(1, 1 + len(panels), sharey=True)
        colours = [{"parabola": BLUE, "block": ORANGE}.get(row.law, GREEN) for row in rows]
        profiles = {i: row.strength.stress_profile(height) for i, row in enumerate(rows) if row.strength}
        peak = max((stress.max() for _, stress in profiles.values()), default=0.0) or 1.0
        for index, (depth, stress) in profiles.items():
            shapes.fill(depth, index + 0.4 - 0.8 * stress / peak, color=colours[index], alpha=0.6)
        shapes.set_yticks(range(len(rows)), [say(row.title) for row in rows])
        shapes.set_title(say(Text("Stress, up to {peak:.1f} MPa", peak=peak)))
        shapes.set(xlabel=say(Text("Depth (mm)")), ylim=(len(rows) - 0.4, -0.6))
        for axes, (label, values) in zip(bars, panels, strict=True):
            drawn = axes.barh(range(len(rows)), values, 0.65, color=colours)
            labels = ["" if np.isnan(each) else say.number(each, ".1f") for each in values]
            axes.bar_label(drawn, labels, padding=2)
            axes.set_xlabel(label)
            axes.margins(x=0.25)
        for axes in (shapes, *bars):
            axes.grid(False, axis="y")
    return figure
