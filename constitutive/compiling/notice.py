"""Know when numba compiles, so that a user can be told why a run is slow."""

import contextlib
from collections.abc import Callable

from numba.core import event


def on_compiling(tell: Callable[[], object]) -> contextlib.AbstractContextManager[object]:
    """Inside the block, call `tell` at each of the compiler's passes. A cache hit has none."""

    class Listener(event.Listener):
        def on_start(self, _: event.Event) -> None:
            tell()

        def on_end(self, _: event.Event) -> None:
            pass

    # Unlike "numba:compile", this event also covers the material laws, which are C callbacks.
    return event.install_listener("numba:run_pass", Listener())
