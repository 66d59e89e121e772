"""Curves tabulated on a geometric grid from 1 upwards, whose cells are found without a search."""

import numpy as np

from .law import Array

_BITS = 4  # 16 even cells in each doubling
_SHIFT = 52 - _BITS
_ONE = 1023 << 52  # the bits of 1.0
_CELLS = 20 << _BITS
KNOTS = (_ONE + (np.arange(_CELLS + 1) << _SHIFT)).view(np.float64)
TABLE_SIZE = 4 * _CELLS
_WIDTHS = np.diff(KNOTS)
_FIRST = _ONE >> _SHIFT  # the number of the cell that begins at 1
_LAST = float(np.nextafter(KNOTS[-1], 0))


def tabulate(values: Array, slopes: Array) -> Array:
    """A cubic for each cell, in the distance from its start, through the values and slopes at the knots."""
    mean = (values[1:] - values[:-1]) / _WIDTHS
    # Slopes are limited so that a sharp knee cannot make a cubic overshoot.
    low, high = np.minimum(3.0 * mean, 0.0), np.maximum(3.0 * mean, 0.0)
    left, right = (np.minimum(np.maximum(each, low), high) for each in (slopes[:-1], slopes[1:]))
    twist = left + right - 2.0 * mean
    return np.array([values[:-1], left, (mean - left - twist) / _WIDTHS, twist / _WIDTHS**2]).T.ravel()


def look_up(table: Array, start: int, x: float) -> tuple[float, float]:
    """The value and slope at x ≥ 1 of the curve whose table begins at `start`.

    A float's exponent and leading digits count the cells.
    """
    x = min(x, _LAST)
    cell = np.float64(x).view(np.int64) >> _SHIFT
    t = x - np.int64(cell << _SHIFT).view(np.float64)
    i = start + 4 * (cell - _FIRST)
    # Unsigned indices spare numba its test for negative ones.
    a, b, c, d = (
        table[np.uint64(i)],
        table[np.uint64(i + 1)],
        table[np.uint64(i + 2)],
        table[np.uint64(i + 3)],
    )
    return a + t * (b + t * (c + t * d)), b + t * (2.0 * c + 3.0 * t * d)
