"""Figures along the beam: its damage, and its moment, shear and deflection."""

import itertools
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap, to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ...constitutive.law import Array
from ...errors import InputError
from ...fem.result import Result
from ...messages import Text
from ..language import Language
from ..lent_axes import LentAxes
from ..palette import BLACK, BLUE, COMPRESSION, CONCRETE, EVENT_COLOURS, GREY, ROW_COLOURS, TENSION
from ..several import DASHES, Key, Several, Sheet, colours, label, renamed, stacked, with_room_for
from ..style import Ax, drawing, plain
from ..units import KN, KNM, METRE
from .as_built import as_built
from .cells import cell_corners, cell_edges, fields_of, magnification, view_name, views
from .elevation import faces, outlines, subdivided
from .growing_loads import held_only
from .load_symbols import plot_supports
from .rows import kind_of, row_line
from .words import describe_step, event_name

TITLE_LETTERS = 66  # on a line, which leaves room for a remark on the right
DAMAGES = {TENSION: Text("Tensile damage"), COMPRESSION: Text("Compressive damage")}


def draw_damage(
    result: Several[Result], lang: str = "en", steps: Sequence[int] | None = None, *, ax: Ax = None
) -> Figure:
    """Draw the deflected beam coloured by damage, and return the figure.

    Concretes that lie side by side, as a jacket and its core do, are drawn one under the other.

    result: a result with fields, or a list of them or a dict from label to result, which are stacked.
    lang: "en" or "pt".
    steps: those to draw, with -1 for the last. By default they are yield, the peak and the last.
    ax: matplotlib Axes to draw on, one for each step of each result.
    """
    say = Language(lang)
    return stacked(lambda each: _damage(as_built(each), steps, say), renamed(result, Result, say), lang, ax)


def _damage(result: Result, asked: Sequence[int] | None, say: Language) -> Sheet:
    steps = _checked(result, asked) or _steps_of(result, ("yield", "peak"))
    shown = list(itertools.product(steps, views(fields_of(result).fibres)))

    def fill(figure: Any) -> None:
        maps, key = figure.subfigures(2, height_ratios=[0.5 + 1.25 * len(shown), 0.7], squeeze=False)[:, 0]
        panels = maps.subplots(len(shown), sharex=True, sharey=True, squeeze=False)[:, 0]
        scale = magnification(result, steps)
        for axes, (step, view) in zip(panels, shown, strict=True):
            plot_damage(axes, result, step, scale, say, view if len(shown) > len(steps) else None)
            axes.set(xlabel=axes.get_xlabel() if axes is panels[-1] else "", ylabel="")
        maps.supylabel(say(Text("Depth (mm)")), size=9)
        if isinstance(figure, LentAxes):  # which leave no room for colour bars
            patches = [Patch(color=colour, label=say(name)) for colour, name in DAMAGES.items()]
            panels[-1].legend(handles=patches, loc="upper center", ncols=2, frameon=False, borderaxespad=0)
        else:
            plot_damage_key(key.subplots(1, 2), say)
        figure.suptitle(plain(result.name))

    return Sheet((6.5, 1.5 + 1.25 * len(shown)), len(shown), fill)


