"""The option --fit of `calibrate` and `fit-formula`: a name, perhaps with a range, as in "K=10..50"."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from ..errors import InputError, naming

Range = TypeVar("Range")


def wanted(options: Sequence[str], read_range: Callable[[str], Range]) -> dict[str, Range | None]:
    """Each name with its range, or with None. `read_range` takes the text after the equals sign."""
    found: dict[str, Range | None] = {}
    for text in options:
        name, has_range, ends = text.partition("=")
        with naming(f"--fit {text}"):
            found[name.strip()] = read_range(ends) if has_range else None
    if len(found) < len(options):
        raise InputError("--fit names a value twice. Keep one.")
    return found
