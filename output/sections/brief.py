"""A section's study, one moment-curvature and a design chart as a notebook shows them, and for pandas."""

import functools

from matplotlib.figure import Figure

from ...checks.chart import ChartStudy
from ...checks.section import SectionStudy
from ...fem import MomentCurvature
from ...messages import Text
from ..document import Block, Columns, Document, Facts, Picture, brief_notes, by_column
from ..language import Language
from ..names import ENDINGS
from ..style import drawing
from ..units import KNM, METRE
from .chart import HEADER, chart_rows, draw_chart
from .document import answers, chart_answers, in_cell, moments_table, section_title
from .figures import draw_interaction, draw_moment_curvature
from .files import curve_rows

CURVE = Text("Moment against curvature.")


def brief(study: SectionStudy) -> Document:
    """The picture is the N-M diagram where loads were checked against it, or there is no curve."""
    blocks: list[Block] = [moments_table(study), *answers(study)]
    has_curve = any(side.curve for side in study.sides.values())
    if study.interactions and (study.checks or study.design or not has_curve):
        blocks.append(Picture("interaction", functools.partial(draw_interaction, study), Text("N-M diagram")))
    elif has_curve:
        blocks.append(Picture("curve", functools.partial(draw_moment_curvature, study), CURVE))
    return Document(section_title(study), [*blocks, *brief_notes(study.assumptions, study.warnings)])


def table(study: SectionStudy) -> Columns:
    header, *rows = curve_rows(study)
    return by_column(list(map(str, header)), rows)


def curve_brief(curve: MomentCurvature) -> Document:
    def draw(lang: str) -> Figure:
        say = Language(lang)
        with drawing(lang, (6.5, 3.6)) as figure:
            axes = figure.add_subplot(xlabel=say(Text("Curvature (1/m)")), ylabel=say(Text("Moment (kN·m)")))
            axes.plot(curve.curvature * METRE, curve.moment / KNM)
        return figure

    facts = Facts(
        [
            (Text("Cracking moment (kN·m)"), in_cell(curve.cracking_moment, KNM)),
            (Text("Yield moment (kN·m)"), in_cell(curve.yield_moment, KNM)),
            (Text("Ultimate moment (kN·m)"), in_cell(curve.ultimate_moment, KNM)),
            (Text("Curvature at failure (1/m)"), in_cell(curve.ultimate_curvature, 1 / METRE, ".5f")),
            (Text("Ends by"), ENDINGS[curve.failure_mode or curve.end_reason]),
        ]
    )
    return Document(Text("A section in sagging"), [facts, Picture("curve", draw, CURVE)])


def curve_table(curve: MomentCurvature) -> Columns:
    return {
        "curvature_per_mm": curve.curvature.tolist(),
        "moment_kNm": (curve.moment / KNM).tolist(),
        "axial_strain": curve.axial_strain.tolist(),
    }


def chart_brief(study: ChartStudy) -> Document:
    title, blocks = chart_answers(study)
    picture = Picture(
        "chart", functools.partial(draw_chart, study.chart, study.points), Text("The design chart.")
    )
    return Document(title, [*blocks, picture, *brief_notes(study.assumptions, study.warnings)])


def chart_table(study: ChartStudy) -> Columns:
    return by_column(HEADER, chart_rows(study.chart))