def plot_damage(
    axes: Axes, result: Result, step: int, scale: float, say: Language, view: Sequence[int] | None = None
) -> None:
    """`view` picks some of the concretes. By default all are drawn."""
    fields, beam, edges = fields_of(result), result.beam, cell_edges(result.diagrams.x)

    def sag(x: Any) -> Any:
        return scale * np.interp(x, result.diagrams.x, result.diagrams.deflection[step])

    def deflected(points: Array) -> Array:
        return np.stack([points[..., 0] / METRE, points[..., 1] + sag(points[..., 0])], axis=-1)

    colour = np.array(to_rgb(CONCRETE))
    for damage, full in ((fields.tension_damage, TENSION), (fields.compression_damage, COMPRESSION)):
        colour = colour + damage[step, :, :, None].clip(0, 1) * (to_rgb(full) - colour)
    drawn = (fields.fibres.area > 0) & (True if view is None else np.isin(fields.fibres.material, view))
    cells: Any = deflected(cell_corners(result)[drawn])
    # Rasterised, because viewers show seams between vector cells.
    axes.add_collection(
        PolyCollection(cells, facecolors=colour[drawn].clip(0, 1), lw=0, antialiased=False, rasterized=True)
    )
    for ring in outlines(beam):
        axes.plot(*deflected(subdivided(ring, edges)).T, color=BLACK, lw=0.6)
    for row in beam.reinforcement:
        kind, line = kind_of(row), deflected(subdivided(row_line(beam, row), edges))
        # Blue bars would be lost in the tensile damage.
        axes.plot(
            *line.T, color=BLACK if kind == "bars" else ROW_COLOURS[kind], lw=0.9 if kind == "bars" else 1.6
        )
    plot_supports(axes, beam, sag)
    plot_failure(axes, result, step, sag)
    which = "" if view is None else f" ({plain(say(view_name(fields.fibres, view)), 30)})"
    axes.set_title(plain(step_label(result, step, say), TITLE_LETTERS) + which, fontsize=9)
    axes.set_title(say(Text("deflection × {scale:g}", scale=scale)), loc="right", fontsize=8, color=GREY)
    axes.set(xlabel=say(Text("Position (m)")), ylabel=say(Text("Depth (mm)")))
    axes.use_sticky_edges = False
    axes.margins(0.025, 0.12)
    axes.yaxis.set_inverted(True)
    axes.grid(False)


def plot_failure(axes: Axes, result: Result, step: float, sag: Callable[[Any], Any]) -> None:
    """A cross where the beam fails, if it does at this step. Shear or a broken bar leaves no other mark."""
    if (failure := result.event("failure")) and failure.step == step and failure.position is not None:
        x = failure.position
        place = x / METRE, np.mean(faces(result.beam, x)) + sag(x)
        axes.plot(*place, "X", color=EVENT_COLOURS["failure"], mec="white", mew=0.6, ms=7.5, zorder=6)


def plot_damage_key(panels: Sequence[Axes], say: Language) -> None:
    for axes, (colour, name) in zip(panels, DAMAGES.items(), strict=True):
        shades = ScalarMappable(cmap=LinearSegmentedColormap.from_list(name, [CONCRETE, colour]))
        axes.figure.colorbar(shades, cax=axes, orientation="horizontal", label=say(name))
        axes.set_box_aspect(0.04)


class DiagramPanel(NamedTuple):
    """One field of `Diagrams`. `of_prestress` is its row of `prestress`, if it has one."""

    field: str
    title: Text
    unit: float
    of_prestress: int | None
    downwards: bool


PANELS = (
    DiagramPanel("moment", Text("Moment (kN·m)"), KNM, 2, True),  # on the side in tension
    DiagramPanel("shear", Text("Shear (kN)"), KN, 1, False),
    DiagramPanel("axial", Text("Compression (kN)"), KN, 0, False),
    DiagramPanel("deflection", Text("Deflection (mm)"), 1.0, None, True),
)


