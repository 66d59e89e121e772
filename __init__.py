"""Reinforced-concrete beams simulated to failure. Units: N, mm and MPa."""

from .errors import InputError

__version__ = "1.1.0"
__all__ = ["InputError", "__version__"]
