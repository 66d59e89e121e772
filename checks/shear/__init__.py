"""A beam's shear resistance and stirrups, by each design code in turn."""

from .design import check_beam, check_shear
from .report import Envelope, MethodCheck, SectionCheck, ShearDesign

__all__ = ["Envelope", "MethodCheck", "SectionCheck", "ShearDesign", "check_beam", "check_shear"]
