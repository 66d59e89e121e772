"""Titles and remarks around a table that change the meaning of its numbers. They are never applied."""

from ...messages import Text
from .headings import normalised
from .sheets import Row, Undecided
from .table import NumberTable
from .vocabulary import ANY_READING, FACTOR, PART_OF_LOAD, PER_POINT_REMARK, PREDICTED, SCALED, said


def scale_remark(table: NumberTable, column: int, names: str) -> Text | None:
    """The doubt that is raised by a title such as "Deflections in hundredths", or by "Factor;1;0.01".

    names: the pattern of the words for that column's quantity.
    """
    if table.units[column].factor != 1:  # the heading says it too
        return None
    for row in table.remarks:
        is_factor = said(FACTOR, row.label) and column in row.numeric and len(row.numeric) > 1
        sentence = _sentence(row)
        is_said = said(f"{names}|{ANY_READING}", sentence) and said(SCALED, sentence)
        stands_above = said(f"^({SCALED})", normalised(str(row.cell(column))[:99]))
        if is_said or stands_above or (is_factor and table.number(row, column) != 1):
            return Text(
                'line {number}, "{remark}", may give a scale for {column}.',
                number=row.line,
                remark=sentence.strip()[:80],
                column=table.name(column),
            )
    return None


def refuse_load_per_point(table: NumberTable, column: int) -> None:
    """As in the title "P is the load on each point", or a lone P/2 above the heading."""
    for row in table.remarks:
        if said(PER_POINT_REMARK, _sentence(row)) or said(f"^({PART_OF_LOAD})$", str(row.cell(column))):
            raise Undecided(
                '"{remark}" may mean that {column} is not the total load. Set load_is = "total" if it is, '
                'or load_is = "per_point" if it is that of each point load.',
                line=row.line,
                remark=row.words[:80],
                column=table.name(column),
            )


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
