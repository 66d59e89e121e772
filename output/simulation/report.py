"""The interactive report: one HTML file that needs no network. assets/report.js draws its charts."""

import functools
import itertools
from pathlib import Path
from typing import Any

from plotly.offline import get_plotlyjs

from ... import __version__
from ...fem.result import Result
from ...files import write_text
from ...messages import Text
from .. import palette
from ..document import Bullets, Document, Heading, Paragraph
from ..language import Language
from ..names import material_name
from ..page import as_html, inline
from . import elevation
from .as_built import as_built
from .cells import fields_of, magnification, view_name, views
from .crack_pattern import KEY_WIDTHS, NO_DIAGONAL, across_dips, has_cracks, widest_shown
from .curve_figures import bare_curve, curve_name, deflection_title, load_axis
from .growing_loads import has_load, held_only
from .importance import serious
from .life_figure import draw_life
from .measures import hinge_table
from .model_figure import draw_model
from .report_data import report_data, thinned
from .rows import kind_of, row_line
from .strengthening import origins
from .summary import (
    answer,
    describe_step,
    event_name,
    expected_range,
    findings,
    grounds,
    held_state,
    range_label,
)
from .units import KN, METRE

TARGET_BYTES = 7_500_000
MAX_SOURCE = 50_000  # characters of a case file that are shown; the HDF5 file has all of it
WORDS = {  # of the page's template and of its script
    "model": Text("The beam as entered"),
    "model_note": Text(
        "Growing loads are orange, at load factor 1; held loads are grey. The elevation is not to scale."
    ),
    "response": Text("Response, step by step"),
    "life": Text("Through the stages"),
    "held_note": Text("All loads are held. The elevation is not to scale."),
    "deflection": Text("Deflection (mm)"),
    "sag": Text("Deflection along the beam"),
    "play": Text("Play"),
    "pause": Text("Pause"),
    "step": Text("Step"),
    "section": Text("Section"),
    "curve": Text("Load and deflection"),
    "beam": Text("Deflected beam and damage"),
    "beam_note": Text(
        "Click the beam to pick a section. Drag along a diagram to zoom; double-click it to go back."
    ),
    "profile": Text("Strain and stress over the depth"),
    "profile_note": Text(
        "Tension is positive. Dots are bars, with their stress at a crack. Strains are means between cracks "
        "and, inside a hinge, over its length."
    ),
    "bars": Text("Most stretched bars:"),
    "bars_yields": Text("they yield at"),
    "bars_breaks": Text("they break at"),
    "laminate": Text("Most stretched laminate:"),
    "laminate_yields": Text("it yields at"),
    "laminate_breaks": Text("it comes off or breaks at"),
    "tendon": Text("Most stretched tendon:"),
    "tendon_yields": Text("it yields at"),
    "tendon_breaks": Text("it breaks at"),
    "staged_note": Text(
        "Each part's strain counts from when it joined, without creep and shrinkage. A tendon's includes its "
        "prestress."
    ),
    "prestress": Text("Dashed: what the tendons add on the concrete."),
    "cracks": Text("Cracks"),
    "cracks_note": Text(
        "Mean widths at the level of the bars, and mean spacing. Where each crack lies is only illustrative."
    ),
    "widest": Text("widest:"),
    "spacing": Text("spacing:"),
    "widths": Text("Load and crack width"),
    "width": Text("Widest mean crack (mm)"),
    "diagrams": Text("Moment and shear"),
    "tension": Text("Tensile damage"),
    "compression": Text("Compressive damage"),
    "magnified": Text("deflection ×"),
    "test": Text("Test"),
    "position": Text("Position (m)"),
    "depth": Text("Depth (mm)"),
    "moment": Text("Moment (kN·m)"),
    "shear": Text("Shear (kN)"),
    "strain": Text("Strain (‰)"),
    "stress": Text("Concrete stress (MPa)"),
    "source": Text("Case file"),
    "no_script": Text("The charts need JavaScript."),
}
HINGES_NOTE = Text(
    "The rotation is the one reached by the end. The rest is read at the largest load that bends the hinge. "
    "Redistribution is the share of the uncracked beam's moment that the hinge has shed."
)


def write_report(result: Result, path: str | Path, lang: str = "en") -> None:
    """Write the report of a result that has fields, all or nothing. It stays under 8 MB.

    result: a result with fields.
    path: the .html file.
    lang: "en" or "pt".
    """
    say = Language(lang)
    own = {"state": held_state(result), "simulation": curve_name(result), "origins": origins(result)}
    words = {key: say(text) for key, text in (WORDS | own).items()}
    built = as_built(result)
    page = functools.partial(
        as_html,
        Document(result.name, findings(result)),
        lang,
        "report.html",
        words=words,
        held_only=held_only(result),
        one_state=_is_one_state(result),
        has_prestress=result.diagrams.prestress is not None,
        life=inline(draw_life(result, lang)) if result.life else "",
        version=__version__,
        ending=answer(result),
        expected_range=expected_range(result),
        serious=serious(result.warnings),
        warning_count=Text("Warnings: {count}", count=len(result.warnings)) if result.warnings else "",
        drawing=inline(draw_model(result.beam, lang)),
        source=result.source[:MAX_SOURCE] + "…" * (len(result.source) > MAX_SOURCE),
        has_cracks=has_cracks(result),
        no_diagonal=say(NO_DIAGONAL) if result.failure_mode == "shear" else "",
        notes={
            "hinges": [Heading(Text("Plastic hinges")), hinge_table(result), Paragraph(HINGES_NOTE)]
            if result.plastic_hinges
            else [],
            "evidence": [Heading(Text("Evidence")), Bullets("", grounds(result))] if grounds(result) else [],
            "assumptions": [Heading(Text("Assumptions")), Bullets("", result.assumptions or ["—"])],
            "warnings": [Heading(Text("Warnings")), Bullets("", result.warnings or [Text("None.")])],
        },
        plotly=get_plotlyjs(),
    )
    data: dict[str, Any] = _curve(result, say) | _beam(built, say) | {"words": words, "locale": say.locale}
    data |= report_data(built, TARGET_BYTES - len(page(data=data).encode()))
    data |= _frames(result, data["steps"], say) | {"thinned": say(_thinning(built, data))}
    write_text(path, page(data=data))


