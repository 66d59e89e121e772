"""A study: a base case, the values that vary, and how one run's case follows from them."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...cases import Case, plugins
from ...cases.keys import match
from ...cases.likeness import Likeness
from ...constitutive import Model
from ...errors import InputError
from ...shown import Shown
from .columns import (
    LAST_STAGE,
    MARGIN,
    OUTCOMES,
    PEAK_WITH_ERROR,
    REMARKS,
    RESULTS,
    VERDICT,
    WEIGHT,
    is_model,
    is_path,
    unit_for,
)
from .correlation import INDEPENDENT, Correlation
from .design import Design, Method
from .distributions import Input, Levels, Value
from .expression import PLAIN, Expression, Powers
from .importance import ImportanceSample
from .journal import History, read_history
from .limit_state import LimitState
from .sobol import SobolSample


def results_of(case: Case, deflections: Sequence[str]) -> list[str]:
    """The columns that hold the numeric results of a simulation."""
    of_stages = LAST_STAGE if case.beam.tendons else LAST_STAGE[:2] if case.beam.stages else ()
    return [*RESULTS, *of_stages, *(f"service_{name}_mm" for name in deflections)]


@dataclass(frozen=True, eq=False, repr=False)
class Study(Shown):
    """A base case and the values that vary. Get one from `load_study`.

    id, name, text: the file's stem, the study's title, and the file's text.
    case: the base case.
    method, runs, seed: how the runs are chosen, their number, and the seed of their draws.
    inputs, derived: what [vary] and [derive] give, in N, mm and MPa.
    powers: what each numeric input or derived value measures.
    deflections: the methods of service deflection that get a column.
    assumptions: what the study and its base case leave to the program.
    correlation: how the inputs are tied to each other.
    limit_state: the formula that is negative on failure, or None.
    model_error: the tests that the median beam resembles, or None if the study takes no model error.
    settings: the file's keys but `runs`, as text. Runs with other settings cannot be mixed with these.
    """

    id: str
    name: str
    text: str
    case: Case
    method: Method
    runs: int
    seed: int
    inputs: tuple[Input, ...]
    derived: dict[str, Expression]
    powers: dict[str, Powers]
    deflections: tuple[str, ...]
    assumptions: tuple[str, ...]
    correlation: Correlation = INDEPENDENT
    limit_state: LimitState | None = None
    model_error: Likeness | None = None
    settings: str = ""

    def __repr__(self) -> str:
        return f"<Study {self.id}: {self.runs} runs by {self.method}>"

    @property
    def outputs(self) -> list[str]:
        """The columns that hold numeric results."""
        with_error = [PEAK_WITH_ERROR] if self.model_error else []
        margin = [self.column(MARGIN)[0]] if self.limit_state else []
        return [*results_of(self.case, self.deflections), *with_error, *margin]

    @property
    def columns(self) -> list[str]:
        """All the headings of the study's table."""
        names = [*(each.name for each in self.inputs), *self.derived]
        judged = [VERDICT] * bool(self.limit_state) + [WEIGHT] * (self.method == "importance_sampling")
        return ["run", *(self.column(name)[0] for name in names), *OUTCOMES, *self.outputs, *judged, *REMARKS]

    def column(self, name: str) -> tuple[str, float]:
        """The heading of a value in the table, with its unit, and that unit's size in N, mm and MPa.

        name: that of an input or a derived value.
        """
        if name.casefold().endswith(".wobble"):  # a variable of that dimension keeps its released heading
            return f"{name}_per_m", 1e-3
        suffix, size, _ = unit_for(self.powers.get(name, PLAIN))
        return name + suffix, size

    @property
    def models(self) -> set[Model]:
        """The material models of the base case, and the plug-ins among those that vary."""
        words = {
            str(value)
            for each in self.inputs
            if isinstance(each, Levels)
            for setting in each.settings or [{each.name: level} for level in each.levels]
            for key, value in setting.items()
            if is_model(key)
        }
        found = (plugins.find_model(name) for name in plugins.model_names() if match(name, words))
        return {law.model for law in self.case.materials.values()} | set(filter(None, found))

    def design(self, history: History | None = None) -> Design:
        """The point of each run: for each input, a share from 0 to 1.

        history: what the study's folder remembers of extensions and of the search for failures.
        """
        sizes, mixtures = history or History()
        earlier = [size for size in sizes if size < self.runs]
        if self.method == "importance_sampling":
            return ImportanceSample(self.inputs, self.runs, self.seed, earlier, mixtures)
        if self.method == "sobol":
            return SobolSample(self.inputs, self.runs, self.seed, self.correlation.groups_of(self.inputs))
        return Design(self.method, self.inputs, self.runs, self.seed, earlier)

    def case_of(self, run: int, folder: str | Path | None = None) -> Case:
        """The case behind a row of the table, to run or save on its own.

        run: its number, from 1.
        folder: where the study was run. It is needed for importance sampling, and for a Latin hypercube
            that was extended, because their draws depend on the earlier runs.
        """
        design = self.design(None if folder is None else read_history(Path(folder)))
        if not 1 <= run <= self.runs:
            raise InputError(
                "{study} has no run {run}. Its runs are 1 to {runs}.", study=self.id, run=run, runs=self.runs
            )
        if isinstance(design, ImportanceSample) and run > design.aimed:
            raise InputError(
                "Run {run} is aimed by the runs before it. Give the folder that the study was run in.",
                run=run,
            )
        return self.build(design.point(run), {})

    def build(self, point: Sequence[float], row: dict[str, Value]) -> Case:
        """The case at a point of the design.

        point: a share from 0 to 1 for each input.
        row: gets the values by their headings first, in case the beam is refused.
        """
        return case_with(self, values_at(self, point, row))


def values_at(study: Study, point: Sequence[float], row: dict[str, Value]) -> dict[str, Any]:
    """A run's inputs and derived values by name, in N, mm and MPa. Each goes into `row` as it is found."""

    def record(name: str, value: Value) -> None:
        heading, size = study.column(name)
        row[heading] = value / size if size != 1.0 and isinstance(value, float) else value

    values: dict[str, Any] = {}
    for each, share in zip(study.inputs, study.correlation.apply(point), strict=True):
        record(each.name, each.at(share))
        if isinstance(each, Levels) and each.settings:
            values |= each.settings[each.index(share)]
        else:
            values[each.name] = each.at(share)
    for name, expression in study.derived.items():
        values[name] = expression(values)
        record(name, values[name])
    return values


def case_with(study: Study, values: dict[str, Any]) -> Case:
    return study.case.with_values({name: value for name, value in values.items() if is_path(name)})
