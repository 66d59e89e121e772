"""Many beams against their tests: the bundled ones, or a user's own folders and tables."""

import functools
import pickle
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from .. import cases
from ..cases import Case, plugins
from ..checks.deflection.methods import SIMULATION, with_both_readings
from ..errors import InputError, naming
from ..messages import Note, Text, warning
from ..shown import Shown
from .comparison import Basis, Comparison, Predictor, compare, compare_peaks, run_as_a_test
from .els.audit import AuditedBeam, audit
from .modes import Modes, tally
from .sources import Source, read_sources
from .statistics import Statistics, summarise
from .trends import TraitBand, bands

if TYPE_CHECKING:
    from .els.verdict import Verdict


@dataclass(frozen=True, eq=False)
class Validation(Shown):
    """The simulation and the hand formulas against tests, as `validate` gives them.

    beams: each beam's comparison with its test, in N and mm.
    methods: the title of each by its name, the simulation's first.
    folder: the first source of the beams; None for the bundled ones.
    problems: a warning for each file that could not be used, or was used without its measured curve.
    tables: the part that each table of tests gave. The bundled tables are here, but not among the 54 `beams`.
    credits: who made or compiled a table's tests, and what it assumes.
    """

    beams: tuple[Comparison, ...]
    methods: dict[str, str]
    problems: tuple[Note, ...]
    folder: Path | None
    tables: dict[str, "Validation"] = field(default_factory=dict)
    credits: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"<Validation of {len(self.beams)} beams, {len(self.tested)} with a measured curve>"

    @property
    def tested(self) -> list[Comparison]:
        """The beams with a measured curve."""
        return [beam for beam in self.beams if beam.measured]

    @property
    def with_peak(self) -> list[Comparison]:
        """The beams with a measured peak load, from a curve or not."""
        return [beam for beam in self.beams if beam.measured_peak_load]

    def peak(self, measured_steel: bool = False) -> Statistics:
        """Simulated over measured peak load.

        measured_steel: keeps only the tests whose steel's yield stress is known.
        """
        return summarise((beam.peak_ratio for beam in _among(self.with_peak, measured_steel)), unsafe="high")

    def modes(self) -> Modes:
        """The simulated failure modes against the observed ones."""
        return tally((beam.failure_mode, beam.measured_failure_mode) for beam in self.beams)

    def trend(self, trait: str) -> list[TraitBand]:
        """The peak load's statistics in bands.

        trait: "a_over_d", "depth_mm", "steel_ratio" or "fcm_MPa".
        """
        return bands(trait, [(beam.proportions[trait], beam.peak_ratio) for beam in self.with_peak])

    def deflection(
        self, method: str, share: float, basis: Basis = "test", measured_steel: bool = False
    ) -> Statistics:
        """Predicted over reference deflection.

        method: a key of `methods`.
        share: of the reference's peak load: 0.4, 0.5 or 0.6.
        basis: the reference: "test", "simulation", or "thesis" for the loads as the thesis read them.
        measured_steel: keeps only the tests whose steel's yield stress is known.
        """
        beams = self.beams if basis == "simulation" else _among(self.tested, measured_steel)
        return summarise(beam.ratio(method, share, basis) for beam in beams)

    @functools.cached_property
    def verdict(self) -> "Verdict | None":
        """The evidence on the ELS proposal. It rests on the load audit, which only the bundled beams have."""
        from .els.verdict import judge

        audited = [beam for beam in self.beams if isinstance(beam, AuditedBeam)]
        return judge(audited, [name for name in self.methods if name != SIMULATION]) if audited else None


def _among(beams: list[Comparison], measured_steel: bool) -> list[Comparison]:
    return [beam for beam in beams if beam.measured_steel or not measured_steel]


def validate(
    folder: str | Path | Sequence[str | Path] | None = None,
    jobs: int = 1,
    progress: Callable[[int], None] | None = None,
    *,
    base: str | Path | None = None,
) -> Validation:
    """What `flexura validate` does: run each beam to failure, and return the comparison with its test.

    folder: a folder of case files, a table of cases, the id of a bundled table, or a list of these. By
        default, the bundled beams and tables.
    jobs: how many processes to use.
    progress: is told how many beams are done.
    base: a case file with what a table's rows share.
    """
    names = [folder] if isinstance(folder, str | Path) else folder or []
    return validate_sources(read_sources(names, base), jobs, progress)


def validate_sources(
    sources: Sequence[Source], jobs: int, progress: Callable[[int], None] | None
) -> Validation:
    methods = {SIMULATION: Text("Simulation")} | {each.name: each.title for each in with_both_readings()}
    tasks = [(case, source.path is None) for source in sources for case in source.cases]
    outcomes = []
    for outcome in _outcomes(tasks, jobs):
        outcomes.append(outcome)
        if progress:
            progress(len(outcomes))
    parts = []
    for source in sources:
        own, outcomes = outcomes[: len(source.cases)], outcomes[len(source.cases) :]
        beams = tuple(beam for beam, _ in own if beam)
        problems = (*map(_left_out, source.refused), *(problem for _, problem in own if problem))
        parts.append(Validation(beams, methods, problems, source.path, credits=source.credits))
    tables = {
        source.name: part
        for source, part in zip(sources, parts, strict=True)
        if any(beam.row or _has_no_curve(beam) for beam in part.beams)
    }
    counted = parts if parts[0].folder else parts[:1]
    beams = tuple(beam for part in counted for beam in part.beams)
    problems = tuple(problem for part in parts for problem in part.problems)
    return Validation(beams, methods, problems, parts[0].folder, tables)


def _has_no_curve(test: Case | Comparison) -> bool:
    return not test.measured and bool(test.measured_peak_load or test.measured_failure_mode)


Outcome = tuple[Comparison | None, Note | None]


def _outcomes(tasks: list[tuple[Path | Case, bool]], jobs: int) -> Iterator[Outcome]:
    # The first beam runs here, so that the solver is compiled once and not by every worker.
    here = tasks if jobs == 1 else tasks[:1]
    yield from (_outcome(*task) for task in here)
    if rest := tasks[len(here) :]:
        import joblib

        files = plugins.sources()
        sent = ((each.absolute() if isinstance(each, Path) else each, audited) for each, audited in rest)
        calls = (joblib.delayed(_in_worker)(pickle.dumps(task), files) for task in sent)
        yield from joblib.Parallel(min(jobs, len(rest)), return_as="generator")(calls)


def _in_worker(task: bytes, plugin_files: plugins.Sources) -> Outcome:
    plugins.use_sources(plugin_files)  # a worker starts with none, and needs them to rebuild a case
    return _outcome(*pickle.loads(task))


def _outcome(source: Path | Case, audited: bool) -> Outcome:
    """A bad file is one beam's problem. A broken formula is every beam's, so that error goes up."""
    try:
        case, problem = _load(source) if isinstance(source, Path) else (source, None)
        result = run_as_a_test(case)
    except InputError as error:
        return None, _left_out(error)
    if _has_no_curve(case) or (case.row and not case.measured):
        return compare_peaks(case, result), problem
    with naming(case.id):
        predictor = Predictor(case, result, with_both_readings())
        return audit(predictor) if audited else compare(predictor), problem


def _left_out(error: InputError) -> Note:
    return warning("beam_left_out", "{error} This beam is left out.", error=error.text)


def _load(source: Path) -> tuple[cases.Case, Note | None]:
    try:
        return cases.load(source), None
    except InputError as error:
        problem = warning(
            "test_left_out", "{error} The beam is simulated without its test.", error=error.text
        )
        return cases.load(source, measured=False), problem
