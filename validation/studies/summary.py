"""What a study found: each output's scatter, which inputs cause it, and how likely the beam is to fail."""

import contextlib
import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ...cases import Case
from ...errors import InputError
from ...messages import Note
from ...shown import Shown
from . import notes, reliability
from .band import Band, band_of
from .design import Design, Method
from .distributions import Value
from .importance import ImportanceSample
from .journal import Journal, open_existing
from .reliability import Reliability
from .sensitivity import name_of
from .sobol import SobolIndex, SobolSample
from .study import Study
from .tally import Tally


@dataclass(frozen=True)
class Spread:
    """One result of a study, in the unit that its column's heading ends in.

    count: the number of runs that gave it. A warning says why any is missing.
    mean, deviation, p5, median, p95: its mean, its standard deviation and three percentiles.
    shares: the part of its variance that each input causes alone. Correlated inputs have one together.
    sobol: the Sobol indices of each input, if the study's method is "sobol".
    """

    count: int
    mean: float
    deviation: float
    p5: float
    median: float
    p95: float
    shares: dict[str, float]
    sobol: dict[str, SobolIndex] = field(default_factory=dict)


@dataclass(frozen=True, eq=False, repr=False)
class Summary(Shown):
    """What `run_study` found. `to_frame` gives the table of all its runs.

    runs: the number of runs.
    failed: how many of them were refused, or lost by the solver. These are in no result's statistics.
    endings: the number of runs by their failure mode, or by their end reason where they have none.
    outputs: the statistics of each result, by its column.
    band: percentiles of the curves in N and mm, or None if no load grows.
    warnings: among them, every run that a statistic leaves out.
    name, method, assumptions: the study's.
    resumed: the number of runs that were finished before this call.
    collapsed: how many beams gave way under their held loads, or in a stage. Their peak load is 0.
    reliability: the probability of failure and β, or None if the study has no limit state.
    folder: where the runs are kept.
    """

    runs: int
    failed: int
    endings: dict[str, int]
    outputs: dict[str, Spread]
    band: Band | None
    warnings: tuple[Note, ...]
    name: str = ""
    method: Method = "grid"
    assumptions: tuple[str, ...] = ()
    resumed: int = 0
    collapsed: int = 0
    reliability: Reliability | None = None
    folder: Path | None = None
    _study: Study | None = None
    _stamp: str = ""  # of the folder's runs

    def __repr__(self) -> str:
        return f"<Summary of {self.name}: {self.runs} runs, {len(self.warnings)} warning(s)>"

    def case_of(self, run: int) -> Case:
        """The case behind a row of the table, to run or save on its own.

        run: its number, from 1.
        """
        assert self._study and self.folder
        with open_existing(self.folder) as journal:
            _require_own_runs(self, journal, self.folder)
        return self._study.case_of(run, self.folder)


@contextlib.contextmanager
def open_runs(found: Summary, folder: Path | None = None) -> Iterator[Iterator[dict[str, Value]]]:
    """The rows that were summarised, from their folder or a copy. Refused if others have replaced them."""
    folder = folder or found.folder or Path()
    with open_existing(folder) as journal:
        _require_own_runs(found, journal, folder)
        yield (run.row for run in itertools.islice(journal, found.runs))


def _require_own_runs(found: Summary, journal: Journal, folder: Path) -> None:
    if journal.stamp(found.runs) != found._stamp or len(journal) < found.runs:
        raise InputError(
            "{folder} now holds other runs than those of this summary. Give each study its own folder.",
            folder=folder,
        )


def summarise(study: Study, design: Design, journal: Journal, resumed: int) -> Summary:
    tally = Tally(study, design, journal)
    given = np.isfinite(tally.values).any(axis=0)
    spreads = {name: _spread(study, design, tally, i) for i, name in enumerate(study.outputs) if given[i]}
    found = _reliability(study.limit_state.formula.text, design, tally) if study.limit_state else None
    return Summary(
        runs=study.runs,
        failed=tally.errors.count,
        endings=dict(tally.endings.most_common()),
        outputs=spreads,
        band=band_of(tally.sample),
        warnings=tuple(
            dict.fromkeys([*notes.of_reliability(found, design, tally), *notes.of_runs(design, tally)])
        ),
        name=study.name,
        method=study.method,
        assumptions=(*notes.of_design(design, tally), *study.assumptions),
        resumed=resumed,
        collapsed=int(tally.collapsed.sum()),
        reliability=found,
    )


def _spread(study: Study, design: Design, tally: Tally, output: int) -> Spread:
    values, groups = tally.values[:, output], study.correlation.groups_of(study.inputs)
    sobol: dict[str, SobolIndex] = {}
    if isinstance(design, SobolSample):
        names = (name_of(study.inputs, group) for group in groups)
        sobol = dict(zip(names, design.indices(values), strict=False))
        shares = {name: min(max(each.first_order, 0.0), 1.0) for name, each in sobol.items()}
    else:
        shares = tally.variance.shares(output, study.method != "grid", groups)
    values = values[np.isfinite(values)]
    p5, median, p95 = np.percentile(values, (5, 50, 95)).tolist()
    deviation = float(values.std(ddof=1)) if np.ptp(values) else 0.0
    return Spread(len(values), float(values.mean()), deviation, p5, median, p95, shares, sobol)


def _reliability(text: str, design: Design, tally: Tally) -> Reliability:
    if isinstance(design, ImportanceSample):
        counted = slice(design.searching, None)
        fails, undecided = tally.fails[counted], tally.undecided[counted]
        return reliability.from_weights(
            text, fails, undecided, tally.weights[counted], tally.typical[counted]
        )
    # Of a block for Sobol indices, only the first two runs are independent.
    independent = 2 * design.runs / design.block if isinstance(design, SobolSample) else design.runs
    return reliability.from_counts(text, tally.fails, tally.undecided, independent)
