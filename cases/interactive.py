"""Laws and formulas that are defined in a notebook's cells, or in the script that is running."""

import contextlib
import dataclasses
import functools
import os
import pickle
import sys
import uuid
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from ..constitutive.compiling.digest import digest
from ..errors import InputError, cause_of

_IMPORT = uuid.uuid4().hex


@dataclass(frozen=True)
class Definition:
    """A law or a formula with the values that it reads now, packed so that a worker can have it too.

    version: changes when its function, or anything that this reads, does.
    process: the one that defined it.
    """

    name: str
    version: str
    process: str
    packed: bytes = field(repr=False)

    @property
    def is_from_here(self) -> bool:
        return self.process == _this_process()


def defined(is_plugin: Callable[[object], bool]) -> dict[str, list[Any]]:
    """The laws and formulas that the variables of the notebook or script hold, by their own names.

    Several may share a name, as a factory's do. The one that a `def` made last goes before them all.
    """
    latest, others = dict[str, list[Any]](), dict[str, list[Any]]()
    for variable, item in list(getattr(sys.modules.get("__main__"), "__dict__", {}).items()):
        if is_plugin(item) and getattr(item.function, "__module__", None) == "__main__":
            name = item.name.casefold()
            if variable == getattr(item.function, "__name__", None):
                latest[name] = [item]
            elif not variable.startswith("_") and item not in others.get(name, ()):  # _1 is an earlier output
                others.setdefault(name, []).append(item)
    return others | latest


def pack(item: Any) -> Definition:
    import cloudpickle

    with _copying(item.name):
        packed = cloudpickle.dumps(item)
    return Definition(item.name.casefold(), version_of(item), _this_process(), packed)


def version_of(item: Any) -> str:
    """A digest of a law's or a formula's function, and its other fields, such as changed constants."""
    fields = [getattr(item, each.name) for each in dataclasses.fields(item) if each.name != "function"]
    return f"{digest(item.function)} {fields}"


@functools.cache
def unpack(definition: Definition) -> Any:
    """A copy that later cells cannot change, as compiled code would not see that. It compiles once."""
    with _copying(definition.name):
        return pickle.loads(definition.packed)


@contextlib.contextmanager
def _copying(name: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        raise InputError(
            "{name} reads a value that cannot be copied ({cause}). Put it in a plug-in file.",
            name=name,
            cause=cause_of(error),
        ) from error


def _this_process() -> str:
    return f"{_IMPORT} {os.getpid()}"
