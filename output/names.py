"""The words for the names that results hold: of events, failure modes, parts, materials and their models."""

from ..checks.names import FAILURE_MODES as FAILURE_MODES
from ..messages import Text

EVENTS = {
    "cracking": Text("Cracking"),
    "yield": Text("Yield"),
    "peak": Text("Peak"),
    "failure": Text("Failure"),
    "target": Text("Target"),
}
# A run's failure mode, or its `end_reason` where it has none.
ENDINGS = FAILURE_MODES | {
    "target_load": Text("end of the history"),
    "deflection_limit": Text("deflection limit"),
    "not_converged": Text("did not converge"),
    "error": Text("error"),
}
OBSERVED_MODES = {"flexure": Text("flexure")} | FAILURE_MODES
ROW_NAMES = {"laminate": Text("laminate"), "tendon": Text("tendon")}
MATERIALS = {
    "concrete": Text("concrete"),
    "steel": Text("steel"),
    "frp": Text("FRP"),
    "strand": Text("strand"),
    "elastic": Text("elastic"),
    "parabola_rectangle": Text("parabola-rectangle"),
    "pituba": "Pituba",
    "pituba_permanent": Text("Pituba, permanent strains"),
    "mazars": "Mazars",
}


def material_name(name: str) -> str:
    """The words for a material or its model. One that the user named stays as it is."""
    return MATERIALS.get(name, name)
