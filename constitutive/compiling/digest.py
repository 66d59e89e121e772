"""A digest of all that a user's function computes with: its code, and the functions and values that it reads.

It does not depend on where the function was typed, so it stays the same when a notebook's kernel restarts.
"""

import hashlib
import inspect
import pickle
import sys
from collections.abc import Callable, Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

LIBRARIES = {"numpy", "scipy", "numba", "pandas", *sys.stdlib_module_names} - {"__main__"}  # known by name


def digest(function: Callable[..., Any]) -> str:
    found = hashlib.sha256()
    for piece in _pieces(function, (), set()):
        found.update(len(piece).to_bytes(8) + piece)
    return found.hexdigest()[:32]


def _pieces(value: Any, names: tuple[str, ...], seen: set[object]) -> Iterator[bytes]:
    """`names` are those of the code that reads the value, which may be attributes of it."""
    # A helper that numba compiled is known by its source, unless a later cell may have changed what it read.
    if hasattr(value, "py_func") and value.__module__ != "__main__":
        value = value.py_func
    if isinstance(value, FunctionType | ModuleType | type):
        home = value.__name__ if isinstance(value, ModuleType) else str(value.__module__)
        yield value.__name__.encode()
        if home.partition(".")[0] in LIBRARIES or (value, names) in seen:
            return
        seen.add((value, names))
    parts: list[Any]
    if isinstance(value, FunctionType):
        names = tuple(_names(value.__code__))
        read = {name: value.__globals__[name] for name in names if name in value.__globals__}
        enclosed = inspect.getclosurevars(value).nonlocals
        parts = [value.__code__, value.__defaults__, value.__kwdefaults__, read, enclosed]
    elif isinstance(value, ModuleType | type):
        parts = [{name: vars(value)[name] for name in names if name in vars(value)}]
    elif isinstance(value, CodeType):
        parts = [value.co_code, value.co_exceptiontable, value.co_names, value.co_varnames, value.co_consts]
    elif isinstance(value, dict):
        parts = [*value.items()]
    elif isinstance(value, tuple | list):
        parts = [str(getattr(value, "_fields", "")), *value]
    elif isinstance(value, set | frozenset):
        parts = sorted(value, key=repr)
    else:
        yield _plain(value)
        return
    yield f"{type(value).__name__} of {len(parts)}".encode()
    for part in parts:
        yield from _pieces(part, names, seen)


def _names(code: CodeType) -> Iterator[str]:
    """Those that some code reads, with the code inside it."""
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names(inner)


def _plain(value: Any) -> bytes:
    if isinstance(value, np.ndarray):
        return repr((value.dtype, value.shape)).encode() + value.tobytes()
    try:
        return pickle.dumps(value)
    except Exception:  # whatever cannot be stored is told by its address, so it never passes for an old value
        return repr(value).encode()
