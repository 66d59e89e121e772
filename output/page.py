"""A document as one HTML file that stands alone. Every page of the package is built here."""

import base64
import io
import math
import re
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape
from matplotlib.figure import Figure
from PIL import Image

from ..files import staged, write_text
from ..messages import Text
from .document import Document, Picture, Table, shown
from .language import Language
from .style import render, save

MEDIA_TYPES = {"png": "image/png", "svg": "image/svg+xml"}
THUMBNAIL_PIXELS, THUMBNAIL_COLOURS = 350_000, 64
TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("flexura.output", "assets"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.filters["kind"] = lambda block: type(block).__name__
TEMPLATES.policies["json.dumps_kwargs"] = {"allow_nan": False, "separators": (",", ":")}
TEMPLATES.globals.update(
    shown=shown,
    contents_title=Text("Contents"),
    table_label=lambda number: Text("Table {number}.", number=number),
    figure_label=lambda number: Text("Figure {number}.", number=number),
)


def _with_scripts(text: str) -> Markup:
    """A calculation's line, with _[...] lowered and ^[...] raised. All else stays text."""
    lowered = re.sub(r"_\[(.*?)\]", r"<sub>\1</sub>", str(escape(text)))
    return Markup(re.sub(r"\^\[(.*?)\]", r"<sup>\1</sup>", lowered))


TEMPLATES.filters["scripts"] = _with_scripts


def write_document(
    document: Document, folder: str | Path, stem: str, lang: str = "en", format: str = "png", **context: Any
) -> list[Path]:
    """Write STEM.html, the named tables in STEM.tables and the pictures in STEM.figures, all or none.

    Return those of the three that were written. The `context` goes to `as_html`.
    """
    with staged(folder) as scratch:

        def image(picture: Picture) -> str:
            figure = picture.draw(lang)
            path = save(figure, scratch / f"{stem}.figures" / f"{picture.name}.{format}")
            return _address(path.read_bytes(), format) if format in MEDIA_TYPES else inline(figure)

        write_text(scratch / f"{stem}.html", as_html(document, lang, image=image, **context))
        for block in document.contents:
            if isinstance(block, Table) and block.name:
                block.translated(lang).write_csv(scratch / f"{stem}.tables" / f"{block.name}.csv")
        return document_files(scratch, folder, stem)


def document_files(scratch: Path, folder: str | Path, stem: str) -> list[Path]:
    """The page, tables and figures that have been written in `scratch`, as they will stand in `folder`."""
    names = [f"{stem}.{suffix}" for suffix in ("html", "tables", "figures")]
    return [Path(folder) / name for name in names if (scratch / name).exists()]


def as_html(document: Document, lang: str = "en", template: str = "document.html", **context: Any) -> str:
    """The page's text. A `template` of assets/ may extend document.html, and is given the `context`."""
    context.setdefault("image", lambda picture: inline(picture.draw(lang)))
    return TEMPLATES.get_template(template).render(document=document, say=Language(lang), **context)


def inline(figure: Figure) -> str:
    """A figure as the address of an image, with the whole of it inside."""
    return _address(render(figure, ".svg"), "svg")


def thumbnail(figure: Figure) -> str:
    """The same for a screen. With few colours it takes some 20 kB, however much is drawn."""
    dpi = math.sqrt(THUMBNAIL_PIXELS / figure.get_size_inches().prod())
    image, small = Image.open(io.BytesIO(render(figure, ".png", dpi))).convert("RGB"), io.BytesIO()
    image.quantize(THUMBNAIL_COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=1).save(small, "png", optimize=True)
    return _address(small.getvalue(), "png")


def _address(image: bytes, format: str) -> str:
    return f"data:{MEDIA_TYPES[format]};base64,{base64.b64encode(image).decode()}"
