"""The one place where numbers enter and leave exact arithmetic."""

import math
import numbers
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeVar

from gmpy2 import mpq, mpz

from wcgverify.model.errors import InputError, TooLarge, quote

MAX_DIGITS = 20_000
MAX_EXPONENT = 10_000

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?)([0-9]+))?")
_LONGEST_EXACT = 24

Exact = TypeVar("Exact", int, mpq)


class Bounds(NamedTuple):
    """What is known of a quantity that is too costly to compute."""

    lower: mpq
    upper: mpq


def rational(value: object, place: str) -> mpq:
    """Read an int, Fraction, Decimal, mpq, SymPy rational or string exactly."""
    if isinstance(value, str | Decimal):
        return _parse(str(value), place)
    is_float = isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational)
    if is_float or getattr(value, "is_Float", False) is True:
        shown = re.sub(r"(\.\d+?)0+\b", r"\1", str(value))
        raise InputError(f'{place}: the float {shown} is not exact; write it as "{shown}"')
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        # Through int parts: NumPy's overflow, and SymPy's are refused by mpq.
        return mpq(int(value.numerator), int(value.denominator))
    raise InputError(f"{place}: expected a number, found {describe(value)}")


def whole(value: object, place: str, *, least: int, most: int) -> int:
    number = rational(value, place)
    if number.denominator != 1 or number < least:
        raise InputError(f"{place}: expected a whole number ≥ {least}, found {brief(number)}")
    if number > most:
        raise TooLarge(f"{place}: {brief(number)} is past the limit of {most:,}")
    return int(number)


def read_epsilon(value: object, place: str = "epsilon") -> mpq:
    epsilon = rational(value, place)
    if not 0 < epsilon < 1:
        raise InputError(f"{place}: must lie strictly between 0 and 1, found {brief(epsilon)}")
    return epsilon


def describe(value: object) -> str:
    """What a misplaced value is, in the words of a JSON file."""
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if isinstance(value, str):
        return f"the text {quote(value)}"
    if type(value).__module__.startswith("sympy."):
        return f"the SymPy expression {quote(str(value))}"
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        return "a complex number"
    if isinstance(value, numbers.Number):
        return "a number"
    if isinstance(value, dict):
        return "an object"
    return f"a {type(value).__name__}"


def _parse(text: str, place: str) -> mpq:
    parts = [_parse_decimal(part, text, place) for part in text.split("/", 1)]
    if len(parts) == 1:
        return parts[0]
    if parts[1] == 0:
        raise InputError(f"{place}: {quote(text)} divides by zero")
    return parts[0] / parts[1]


def _parse_decimal(part: str, text: str, place: str) -> mpq:
    match = _DECIMAL.fullmatch(part.strip().replace("−", "-"))
    if match is None:
        hint = "; use a decimal point and no thousands separator" if "," in text else ""
        raise InputError(
            f"{place}: {quote(text)} is not a finite number such as 2, 0.5, 3/2 or 1e-3{hint}"
        )
    sign, units, decimals, exponent_sign, exponent = match.groups("")
    if len(units) + len(decimals) > MAX_DIGITS:
        raise TooLarge(f"{place}: {quote(text)} has more than {MAX_DIGITS:,} digits")
    power = mpz(exponent or 0)
    if power > MAX_EXPONENT:
        raise TooLarge(f"{place}: the exponent of {quote(text)} is past ±{MAX_EXPONENT:,}")
    shift = int(-power if exponent_sign == "-" else power) - len(decimals)
    size = mpq(mpz(units + decimals)) * mpq(10) ** shift
    return -size if sign == "-" else size


def to_fraction(number: mpq | int) -> Fraction:
    """A Fraction with int parts: one with mpz parts breaks when it later meets an mpq."""
    return Fraction(int(number.numerator), int(number.denominator))


def exact_text(number: mpq | int) -> str:
    """The whole number, however long: Python's own str stops at 4,300 digits."""
    return str(mpq(number))


def log10(number: mpq) -> float:
    """For plots, scores and display only. A positive number of any size."""
    return math.log10(int(number.numerator)) - math.log10(int(number.denominator))


def decimal_text(number: mpq | int, digits: int = 6) -> str:
    """Rounded to significant digits, at any magnitude."""
    size = abs(mpq(number))
    if size == 0:
        return "0"
    exponent = math.floor(log10(size))
    if size < mpq(10) ** exponent:  # The float may be off by one, either way.
        exponent -= 1
    elif size >= mpq(10) ** (exponent + 1):
        exponent += 1
    last_place = exponent + 1 - digits
    scaled = size / mpq(10) ** last_place + mpq(1, 2)
    rounded = Decimal(f"{scaled.numerator // scaled.denominator}e{last_place}")
    mantissa, mark, power = format(rounded, "f" if -5 <= exponent < digits else "e").partition("e")
    if "." in mantissa:
        mantissa = mantissa.rstrip("0").rstrip(".")
    return ("-" if number < 0 else "") + mantissa + mark + power.lstrip("+")


def brief(number: mpq | int, longest: int = _LONGEST_EXACT) -> str:
    """Exact if that is short, and otherwise rounded and marked so."""
    value = mpq(number)
    if value.numerator.bit_length() + value.denominator.bit_length() <= 4 * longest:
        text = str(value)
        if len(text) <= longest:
            return text
    return "≈" + decimal_text(value)


def trimmed(coefficients: Sequence[mpq]) -> tuple[mpq, ...]:
    """A polynomial given lowest degree first, without its trailing zeros."""
    length = len(coefficients)
    while length and not coefficients[length - 1]:
        length -= 1
    return tuple(coefficients[:length])


def horner(coefficients: Sequence[Exact], x: Exact) -> Exact:
    """The value at x of a polynomial given lowest degree first."""
    value = x * 0
    for coefficient in reversed(coefficients):
        value = value * x + coefficient
    return value
