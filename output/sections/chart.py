"""The ν-μ-ω design chart, on an A4 page, and its data."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.ticker import AutoMinorLocator, MaxNLocator

from ...codes.strength.chart import Chart
from ...files import safe_name, staged, write_csv
from ...messages import Text
from ..language import Language
from ..style import BLACK, BLUE, GREY, VERMILION, Ax, drawing, save

__all__ = ["draw_chart", "write_chart"]

Point = tuple[float, float, float | None]  # ν, μ, and the ω that they need
HEADER = "omega", "nu", "mu", "domain"
_HALO = {"facecolor": "white", "edgecolor": "none", "pad": 0.6}


def chart_name(chart: Chart) -> str:
    """A stem for the files that tells one chart from another."""
    basis, bars = chart.basis, "-".join(map(str, chart.layout))
    materials = f"C{basis.fck:g}-fyk{basis.fyk():.0f}"
    return safe_name(f"chart-{basis.code}-{basis.law}-{materials}-d{chart.cover_ratio:g}-bars-{bars}")


def write_chart(
    chart: Chart, folder: Path, stem: str, points: tuple[Point, ...] = (), lang: str = "en"
) -> list[Path]:
    """Write the chart as PDF, SVG and PNG, and its curves as CSV. Return the paths.

    chart, points: those of what `study_chart` gives. A point is (ν, μ, ω).
    folder, stem: where the files go, and what they are called.
    lang: "en" or "pt".
    """
    figure = draw_chart(chart, points, lang)
    with staged(folder) as scratch:
        for suffix in ("pdf", "svg", "png"):
            save(figure, scratch / f"{stem}.{suffix}")
        write_csv(scratch / f"{stem}.csv", HEADER, chart_rows(chart))
    return [folder / f"{stem}.{suffix}" for suffix in ("pdf", "svg", "png", "csv")]


def chart_rows(chart: Chart) -> Iterator[tuple[object, ...]]:
    for omega, curve in chart.curves.items():
        for point in zip(curve.axial.tolist(), curve.moment.tolist(), curve.domain, strict=True):
            yield omega, *point


def draw_chart(chart: Chart, points: tuple[Point, ...] = (), lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw a design chart, and return the figure.

    chart, points: those of what `study_chart` gives. A point is (ν, μ, ω).
    lang: "en" or "pt".
    ax: two matplotlib Axes to draw on, for the chart and for its key.
    """
    say, basis = Language(lang), chart.basis
    with drawing(lang, (11.69, 8.27), ax, panels=2) as figure:
        if isinstance(figure, Figure):  # a margin for the printer
            figure.set_layout_engine("constrained", rect=(0.02, 0.02, 0.96, 0.96))
        axes, side = figure.subplots(1, 2, width_ratios=(4.6, 1))
        _curves(axes, chart, say)
        _domains(axes, chart)
        for nu, mu, omega in points:
            mu = abs(mu) if chart.symmetric else mu
            axes.plot(nu, mu, "o", color=VERMILION, zorder=5)
            label = say(Text("beyond any ω")) if omega is None else f"ω = {say.number(omega, '.3f')}"
            axes.annotate(label, (nu, mu), (6, 4), textcoords="offset points", color=VERMILION, bbox=_HALO)
        if chart.symmetric:
            axes.set_ylim(bottom=0)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(14, steps=(1, 2, 5, 10)))
            axis.set_minor_locator(AutoMinorLocator(5))
        axes.grid(which="major", color="#BBBBBB")
        axes.grid(which="minor", color="#E6E6E6", linewidth=0.4)
        axes.spines[:].set_visible(True)
        axes.margins(x=0.01)
        axes.set(
            xlabel="ν = Nd / (b·h·fcd)   " + say(Text("(compression is positive)")),
            ylabel="μ = Md / (b·h²·fcd)",
            title=f"{say(basis.title)}: "
            f"C{say.number(basis.fck)}, fyk = {basis.fyk():.0f} MPa, "
            f"d′/h = {say.number(chart.cover_ratio)}",
        )
        _key(side, chart, say)
    return figure.figure


