"""One batch of runs, as a worker process or a cluster does it."""

import functools
import pickle
import time
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ... import __version__
from ...cases import Case, plugins
from ...checks.deflection import built_in, service_deflections
from ...checks.deflection.methods import with_own
from ...codes.deflection import Formula
from ...constitutive.law import Array
from ...errors import InputError
from ...fem import Result
from ...fem.key_figures import key_figures
from ...fem.loads import all_held
from ...messages import Text, joined
from ..curves import envelope
from . import model_error
from .columns import LAST_STAGE, MARGIN, MODEL_ERROR, NOTHING_CARRIED, VERDICT, collapsed
from .distributions import Value
from .journal import Run
from .study import Study, case_with, values_at
from .verdict import judge

MAX_POINTS = 100  # of a stored curve
NO_CURVE = np.zeros((2, 0))


class Parcel(NamedTuple):
    """A study, packed. It stays packed until the worker has run the plug-ins that its case may name."""

    version: str
    sources: plugins.Sources
    study: bytes


def run_batch(parcel: Parcel, points: Sequence[tuple[int, list[float]]]) -> tuple[list[Run], float]:
    """The runs at these numbered points of the design, and the seconds that one took."""
    if parcel.version != __version__:
        raise InputError(
            "A worker has flexura {found}, not {wanted}. Install the same one there.",
            found=__version__,
            wanted=parcel.version,
        )
    plugins.use_sources(parcel.sources)
    study, start = _unpack(parcel), time.perf_counter()
    formulas = _formulas(study)
    runs = [_run(study, formulas, number, point) for number, point in points]
    return runs, (time.perf_counter() - start) / len(runs)


@functools.lru_cache(maxsize=1)
def _unpack(parcel: Parcel) -> Study:
    return pickle.loads(parcel.study)


def _formulas(study: Study) -> list[Formula]:
    """Those that the study names under `deflections`."""
    if not study.deflections:
        return []
    return [each for each in with_own(built_in()) if each.name in study.deflections]


def _run(study: Study, formulas: list[Formula], number: int, point: list[float]) -> Run:
    row: dict[str, Value] = dict.fromkeys(study.columns)
    row["run"] = number
    values: dict[str, Any] = {}
    result = None
    try:
        values = values_at(study, point, row)
        result = _simulate(study, formulas, values, row)
    except InputError as error:  # the base case's file is not at fault
        error.within = tuple(each for each in error.within if each != str(study.case.path))
        row |= {"end_reason": "error", "error": error.text}
    except Exception as error:  # whatever goes wrong in one run must not cost the others
        row |= {"end_reason": "error", "error": " ".join(f"{type(error).__name__}: {error}".split())}
    if study.model_error and not result:
        row[MODEL_ERROR] = None
    if study.limit_state:
        verdict, margin, reason = judge(study.limit_state, values, row, result)
        heading, size = study.column(MARGIN)
        row |= {VERDICT: verdict, heading: None if margin is None else margin / size}
        if reason and result:
            undecided = Text("The limit state cannot be judged. {reason}", reason=reason)
            row["warnings"] = joined([each for each in (undecided, row["warnings"]) if isinstance(each, str)])
    return Run(number, row, _curve(result) if result else NO_CURVE)


def _simulate(
    study: Study, formulas: list[Formula], values: dict[str, Any], row: dict[str, Value]
) -> Result | None:
    """Put a run's results in its row. None if the solver loses the path."""
    case = case_with(study, values)
    result = case.run()
    if result.end_reason == "not_converged":
        row |= {"end_reason": result.end_reason, "error": Text("The solver lost the path.")}
        return None
    deflections, reasons = _service(case, study.deflections, formulas)
    found = key_figures(result) | deflections | {"warnings": joined([*result.warnings, *reasons]) or None}
    if collapsed(found) and not all_held(case.beam.loads):
        found |= NOTHING_CARRIED
    if study.model_error:
        found |= model_error.of_run(case, result, values[MODEL_ERROR], study.model_error)
    row |= found | {key: value for key, value in _last_stage(result).items() if key in row}
    return result


def _last_stage(result: Result) -> dict[str, Value]:
    """Nothing for a beam that did not come through its stages."""
    if result.ended_in or not result.stages:
        return {}
    end = result.stages[-1]
    return dict(zip(LAST_STAGE, (end.deflection, end.crack_width, *end.tendon_stresses), strict=False))


def _service(
    case: Case, names: tuple[str, ...], formulas: list[Formula]
) -> tuple[dict[str, Value], list[Text]]:
    """The immediate service deflection by each method, and why any has none."""
    if not names:
        return {}, []
    methods = service_deflections(case, formulas=formulas, long_term=False).methods
    found = {name: methods[name].governing for name in names}
    reasons = [
        joined([name, each.reason or ""], ": ") for name, each in found.items() if each.immediate is None
    ]
    return {f"service_{name}_mm": each.immediate for name, each in found.items()}, reasons


def _curve(result: Result) -> Array:
    """The envelope of the curve, in sizes: the steps that reach a new deflection."""
    deflection, load = envelope(result.deflection, result.load)
    kept = np.linspace(0, len(load) - 1, min(len(load), MAX_POINTS)).round().astype(int)
    kept = np.union1d(kept, [load.argmax()])
    return np.stack([deflection[kept], load[kept]])
