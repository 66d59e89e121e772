"""Users' own material laws and deflection formulas, from files, installed packages or a notebook.

A file runs only when `load_plugins` is given its path. Nothing in a case file can name a file to run.
"""

import functools
import importlib.util
import linecache
import sys
import traceback
import types
import zlib
from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ..constitutive import Model
from ..errors import InputError, cause_of, naming
from ..messages import Text
from . import interactive
from .interactive import Definition
from .keys import match, offer
from .readers.text import read_bytes

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

    from ..codes.deflection import Formula

__all__ = ["load_plugins"]

MODEL_GROUP, FORMULA_GROUP = "flexura.materials", "flexura.formulas"
MAX_BYTES = 100_000_000  # a law may hold long tables
BUILT_IN = ("pituba", "mazars", "parabola_rectangle", "elastic", "steel", "frp")


class Source(NamedTuple):
    """A plug-in file with its text, so that a worker on another machine can run it too."""

    path: str
    text: str


Sources = tuple[Source | Definition, ...]
_active: dict[Source, dict[str, Any]] = {}
_received: tuple[Definition, ...] = ()  # by a worker, from the notebook that it works for


def load_plugins(paths: Iterable[str | Path] | str | Path | None) -> None:
    """Run Python files, so that cases and studies can name their laws and formulas.

    These take the place of those of any earlier call. What a notebook's cell defines needs no loading.

    paths: one file or several. None unloads them all.
    """
    use_sources(_read(Path(path)) for path in ([paths] if isinstance(paths, str | Path) else paths or ()))


def sources(names: Collection[str] | None = None) -> Sources:
    """The files and definitions in use, to send to a worker process, which passes them to `use_sources`.

    Of a notebook's definitions, it has only those with these `names`, if they are given.
    """
    wanted = None if names is None else {name.casefold() for name in names}
    typed = (each for name, each in _from_cells().items() if wanted is None or name in wanted)
    return (*_active, *_received, *map(interactive.pack, typed))


def use_sources(given: Iterable[Source | Definition]) -> None:
    """Make these the ones in use. Each text runs once in a process, so its laws compile once."""
    global _active, _received  # replaced in one step, because a Dask worker's threads share them
    found, owners, received = {}, dict[str, str](), []
    for source in given:
        if isinstance(source, Definition):
            received += [] if source.is_from_here else [source]
            continue
        with naming(Text("The plug-in {path}", path=source.path)):
            found[source] = _run(source)
            for name in found[source]:
                if (other := owners.setdefault(name, source.path)) != source.path:
                    raise InputError("{other} defines {name} too. Rename one.", other=other, name=name)
    _active, _received = found, tuple(received)


def text_of(function: Callable[..., Any]) -> str:
    """The text of the file that defines a plug-in's function, or "" for a cell's and one that has none."""
    code = getattr(function, "__code__", None)
    return "".join(linecache.getlines(code.co_filename)) if code and function.__module__ != "__main__" else ""


def find_model(name: str) -> Model | None:
    """A user's law, named in any letter case: from a file or a cell, else from an installed package."""
    if (found := match(name.casefold(), model_names())) is None:
        namesakes = interactive.defined(_is_users).get(name.casefold(), ())
        if len(namesakes) > 1:
            raise InputError(
                "{count} laws of this notebook or script are called {name}. Give each its own name=.",
                count=len(namesakes),
                name=name,
            )
        return None
    if found not in _own_names(Model):
        return _load_entry(_entry_points(MODEL_GROUP)[found], Model)
    model = _own(found)
    return model if found in _from_files() else interactive.unpack(interactive.pack(model))


def require_model(name: str, built_in: Collection[str] = BUILT_IN) -> Model:
    """A user's law. An unknown name is refused, with the users' and these built-in ones to choose from."""
    if model := find_model(name):
        return model
    cure = offer(name, dict.fromkeys([*built_in, *model_names()]))
    raise InputError(
        '"{name}" is unknown. {cure} For a law of your own, pass its file with --plugin.',
        name=name,
        cure=cure,
    )


