"""A document as plain text. A table wraps between words, and grows wider before it would cut one."""

import io
from collections.abc import Sequence

from ..messages import printable
from .document import Banner, Block, Bullets, Document, Facts, Heading, Paragraph, Table, shown
from .language import Language

INDENT = "  "
COLUMN_GAP = 2


def as_text(document: Document, lang: str = "en", width: int = 80) -> str:
    """Return a document as plain text, without its pictures, calculations and blanks.

    document: what a command has to say.
    lang: "en" or "pt".
    width: in letters, to which tables are fitted, though no word is cut. Sentences wrap themselves.
    """
    say = Language(lang)
    lines = [say(document.title)] if document.title else []
    for block in document.contents:
        if isinstance(block, Heading | Table | Banner) and lines and lines[-1]:
            lines.append("")
        lines += _lines(block, say, width)
    return "\n".join(map(printable, lines)).rstrip()


def _lines(block: Block, say: Language, width: int) -> list[str]:
    match block:
        case Heading() | Paragraph() | Banner():
            return [say(block.text)]
        case Facts():
            widest = max(len(say(label)) for label, _ in block.items)
            return [f"{INDENT}{say(label):{widest}}  {shown(value, say)}" for label, value in block.items]
        case Bullets():
            title = [f"{say(block.title)}:"] if block.title else []
            return title + [f"{INDENT}- {say(item)}" for item in block.items]
        case Table():
            title = [say(block.title)] if block.title else []
            return [*title, *_grid(block.translated(say.lang), width), ""]
        case _:
            return []


def _grid(table: Table, width: int) -> list[str]:
    from rich import box, console
    from rich import table as rich_table

    header = ["\n".join(map(printable, title.split("\n"))) for title in table.header]
    rows = [[printable(cell) for cell in row] for row in table.cells]
    gaps = COLUMN_GAP * len(header)
    widths = _column_widths(list(zip(header, *rows, strict=True)), width - gaps)
    grid = rich_table.Table(box=box.SIMPLE_HEAD, show_edge=False, padding=(0, 0, 0, 1))
    for title, column_width, numeric in zip(header, widths, table.numeric, strict=True):
        grid.add_column(title, width=column_width, justify="right" if numeric else "left", overflow="fold")
    for row in rows:
        grid.add_row(*row)
    text = io.StringIO()
    console.Console(
        file=text,
        width=sum(widths) + gaps,
        color_system=None,
        markup=False,
        emoji=False,
        force_jupyter=False,
    ).print(grid)
    return [f" {line}".rstrip() for line in text.getvalue().splitlines()]


def _column_widths(columns: Sequence[Sequence[str]], available: int) -> list[int]:
    """Narrow the headings first and then the cells, down to the longest word of each column."""
    from rich.cells import cell_len

    def longest(texts: Sequence[str], separator: str | None) -> int:
        return max((cell_len(part) for text in texts for part in text.split(separator)), default=0)

    widths = [max(longest(column, "\n"), 1) for column in columns]
    words = [max(longest(column, None), 1) for column in columns]
    cells = [max(longest(column[1:], "\n"), word) for column, word in zip(columns, words, strict=True)]
    for floors in (cells, words):
        while sum(widths) > available and widths != floors:
            slack = [width - floor for width, floor in zip(widths, floors, strict=True)]
            widths[slack.index(max(slack))] -= 1
    return widths
