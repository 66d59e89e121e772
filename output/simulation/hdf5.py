"""The whole result in one HDF5 file, and back.

Every array is a dataset, named after its place in `Result`, with its units. All else is one JSON text,
`/record`, in which each object names its type. Reading builds only the types listed here and runs no code.
"""

import dataclasses
import io
import json
from pathlib import Path
from typing import Any, get_args

import h5py
import numpy as np

from ... import __version__, fem
from ...errors import InputError, naming
from ...fem.loads import Load
from ...fem.parts import Part
from ...fem.result import (
    Cracks,
    Energy,
    Evidence,
    Fibres,
    Interruption,
    LifeCurve,
    MaterialRecord,
    MeasuredCurve,
    PlasticHinge,
    Result,
    StageEnd,
    Unstrengthened,
)
from ...fem.shape import Layers
from ...files import atomic
from ...messages import Text
from ...stored_text import restore_text, store_text
from .format_1 import migrate

FORMAT = 2
# A file names its classes and their fields, so renaming one of these needs a new format and a migration.
TYPES: dict[str, Any] = {
    kind.__name__: kind
    for kind in (
        *(fem.Beam, fem.Section, fem.Stirrups, fem.Support, *get_args(Part), *get_args(Load)),
        *(fem.Stage, fem.Time, fem.Analysis, fem.Gauge, fem.Target),
        *(Result, fem.Event, fem.Diagrams, fem.Fields, Fibres, Layers, MaterialRecord, MeasuredCurve),
        *(Evidence, Cracks, PlasticHinge, Energy, StageEnd, LifeCurve, Interruption, Unstrengthened),
    )
}
UNITS = {
    **dict.fromkeys(("x", "deflection", "depth", "edges", "top", "bottom", "width", "spacing"), "mm"),
    "crack_width": "mm",
    **dict.fromkeys(("load", "axial", "shear"), "N"),
    **dict.fromkeys(("stress", "bar_stress", "tendon_stress"), "MPa"),
    "area": "mm2",
    **dict.fromkeys(("moment", "work"), "N mm"),
    "rotation": "rad",
    "curvature": "1/mm",
    **dict.fromkeys(("reactions", "prestress"), "N, N, N mm"),
    "age": "d",
}


def save_result(result: Result, path: str | Path) -> None:
    """Write a result with every step, all or nothing. `load_result` gives it back, bit for bit.

    result: what a run gave.
    path: the .h5 file.
    """
    # Built in memory, because the HDF5 library cannot close a file cleanly on a full disk.
    image = io.BytesIO()
    # From the layout of HDF5 1.10 on, the file's own indexes have checksums too.
    with h5py.File(image, "w", libver=("v110", "v110")) as file:
        file.attrs.update(program="flexura", version=__version__, format=FORMAT, units="N, mm, MPa")
        record = json.dumps(_store(result, file, ""))
        _dataset(file, "record", np.array([record.encode()]))
        for number, name in enumerate(result.gauges):
            gauge = next(gauge for gauge in result.analysis.gauges if gauge.name == name)
            file[f"gauges/{number}"].attrs["units"] = "mm" if gauge.depth is None else "1"
    with atomic(path) as scratch:
        scratch.write_bytes(image.getbuffer())


def load_result(path: str | Path) -> Result:
    """Read a result that `save_result` or `flexura run --out` wrote, in this version or an earlier one.

    path: the .h5 file.
    """
    with naming(path):
        if not Path(path).is_file():
            raise InputError("there is no such file. Give the .h5 file that `flexura run --out` wrote.")
        try:
            # As a plain stream, since HDF5 refuses a file that this process has open with other settings.
            with open(path, "rb") as stream, h5py.File(stream, "r", locking=False) as file:
                return _read(file)
        except InputError:
            raise
        except PermissionError:
            raise InputError("there is no permission to read it.") from None
        except (OSError, LookupError, TypeError, ValueError, RuntimeError) as error:
            raise InputError(
                "it is truncated, damaged or not an HDF5 result. Copy it again, or run the case again."
            ) from error


def _read(file: h5py.File) -> Result:
    if file.attrs.get("program") != "flexura":
        raise InputError("it is not a flexura result. Give the .h5 file that `flexura run --out` wrote.")
    if file.attrs["format"] > FORMAT:
        raise InputError(
            "it is in format {format}, from flexura {version}; "
            "this version reads up to format {latest}. Upgrade flexura.",
            format=file.attrs["format"],
            version=file.attrs.get("version"),
            latest=FORMAT,
        )
    result = _restore(json.loads(file["record"][0]), file)
    return migrate(result) if file.attrs["format"] == 1 else result


def _store(value: Any, file: h5py.File, place: str) -> Any:
    """Write the arrays inside a value, and return the rest as JSON values."""
    if isinstance(value, np.ndarray):
        _dataset(file, place, value).attrs["units"] = UNITS.get(place.rpartition("/")[2], "1")
        return {"type": "array", "dataset": place}
    if isinstance(value, Text):
        return store_text(value)
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value)]
        # "type" names the class, so a tendon's own field of that name is stored as "type_".
        fields = {
            "type_" if name == "type" else name: _store(getattr(value, name), file, f"{place}/{name}")
            for name in names
        }
        return {"type": type(value).__name__, **fields}
    if isinstance(value, dict):  # users choose these keys, so the datasets go by number
        items = {key: _store(value[key], file, f"{place}/{number}") for number, key in enumerate(value)}
        return {"type": "dict", "items": items}
    if isinstance(value, tuple | list):
        return [_store(item, file, f"{place}/{number}") for number, item in enumerate(value)]
    return value.item() if isinstance(value, np.generic) else value


def _dataset(file: h5py.File, place: str, array: np.ndarray) -> h5py.Dataset:
    # The checksum turns a damaged byte into an error instead of a wrong number.
    filters = {"compression": "gzip", "compression_opts": 1, "shuffle": True, "fletcher32": True}
    return file.create_dataset(place, data=array, **(filters if array.size else {}))


def _restore(value: Any, file: h5py.File) -> Any:
    if isinstance(value, list):
        return tuple(_restore(item, file) for item in value)
    if not isinstance(value, dict):
        return value
    kind = value.pop("type")
    if kind == "array":
        return file[value["dataset"]][()]
    if kind == "Text":
        return restore_text(value)
    if kind == "dict":
        return {key: _restore(item, file) for key, item in value["items"].items()}
    return TYPES[kind](**{name.removesuffix("_"): _restore(item, file) for name, item in value.items()})
