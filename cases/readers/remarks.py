"""Titles and remarks around a table that change the meaning of its numbers. They are never applied."""

from ...messages import Text
from .headings import normalised
from .heads import is_scale
from .sheets import Row, Undecided
from .table import NumberTable
from .vocabulary import ANY_READING, FACTOR, LOAD, PART_OF_LOAD, PER_POINT, PREDICTED, SCALED, said


def refuse_scale(table: NumberTable, column: int, name: str, cure: Text) -> None:
    """As in the title "Deflections in hundredths of a mm", or the row "Factor;1;0.01"."""
    if table.units[column].factor != 1:  # the heading says it too
        return
    for row in table.remarks:
        is_factor = said(FACTOR, row.label) and column in row.numeric and len(row.numeric) > 1
        sentence = _sentence(row)
        is_about_it = said(f"{name}|{ANY_READING}", sentence) or (column == 0 and is_scale(sentence))
        if (is_factor and table.number(row, column) != 1) or (is_about_it and said(SCALED, sentence)):
            raise Undecided(
                '"{remark}" may give a scale for {column}. {cure}',
                line=row.line,
                remark=" ".join(map(str, row.cells)).strip()[:80],
                column=table.name(column),
                cure=cure,
            )


def says_per_point(table: NumberTable) -> Row | None:
    """The row that speaks of a load on each point, if any."""
    for row in table.remarks:
        sentence = _sentence(row)
        if (said(LOAD.name, sentence) and said(PER_POINT, sentence)) or said(f"^({PART_OF_LOAD})$", sentence):
            return row
    return None


def refuse_prediction(table: NumberTable) -> None:
    """Where a test stands beside a model's curve, the model's is mostly the longer."""
    titles = [row for row in table.remarks if row.line < table.rows[0].line and len(row.cells) == 1]
    if titles and any(table.others) and not any(table.lines) and said(PREDICTED, titles[-1].label):
        raise Undecided(
            'its longest block of numbers is titled "{title}", so it may not be the test. '
            "Set first_line and last_line.",
            line=titles[-1].line,
            title=titles[-1].label[:80],
        )


def _sentence(row: Row) -> str:
    """A remark may have been cut at its commas or spaces."""
    return normalised(" ".join(map(str, row.cells))[:300])