def _is_one_state(result: Result) -> bool:
    """Whether the deflection along the beam takes the place of the curve."""
    return held_only(result) or result.ended_in is not None


def _curve(result: Result, say: Language) -> dict[str, Any]:
    test, loads, width = result.measured, result.peak_load_range, result.crack_width
    load, label = load_axis(result)
    return {
        "curve": None if _is_one_state(result) else thinned(result.deflection, load),
        "bare": {"curve": thinned(*bare_curve(result)), "name": say(Text("Before strengthening"))}
        if result.unstrengthened
        else None,
        "widths": None
        if width is None or _is_one_state(result)
        else thinned(width, across_dips(result, load)),
        "widestShown": widest_shown(result) if has_cracks(result) else None,
        "measured": thinned(test.deflection, test.load / KN) if test and has_load(result) else None,
        "range": {
            "loads": [each / KN for each in loads],
            "name": say(range_label(loads)),
            "colour": palette.EVENT_COLOURS["peak"],
        }
        if loads
        else None,
        "loadTitle": say(label),
        "deflectionTitle": say(deflection_title(result)),
        "events": [
            {
                "kind": event.name,
                "name": say(event_name(result, event)),
                "step": event.step,
                "point": [event.deflection, float(load[event.step])],
                "colour": palette.EVENT_COLOURS[event.name],
            }
            for event in result.events
            if event.name != "target"
        ],
    }


def _beam(result: Result, say: Language) -> dict[str, Any]:
    beam, fibres, tones = result.beam, fields_of(result).fibres, elevation.tones(result.beam)
    colours = dict(zip(tones, itertools.cycle(palette.CONCRETE_LINES)))

    def place(x: float) -> dict[str, Any]:
        return {"x": x / METRE, "faces": elevation.faces(beam, x)}

    return {
        "outlines": [(ring / [METRE, 1]).round(4).tolist() for ring in elevation.outlines(beam)],
        "concretes": [
            {"name": say(material_name(name)), "tone": tones[name], "colour": colours[name]}
            for name in fibres.materials
        ],
        "views": [{"name": say(view_name(fibres, view)), "concretes": view} for view in views(fibres)],
        "supports": [
            place(x) | {"kind": support.kind}
            for x, support in zip(beam.support_positions, beam.supports, strict=True)
        ],
        "keyWidths": KEY_WIDTHS,
        "hinges": [place(x) for x in beam.hinges],
        "rows": [
            {"kind": kind_of(row), "line": (row_line(beam, row) / [METRE, 1]).round(6).tolist()}
            for row in beam.reinforcement
        ],
        "rowColours": palette.ROW_COLOURS,
        "colours": {
            name.lower(): getattr(palette, name)
            for name in ("BLUE", "GREEN", "BLACK", "GREY", "CONCRETE", "TENSION", "COMPRESSION")
        },
    }


def _frames(result: Result, steps: list[int], say: Language) -> dict[str, Any]:
    load, _ = load_axis(result)
    last = len(load) - 1
    return {
        "magnification": magnification(result, steps),
        "points": [[float(result.deflection[step]), float(load[step])] for step in steps],
        "widestLoads": across_dips(result, load_axis(result)[0])[steps].round(4).tolist(),
        "widest": None if result.crack_width is None else result.crack_width[steps].round(4).tolist(),
        "captions": [
            say(Text("{step} of {last}: {state}", step=step, last=last, state=describe_step(result, step)))
            for step in steps
        ],
    }


def _thinning(result: Result, data: dict[str, Any]) -> str:
    steps, sections, layers = fields_of(result).stress.shape
    cracks = data["cracks"] or {"shown": 0, "count": 0}
    counts = (
        Text("{shown} of {whole} steps", shown=len(data["steps"]), whole=steps),
        Text("{shown} of {whole} sections", shown=len(data["sections"]), whole=sections),
        Text("{shown} of {whole} layers", shown=data["layerCount"], whole=layers),
        Text("{shown} of {whole} cracks", shown=cracks["shown"], whole=cracks["count"]),
    )
    if fewer := [count for count in counts if count.values["shown"] < count.values["whole"]]:
        return Text("To stay small, this report shows {counts}. The HDF5 file has them all.", counts=fewer)
    return ""
