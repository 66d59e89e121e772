"""Calibration: fit values of a case to stress-strain tests, to load-deflection tests, or to both."""

from .cases import calibrated
from .job import calibrate, calibrate_material
from .results import Estimate, Fit
from .stress_strain import StressStrain, read_stress_strain

__all__ = [
    "Estimate",
    "Fit",
    "StressStrain",
    "calibrate",
    "calibrate_material",
    "calibrated",
    "read_stress_strain",
]
