"""A study before it is run, for a notebook and for pandas: its inputs, and the values of each run."""

from ...errors import InputError
from ...messages import Text
from ...validation.studies import Study
from ...validation.studies.columns import MODEL_ERROR
from ...validation.studies.distributions import Input, Levels, Value
from ...validation.studies.study import values_at
from ..document import Cell, Column, Columns, Document, Facts, Picture, Table
from .study import brief_title

DISTRIBUTIONS = {
    "uniform": Text("uniform"),
    "normal": Text("normal"),
    "lognormal": Text("lognormal"),
    "gumbel": "Gumbel",
    "weibull": "Weibull",
}


def brief(study: Study) -> Document:
    from .study_figures import draw_inputs

    columns = [Column(Text("Input")), Column(Text("Distribution"))]
    columns += [Column(title, ".4g") for title in ("5%", Text("Median"), "95%")]
    drawn = [each for each in study.inputs if each.name != MODEL_ERROR or not study.model_error]
    limit_state = [(Text("Fails if negative"), study.limit_state.formula.text)] if study.limit_state else []
    return Document(
        brief_title(study),
        [
            Facts([(Text("Base case"), study.case.name), *limit_state]),
            Table("", columns, [_row(study, each) for each in drawn]),
            Picture(
                "inputs", lambda lang: draw_inputs(study, drawn, lang), Text("How the inputs are drawn.")
            ),
        ],
    )


def _row(study: Study, each: Input) -> tuple[Cell, ...]:
    heading, size = study.column(each.name)
    if isinstance(each, Levels):
        return heading, Text("{count} values", count=len(each.levels)), None, None, None
    return heading, DISTRIBUTIONS[each.distribution], *(each.at(share) / size for share in (0.05, 0.5, 0.95))


def table(study: Study) -> Columns:
    if study.method == "importance_sampling":
        raise InputError("Importance sampling aims its runs as it goes. Run the study, and take its table.")
    design, rows = study.design(), []
    for run in range(1, study.runs + 1):
        row: dict[str, Value] = {"run": run}
        values_at(study, design.point(run), row)
        rows.append(row)
    known = (column for column in rows[0] if column != MODEL_ERROR or not study.model_error)
    return {column: [row[column] for row in rows] for column in known}
