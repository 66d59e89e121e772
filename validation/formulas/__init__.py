"""Fitting the constants of a deflection formula to tests or to simulated beams."""

from .job import fit_formula
from .results import Accuracy, FittedBeam, FittedConstant, FormulaFit, LeftOut

__all__ = ["Accuracy", "FittedBeam", "FittedConstant", "FormulaFit", "LeftOut", "fit_formula"]
