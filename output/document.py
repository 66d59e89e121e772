"""What a command has to say, free of language and of form. `terminal` and `page` render it.

    def describe(check) -> Document:
        columns = [Column(Text("Span")), Column(Text("Shear (kN)"), ".1f", key="shear_kN")]
        return Document(
            Text("Shear: {name}", name=check.name),
            [
                Paragraph(Text("The web is {width:.0f} mm wide.", width=check.width)),
                Facts([(Text("Utilisation"), Number(check.utilisation, ".2f"))]),
                Table(Text("Span by span"), columns, [(1, 52.3), (2, None)], name="spans"),
                Picture("shear", lambda lang: draw_shear(check, lang), Text("Shear along the beam.")),
                *notes(check.assumptions, check.warnings),
            ],
        )

    cli.console.show(describe(check), lang)                      # the terminal, which leaves pictures out
    page.write_document(describe(check), folder, "shear", lang)  # a page, with its CSV tables and figures

A `Text` is translated, and a plain string is the user's own. A block with nothing in it is left out.
A page made with the template "long.html" has a table of contents.
"""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

from ..files import write_csv
from ..messages import Text, code_of, joined
from .language import Language

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .plot import Plot

ENGLISH = Language("en")
Columns = dict[str, list[Any]]  # a table for pandas, by heading


@dataclass(frozen=True)
class Number:
    """A number with a format of its own, for a fact or for a table whose rows differ in kind."""

    value: float | None
    spec: str = "g"


Cell = str | float | Number | None


def shown(cell: Cell, say: Language, spec: str = "") -> str:
    """A cell in words or digits. None and NaN are a dash."""
    if isinstance(cell, Number):
        return shown(cell.value, say, cell.spec)
    if isinstance(cell, str):
        return say(cell)
    if cell is None or math.isnan(cell):
        return "–"
    return say.number(cell, spec or "g").replace("inf", "∞")


@dataclass(frozen=True)
class Heading:
    """Level 1 is the document's title."""

    text: str
    level: int = 2


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Facts:
    """Values, each with its label."""

    items: Sequence[tuple[str, Cell]]


@dataclass(frozen=True)
class Bullets:
    """A list of sentences. The title may be empty. On a page, a `folded` one opens at a click."""

    title: str
    items: Sequence[str]
    folded: bool = False


@dataclass(frozen=True)
class Column:
    """`spec` formats the column's numbers. `key` heads it in CSV, where by default the title does."""

    title: str
    spec: str = ""
    key: str = ""


@dataclass(frozen=True)
class Table:
    """The title may be empty. A table with a `name` is also written as CSV, under that name.

    Its header, cells, Markdown and CSV are in English, until it is `translated`.
    `marked` has the indices of the rows that a page makes stand out.
    `links` has the anchors that cells lead to on a page, by row and then by column.
    """

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    name: str = ""
    say: Language = ENGLISH
    marked: Collection[int] = ()
    links: Mapping[int, Mapping[int, str]] = field(default_factory=dict)

    def linked(self, key: str, anchors: Iterable[str]) -> Self:
        """The same, where the column with this `key` leads to an anchor in each row."""
        column = [each.key for each in self.columns].index(key)
        return replace(self, links={row: {column: anchor} for row, anchor in enumerate(anchors)})

    def translated(self, lang: str) -> Self:
        say = Language(lang)
        return replace(self, title=say(self.title), say=say)

    @property
    def header(self) -> list[str]:
        return [self.say(column.title) for column in self.columns]

    @property
    def cells(self) -> list[list[str]]:
        return [
            [shown(cell, self.say, column.spec) for cell, column in zip(row, self.columns, strict=True)]
            for row in self.rows
        ]

    @property
    def numeric(self) -> list[bool]:
        """Which columns are set to the right: those with a format or a number."""
        return [
            bool(column.spec) or any(not isinstance(row[index], str | None) for row in self.rows)
            for index, column in enumerate(self.columns)
        ]

    def markdown(self) -> str:
        rule = ["---:" if numeric else "---" for numeric in self.numeric]
        return "\n".join(f"| {' | '.join(row)} |" for row in (self.header, rule, *self.cells))

    def write_csv(self, path: str | Path) -> None:
        """Numbers keep all their digits and a decimal point, in any language."""
        say = self.say

        def unrounded(cell: Cell) -> str | float | None:
            return cell.value if isinstance(cell, Number) else say(cell) if isinstance(cell, str) else cell

        header = [column.key or say(column.title) for column in self.columns]
        write_csv(path, header, (map(unrounded, row) for row in self.rows))


