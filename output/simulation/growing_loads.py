"""What grows on a beam, and the words for how far it has grown."""

from ...fem.loads import UniformLoad, all_held
from ...fem.result import Result
from ...messages import Text
from ..units import KN


def held_only(result: Result) -> bool:
    """Whether no load grows, so that the result is one state and has no curve."""
    return all_held(result.beam.loads)


def has_load(result: Result) -> bool:
    """False where only couples or axial forces grow, so that the load factor must stand for the load."""
    return abs(result.beam.growing_load) > 1e-9


def force(load: float) -> Text:
    if abs(load) < 10 * KN:
        return Text("{load:z.2f} kN", load=load / KN)
    return Text("{load:z.1f} kN", load=load / KN)


def growing_uniform_loads(result: Result) -> list[UniformLoad]:
    return [load for load in result.beam.loads if isinstance(load, UniformLoad) and not load.held]
