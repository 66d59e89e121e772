"""One pass over a study's runs, which keeps only what its statistics need."""

import collections
import itertools
import random

import numpy as np

from ...fem.loads import all_held
from ...messages import Note, warning
from .band import MAX_CURVES
from .columns import NOTHING_CARRIED, VERDICT, WEIGHT, collapsed
from .design import Design
from .journal import Journal, Run
from .sensitivity import Variance
from .study import Study

MAX_QUOTED = 3
CHUNK = 500


def of_run(run: Run, text: object) -> Note:
    return warning("of_one_run", "Run {run}: {text}", run=run.number, text=text)


class Remarks:
    """How many runs have text in a column, and the first few texts."""

    def __init__(self) -> None:
        self.count = 0
        self.first: list[Note] = []

    def add(self, run: Run, text: object) -> None:
        if text:
            self.count += 1
            if self.count <= MAX_QUOTED:
                self.first.append(of_run(run, text))


class Tally:
    """The arrays have an entry for each run.

    typical: whether it was drawn as the inputs are distributed. Only then does it have `values`.
    values: its outputs, with NaN for those that it lacks.
    has_error, collapsed: whether it gave no result, and whether its beam gave way under the held loads.
    fails, undecided: its verdict on the limit state.
    weights: what it counts for in the probability: 1, or its weight in importance sampling, 0 in the search.
    heaviest_undecided: the reason of the undecided run that counts most, or None.
    sample: some typical runs, for the band of the curves.
    """

    def __init__(self, study: Study, design: Design, journal: Journal) -> None:
        self.outputs, self.grows = study.outputs, not all_held(study.case.beam.loads)
        self.typical = np.fromiter(map(design.is_typical, range(1, study.runs + 1)), bool)
        self.has_error, self.collapsed, self.fails, self.undecided = np.zeros((4, study.runs), bool)
        self.values = np.full((study.runs, len(self.outputs)), np.nan)
        self.endings: collections.Counter[str] = collections.Counter()
        self.errors, self.warnings = Remarks(), Remarks()
        self.weights = np.ones(study.runs)
        self.heaviest_undecided: Note | None = None
        self._its_weight = -1.0
        self.variance = Variance(study.inputs, len(self.outputs), int(self.typical.sum()))
        self.sample: list[Run] = []
        numbers = np.flatnonzero(self.typical) + 1
        chosen = set(
            numbers[random.Random(0).sample(range(len(numbers)), min(MAX_CURVES, len(numbers)))].tolist()
        )
        runs = iter(journal)
        while chunk := list(itertools.islice(runs, CHUNK)):
            for run in chunk:
                self._add(run)
                if study.limit_state:
                    self._add_verdict(run)
            self.sample += [run for run in chunk if run.number in chosen]
            if study.method != "sobol":  # which has its shares from the indices
                points = np.array([study.correlation.apply(design.point(run.number)) for run in chunk])
                self.variance.add(points, self.values[[run.number - 1 for run in chunk]])

    def _add(self, run: Run) -> None:
        row, place = run.row, run.number - 1
        self.endings[str(row["failure_mode"] or row["end_reason"])] += 1
        self.errors.add(run, row["error"])
        self.warnings.add(run, row["warnings"])
        self.has_error[place], self.collapsed[place] = bool(row["error"]), collapsed(row)
        if collapsed(row) and self.grows:
            row = row | NOTHING_CARRIED  # release 1.0.0 left these cells empty
        if self.typical[place]:
            self.values[place] = np.array([row[output] for output in self.outputs], float)

    def _add_verdict(self, run: Run) -> None:
        row, place = run.row, run.number - 1
        self.fails[place], self.undecided[place] = row[VERDICT] == "fails", row[VERDICT] == "undecided"
        self.weights[place] = row.get(WEIGHT, 1.0) or 0.0
        if self.undecided[place] and self.weights[place] > self._its_weight:
            self._its_weight = self.weights[place]
            self.heaviest_undecided = of_run(run, row["error"] or row["warnings"])