def _curves(axes: Axes, chart: Chart, say: Language) -> None:
    for omega, curve in chart.curves.items():
        colour = BLUE if omega <= chart.omega_max else GREY
        bold = abs(omega * 2 - round(omega * 2)) < 1e-9
        shown = slice(len(curve.axial) // 2 if chart.symmetric else None)
        axes.plot(curve.axial[shown], curve.moment[shown], color=colour, linewidth=1.3 if bold else 0.7)
        for peak in (curve.moment.argmax(), curve.moment.argmin())[: 1 if chart.symmetric else 2]:
            text = say.number(omega)
            place = curve.axial[peak], curve.moment[peak]
            axes.text(*place, text, ha="center", va="center", size=7.5, color=BLACK, bbox=_HALO)


def _domains(axes: Axes, chart: Chart) -> None:
    """Join the ends of each domain across the curves, and name it on the outermost one."""
    curves = [curve for omega, curve in chart.curves.items() if omega > 0]
    if not curves:
        return
    half = len(curves[0].domain) // 2
    for side in (np.arange(half), np.arange(2 * half - 1, half - 1, -1))[: 1 if chart.symmetric else 2]:
        for name in dict.fromkeys(curves[-1].domain):
            stretches = [(curve, side[np.array(curve.domain)[side] == name]) for curve in curves]
            ends = np.array([(curve.axial[at[-1]], curve.moment[at[-1]]) for curve, at in stretches])
            if name != "5":
                axes.plot(*ends.T, color=BLACK, linewidth=0.6, linestyle=(0, (5, 3)))
            outer, at = stretches[-1]
            if len(at) < 5:  # no room for a name
                continue
            halfway = at[len(at) // 2]
            middle = outer.axial[halfway], outer.moment[halfway]
            outwards = 14 * np.sign(middle[0] - outer.axial[side[np.abs(outer.moment[side]).argmax()]])
            offset = outwards, 8 * (side[1] - side[0])
            axes.annotate(f"D{name}", middle, offset, textcoords="offset points", ha="center", va="center")


def _key(axes: Axes, chart: Chart, say: Language) -> None:
    """The layout as a sketch, and everything that the chart holds for."""
    basis, steel = chart.basis, chart.basis.steel()
    axes.set_axis_off()
    sketch = axes.inset_axes((0.1, 0.74, 0.8, 0.24), xlim=(-0.1, 0.85), ylim=(1.15, -0.05), aspect=1)
    sketch.set_axis_off()
    sketch.add_patch(Rectangle((0, 0), 0.65, 1, facecolor="#EEEEEE", edgecolor=BLACK, linewidth=0.8))
    depths = np.linspace(chart.cover_ratio, 1 - chart.cover_ratio, len(chart.layout))
    for depth, count in zip(depths, chart.layout, strict=True):
        if max(chart.layout) == 1 or count > 12:  # only the shares are known: a band stands for a layer
            sketch.plot((0.1, 0.55), (depth, depth), color=BLACK, linewidth=3 * count / max(chart.layout))
        elif count:
            across = np.linspace(0.1, 0.55, round(count)) if count > 1 else [0.325]
            sketch.plot(across, [depth] * len(across), "o", color=BLACK, markersize=4)
    sketch.text(0.325, 1.04, "b", ha="center", va="top")
    sketch.text(-0.04, 0.5, "h", ha="right", va="center")
    sketch.plot((0.69, 0.69), (0, chart.cover_ratio), "_-", color=BLACK, linewidth=0.6)
    sketch.text(0.74, chart.cover_ratio / 2, "d′", va="center")
    lines = [
        "ω = As,tot·fyd / (b·h·fcd)",
        "",
        say(Text("Bars by layer: {counts}", counts=":".join(f"{count:g}" for count in chart.layout[:12]))),
        f"γc = {say.number(basis.gamma_c)}    γs = {say.number(basis.gamma_s)}",
        f"fcd = {say.number(basis.fcd, '.2f')} MPa",
        f"σc,max = {say.number(basis.concrete.peak / basis.fcd, '.3f')}·fcd",
        f"εc2 = {say.number(1e3 * basis.concrete.eps_c2, '.2f')}‰",
        f"εcu = {say.number(1e3 * basis.concrete.eps_cu, '.2f')}‰",
        f"fyd = {say.number(steel.fyd, '.1f')} MPa",
        f"Es = {steel.Es / 1e3:.0f} GPa",
        f"εsu = {say.number(1e3 * steel.limit)}‰",
        "",
        say(Text("Gross concrete area.")),
        say(Text("μ > 0 compresses the top.")),
    ]
    axes.text(0.02, 0.72, "\n".join(lines), va="top", linespacing=1.7, transform=axes.transAxes)
    limit = say.number(chart.omega_max, ".2f")
    entries = {
        f"ω ≤ {limit} (As ≤ {basis.clauses.maximum_ratio:.0%} Ac)": Line2D([], [], color=BLUE),
        f"ω > {limit}": Line2D([], [], color=GREY),
        say(Text("Ends of the domains")): Line2D([], [], color=BLACK, lw=0.6, ls=(0, (5, 3))),
    }
    axes.legend(entries.values(), entries, loc="lower left")
