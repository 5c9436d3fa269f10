"""Short rationals near long ones."""

from collections.abc import Iterator
from functools import lru_cache
from math import floor

from gmpy2 import mpq

from wcgverify.model.numbers import log10


def rounded(value: mpq, digits: int) -> mpq:
    """To significant decimal digits."""
    if not value:
        return value
    unit = mpq(10) ** (floor(log10(abs(value))) + 1 - digits)
    return (value / unit + mpq(1, 2)) // 1 * unit


def simplest_between(low: mpq, high: mpq) -> mpq:
    """The rational with the least denominator strictly between 0 ≤ low < high."""
    wholes = []
    while low // 1 + 1 >= high:
        whole = low // 1
        wholes.append(whole)
        if low == whole:
            low = 1 / (high - whole)
            break
        low, high = 1 / (high - whole), 1 / (low - whole)
    value = mpq(low // 1 + 1)
    for whole in reversed(wholes):
        value = whole + 1 / value
    return value


def simplest_within(one: mpq, other: mpq) -> mpq:
    """Strictly between two numbers of any signs, in any order."""
    low, high = sorted((one, other))
    if low < 0 < high:
        return mpq(0)
    return simplest_between(low, high) if low >= 0 else -simplest_between(-high, -low)


def simplest_near(value: mpq, digits: int) -> mpq:
    """The simpler of a decimal and a fraction that agree with the value to about these digits."""
    if value <= 0:
        return value and -simplest_near(-value, digits)
    error = value / 10**digits
    return min(
        rounded(value, digits), simplest_between(value - error, value + error), key=complexity
    )


@lru_cache(maxsize=4_096)
def complexity(value: mpq) -> tuple[int, int]:
    """The order of simplicity: by the digits to be read, of which final zeros count little."""
    above, below = int(value.numerator), int(value.denominator)
    return _length(above) + (_length(below) + 2 if below > 1 else 0), above + below


def _length(whole: int) -> int:
    if whole <= 1:
        return 0
    if whole <= 12:
        return 2
    digits = str(mpq(whole))
    return len(digits) + 2 * len(digits.rstrip("0"))


@lru_cache(maxsize=256)
def simpler_numbers(value: mpq) -> list[mpq]:
    """Candidates to stand in for a number ≥ 0, the simplest first."""
    own = complexity(value)
    return sorted({x for x in _nearby(value) if x >= 0 and complexity(x) < own}, key=complexity)


def _nearby(value: mpq) -> Iterator[mpq]:
    yield from map(mpq, ("0", "1", "2", "3", "4", "10", "1/2", "3/2", "1/3", "1/4", "1/10"))
    yield from (value - 1, value / 2, value / 10, value * 10, mpq(value // 2))
    if not value:
        return
    yield mpq(10) ** round(log10(value) / 2)
    for digits in 1, 2, 3, 4, 6, 9, 13, 20:
        yield from _neighbours(value, digits)
        if 0 < abs(value - 1) < mpq(1, 5):
            sign = 1 if value > 1 else -1
            yield from (1 + sign * x for x in _neighbours(abs(value - 1), digits))
    if 0 < abs(value - 1) < mpq(1, 50):
        yield 1 + (value - 1) * 10


def _neighbours(value: mpq, digits: int) -> Iterator[mpq]:
    unit = mpq(10) ** (floor(log10(value)) + 1 - digits)
    yield from (value // unit * unit, (value // unit + 1) * unit)
    for error in value * 4 / 10**digits, value / 10**digits:
        yield simplest_between(value - error, value)
        yield simplest_between(value, value + error)