def model_names() -> list[str]:
    """The names of all users' laws. Listing them runs no installed code."""
    return sorted({*_own_names(Model), *_entry_points(MODEL_GROUP)})


def formulas() -> list["Formula"]:
    """All users' deflection formulas, from installed packages, the files in use and cells."""
    from ..codes.deflection import Formula

    own, entries = _own_names(Formula), _entry_points(FORMULA_GROUP)
    installed = [_load_entry(entry, Formula) for name, entry in entries.items() if name not in own]
    return [*installed, *map(_own, own)]


def _own_names(kind: type) -> list[str]:
    return [name for name, item in (_from_files() | _from_cells()).items() if isinstance(item, kind)]


def _own(name: str) -> Any:
    filed, typed = _from_files().get(name), _from_cells().get(name)
    if filed and typed and interactive.version_of(filed) != interactive.version_of(typed):
        raise InputError(
            "{name} is defined both in a plug-in file and in this notebook or script. Rename one.", name=name
        )
    return filed or typed


def _from_files() -> dict[str, Any]:
    received = {each.name: interactive.unpack(each) for each in _received}
    return received | {name: item for file in _active.values() for name, item in file.items()}


def _from_cells() -> dict[str, Any]:
    return {name: items[0] for name, items in interactive.defined(_is_users).items() if len(items) == 1}


def _read(path: Path) -> Source:
    try:
        with naming(Text("The plug-in {path} cannot be read", path=str(path))):
            content = read_bytes(path, MAX_BYTES)
        return Source(str(path.resolve()), importlib.util.decode_source(content))
    except (SyntaxError, UnicodeDecodeError):
        raise InputError("The plug-in {path} is not UTF-8 text. Save it as UTF-8.", path=str(path)) from None


@functools.cache
def _run(source: Source) -> dict[str, Any]:
    """Run a file, and return its laws and formulas by name."""
    module = types.ModuleType(f"flexura_plugin_{zlib.crc32(repr(source).encode()):08x}")
    module.__file__ = path = source.path
    sys.modules[module.__name__] = module
    linecache.cache[path] = (len(source.text), None, source.text.splitlines(True), path)
    try:
        exec(compile(source.text, path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        lines = {frame.filename: frame.lineno for frame in traceback.extract_tb(error.__traceback__)}
        line = lines.get(path) or getattr(error, "lineno", None)
        raise InputError("it raised {cause}", line=line, cause=cause_of(error)) from error
    items: dict[str, Any] = {}
    for item in filter(_is_users, vars(module).values()):
        name = item.name.casefold()
        if name in BUILT_IN or items.setdefault(name, item) is not item:
            raise InputError("it defines {name}, a name that is taken. Rename it.", name=item.name)
    if not items:
        raise InputError(
            "it defines no law and no formula. "
            'Put @material("concrete"), @material("bar") or @formula above its function.'
        )
    return items


def _is_users(item: object) -> bool:
    # A file can hold a formula only if it has imported their package, which is slow to import for nothing.
    root = __name__.partition(".")[0]
    formula = getattr(sys.modules.get(f"{root}.codes.deflection"), "Formula", Model)
    function = getattr(item, "function", None) if isinstance(item, Model | formula) else None
    return function is not None and not getattr(function, "__module__", "").startswith(f"{root}.")


def _entry_points(group: str) -> dict[str, "EntryPoint"]:
    return _scan(group, tuple(sys.path))


@functools.lru_cache(maxsize=8)
def _scan(group: str, _path: tuple[str, ...]) -> dict[str, "EntryPoint"]:
    """Looking through the installed packages takes longer than simulating a beam."""
    from importlib.metadata import entry_points

    return {entry.name.casefold(): entry for entry in entry_points(group=group)}


def _load_entry(entry: "EntryPoint", kind: type) -> Any:
    with naming(Text("The installed plug-in {owner}", owner=f"{entry.name} ({entry.value})")):
        try:
            item = entry.load()
        except Exception as error:
            raise InputError("it raised {cause}. Mend or uninstall it.", cause=cause_of(error)) from error
        if not isinstance(item, kind):
            raise InputError("it is not a {kind}. Point it at the decorated function.", kind=kind.__name__)
    return item
