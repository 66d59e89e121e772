"""Compile a law into a loop over fibres with one fixed C signature.

The solver calls that loop by its address, so it is compiled once and serves every law, a user's too.
"""

import inspect
import math
import types
import warnings
import zlib
from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba import extending
from numba.core import errors
from numba.core.ccallback import CFunc

from ... import __version__
from ...errors import InputError
from . import is_built_in
from .cache import cached
from .digest import calls_compiled_code, digest

# (fibres, strain, committed, trial, parameters, table, stress, tangent, table size) -> fibres done
SIGNATURE = numba.int64(numba.int64, *[numba.types.voidptr] * 7, numba.int64)
# Division by zero gives infinity, and a·b + c may be one instruction.
ARITHMETIC: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}}
# To a type checker these have other signatures than in compiled code.
carray: Any = numba.carray
intrinsic: Any = extending.intrinsic
# From numba 0.61 on, the error for syntax that it does not support is no longer a `NumbaError`.
DOES_NOT_COMPILE = errors.NumbaError, getattr(errors, "UnsupportedBytecodeError", errors.NumbaError)

Copies = dict[Callable[..., Any], Callable[..., Any]]  # of the functions of one law

# Constants of the template `_sweep`; each law gets a copy with its own.
LAW: Any = None
STATES = PARAMETERS = 0
HAS_TABLE = HAS_TANGENT = False


def compile_sweep(
    function: Callable[..., Any],
    name: str,
    *,
    states: int,
    parameters: int,
    has_table: bool,
    has_tangent: bool,
) -> CFunc:
    """The loop of a function that takes so many state variables and parameters. It stays on disk."""
    copies: Copies = {}
    constants = {
        "LAW": _callable_when_compiled(function, copies),
        "STATES": states,
        "PARAMETERS": parameters,
        "HAS_TABLE": has_table,
        "HAS_TANGENT": has_tangent,
    }
    sweep = types.FunctionType(_sweep.__code__, globals() | constants)
    built_in = is_built_in(function)
    sweep.__qualname__ = name if built_in else _name_on_disk(function, states, copies)
    can_be_kept = built_in or not calls_compiled_code(function)
    callback = cached(_callback, sweep, built_in) if can_be_kept else _callback(sweep)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Cannot cache")  # a law with a huge table compiles each time
            callback.compile()
    except DOES_NOT_COMPILE as error:
        raise InputError(
            "The law {law} does not compile: {cause} Use numbers, tuples, math and numpy only.",
            law=name,
            cause=_cause(error),
        ) from error
    return callback


def _callback(sweep: Callable[..., Any]) -> CFunc:
    """What `numba.cfunc` makes, but not yet compiled."""
    return CFunc(sweep, (SIGNATURE.args, SIGNATURE.return_type), {}, dict(ARITHMETIC))


def _name_on_disk(function: Callable[..., Any], states: int, called: Copies) -> str:
    """Of a user's law. numba imports each function's module when it loads the code, so those count too."""
    origin = repr([__version__, states, *sorted({each.__module__ for each in called})])
    return f"plugin_{digest(function)}_{zlib.crc32(origin.encode()):08x}"


def _callable_when_compiled(function: Any, copies: Copies) -> Callable[..., Any]:
    """A copy of a plain function, and of the plain functions that it calls, that compiled code can call.

    numba compiles a function once, with the values that it reads then. A copy reads those of today.
    """
    if function in copies:
        return copies[function]
    cells = tuple(types.CellType() for _ in function.__closure__ or ())
    copy = copies[function] = types.FunctionType(
        function.__code__, dict(function.__globals__), None, function.__defaults__, cells
    )
    copy.__module__, copy.__kwdefaults__ = function.__module__, function.__kwdefaults__

    def own(value: Any) -> Any:
        if not inspect.isfunction(value) or str(value.__module__).startswith("numpy"):  # numba has its own
            return value
        return _callable_when_compiled(value, copies)

    read = inspect.getclosurevars(function)
    copy.__globals__.update({name: own(value) for name, value in read.globals.items()})
    for cell, name in zip(cells, function.__code__.co_freevars, strict=True):
        cell.cell_contents = own(read.nonlocals[name])
    allocates = not is_built_in(function)  # our laws make no arrays, so they need no reference counting
    return extending.register_jitable(**ARITHMETIC, forceinline=True, _nrt=allocates)(copy)


