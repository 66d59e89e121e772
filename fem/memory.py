"""Refuse a run that would fill the memory. The fields take nearly all of it: each layer at each step."""

import contextlib
import math
from collections.abc import Iterator

import numpy as np

from ..errors import InputError
from .analysis import LAYERS, MAX_RECORDED
from .result import Result

# A cell is one layer of one section at one step.
MAX_CELLS = MAX_RECORDED // 6  # the solver records six numbers for each
CELL_BYTES = 150  # measured at the peak, when the record, its copy and the fields are all there
MANY_FIBRES = 50_000  # with fewer, the fields of a usual run of 130 steps take under 1 GB


def fields_fit(result: Result, most_cells: float = math.inf) -> bool:
    """Whether there is memory to run this beam again with its fields."""
    import psutil  # slow to import, and most runs never ask

    cells, free = _cells(result), psutil.virtual_memory().available + psutil.swap_memory().free
    if cells > min(most_cells, MAX_CELLS, free / CELL_BYTES):
        return False
    try:
        np.empty(cells * CELL_BYTES, np.uint8)  # the process may have a limit of its own. No page is touched
    except MemoryError:
        return False
    return True


def check_room_for_fields(result: Result) -> None:
    """Only a run tells how many steps there are, so this takes one without fields."""
    if not fields_fit(result):
        raise InputError(
            "recording every layer at each of the {steps} steps would take about {size:.1f} GB of memory, "
            "which is too much. Use fewer layers or longer elements, or ask for the curve only: "
            "run without --out, or in Python without fields=True.",
            key="analysis",
            steps=len(result.load),
            size=_cells(result) * CELL_BYTES / 1e9,
        )


@contextlib.contextmanager
def within_memory() -> Iterator[None]:
    """For what no estimate foresaw, such as a great many steps on a usual mesh."""
    try:
        yield
    except MemoryError:
        raise InputError(
            "there is not enough memory for this run. Use fewer layers, longer elements or larger steps.",
            key="analysis",
        ) from None


def _cells(result: Result) -> int:
    return result.diagrams.moment.size * (result.analysis.layers or LAYERS) * len(result.beam.concretes)
