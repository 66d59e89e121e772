"""What a chart of the load-deflection curve shows, whether a figure or a page draws it."""

from ...constitutive.law import Array
from ...fem.result import Result
from ...messages import Text
from ..units import KN, METRE
from .growing_loads import has_load


def load_axis(result: Result) -> tuple[Array, Text]:
    """What a curve shows as its load, and the label for it."""
    in_kN = has_load(result)
    return result.load / KN if in_kN else result.load_factor, load_title(in_kN)


def load_title(in_kN: bool) -> Text:
    return Text("Total load (kN)") if in_kN else Text("Load factor")


def deflection_title(monitor: float) -> Text:
    return Text("Deflection at x = {x:.2f} m (mm)", x=monitor / METRE)


def measured_name(peak_load: float) -> Text:
    return Text("Test: peak {load:.1f} kN", load=peak_load / KN)


def curve_name(result: Result) -> Text:
    return Text("After strengthening") if result.unstrengthened else Text("Simulation")


def bare_curve(result: Result) -> tuple[Array, Array]:
    """The deflection and load of the beam without its strengthening, on the axes of `load_axis`."""
    bare = result.unstrengthened
    assert bare
    return bare.deflection, bare.load_factor * (result.beam.growing_load / KN if has_load(result) else 1.0)
