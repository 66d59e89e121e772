"""Format 1 of the study file. Everything in it is checked before the first run."""

import contextlib
import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, get_args

from pydantic import BeforeValidator, ConfigDict, Field, StrictInt

from ...cases import Case, faults, load
from ...cases.keys import Choice, Measure, Table, choose, match, nearest
from ...cases.readers.text import decode, read_bytes
from ...cases.readers.toml import MAX_BYTES, parse_toml
from ...checks.deflection.methods import SIMULATION, built_in, with_own
from ...errors import InputError, naming
from ...fem.loads import all_held
from ...messages import Note, Text, assumption
from . import importance, model_error, sobol
from .columns import MARGIN, OF_GROWING_LOADS
from .correlation import INDEPENDENT, Correlation
from .design import Method
from .distributions import Input, Levels, Scatter
from .inputs import Names, flatten, require_units
from .limit_state import LimitState
from .study import Study, results_of

FORMAT = 1
MAX_RUNS = 1_000_000
EXAMPLES = Path(__file__).parent / "examples"

Source = str | Path | Mapping[str, Any]


def _unquoted(given: Any) -> Any:
    """Digits alone: "5.000" is five thousand in Brazil, and five elsewhere."""
    return int(given) if isinstance(given, str) and given.strip().isdecimal() else given


Whole = Annotated[StrictInt, BeforeValidator(_unquoted)]


class CorrelationTable(Table):
    between: list[str] = Field(min_length=2, max_length=2)
    value: Annotated[float, Measure("ratio", 0.0, 1.0, "any")]


class StudyFile(Table):
    """The keys of a study file. The paths in its three tables are checked against the base case."""

    model_config = ConfigDict(protected_namespaces=())  # pydantic 2.9 would warn of the key model_error

    format: Whole | None = None
    name: str | None = None
    case: str = ""
    method: Annotated[Method, Choice(*get_args(Method))] | None = None
    runs: Whole | None = None
    seed: Whole = 0
    deflections: Any = False
    limit_state: str | None = None
    model_error: bool = False
    correlation: list[CorrelationTable] = Field(default_factory=list)
    set: dict[str, Any] = Field(default_factory=dict)
    vary: dict[str, Any] = Field(default_factory=dict)
    derive: dict[str, Any] = Field(default_factory=dict)

    @classmethod
    def expand(cls, given: Any) -> Any:
        if match("beam", given):
            raise InputError("it is a case, not a study. Name it in a study file, with case = and [vary].")
        if isinstance(given.get("correlation"), dict):  # a single pair, under [correlation]
            given = given | {"correlation": [given["correlation"]]}
        return given

    def model_post_init(self, _: Any) -> None:
        for key in ("format", "case", "vary"):
            if not self.get(key):
                raise InputError(
                    'it is missing or empty. A study needs format = 1, case = "FILE or id" and [vary].',
                    key=key,
                )
        for table in ("set", "vary"):
            if isinstance(self.get(table).get("limit_state"), str):
                raise InputError("move it up, above the first [table].", key=f"{table}: limit_state")


def load_study(source: Source) -> Study:
    """Read and check a study. Load any plug-in files first.

    source: a study file, the id of a shipped study, or a dict with the keys of a file. In a dict, `format`
        may be left out and `case` may be a `Case`.
    """
    if isinstance(source, Mapping):
        return _from_data(source)
    path = Path(source)
    shipped = shipped_studies()
    if not path.is_file():
        if str(source) not in shipped:
            raise InputError(
                "{source}: there is no such study file. {nearest}The shipped studies are {shipped}.",
                source=source,
                nearest=nearest(path.stem, shipped),
                shipped=sorted(shipped),
            )
        path = shipped[str(source)]
    with naming(path):
        text = decode(read_bytes(path, MAX_BYTES))
        return _build(faults.check(parse_toml(text), StudyFile, FORMAT), path, text)


def shipped_studies() -> dict[str, Path]:
    """The file of each, by its id."""
    return {each.stem: each for each in EXAMPLES.glob("*.toml")}


def _from_data(data: Mapping[str, Any]) -> Study:
    keys = json.loads(json.dumps({"format": FORMAT, **data}, default=_as_in_a_file))
    case = data.get("case") if isinstance(data.get("case"), Case) else None
    return _build(faults.check(keys, StudyFile, FORMAT), Path("study"), "", case)


