"""The words for the range in which real tests would peak, and for the evidence behind it."""

from ...fem.result import Result
from ...messages import Text, code_of
from ..units import KN
from .growing_loads import growing_uniform_loads, held_only
from .importance import GRADE_ONLY


def expected_range(result: Result) -> str:
    """The range of the peak, or why there is none. Nothing where no load grows."""
    if result.evidence is None or held_only(result):
        return ""
    if result.peak_load_range is None:
        return result.evidence.text
    loads = _range_of_loads(result.peak_load_range)
    values = {load.value + rise for load in growing_uniform_loads(result) for rise in (0.0, load.rise)}
    if len(values) == 1:
        low, high = sorted(each / result.beam.growing_load * max(values) for each in result.peak_load_range)
        loads = Text(
            "{loads}, with the uniform load at {low:z.1f} to {high:z.1f} kN/m",
            loads=loads,
            low=low,
            high=high,
        )
    return Text("Nine in ten such tests would peak at {loads}.", loads=loads)


def range_label(loads: tuple[float, float]) -> Text:
    return Text("9 in 10 tests peak at {loads}", loads=_range_of_loads(loads))


def _range_of_loads(loads: tuple[float, float]) -> Text:
    """With no more digits than a scatter deserves."""
    low, high = (load / KN for load in loads)
    if max(-low, high) < 100:
        return Text("{low:z.3g} to {high:z.3g} kN", low=low, high=high)
    return Text("{low:z.0f} to {high:z.0f} kN", low=low, high=high)


def grounds(result: Result) -> list[str]:
    """The tests behind the range, and what to bear in mind."""
    evidence = result.evidence
    return [evidence.text, *remarks_on_range(result)] if evidence and evidence.kind else []


def remarks_on_range(result: Result) -> list[str]:
    remarks = list(result.evidence.remarks) if result.evidence else []
    if result.peak_load_range and GRADE_ONLY & set(map(code_of, result.assumptions)):
        remarks.append(
            Text("The tests had measured strengths. Here some come from a grade, which adds its own scatter.")
        )
    return remarks
