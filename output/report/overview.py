"""What a page shows of a result that needs no fields: its words, its curve and its life."""

from typing import Any

import numpy as np

from ...fem.logbook import stage_names
from ...fem.result import LifeCurve, Result
from ...messages import Text, joined
from .. import palette
from ..document import Block, Bullets, Document, Heading, Paragraph
from ..language import Language
from ..page import as_html
from ..simulation import life_panels
from ..simulation.curve_axes import bare_curve, curve_name, deflection_title, load_axis, measured_name
from ..simulation.growing_loads import has_load, held_only
from ..simulation.importance import serious
from ..simulation.life import stage_words, time_passes
from ..simulation.measures import hinge_table
from ..simulation.peak_range import expected_range, grounds, range_label
from ..simulation.strengthening import origins
from ..simulation.summary import findings
from ..simulation.words import answer, event_name, held_state
from ..units import KN, METRE
from .arrays import rounded, thinned

HINGES_NOTE = Text(
    "The rotation is the one reached by the end. The rest is read at the largest load that bends the hinge. "
    "Redistribution is the share of the uncracked beam's moment that the hinge has shed."
)


def passages(result: Result, say: Language) -> dict[str, str]:
    """The words of the page as HTML, by the id of their place in it."""
    sections: dict[str, list[Block]] = {
        "hinges": [Heading(Text("Plastic hinges")), hinge_table(result), Paragraph(HINGES_NOTE)]
        if result.plastic_hinges
        else [],
        "evidence": [Heading(Text("Evidence")), Bullets("", grounds(result))] if grounds(result) else [],
        "remarks": [Heading(Text("Notes")), Bullets("", result.remarks)] if result.remarks else [],
        "assumptions": [Heading(Text("Assumptions")), Bullets("", result.assumptions or ["—"])],
        "warnings": [Heading(Text("Warnings")), Bullets("", result.warnings or [Text("None.")])],
    }
    return {
        "answer": as_html(
            Document(""),
            say.lang,
            "report/answer.html",
            ending=answer(result),
            expected_range=expected_range(result),
            serious=[*_shortfall(result), *serious(result.warnings)],
            warning_count=Text("Warnings: {count}", count=len(result.warnings)) if result.warnings else "",
        ),
        "findings": passage(findings(result), say),
        **{name: passage(blocks, say) for name, blocks in sections.items()},
    }


def _shortfall(result: Result) -> list[Text]:
    """The drawing shows the loads as they are written, which would suggest that the beam carries them."""
    peak = result.event("peak")
    if result.end_reason != "failure" or result.analysis.history or not (peak and 0 < peak.load_factor < 1):
        return []
    share = min(peak.load_factor, 0.99)  # one that falls short never reads as 100%
    return [Text("The beam carries only {share:.0%} of the growing loads that are written.", share=share)]


def passage(blocks: list[Block], say: Language) -> str:
    """Blocks as a piece of a page."""
    return as_html(Document("", blocks), say.lang, "report/passage.html").strip()


def is_one_state(result: Result) -> bool:
    """Whether the deflection along the beam takes the place of the curve."""
    return held_only(result) or result.ended_in is not None


def overview(result: Result, say: Language) -> dict[str, Any]:
    """For curve.js, in the units shown. It has a `curve` or else a `sag`."""
    diagrams = result.diagrams
    return {
        "curve": None if is_one_state(result) else _curve(result, say),
        "sag": thinned(diagrams.x / METRE, diagrams.deflection[-1]) if is_one_state(result) else None,
        "state": say(held_state(result)),
        "life": result.life and _life(result, result.life, say),
    }


def _curve(result: Result, say: Language) -> dict[str, Any]:
    (load, title), loads = load_axis(result), result.peak_load_range
    return {
        "points": thinned(result.deflection, load),
        "name": say(curve_name(result)),
        "loadTitle": say(title),
        "deflectionTitle": say(deflection_title(result.monitor)),
        "place": say(Text("x = {x:.2f} m", x=result.monitor / METRE)),
        "note": say(origins(result)),
        "bare": result.unstrengthened
        and {"points": thinned(*bare_curve(result)), "name": say(Text("Before strengthening"))},
        "test": _test(result, say),
        "range": loads
        and {
            "loads": [each / KN for each in loads],
            "name": say(range_label(loads)),
            "colour": palette.EVENT_COLOURS["peak"],
        },
        "events": [
            {
                "kind": event.name,
                "name": say(event_name(result, event)),
                "step": event.step,
                "point": [event.deflection, float(load[event.step])],
                "colour": palette.EVENT_COLOURS[event.name],
            }
            for event in result.events
        ],
    }


def _test(result: Result, say: Language) -> dict[str, Any] | None:
    """The measured curve or, for a test with none, a level line at its peak."""
    test, peak = result.measured, result.measured_peak_load
    if test and has_load(result):
        points, peak = thinned(test.deflection, test.load / KN), test.peak_load
    elif peak:
        points = [[0.0, float(result.deflection.max())], [peak / KN] * 2]
    else:
        return None
    return {"points": points, "name": say(measured_name(peak))}


def _life(result: Result, life: LifeCurve, say: Language) -> dict[str, Any]:
    x, last_x = life_panels.abscissae(result, life)
    return {
        "byAge": time_passes(result),
        "title": say(life_panels.AGE_TITLE if time_passes(result) else life_panels.STAGE_TITLE),
        "note": say(life_panels.caption(result)),
        "x": rounded(x),
        "panels": [
            {
                "title": say(panel.label),
                "values": [None if np.isnan(each) else each for each in panel.values.round(6).tolist()],
                "last": panel.last,
            }
            for panel in life_panels.panels_of(result, life)
        ],
        "stages": [_stage(result, life, stage, say) for stage in np.unique(life.stage).tolist()],
        "end": result.ended_in and {"x": float(last_x), "name": say(life_panels.end_label(result))},
    }


def _stage(result: Result, life: LifeCurve, stage: int, say: Language) -> dict[str, Any]:
    beam, points, completed = result.beam, life_panels.points_of(life, stage), stage < len(result.stages)
    name = joined([f"{stage + 1}.", stage_words(beam, stage_names(beam)[stage])])
    if until := life_panels.age_reached(result, stage):
        name = joined([name, until], ", ")
    return {
        "name": say(name),
        "colour": palette.STAGE_COLOURS[stage % len(palette.STAGE_COLOURS)],
        "points": [int(points.start), int(points.stop)],
        "completed": completed,
    }
