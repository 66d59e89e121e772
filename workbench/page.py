"""The workbench's page and its files. What shows a result comes from the report."""

from pathlib import Path

import jinja2

from .. import __version__
from ..cases import library
from ..codes.beam_clauses import VERIFYING
from ..codes.design_code import design_code
from ..messages import Text
from ..output import palette
from ..output.language import Language
from ..output.page import TEMPLATES
from ..output.report import page as report
from ..output.report.words import constants
from .requests import MAX_CASE_BYTES, MAX_CURVE_BYTES, Reply
from .shelf import NEW, OWN, Shelf
from .words import WORDS

ASSETS = Path(__file__).parent / "assets"
MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css"}
PIN_COLOURS = palette.VERMILION, palette.GREEN, palette.ORANGE, palette.PURPLE, palette.SKY, palette.BLACK
_TEMPLATES = TEMPLATES.overlay(loader=jinja2.FileSystemLoader([ASSETS, report.ASSETS.parent]))


def assets() -> dict[str, Reply]:
    """The scripts and styles, by name."""
    contents = {path.name: path.read_bytes() for path in ASSETS.iterdir() if path.suffix in MEDIA_TYPES}
    contents |= {
        "result.js": report.script().encode(),
        "result.css": TEMPLATES.get_template("report/result.css").render().encode(),
    }
    return {name: Reply(content, MEDIA_TYPES[Path(name).suffix]) for name, content in contents.items()}


def page(shelf: Shelf, say: Language) -> str:
    def named(*keys: str) -> dict[str, str]:
        return {key: shelf.items[key].name for key in keys if key in shelf.items}

    start = {
        "case": shelf.opened(shelf.start, say),
        "pinColours": PIN_COLOURS,
        "limits": {"case": MAX_CASE_BYTES, "curve": MAX_CURVE_BYTES},
    }
    return _TEMPLATES.get_template("workbench.html").render(
        say=say,
        version=__version__,
        constants=constants(say, WORDS),
        passages={},
        start=start,
        shelves={
            say(Text("Your file")): named(OWN),
            say(Text("Examples")): {NEW: say(Text("A new beam")), **named(*library.examples())},
            say(Text("Tested beams")): named(*library.bundled()),
        },
        codes={code: say(design_code(code).title) for code in VERIFYING},
    )
