"""The interactive report: one HTML file that needs no network."""

import functools
from pathlib import Path

from plotly.offline import get_plotlyjs

from ... import __version__
from ...fem.result import Result
from ...files import write_text
from ..document import Document
from ..language import Language
from ..page import as_html
from ..units import CM, MM
from .overview import overview, passages
from .sketch import sketch
from .steps import steps
from .words import constants

TARGET_BYTES = 7_500_000
MAX_SOURCE = 50_000  # characters of a case file that are shown; the HDF5 file has all of it
ASSETS = Path(__file__).parents[1] / "assets" / "report"
SCRIPTS = "common", "sketch", "curve", "steps", "beam", "section", "view"  # in the order that they load


def write_report(result: Result, path: str | Path, lang: str = "en") -> None:
    """Write the report of a result that has fields, all or nothing. It stays under 8 MB.

    result: a result with fields.
    path: the .html file.
    lang: "en" or "pt".
    """
    say = Language(lang)
    page = functools.partial(
        as_html,
        Document(result.name),
        lang,
        "report/report.html",
        constants=constants(say),
        passages=passages(result, say),
        version=__version__,
        source=result.source[:MAX_SOURCE] + "…" * (len(result.source) > MAX_SOURCE),
        script=script(),
    )
    data = {"sketch": sketch(result.beam, say, CM if lang == "pt" else MM), "overview": overview(result, say)}
    data["steps"] = steps(result, say, TARGET_BYTES - len(page(data=data).encode()))
    write_text(path, page(data=data))


def script() -> str:
    """All that draws a result in a page: plotly.js, and then our own files."""
    own = ((ASSETS / f"{name}.js").read_text(encoding="utf-8") for name in SCRIPTS)
    return "\n;\n".join([get_plotlyjs(), *own])