def _as_in_a_file(value: Any) -> Any:
    """What a file would have in place of a case, of numpy's numbers, or of a path."""
    if isinstance(value, Case):
        return value.id
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _build(file: StudyFile, path: Path, text: str, given_case: Case | None = None) -> Study:
    case, deflections = _base_case(file, path.parent, given_case), _methods(file.deflections)
    names, inputs, derived = Names(case), [], {}
    for name, given in flatten(file.vary):
        with naming(f"vary: {name}"):
            inputs.append(names.vary(name, given))
    for name, given in flatten(file.derive):
        with naming(f"derive: {name}"):
            derived[name] = names.derive(name, given)
    with naming("limit_state"):
        limit_state = _limit_state(file, names, deflections)
    names.check_use()
    inputs += [model_error.SCORE] * file.model_error  # last, so that the other inputs keep their draws
    with naming("correlation"):
        correlation = _correlation(file, names, inputs)
    method = file.method or ("grid" if file.runs is None else "latin_hypercube")
    _check_method(file, method, limit_state)
    runs = _count_runs(file, method, inputs, len(correlation.groups_of(inputs)))
    study = Study(
        path.stem,
        path.stem if file.name is None else file.name,
        text,
        case,
        method,
        runs,
        file.seed,
        tuple(inputs),
        derived,
        names.powers | ({MARGIN: limit_state.formula.powers} if limit_state else {}),
        deflections,
        (*_of_sample(file, method, runs, inputs), *_of_base_case(names)),
        correlation,
        limit_state,
        settings=file.model_dump_json(exclude={"runs"}, exclude_unset=True),
    )
    if twice := [column for column in study.columns if study.columns.count(column) > 1]:
        raise InputError(
            "the table would have two columns called {name}. Rename the variable.", name=twice[0]
        )
    return _with_model_error(study) if file.model_error else study


def _limit_state(file: StudyFile, names: Names, deflections: tuple[str, ...]) -> LimitState | None:
    if file.limit_state is None:
        return None
    if MARGIN in names.variables:
        raise InputError("the table would have two columns called {name}. Rename the variable.", name=MARGIN)
    found = LimitState.read(file.limit_state, results_of(names.case, deflections), names)
    wanted = [column for column in found.results if column in OF_GROWING_LOADS]
    if wanted and all_held(names.case.beam.loads):
        raise InputError("no load of the base case grows, so no run has a {result}.", result=wanted[0])
    if names.case.beam.growing_load <= 0.0 and (loads := [each for each in wanted if each.endswith("_kN")]):
        raise InputError(
            "the growing loads do not add up to a downward force, so {result} does not measure the beam. "
            "Use peak_load_factor.",
            result=loads[0],
        )
    return found


def _correlation(file: StudyFile, names: Names, inputs: list[Input]) -> Correlation:
    known, pairs = [each.name for each in inputs], dict[tuple[int, int], float]()
    for table in file.correlation:
        i, j = sorted(known.index(choose(names.spelling(name), known)) for name in table.between)
        if i == j or (i, j) in pairs:
            raise InputError("{names}: name two different inputs, and each pair once.", names=table.between)
        pairs[i, j] = table.value
    return Correlation.of(inputs, pairs) if pairs else INDEPENDENT


def _with_model_error(study: Study) -> Study:
    median = [0.5] * len(study.inputs)

    def with_each_level() -> Iterator[Case]:
        for place, each in enumerate(study.inputs):
            for index in range(count := len(each.levels) if isinstance(each, Levels) else 0):
                with contextlib.suppress(InputError):  # such a run is a row with its error
                    yield study.build([*median[:place], (index + 0.5) / count, *median[place + 1 :]], {})

    with naming("model_error"):
        like = model_error.reference(study.build(median, {}), with_each_level())
    return replace(study, model_error=like, assumptions=(*model_error.assumptions(like), *study.assumptions))


def _check_method(file: StudyFile, method: Method, limit_state: LimitState | None) -> None:
    for key in ("limit_state", "model_error"):
        if method == "grid" and file.get(key):
            raise InputError(
                'a grid gives no probabilities. Give runs, and a method that draws, such as "monte_carlo".',
                key=key,
            )
    if method == "importance_sampling":
        file.need(Text("importance sampling looks for the runs in which it is negative."), "limit_state")
    if file.model_error and limit_state and not limit_state.reads_peak:
        raise InputError(
            "our tests give the error of the peak load only, which the limit state does not read. "
            "Remove this key, and give the limit state a factor of your own under [vary].",
            key="model_error",
        )


