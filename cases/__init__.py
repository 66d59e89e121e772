"""What a user writes, turned into a model: case files, units, measured curves and the bundled beams."""

from .case import Case, load, loads
from .law_trials import check_laws
from .library import bundled, examples
from .simulation import simulate
from .table import CaseTable, load_table

__all__ = [
    "Case",
    "CaseTable",
    "bundled",
    "check_laws",
    "examples",
    "load",
    "load_table",
    "loads",
    "simulate",
]
