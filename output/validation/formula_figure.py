"""The figure of a formula's fit: predicted against reference deflection, before and after."""

import numpy as np
from matplotlib.figure import Figure

from ...messages import Text
from ...validation.formulas import FormulaFit
from ..language import Language
from ..style import BLUE, GREY, Ax, drawing, plain
from .figures import square
from .formula_fit import GIVEN, IN_SAMPLE, OUT_OF_SAMPLE, title

CROWD = 200  # beams, from which the points are drawn smaller


def draw_formula_fit(fit: FormulaFit, lang: str = "en", *, ax: Ax = None) -> Figure:
    """Predicted against reference deflection: as given, and fitted. Return the figure.

    The fitted points are out of sample, unless the groups are too few. The unsafe side is shaded.

    fit: what `fit_formula` gave.
    lang: "en" or "pt".
    ax: two Axes of your own to draw in; by default a new figure.
    """
    say = Language(lang)
    points = np.array([(each.reference, each.given, each.out_of_sample or each.fitted) for each in fit.beams])
    reference, *predicted = np.abs(points).T
    after = (OUT_OF_SAMPLE, fit.out_of_sample) if fit.out_of_sample else (IN_SAMPLE, fit.in_sample)
    against = Text("Simulated deflection (mm)") if fit.simulated else Text("Measured deflection (mm)")
    with drawing(lang, (6.5, 3.9), ax, panels=2) as figure:
        panels = zip(figure.subplots(1, 2), ((GIVEN, fit.given), after), predicted, (GREY, BLUE), strict=True)
        for axes, (label, accuracy), values, color in panels:
            axes.plot(
                reference, values, "o", color=color, ms=4 if len(values) < CROWD else 2, mew=0, alpha=0.85
            )
            heading = Text(
                "{which}: median error {error:.0%}", which=label, error=accuracy.statistics.median_error
            )
            square(axes, say(heading), np.abs(points), False, say)
            axes.set(xlabel=say(against), ylabel=say(Text("Predicted deflection (mm)")))
            axes.text(
                0.97, 0.03, say(Text("unsafe")), ha="right", size=8, color=GREY, transform=axes.transAxes
            )
        figure.suptitle(plain(say(title(fit))))
    return figure.figure