def _base_case(file: StudyFile, folder: Path, given: Case | None) -> Case:
    with naming("case"):
        beside = folder / file.case
        case = given or load(beside if beside.suffix or beside.is_file() else file.case, measured=False)
    with naming("set"):
        fixed = dict(flatten(file.set))
        for name, value in fixed.items():
            dimension = case.dimension(name)
            with naming(name):
                require_units(value, dimension)
        case = case.with_values({"measured": None} | fixed)
    case.check()
    return case


def _of_sample(file: StudyFile, method: Method, runs: int, inputs: list[Input]) -> Iterator[Note]:
    if not file.method:
        yield assumption("study_method", 'The method is "{method}".', method=method)
    if method == "grid":
        return
    if file.correlation:
        yield assumption(
            "correlated_inputs",
            "Inputs are correlated as listed, through jointly normal scores (Nataf's model). "
            "Any other pair has no correlation.",
        )
    else:
        yield assumption("independent_inputs", "The inputs are drawn independently of each other.")
    if not file.given("seed"):
        yield assumption("study_seed", "The seed is 0.")
    if cut := [each.name for each in inputs if isinstance(each, Scatter) and each.kept != (0.0, 1.0)]:
        yield assumption(
            "truncated_inputs",
            "The mean and scatter of {names} are those before the cut at from or to.",
            names=cut,
        )
    if runs != file.runs:
        yield assumption(
            "sobol_runs",
            "Sobol indices need a power of 2 times (inputs + 2) runs, so {runs} of the {asked} are made.",
            runs=runs,
            asked=file.runs,
        )
    if file.limit_state and not file.model_error:
        yield assumption(
            "no_model_error",
            "The simulation is taken as exact. With model_error = true, its peak errs as it does on tests.",
        )


def _of_base_case(names: Names) -> Iterator[Note]:
    if held := names.held():
        yield assumption(
            "held_properties",
            "These keep the base case's values while their material varies: {paths}.",
            paths=held,
        )
    case = names.as_given()
    of_laws = (each for law in case.materials.values() for each in law.assumptions)
    for each in dict.fromkeys([*case.assumptions, *of_laws]):
        yield assumption("of_base_case", "Base case: {note}", note=each)


def _count_runs(file: StudyFile, method: Method, inputs: list[Input], groups: int) -> int:
    runs = file.runs
    if method == "grid":
        if drawn := [each.name for each in inputs if not isinstance(each, Levels)]:
            raise InputError(
                "a grid needs a list, or from, to and steps. "
                'To draw values, give runs, and method = "latin_hypercube" or "monte_carlo".',
                key=f"vary: {drawn[0]}",
            )
        file.refuse(
            Text("a grid runs every combination once. Remove this key, or change the method."), "runs"
        )
        runs = math.prod(len(each.levels) for each in inputs if isinstance(each, Levels))
    if runs is None:
        raise InputError("it is missing. Add the number of beams to draw, as in runs = 1000.", key="runs")
    if not 1 <= runs <= MAX_RUNS:
        raise InputError(
            "the study has {runs}; it may have 1 to {limit}.", key="runs", runs=runs, limit=MAX_RUNS
        )
    block = groups + 2  # the runs that Sobol indices take for each pair of draws
    least = {"importance_sampling": importance.MIN_RUNS, "sobol": sobol.MIN_BLOCKS * block}.get(method, 1)
    if runs < least:
        raise InputError('"{method}" needs at least {least} here.', key="runs", method=method, least=least)
    return block * 2 ** int(math.log2(runs // block)) if method == "sobol" else runs


def _methods(asked: object) -> tuple[str, ...]:
    if not isinstance(asked, bool | list):
        raise InputError("it needs true, or a list of methods.", key="deflections")
    if not asked:
        return ()
    known = [SIMULATION, *(each.name for each in with_own(built_in()))]
    return tuple(
        known if asked is True else dict.fromkeys(choose(each, known, "deflections") for each in asked)
    )