def draw_diagrams(
    result: Several[Result], lang: str = "en", steps: Sequence[int] | None = None, *, ax: Ax = None
) -> Figure:
    """Draw the moment, shear, any axial force and deflection along the beam, and return the figure.

    result: a result, or a list of them or a dict from label to result, which are overlaid.
    lang: "en" or "pt".
    steps: those to draw, with -1 for the last. By default they are cracking, yield, the peak and the last
        or, of several results, each one's peak.
    ax: matplotlib Axes to draw on: three, or four if there is an axial force or prestress.
    """
    say = Language(lang)
    results = renamed(result, Result, say)
    panels = [panel for panel in PANELS if panel.field != "axial" or any(map(_has_axial_force, results))]
    if len(results) > 1:
        return _overlay_diagrams(results, panels, steps, say, ax)
    [one] = results
    steps = _checked(one, steps) or _steps_of(one, ("cracking", "yield", "peak"))
    of_event = {event.step: EVENT_COLOURS[event.name] for event in one.events}
    with drawing(lang, (6.5, 1.2 + 1.45 * len(panels)), ax, len(panels)) as figure:
        column = _column(figure, panels, say)
        for axes, panel in zip(column, panels, strict=True):
            for number, step in enumerate(steps):
                dashes, name = DASHES[(len(steps) - 1 - number) % 4], plain(step_label(one, step, say), 52)
                _plot_diagram(axes, one, panel, step, ls=dashes, color=of_event.get(step, BLUE), label=name)
            if one.diagrams.prestress is not None and panel.of_prestress is not None:
                x, added = one.diagrams.x / METRE, one.diagrams.prestress[panel.of_prestress] / panel.unit
                name = say(Text("Added by the tendons on the concrete"))
                axes.plot(x, added.round(6), color=BLACK, lw=1, ls=(0, (6, 2)), label=name)
            for hinge in one.beam.hinges:
                axes.axvline(hinge / METRE, color=GREY, lw=0.6, ls=":")
        figure.legend(handles=column[0].get_legend_handles_labels()[0], loc="outside lower center", ncols=2)
        figure.suptitle(plain(one.name))
    return figure.figure


def _overlay_diagrams(
    results: Sequence[Result],
    panels: Sequence[DiagramPanel],
    steps: Sequence[int] | None,
    say: Language,
    ax: Ax,
) -> Figure:
    def peak_or_last(result: Result) -> list[int]:
        return [peak.step if (peak := result.event("peak")) else len(result.load) - 1]

    shown = [(each, step) for each in results for step in _checked(each, steps) or peak_or_last(each)]
    key = Key([label(each.name, step_label(each, step, say)) for each, step in shown])
    with drawing(say.lang, with_room_for(key, 0.5 + 1.45 * len(panels)), ax, len(panels)) as figure:
        for axes, panel in zip(_column(figure, panels, say), panels, strict=True):
            for (each, step), colour in zip(shown, colours(len(shown)), strict=True):
                _plot_diagram(axes, each, panel, step, color=colour)
        key.add_to(figure, say)
    return figure.figure


def _has_axial_force(result: Result) -> bool:
    diagrams = result.diagrams
    negligible = 1e-3 * max(np.abs(diagrams.shear).max(), KN)
    return diagrams.prestress is not None or np.abs(diagrams.axial).max() > negligible


def _column(figure: Any, panels: Sequence[DiagramPanel], say: Language) -> Sequence[Axes]:
    column = figure.subplots(len(panels), sharex=True)
    for axes, panel in zip(column, panels, strict=True):
        axes.axhline(0, color=BLACK, lw=0.7)
        axes.set(ylabel=say(panel.title))
        axes.yaxis.set_inverted(panel.downwards)
    column[-1].set(xlabel=say(Text("Position (m)")))
    figure.align_ylabels()
    return column


def _plot_diagram(axes: Axes, result: Result, panel: DiagramPanel, step: int, **style: Any) -> None:
    values = getattr(result.diagrams, panel.field)[step] / panel.unit
    # Rounded, or else a diagram of zeros would show its rounding errors.
    axes.plot(result.diagrams.x / METRE, values.round(6), **style)


def _checked(result: Result, steps: Sequence[int] | None) -> list[int]:
    """Counted from the start, so that the last is known by its events too."""
    count = len(result.load)
    for step in () if steps is None else steps:
        if not -count <= step < count:
            raise InputError(
                "{name}: there is no step {step}. The last is {last}.",
                name=result.name,
                step=step,
                last=count - 1,
            )
    return [] if steps is None else [step % count for step in steps]


def _steps_of(result: Result, names: Sequence[str]) -> list[int]:
    return sorted({event.step for event in result.events if event.name in names} | {len(result.load) - 1})


def step_label(result: Result, step: int, say: Language) -> str:
    names = [say(event_name(result, event)) for event in result.events if event.step == step]
    if held_only(result) and not names:
        return say(describe_step(result, step))
    name = ", ".join(names).capitalize() or say(Text("Step {step}", step=step))
    return f"{name}: {say(describe_step(result, step))}"
