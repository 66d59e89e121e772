"""Results to figures, reports and files. Each name loads its libraries only when it is first used."""

import importlib
from typing import TYPE_CHECKING, Any

from ..moved import keep_old_paths

if TYPE_CHECKING:
    from .notebook import set_notebook_language as set_notebook_language
    from .report.page import write_report as write_report
    from .simulation.beam_figures import draw_damage as draw_damage
    from .simulation.beam_figures import draw_diagrams as draw_diagrams
    from .simulation.crack_figure import draw_cracks as draw_cracks
    from .simulation.curve_figures import draw_curve as draw_curve
    from .simulation.curve_figures import draw_gauges as draw_gauges
    from .simulation.curve_figures import draw_materials as draw_materials
    from .simulation.folder import write_results as write_results
    from .simulation.hdf5 import load_result as load_result
    from .simulation.hdf5 import save_result as save_result
    from .simulation.life_figure import draw_life as draw_life
    from .simulation.model_figure import draw_model as draw_model
    from .simulation.vtk import write_vtk as write_vtk
    from .style import save as save
    from .validation.calibration import write_calibration as write_calibration
    from .validation.formula_figure import draw_formula_fit as draw_formula_fit
    from .validation.formula_fit import write_formula_fit as write_formula_fit
    from .validation.report import write_validation as write_validation
    from .validation.study import write_study as write_study
    from .verification.report import write_calculation as write_calculation

_MODULES = {
    "notebook": ("set_notebook_language",),
    "simulation.beam_figures": ("draw_damage", "draw_diagrams"),
    "simulation.crack_figure": ("draw_cracks",),
    "simulation.curve_figures": ("draw_curve", "draw_gauges", "draw_materials"),
    "simulation.folder": ("write_results",),
    "simulation.hdf5": ("load_result", "save_result"),
    "simulation.life_figure": ("draw_life",),
    "simulation.model_figure": ("draw_model",),
    "report.page": ("write_report",),
    "style": ("save",),
    "simulation.vtk": ("write_vtk",),
    "validation.calibration": ("write_calibration",),
    "validation.formula_figure": ("draw_formula_fit",),
    "validation.formula_fit": ("write_formula_fit",),
    "validation.report": ("write_validation",),
    "validation.study": ("write_study",),
    "verification.report": ("write_calculation",),
}
__all__ = [name for names in _MODULES.values() for name in names]

keep_old_paths(
    __name__,
    {
        "chart_figure": "sections.chart",
        "files": ".files",
        "section_figures": "sections.figures",
        "section_files": "sections.files",
        "validation_figures": "validation.figures",
        "validation_report": "validation.report",
        "validation_tables": "validation.tables",
        "verdict_tables": "validation.verdict_tables",
    },
)


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(importlib.import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
