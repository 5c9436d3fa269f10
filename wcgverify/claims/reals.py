"""Real numbers: exact rationals, or rational enclosures of logarithms and roots."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import gmpy2
from gmpy2 import mpq

from wcgverify.model.errors import InputError
from wcgverify.model.numbers import brief, decimal_text

MAX_ORDER = 1_000
MAX_POWER_BITS = 4_000_000
_ENCLOSURE_BYTES = 256  # Beside its ends, and generously: see `work.SMALL_BYTES`.

RELATIONS: dict[str, Callable[[mpq, mpq], bool]] = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "==": operator.eq, "!=": operator.ne,
}  # fmt: skip


class Undefined(InputError):
    """A claim has no value in some case, such as on a division by zero."""


class PastLimit(Undefined):
    """The value exists, but computing it is past a stated limit."""


class Unknown(Exception):
    """A value is out of reach: its enclosure is too coarse, or the game is too large."""


@dataclass(frozen=True, slots=True)
class Enclosure:
    lower: mpq
    upper: mpq

    def __add__(self, other: "Real") -> "Enclosure":
        lower, upper = ends(other)
        return Enclosure(self.lower + lower, self.upper + upper)

    def __neg__(self) -> "Enclosure":
        return Enclosure(-self.upper, -self.lower)

    def __sub__(self, other: "Real") -> "Enclosure":
        return self + -other

    def __rsub__(self, other: mpq) -> "Enclosure":
        return -self + other

    def __mul__(self, other: "Real") -> "Enclosure":
        products = [a * b for a in ends(self) for b in ends(other)]
        return Enclosure(min(products), max(products))

    def __sizeof__(self) -> int:
        """With its ends, so that it is never taken for a small number."""
        return _ENCLOSURE_BYTES + self.lower.__sizeof__() + self.upper.__sizeof__()

    __radd__ = __add__
    __rmul__ = __mul__


Real = mpq | Enclosure


def ends(x: Real) -> tuple[mpq, mpq]:
    return (x.lower, x.upper) if isinstance(x, Enclosure) else (x, x)


def middle(x: Real) -> mpq:
    return (x.lower + x.upper) / 2 if isinstance(x, Enclosure) else x


def real_text(x: Real) -> str:
    """Short: exact where that fits, and otherwise marked as rounded or as a range."""
    if not isinstance(x, Enclosure):
        return brief(x)
    lower, upper = decimal_text(x.lower), decimal_text(x.upper)
    return f"≈{lower}" if lower == upper else f"{lower}…{upper}"


def exact(x: Real, role: str) -> mpq:
    if not isinstance(x, Enclosure):
        return x
    if x.lower == x.upper:
        return x.lower
    raise Undefined(f"{role} must be known as a rational number, found {real_text(x)}")


def whole_number(x: Real, role: str, least: int, most: int) -> int:
    value = exact(x, role)
    if value.denominator != 1 or not least <= value <= most:
        is_too_large = value.denominator == 1 and value > most
        raise (PastLimit if is_too_large else Undefined)(
            f"{role} must be a whole number from {least} to {most:,}, found {brief(value)}"
        )
    return int(value)


def integer(x: Real, role: str) -> int:
    value = exact(x, role)
    if value.denominator != 1:
        raise Undefined(f"{role} must be a whole number, found {brief(value)}")
    return int(value)


def rounded(direction: Callable[[Any], Any], x: Real) -> Real:
    """`floor` or `ceil`."""
    lower, upper = (mpq(direction(end)) for end in ends(x))
    return lower if lower == upper else Enclosure(lower, upper)


def decide(left: Real, relation: str, right: Real) -> bool | None:
    """None if the enclosures leave it open."""
    if not isinstance(left, Enclosure) and not isinstance(right, Enclosure):
        return RELATIONS[relation](left, right)
    (left_low, left_high), (right_low, right_high) = ends(left), ends(right)
    signs = {
        "<": left_low < right_high,
        ">": left_high > right_low,
        "=": left_low <= right_high and right_low <= left_high,
    }
    allowed = {"==": "=", "!=": "<>"}.get(relation, relation)
    verdicts = {sign in allowed for sign, possible in signs.items() if possible}
    return verdicts.pop() if len(verdicts) == 1 else None


def relative_gap(low: mpq, high: mpq) -> mpq:
    """0 unless low < high, and 1 if the smaller in size is 0."""
    return (high - low) / (high if high > 0 else -low) if low < high else mpq(0)


def divide(x: Real, y: Real) -> Real:
    if not isinstance(y, Enclosure) and y:
        return x * (1 / y)
    lower, upper = ends(y)
    if lower == 0 == upper:
        raise Undefined("division by zero")
    if lower <= 0 <= upper:
        raise Unknown
    return Enclosure(1 / upper, 1 / lower) * x


def extreme(pick: Callable[[list[mpq]], mpq], values: tuple[Real, ...]) -> Real:
    """`min` or `max`."""
    lower, upper = (pick(list(side)) for side in zip(*map(ends, values), strict=True))
    return lower if lower == upper else Enclosure(lower, upper)


def log(x: Real, bits: int) -> Real:
    lower, upper = ends(x)
    if upper <= 0:
        raise Undefined(f"logarithm of {real_text(x)}")
    if lower <= 0:
        raise Unknown
    return mpq(0) if lower == 1 == upper else _outward(gmpy2.log, x, bits)


def radicand(x: Real) -> Real:
    if ends(x)[1] < 0:
        raise Undefined(f"root of the negative number {real_text(x)}")
    return x


@lru_cache(maxsize=256)
def root(x: Real, order: int, bits: int) -> Real:
    lower, upper = ends(radicand(x))
    if lower < 0:
        raise Unknown
    if lower == upper:
        above, exact_above = gmpy2.iroot(lower.numerator, order)
        below, exact_below = gmpy2.iroot(lower.denominator, order)
        if exact_above and exact_below:
            return mpq(above, below)
    return _outward(lambda value: gmpy2.rootn(value, order), x, bits)


def power(base: Real, exponent: Real, bits: int) -> Real:
    ratio = exact(exponent, "an exponent")
    if ratio.denominator != 1:
        order = whole_number(mpq(ratio.denominator), "the denominator of an exponent", 1, MAX_ORDER)
        base = root(base, order, bits)
    times = abs(int(ratio.numerator))
    if times * max(1, *map(_bits, ends(base))) > MAX_POWER_BITS:
        raise PastLimit(f"a power is past the limit of {MAX_POWER_BITS:,} bits")
    raised: Real
    if isinstance(base, Enclosure):
        values = [base.lower**times, base.upper**times]
        if times and base.lower < 0 < base.upper:
            values.append(mpq(0))
        raised = Enclosure(min(values), max(values))
    else:
        raised = base**times
    return divide(mpq(1), raised) if ratio < 0 else raised


def _bits(x: mpq) -> int:
    return max(x.numerator.bit_length(), x.denominator.bit_length()) - 1


def _outward(increasing: Callable[[Any], Any], x: Real, bits: int) -> Enclosure:
    """MPFR rounds correctly in the direction asked, so the true value stays inside."""
    rounded = []
    for end, direction in zip(ends(x), (gmpy2.RoundDown, gmpy2.RoundUp), strict=True):
        with gmpy2.context(precision=bits, round=direction):
            rounded.append(mpq(*increasing(gmpy2.mpfr(end)).as_integer_ratio()))
    return Enclosure(*rounded)