@dataclass(frozen=True)
class Picture:
    """`draw` takes the language, and is called only for a page. `name` is that of the figure's file."""

    name: str
    draw: Callable[[str], "Figure"]
    caption: str


@dataclass(frozen=True)
class Card:
    """One of many like things, with its facts, plots and notes. `anchor` is its address within the page."""

    anchor: str
    title: str
    subtitle: str
    facts: Facts
    plots: Sequence["Plot"]
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Cards:
    """Only a page has them."""

    items: Sequence[Card]


Outcome = Literal["passed", "failed", "open"]


@dataclass(frozen=True)
class Banner:
    """A sentence that must not be missed."""

    text: str
    outcome: Outcome


@dataclass(frozen=True)
class Calculation:
    """Lines of working under a title and a subtitle, and what they come to.

    `lines` takes the language. In each line and in the conclusion, _[...] is lowered and ^[...] raised.
    """

    title: str
    subtitle: str
    lines: Callable[[Language], Sequence[str]]
    conclusion: str = ""
    outcome: Outcome = "open"


@dataclass(frozen=True)
class Blanks:
    """Lines to fill in by hand, each with its label. Only a page has them."""

    labels: Sequence[str]


Block = Heading | Paragraph | Facts | Bullets | Table | Picture | Cards | Banner | Calculation | Blanks


@dataclass(frozen=True)
class Document:
    """The title may be empty."""

    title: str
    blocks: Sequence[Block] = ()

    @property
    def contents(self) -> list[Block]:
        """The blocks that have something in them."""
        return [block for block in self.blocks if not _is_empty(block)]


def notes(assumptions: Sequence[str], warnings: Sequence[str]) -> list[Bullets]:
    """The two lists that end most documents."""
    return [Bullets(Text("Assumptions"), assumptions), Bullets(Text("Warnings"), warnings)]


def brief_notes(assumptions: Sequence[str], warnings: Sequence[str]) -> list[Bullets]:
    """The same for a screen, where the warnings are in sight and the assumptions a click away."""
    title = Text("Assumptions: {count}", count=len(assumptions))
    return [Bullets(Text("Warnings"), warnings), Bullets(title, assumptions, folded=True)]


def note_keys(assumptions: Sequence[str], warnings: Sequence[str]) -> dict[str, list[Any]]:
    """The same for JSON: as two lists of sentences, and as one with their codes."""
    notes = [
        {"code": code_of(each), "severity": severity, "text": each}
        for severity, group in (("assumption", assumptions), ("warning", warnings))
        for each in group
    ]
    return {"assumptions": list(assumptions), "warnings": list(warnings), "notes": notes}


def by_column(header: Sequence[str], rows: Iterable[Iterable[Any]]) -> Columns:
    """The rows of a CSV file, as pandas takes them."""
    listed = [list(row) for row in rows]
    return {name: [row[index] for row in listed] for index, name in enumerate(header)}


def by_remark(said: Iterable[tuple[str, str]]) -> list[str]:
    """From pairs of a title and a remark: each remark once, after the titles that it concerns."""
    titles: dict[str, list[str]] = {}
    for title, remark in said:
        titles.setdefault(remark, []).append(title)
    return [joined([joined(each, "; "), remark], ": ") for remark, each in titles.items()]


def written(files: Sequence[str | Path]) -> Bullets:
    """The list of the files that a command wrote."""
    return Bullets(Text("Files"), [str(file) for file in files])


def _is_empty(block: Block) -> bool:
    match block:
        case Facts(items=content) | Bullets(items=content) | Cards(items=content):
            return not content
        case Table():
            return not block.rows
        case Paragraph():
            return not block.text
    return False
