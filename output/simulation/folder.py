"""The set of files that a run leaves in a folder."""

from pathlib import Path

from ... import output  # which loads h5py, plotly and meshio only when they are used
from ...fem.result import Result
from ...files import safe_name, staged
from ..style import save
from .beam_figures import draw_damage, draw_diagrams
from .crack_figure import draw_cracks
from .crack_pattern import has_cracks
from .curve_figures import draw_curve, draw_gauges, draw_materials
from .growing_loads import held_only
from .life import time_passes
from .life_figure import draw_life
from .spreadsheets import (
    write_curve,
    write_diagrams,
    write_gauges,
    write_life,
    write_reactions,
    write_sections,
    write_unstrengthened,
)


def write_results(
    result: Result,
    folder: str | Path,
    name: str | None = None,
    *,
    lang: str = "en",
    format: str = "png",
    curve_only: bool = False,
    hdf5: bool = True,
) -> list[Path]:
    """Write a result's report, figures, CSV, HDF5 and VTK files, all or none, and return their paths.

    The report, the maps of damage and cracks and the VTK files need a result with fields, and are left out
    without them. A beam with held loads only has no curve, and its diagrams and reactions stand in for it.

    result: what a run gave.
    folder: where the files go. It is made if need be.
    name: what they are called after, by default the beam's name.
    lang: "en" or "pt".
    format: "png", "svg" or "pdf", for the figures.
    curve_only: write only the curve, and the life of a beam that has no curve or for which time passes.
    hdf5: whether to write the HDF5 file.
    """
    # A safe name has no dots, so no beam's files can take the names of another's, or of a measured beam.csv.
    stem = safe_name(result.name if name is None else name)
    full, held = not curve_only, held_only(result)
    with_fields = full and result.fields is not None
    subjects = (  # each with whether it is called for, its figure and its table
        ("curve", not held, draw_curve, write_curve),
        ("unstrengthened", full and result.unstrengthened, None, write_unstrengthened),
        (
            "life",
            result.life and (full or held or result.ended_in or time_passes(result)),
            draw_life,
            write_life,
        ),
        ("diagrams", full or held, draw_diagrams, write_diagrams),
        ("reactions", held, None, write_reactions),
        ("damage", with_fields, draw_damage, None),
        ("cracks", with_fields and has_cracks(result), draw_cracks, None),
        ("materials", full, draw_materials, None),
        ("gauges", full and result.gauges and not held, draw_gauges, write_gauges),
        ("sections", full and result.beam.parts, None, write_sections),
    )
    with staged(folder) as scratch:
        if full and hdf5:
            output.save_result(result, scratch / f"{stem}.h5")
        if with_fields:
            output.write_report(result, scratch / f"{stem}.html", lang)
            output.write_vtk(result, scratch / f"{stem}.pvd")
        for subject, called_for, draw, write in subjects:
            if called_for and draw:
                save(draw(result, lang), scratch / f"{stem}.{subject}.{format}")
            if called_for and write:
                write(result, scratch / f"{stem}.{subject}.csv")
        return sorted(Path(folder) / path.name for path in scratch.iterdir())
