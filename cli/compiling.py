"""Tell the user why a first run is slow. Enter `announce_compiling()` once the input has been accepted."""

import contextlib
import functools
from collections.abc import Iterator

from ..messages import Text
from .console import note

COMPILING = Text("Compiling the solver, which can take a minute. Later runs reuse it and start at once.")


@contextlib.contextmanager
def announce_compiling(lang: str = "en") -> Iterator[None]:
    """Say once, on standard error, if numba compiles anything inside the block. A cache hit is silent."""
    from ..constitutive.compiling.notice import on_compiling

    with on_compiling(functools.cache(lambda: note(COMPILING, lang))):
        yield
