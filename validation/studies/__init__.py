"""Parameter studies and reliability: grids and samples over any values of a case."""

from .reader import load_study
from .reliability import Reliability
from .runner import read_rows, run_study
from .study import Study
from .summary import Summary

__all__ = ["Reliability", "Study", "Summary", "load_study", "read_rows", "run_study"]
