"""The names in a study, and the columns of its table. Each heading ends in its unit."""

from collections.abc import Mapping
from typing import NamedTuple

from ...cases.units import Dimension
from .distributions import Value
from .expression import POWERS, Powers

OUTCOMES = ("end_reason", "failure_mode")
PEAKS = ("peak_load_kN", "peak_load_factor")
AT_PEAK = (*PEAKS, "deflection_at_peak_mm")
OF_GROWING_LOADS = (*AT_PEAK, "cracking_load_kN", "yield_load_kN", "ultimate_deflection_mm")
RESULTS = (*OF_GROWING_LOADS, "held_deflection_mm")
# A beam that gives way under its held loads has carried none of the growing ones.
NOTHING_CARRIED: dict[str, Value] = dict.fromkeys(AT_PEAK, 0.0)
# Of a beam that has stages. The last is that of its first tendon.
LAST_STAGE = "last_stage_deflection_mm", "last_stage_crack_width_mm", "last_stage_tendon_stress_MPa"
MODEL_ERROR, PEAK_WITH_ERROR = "model_error", "peak_with_model_error_kN"
MARGIN, VERDICT, WEIGHT = "margin", "limit_state", "weight"
REMARKS = ("warnings", "error")


class Unit(NamedTuple):
    """The end of a heading, and the size of that unit in N, mm and MPa."""

    suffix: str
    size: float
    powers: Powers


_HEADINGS: dict[Dimension, tuple[str, float]] = {
    "length": ("_mm", 1.0),
    "area": ("_mm2", 1.0),
    "force": ("_kN", 1e3),
    "stress": ("_MPa", 1.0),
    "force_per_length": ("_kN_per_m", 1.0),
    "moment": ("_kNm", 1e6),
    "inverse_stress": ("_per_MPa", 1.0),
    "time": ("_months", 1.0),
    "temperature": ("_degC", 1.0),
    "ratio": ("", 1.0),
}
UNITS = {POWERS[dimension]: Unit(*heading, POWERS[dimension]) for dimension, heading in _HEADINGS.items()}


def is_path(name: str) -> bool:
    """Whether a name is a value of the case, as concrete.fcm is, or a variable of the study's own."""
    return "." in name


def is_model(name: str) -> bool:
    return name.casefold().endswith(".model")


def unit_for(powers: Powers) -> Unit:
    """The unit in which the table gives values that measure this."""
    return UNITS.get(powers) or Unit("_N{:g}_mm{:g}".format(*powers), 1.0, powers)


def unit_of(result: str) -> Unit:
    """That of a result's column."""
    return next(unit for unit in UNITS.values() if result.endswith(unit.suffix))


def collapsed(row: Mapping[str, Value]) -> bool:
    """Whether a run's beam gave way under its held loads, or in one of its stages."""
    return row["end_reason"] in ("failure", "deflection_limit") and not row["peak_load_factor"]
