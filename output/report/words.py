"""The words of the report that are the same for every result, as its template and its scripts name them."""

from typing import Any

from ...messages import Text
from .. import palette
from ..language import Language
from ..simulation.crack_pattern import KEY_WIDTHS

WORDS = {
    "model": Text("The beam as entered"),
    "response": Text("Response, step by step"),
    "details": Text("Damage, stresses and diagrams"),
    "life": Text("Through the stages"),
    "deflection": Text("Deflection (mm)"),
    "sag": Text("Deflection along the beam"),
    "play": Text("Play"),
    "pause": Text("Pause"),
    "step": Text("Step"),
    "section": Text("Section"),
    "left": Text("just to the left"),
    "right": Text("just to the right"),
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
    "position": Text("Position (m)"),
    "depth": Text("Depth (mm)"),
    "moment": Text("Moment (kN·m)"),
    "shear": Text("Shear (kN)"),
    "strain": Text("Strain (‰)"),
    "top_strain": Text("Top strain (‰)"),
    "bottom_strain": Text("Bottom strain (‰)"),
    "stress": Text("Concrete stress (MPa)"),
    "source": Text("Case file"),
    "no_script": Text("The charts need JavaScript."),
}


def constants(say: Language, more: dict[str, Text] | None = None) -> dict[str, Any]:
    """What the scripts need before any result. A page may have `more` words of its own."""
    names = "BLUE", "GREEN", "VERMILION", "BLACK", "GREY", "CONCRETE", "TENSION", "COMPRESSION"
    return {
        "locale": say.locale,
        "words": {key: say(text) for key, text in (WORDS | (more or {})).items()},
        "colours": {name.lower(): getattr(palette, name) for name in names},
        "rowColours": palette.ROW_COLOURS,
        "keyWidths": KEY_WIDTHS,
    }
