"""What a notebook shows of a case or a result, and what pandas gets. `flexura.shown.Shown` calls it.

To add a subject, give its class the base `Shown` and a short `__repr__`. Then write `brief` and `table`
beside its other output, and list them here.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from . import deflection, law_check, shear
from .document import Columns, Document
from .language import Language
from .page import as_html, thumbnail
from .sections import brief as sections
from .simulation import brief as simulation
from .simulation import case_brief, spreadsheets
from .validation import calibration, formula_fit, report, study, study_plan
from .verification import brief as verification

if TYPE_CHECKING:
    from pandas import DataFrame

# For each class, its short document and its main table. They go by name, since output may not import cases.
SUBJECTS: dict[str, tuple[Callable[[Any], Document], Callable[[Any], Columns]]] = {
    "Case": (case_brief.brief, case_brief.table),
    "Result": (simulation.brief, spreadsheets.curve_columns),
    "Verification": (verification.brief, verification.table),
    "ShearDesign": (shear.brief, shear.table),
    "ServiceDeflections": (deflection.brief, deflection.table),
    "SectionStudy": (sections.brief, sections.table),
    "MomentCurvature": (sections.curve_brief, sections.curve_table),
    "ChartStudy": (sections.chart_brief, sections.chart_table),
    "Study": (study_plan.brief, study_plan.table),
    "Summary": (study.brief, study.table),
    "Validation": (report.brief, report.table),
    "Fit": (calibration.brief, calibration.table),
    "LawCheck": (law_check.brief, law_check.table),
    "FormulaFit": (formula_fit.brief, formula_fit.table),
}

_say = Language("en")  # a notebook passes no arguments when it shows something


def set_notebook_language(lang: str) -> None:
    """Choose the language in which cases and results show in a notebook, from now on.

    It changes no table of `to_frame()`, and no function that has a `lang` of its own.

    lang: "en" or "pt".
    """
    global _say
    _say = Language(lang)


def to_html(subject: object) -> str:
    brief, _ = _functions_for(subject)
    lang = _say.lang
    return as_html(brief(subject), lang, "notebook.html", image=lambda picture: thumbnail(picture.draw(lang)))


def to_frame(subject: object) -> "DataFrame":
    import pandas  # which takes half a second

    _, table = _functions_for(subject)
    # Our sentences become plain strings, so that a saved table needs no flexura to open.
    columns = {
        str(heading): [str(cell) if isinstance(cell, str) else cell for cell in cells]
        for heading, cells in table(subject).items()
    }
    return pandas.DataFrame(columns)


def _functions_for(subject: object) -> tuple[Callable[[Any], Document], Callable[[Any], Columns]]:
    """A user's subclass shows as its base does."""
    for kind in type(subject).__mro__:
        if kind.__name__ in SUBJECTS:
            return SUBJECTS[kind.__name__]
    raise TypeError(f"{type(subject).__name__} is not listed in flexura.output.notebook.SUBJECTS")
