"""The fit of a formula, from what a user names to the result."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from ...cases.keys import choose
from ...checks.deflection.methods import with_both_readings
from ...codes.deflection import Formula
from ...errors import InputError
from . import groups
from .fit import fit_to
from .results import FormulaFit
from .sample import Progress, sample_of, silent
from .search import SearchRange
from .sources import Source

Wanted = str | Sequence[str] | Mapping[str, tuple[float, float] | None]
REACH = 10  # without a range, a constant is sought this many times below and above its given value


def fit_formula(
    formula: Formula | str,
    constants: Wanted,
    sources: Source | Sequence[Source] | None = None,
    *,
    simulated: bool = False,
    share: float | None = None,
    group: str | None = None,
    base: str | Path | None = None,
    progress: Progress | None = None,
) -> FormulaFit:
    """What `flexura fit-formula` does: fit a formula's constants, and judge it on beams left out of the fit.

    It makes the squares of ln(predicted/reference) of the immediate deflection least.

    formula: a `Formula`, or the key of a built-in one or of a plug-in's.
    constants: the names of those to fit, or each name with its range (low, high) or None. Without a range,
        a constant is sought from a tenth of its given value to ten times that.
    sources: cases, studies, or the paths or ids of cases, folders, tables and studies. By default, the
        bundled beams.
    simulated: compare with each beam's simulation, and not with its measured curve. Studies imply it.
    share: the load of the comparison over the peak load. By default it is 0.4 for tests, and simulated
        beams are compared at their service load.
    group: which beams are left out together: "programme", "info.KEY", "beam", "height", "steel_ratio",
        "fck", "span" or "moment". By default, programmes of tests, and the first of those five traits that
        varies enough among simulated beams.
    base: a case file with what a table's rows share.
    progress: takes the label of a stage and its number of items, and gives a context manager, whose value
        is told how many are done.
    """
    formula, progress = find_formula(formula), progress or silent
    ranges, group = ranges_of(formula, constants), groups.checked(group)
    return fit_to(formula, ranges, sample_of(sources, simulated, share, base, progress), group, progress)


def find_formula(formula: Formula | str) -> Formula:
    if isinstance(formula, Formula):
        return formula
    if not isinstance(formula, str):
        raise InputError("it is not a formula. Put @formula above its function.", key="formula")
    known = {each.name: each for each in with_both_readings()}
    return known[choose(formula, known, "formula")]


def ranges_of(formula: Formula, wanted: Wanted) -> dict[str, SearchRange]:
    """Where each constant is sought."""
    if not isinstance(wanted, Mapping):
        wanted = dict.fromkeys([wanted] if isinstance(wanted, str) else wanted)
    if not wanted:
        raise InputError("Name a constant to fit.")
    formula.with_constants(**dict.fromkeys(wanted, 0.0))  # refuses a name that it does not have
    return {name: _range(name, formula.constants[name], bounds) for name, bounds in wanted.items()}


def _range(name: str, given: float, bounds: tuple[float, float] | None) -> SearchRange:
    if bounds is None and not given:
        raise InputError('it is given as 0, so it needs a range, as in "{name}=-1..1".', key=name, name=name)
    try:
        low, high = sorted((given / REACH, given * REACH)) if bounds is None else map(float, bounds)
    except (TypeError, ValueError):
        low = high = math.nan
    if not (low < high and math.isfinite(high - low) and math.isfinite(high / (low or 1))):
        raise InputError("its range needs two finite numbers, the lower one first.", key=name)
    return SearchRange(low, high)
