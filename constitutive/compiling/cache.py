"""Keep compiled code on disk, and never let it go stale."""

import functools
import pickle
import warnings
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba.core import serialize
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.runtime import rtsys

from ...messages import Text

_LAWS = Path(__file__).parents[1]


class _WithChecksum(CompileResultCacheImpl):
    """Damaged machine code would still load, and then crash. zlib's level 0 only adds a checksum."""

    def reduce(self, compiled: Any) -> bytes:
        return zlib.compress(serialize.dumps(super().reduce(compiled)), 0)

    def rebuild(self, target_context: Any, stored: bytes) -> Any:
        return super().rebuild(target_context, pickle.loads(zlib.decompress(stored)))


class _Cache(FunctionCache):
    """numba's own, but it forgets what it cannot read, and starts sooner."""

    _impl_class = _WithChecksum

    def __init__(self, function: Callable[..., Any], built_in: bool) -> None:
        super().__init__(function)
        self.built_in = built_in

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """The compiled code, or None to have it compiled again."""
        if self.built_in:  # it needs only numba's runtime. Loading the compiler too takes a third of a run
            rtsys.initialize(target_context)
        else:
            target_context.refresh()
        try:
            return self._load_overload(sig, target_context)
        except Exception:  # unpickling a file that was cut short or damaged can raise anything
            self.flush()
            return None


def cached(
    compiler: Callable[..., Any], function: Callable[..., Any], built_in: bool = True, **options: Any
) -> Any:
    """Apply a lazy compiler such as `numba.njit`, with a cache that follows the sources of the callees.

    numba watches only the function's own file. So a digest of its folder and of the laws' folder, with their
    subfolders, goes into the entry's name. `built_in` is false where the function calls a user's code.
    """
    folders = _LAWS, Path(function.__code__.co_filename).parent
    function.__qualname__ += "_" + "".join(map(_digest, folders))
    compiled = compiler(function, **options)
    try:
        compiled._cache = _Cache(function, built_in)  # as `enable_caching` does
    except RuntimeError:  # numba found no folder to write in
        warnings.warn(
            Text("No folder can hold the compiled code, so every run compiles. Set NUMBA_CACHE_DIR."),
            stacklevel=1,
        )
    return compiled


@functools.cache
def _digest(folder: Path) -> str:
    return f"{zlib.crc32(b''.join(path.read_bytes() for path in sorted(folder.rglob('*.py')))):08x}"
