"""The beam's side view for ParaView: one VTU file for each step, and a .pvd file that plays them."""

from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
from numpy.typing import NDArray

from ...constitutive.law import Array
from ...fem.result import Result
from ...files import staged
from .as_built import as_built
from .cells import cell_corners, cell_edges, fields_of, views


def write_vtk(result: Result, path: str | Path) -> None:
    """Write `beam.pvd`, and beside it the folder `beam.steps`, all or nothing. Time is the step number.

    Concrete is quadrilaterals and bars, laminates and tendons are lines, undeformed, with y upwards from
    the bottom face of the beam's section. Concretes that lie side by side get planes of their own, a web's
    width apart in z.

    result: a result with fields.
    path: the .pvd file.
    """
    result = as_built(result)
    path, fields, beam = Path(path), fields_of(result), result.beam
    solid = fields.fibres.area > 0
    bar_ends, present = _bar_cells(result)
    quads, lines = _concrete_cells(result)[solid], bar_ends[present]
    corners = np.concatenate([quads.reshape(-1, 3), lines.reshape(-1, 3)])
    places, numbers = np.unique(corners.round(6), axis=0, return_inverse=True)  # neighbours share corners
    x, depth, z = places.T
    points = np.column_stack([x, beam.section.height - depth, z])
    quad_numbers, line_numbers = np.split(numbers.astype(np.int32).ravel(), [4 * len(quads)])
    cells = [("quad", quad_numbers.reshape(-1, 4)), ("line", line_numbers.reshape(-1, 2))][
        : 2 if len(lines) else 1
    ]

    def by_cell(concrete: Array, bars: Array, kind: type) -> list[NDArray]:
        return [concrete[solid].astype(kind), bars[present].astype(kind)][: len(cells)]

    names = list(result.materials)
    material = by_cell(
        np.array([names.index(name) for name in fields.fibres.materials])[fields.fibres.material],
        np.broadcast_to([names.index(row.material) for row in beam.reinforcement], present.shape),
        np.int32,
    )
    undamaged = np.broadcast_to(0.0, fields.bar_strain.shape)
    values = {
        "strain": (fields.strain, fields.bar_strain),
        "stress_MPa": (fields.stress, fields.bar_stress),
        "tension_damage": (fields.tension_damage, undamaged),
        "compression_damage": (fields.compression_damage, undamaged),
    }

    root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(root, "Collection")
    with staged(path.parent) as folder:
        (folder / f"{path.stem}.steps").mkdir()
        for step in range(len(result.load)):
            cell_data = {
                name: by_cell(concrete[step], bars[step], np.float32)
                for name, (concrete, bars) in values.items()
            } | {"material": material}
            point_data = {"displacement_mm": _displacement(result, step, x, depth).astype(np.float32)}
            file = f"{path.stem}.steps/{step:05d}.vtu"
            meshio.vtu.write(folder / file, meshio.Mesh(points, cells, point_data, cell_data))
            ElementTree.SubElement(collection, "DataSet", timestep=str(step), file=file)
        ElementTree.indent(root)
        ElementTree.ElementTree(root).write(folder / path.name, encoding="utf-8", xml_declaration=True)


def _concrete_cells(result: Result) -> Array:
    """The (x, depth, z) corners of each layer at each point, anticlockwise as ParaView sees them."""
    fibres, corners = fields_of(result).fibres, cell_corners(result)[:, :, ::-1]
    z = np.zeros((*corners.shape[:-1], 1))
    for plane, view in enumerate(views(fibres)):
        z[np.isin(fibres.material, view)] = plane * result.beam.section.web_width
    return np.concatenate([corners, z], axis=-1)


def _bar_cells(result: Result) -> tuple[Array, NDArray[np.bool_]]:
    """The (x, depth, z) ends of each row at each point, and whether the row is there."""
    beam, edges = result.beam, cell_edges(result.diagrams.x)
    x = np.column_stack([edges[:-1], edges[1:]])
    ends = np.zeros((len(x), len(beam.reinforcement), 2, 3))
    present = np.zeros(ends.shape[:2], dtype=bool)
    for index, row in enumerate(beam.reinforcement):
        here = present[:, index] = [beam.has(row, middle) for middle in x.mean(axis=1)]
        depths, _ = beam.line_of(row, x[here].ravel(), x[here].mean(axis=1).repeat(2))
        ends[here, index, :, 0], ends[here, index, :, 1] = x[here], depths.reshape(-1, 2)
    return ends, present


def _displacement(result: Result, step: int, x: Array, depth: Array) -> Array:
    """How far each point has moved: with the axis, and with its section, drawn square to the axis."""
    beam, diagrams, edges = result.beam, result.diagrams, cell_edges(result.diagrams.x)
    deflection = np.interp(edges, diagrams.x, diagrams.deflection[step])
    stretch = np.concatenate([[0.0], np.cumsum(diagrams.axial_strain[step] * np.diff(edges))])
    stretch -= np.interp(beam.support_positions[beam.anchors[0]], edges, stretch)
    along, slope, down = (
        np.interp(x, edges, each) for each in (stretch, np.gradient(deflection, edges), deflection)
    )
    return np.column_stack([along - slope * (depth - beam.section.centroid), -down, np.zeros(len(x))])
