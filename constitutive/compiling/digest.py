"""A digest of all that a user's function computes with: its code, and the functions and values that it reads.

It does not depend on where the function was typed, so it stays the same when a notebook's kernel restarts.
"""

import hashlib
import inspect
import pickle
import sys
from collections.abc import Callable, Iterator
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

# What comes from these is known by its name.
LIBRARIES = {"flexura", "numpy", "scipy", "numba", "pandas", *sys.stdlib_module_names} - {"__main__"}
WRAPPED = "py_func", "__wrapped__", "pyfunc", "fget", "func"  # where a wrapper keeps its function
COMPILED = b"\0a function that numba has compiled"


def digest(function: Callable[..., Any]) -> str:
    found = hashlib.sha256()
    for piece in _pieces(function, (), ()):
        found.update(len(piece).to_bytes(8) + piece)
    return found.hexdigest()[:32]


def calls_compiled_code(function: Callable[..., Any]) -> bool:
    """Whether it has a helper that the user compiled, which may hold older values than the digest sees."""
    return COMPILED in _pieces(function, (), ())


def _pieces(value: Any, names: tuple[str, ...], inside: tuple[Any, ...]) -> Iterator[bytes]:
    """`names` are those that the code in hand reads. `inside` has the values that led to this one."""
    yield type(value).__name__.encode()
    if any(value is each for each in inside):
        return
    if isinstance(value, FunctionType):
        names = tuple(_names(value.__code__))
    elif "py_func" in getattr(value, "__dict__", ()):
        yield COMPILED
    parts = _parts(value, names)
    yield _plain(value) if parts is None else str(len(parts)).encode()
    for part in parts or ():
        yield from _pieces(part, names, (*inside, value))


def _parts(value: Any, names: tuple[str, ...]) -> list[Any] | None:
    """What a value is made of, or None if it is a plain one."""
    if isinstance(value, FunctionType | ModuleType | type) and _is_of_a_library(value):
        return [value.__name__]
    match value:
        case FunctionType():
            read = {name: value.__globals__[name] for name in names if name in value.__globals__}
            enclosed = inspect.getclosurevars(value).nonlocals
            return [value.__code__, value.__defaults__, value.__kwdefaults__, read, enclosed]
        case CodeType():
            return [
                value.co_code,
                value.co_exceptiontable,
                value.co_names,
                value.co_varnames,
                value.co_consts,
            ]
        case ModuleType():
            return [{name: vars(value)[name] for name in names if name in vars(value)}]
        case type():
            own = {name: each for name, each in vars(value).items() if callable(each) or name[0] != "_"}
            return [own, value.__bases__]
        case MethodType():
            return [value.__func__, value.__self__]
        case dict():
            return [*value.items()]
        case tuple() | list():
            return [str(getattr(value, "_fields", "")), *value]
        case set() | frozenset():
            return sorted(value, key=repr)
    if not _is_of_a_library(type(value)):
        return [type(value), getattr(value, "__dict__", None) or _plain(value)]
    wrapped = [each for name in WRAPPED if isinstance(each := getattr(value, name, None), FunctionType)]
    return [*wrapped, getattr(value, "args", ()), getattr(value, "keywords", ())] if wrapped else None


def _is_of_a_library(value: Any) -> bool:
    home = value.__name__ if isinstance(value, ModuleType) else str(value.__module__)
    return home.partition(".")[0] in LIBRARIES


def _names(code: CodeType) -> Iterator[str]:
    """Those that some code reads, with the code inside it."""
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names(inner)


def _plain(value: Any) -> bytes:
    if isinstance(value, np.ndarray) and not value.dtype.hasobject:
        return repr((value.dtype, value.shape)).encode() + value.tobytes()
    try:
        return pickle.dumps(value)
    except Exception:  # an open file or a lock, which holds no number that a law could read
        return b""
