"""What a notebook and pandas ask of a case or a result. `output` has the answers, and is loaded only then."""

import dataclasses
import importlib
from types import ModuleType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame

LONGEST_VALUE = 60  # letters of a field in a short repr, beyond which only its type is given


class Shown:
    """Shows in a notebook as a short table and a picture, and goes to pandas."""

    def to_frame(self) -> "DataFrame":
        """Return the main table as a pandas DataFrame. Each heading ends in its unit."""
        return _notebook().to_frame(self)

    def _repr_html_(self) -> str:
        return _notebook().to_html(self)


def short_repr(record: Any) -> str:
    """A `__repr__` for a dataclass or a named tuple that holds arrays, which it gives by their shapes."""
    names = getattr(record, "_fields", None) or [each.name for each in dataclasses.fields(record)]
    fields = (f"{name}={_short(getattr(record, name))}" for name in names)
    return f"<{type(record).__name__} {', '.join(fields)}>"


def _short(value: Any) -> str:
    if getattr(value, "ndim", 0):
        return f"array[{', '.join(map(str, value.shape))}]"
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, tuple) and len(value) == 2 and isinstance(value[0], float):
        return f"({', '.join(map(_short, value))})"
    if len(text := repr(value)) <= LONGEST_VALUE:
        return text
    return type(value).__name__ + (f"[{len(value)}]" if isinstance(value, tuple | list | dict) else "(…)")


def one_line(subject: Any, name: str, *facts: str, warnings: tuple[str, ...] = ()) -> str:
    """A `__repr__` that names a result and says what came of it. Its warnings are at least counted."""
    counted = f"{len(warnings)} warning{'s' * (len(warnings) > 1)}" if warnings else ""
    return f"<{type(subject).__name__} {name!r}: {', '.join(filter(None, (*facts, counted)))}>"


def _notebook() -> ModuleType:
    return importlib.import_module("flexura.output.notebook")
