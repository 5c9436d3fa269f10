"""Numbers in floating point with their rounding error, and the gaps between them."""

from collections.abc import Callable
from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np

from wcgverify.search.engines.guided.floats.games import TIE, UNDERFLOW, Array

_TINY, _LEAST_FLOAT = 1e-150, 1e-300  # To divide by in place of a value, or a size, that is 0.
_SPARE_ERROR = 8  # `TIE` has room for a power that magnifies an error so many times.
_OPPOSITE_SIGNS = 2_000
"""More than the logarithm of any ratio of floats."""


class Estimate(NamedTuple):
    value: Any
    size: Any
    """What the value would be if nothing cancelled. Its error is about `TIE` times this."""


def _product(x: Estimate, y: Estimate) -> Estimate:
    size = np.maximum(np.abs(x.value) * y.size, np.abs(y.value) * x.size)
    return Estimate(x.value * y.value, size)


def _quotient(x: Estimate, y: Estimate) -> Estimate:
    value = x.value / y.value
    return Estimate(value, np.maximum(x.size, np.abs(value) * y.size) / np.abs(y.value))


def _extreme(pick: np.ufunc, *args: Estimate) -> Estimate:
    value = reduce(pick, (arg.value for arg in args))
    return Estimate(value, sum(np.where(arg.value == value, arg.size, 0) for arg in args))


def _blur(x: Estimate) -> Array:
    """How many times its relative error is that of a plain float."""
    return x.size / np.maximum(np.abs(x.value), _TINY)


def _log(x: Estimate) -> Estimate:
    value = np.log(x.value)
    return Estimate(value, np.abs(value) + _blur(x))


def _power(x: Estimate, exponent: Array) -> Estimate:
    value = x.value**exponent
    value = np.where((np.abs(value) < UNDERFLOW) & (x.value != 0), np.nan, value)
    magnified = np.abs(exponent) * _blur(x) / _SPARE_ERROR
    return Estimate(value, np.abs(value) * np.maximum(1, magnified))


OPERATIONS: dict[str, Callable[..., Estimate]] = {
    "+": lambda x, y: Estimate(x.value + y.value, x.size + y.size),
    "-": lambda x, y: Estimate(x.value - y.value, x.size + y.size),
    "neg": lambda x: Estimate(-x.value, x.size),
    "*": _product,
    "/": _quotient,
    "^": lambda x, y: _power(x, y.value),
    "root": lambda x, order: _power(x, 1 / order.value),
    "log": _log,
    "+inf": lambda: Estimate(np.inf, 0.0),
    "-inf": lambda: Estimate(-np.inf, 0.0),
    "min": partial(_extreme, np.minimum),
    "max": partial(_extreme, np.maximum),
}
"""Those that carry the errors of their arguments on."""


def gap(left: Estimate, right: Estimate, *, as_ratio: bool) -> Array:
    """How far `left` is above `right`, free of scale; 0 if rounding hides the difference."""
    difference, size = left.value - right.value, left.size + right.size
    excess = np.maximum(np.abs(difference) - TIE * size, 0)
    share = excess / (size + _LEAST_FLOAT)
    if as_ratio:
        smaller = np.minimum(np.abs(left.value), np.abs(right.value))
        is_alike = np.sign(left.value) * np.sign(right.value) > 0
        unlike = np.where(excess == 0, 0, _OPPOSITE_SIGNS + share)
        share = np.where(is_alike, np.log1p(excess / smaller), unlike)
    return np.copysign(share, difference)
