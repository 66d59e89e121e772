"""How the solver's functions are compiled."""

from typing import Any

import numba

from ...constitutive import grid

# Nothing here allocates or is called from Python, so reference counting and wrappers are left out.
_OPTIONS: dict[str, Any] = {
    "_nrt": False,
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
    "error_model": "numpy",
    "fastmath": {"contract"},
}
compiled = numba.njit(forceinline=False, **_OPTIONS)  # left unsaid, it would be inherited from the caller
inlined = numba.njit(forceinline=True, **_OPTIONS)
look_up = inlined(grid.look_up)
# Pasted into its one caller before anything is compiled. A function of its own would have all that it calls
# compiled once more, so this is for the short ones that call Newton's iterations.
pasted = numba.njit(inline="always", **_OPTIONS)