def _cause(error: Exception) -> str:
    """The line of the compiler's long report that the law's author needs to see."""
    lines = [line.strip() for line in str(error).splitlines()]
    deepest = [lines[i + 1] for i, line in enumerate(lines[:-1]) if "Failed in nopython mode" in line]
    return (deepest or lines)[-1 if deepest else 0].rstrip(".") + "."


@intrinsic(prefer_literal=True)
def _load(_context: Any, array: Any, start: Any, count: Any) -> Any:
    """array[start : start + count] as a tuple, for a constant count."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        first = builder.gep(data, [arguments[1]])
        items = [builder.load(builder.gep(first, [ir.IntType(64)(i)])) for i in range(count.literal_value)]
        return context.make_tuple(builder, signature.return_type, items)

    return numba.types.Tuple([numba.float64] * count.literal_value)(array, numba.int64, count), build


@intrinsic
def _store(_context: Any, array: Any, start: Any, items: Any) -> Any:
    """array[start : start + len(items)] = items, for a tuple of any kinds of number."""

    def build(context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        first = builder.gep(context.make_array(array)(context, builder, arguments[0]).data, [arguments[1]])
        for i, kind in enumerate(items):
            value = context.cast(builder, builder.extract_value(arguments[2], i), kind, numba.float64)
            builder.store(value, builder.gep(first, [ir.IntType(64)(i)]))

    return numba.void(array, numba.int64, items), build


@intrinsic
def call_sweep(_context: Any, address: Any, count: Any, arrays: Any, table_size: Any) -> Any:
    """Call a compiled sweep from compiled code. `arrays` is a tuple of the addresses of its seven arrays."""

    def build(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        integer, pointer = ir.IntType(64), ir.IntType(8).as_pointer()
        function = builder.inttoptr(
            arguments[0], ir.FunctionType(integer, [integer, *[pointer] * 7, integer]).as_pointer()
        )
        pointers = [builder.inttoptr(builder.extract_value(arguments[2], i), pointer) for i in range(7)]
        return builder.call(function, [arguments[1], *pointers, arguments[3]])

    return numba.int64(numba.int64, numba.int64, numba.types.UniTuple(numba.uint64, 7), numba.int64), build


def _follow_history(
    address: int, strains: Any, states: Any, parameters: Any, table: Any, stress: Any, tangent: Any
) -> int:
    """Take one fibre through some strains. Each trial state is the next committed one: a row further on."""
    inputs = strains.ctypes.data, states.ctypes.data, states[1:].ctypes.data
    others = parameters.ctypes.data, table.ctypes.data, stress.ctypes.data, tangent.ctypes.data
    return call_sweep(address, len(strains), inputs + others, len(table))


follow_history = cached(numba.njit, _follow_history, _nrt=False)


def _sweep(
    count: int,
    strain_at: Any,
    committed_at: Any,
    trial_at: Any,
    parameters_at: Any,
    table_at: Any,
    stress_at: Any,
    tangent_at: Any,
    table_size: int,
) -> Any:
    strains = carray(strain_at, count, numba.float64)
    stresses = carray(stress_at, count, numba.float64)
    tangents = carray(tangent_at, count, numba.float64)
    committed = carray(committed_at, count * STATES, numba.float64)
    trial = carray(trial_at, count * STATES, numba.float64)
    values = _load(carray(parameters_at, PARAMETERS, numba.float64), 0, PARAMETERS)
    table = carray(table_at, table_size, numba.float64)
    arguments = values + (table,) if HAS_TABLE else values  # noqa: RUF005 (numba cannot unpack here)
    for i in range(numba.uint64(count)):
        strain, state = strains[i], _load(committed, numba.int64(i) * STATES, STATES)
        try:
            answer = LAW(*((strain, state) + arguments))  # noqa: RUF005
            if HAS_TANGENT:
                tangent = answer[1]
            else:
                nudge = math.copysign(1e-10 + 1e-7 * abs(strain), strain)
                tangent = (LAW(*((strain + nudge, state) + arguments))[0] - answer[0]) / nudge  # noqa: RUF005
        except Exception:
            return numba.int64(i)
        if not math.isfinite(answer[0] + tangent):
            return numba.int64(i)
        stresses[i], tangents[i] = answer[0], tangent
        _store(trial, numba.int64(i) * STATES, answer[-1])
    return count
