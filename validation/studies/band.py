"""The scatter of a study's curves."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...constitutive.law import Array
from .columns import collapsed
from .journal import Run

PERCENTILES = (5, 25, 50, 75, 95)
MAX_CURVES = 1000  # a band is drawn from a sample of the runs, which keeps memory flat


@dataclass(frozen=True, eq=False)
class Band:
    """The PERCENTILES of the load at each deflection, and the (deflection, load) of each run's peak.

    curves: the number of runs that it is drawn from.
    """

    deflection: Array
    load: Array
    peaks: Array
    curves: int = 0


def band_of(runs: Sequence[Run]) -> Band | None:
    """A beam that has failed carries nothing, and one that collapsed under its held loads never did.

    The band ends where half of the curves have. It also ends with the first beam that stopped unbroken:
    those that go further are not a fair sample. None if no run has a curve.
    """
    loaded = [run for run in runs if run.curve.shape[1] > 1]
    if not loaded:
        return None
    unbroken = (run.curve[0, -1] for run in loaded if run.row["end_reason"] != "failure")
    end = min([statistics.median_low(run.curve[0, -1] for run in loaded), *unbroken])
    curves = [run.curve for run in loaded] + [np.zeros((2, 1)) for run in runs if collapsed(run.row)]
    deflection = end * np.linspace(0.0, 1.0, 200) ** 1.5
    loads = np.array([np.interp(deflection, curve[0], curve[1], right=0.0) for curve in curves])
    peaks = np.array([curve[:, curve[1].argmax()] for curve in curves]).T
    return Band(deflection, np.percentile(loads, PERCENTILES, axis=0), peaks, len(curves))
