"""A result as a notebook shows it."""

import functools

from ...fem.result import Result
from ...messages import Text
from ..document import Block, Bullets, Document, Paragraph, Picture, brief_notes
from .beam_figures import draw_diagrams
from .curve_figures import draw_curve
from .growing_loads import held_only
from .life import time_passes
from .life_figure import draw_life
from .peak_range import expected_range, grounds
from .summary import findings
from .words import answer


def brief(result: Result) -> Document:
    """The top of what `flexura run` prints, and one picture."""
    warnings, assumptions = brief_notes(result.assumptions, result.warnings)
    blocks: list[Block] = [
        Paragraph(answer(result)),
        Paragraph(expected_range(result)),
        *findings(result),
        warnings,
        _picture(result),
        Bullets(Text("Evidence"), grounds(result), folded=True),
        assumptions,
    ]
    return Document(result.name, blocks)


def _picture(result: Result) -> Picture:
    """The curve or, where no load came to grow, the beam's life or its last state."""
    if not held_only(result) and len(result.load) > 1:
        return Picture("curve", functools.partial(draw_curve, result), Text("Load against deflection."))
    if result.ended_in or time_passes(result):
        return Picture("life", functools.partial(draw_life, result), Text("The beam through its stages."))
    caption = Text("Forces and deflection along the beam.")
    return Picture("diagrams", functools.partial(draw_diagrams, result), caption)
