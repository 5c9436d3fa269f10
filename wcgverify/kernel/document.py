"""Reading parsed JSON strictly, and the ways in which evidence can fail."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from fractions import Fraction

INPUT_DIGITS = 20_000
RESULT_DIGITS = 1_000_000
MAX_EXPONENT = 10_000
WORK_LIMIT = 100_000_000
"""For a witness's claim, a step, a potential, or one degree of a lemma."""
WORK_FOR_A_KILOBYTE = 15_000_000
"""For a whole document. A longer one gets more, by the square of its length."""
NEWEST_VERSIONS = {"proof": 3, "witness": 3}
"""Of the formats that have more than one."""

_NUMBER = re.compile(
    r"([+-]?)(?=\.?[0-9])([0-9]*)(?:/([0-9]+)|(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?)"
)
_work_left: ContextVar[float] = ContextVar("work_left", default=float("inf"))


class Malformed(ValueError):
    """The document is not evidence of any known form."""

    def __init__(self, place: str, cause: str) -> None:
        super().__init__(place, cause)
        self.place, self.cause = place, cause

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}"


class Rejected(Exception):
    """The evidence is well formed, but does not show what it says."""


class Undefined(Rejected):
    """A value does not exist, such as a quotient by zero."""


class Undecided(Rejected):
    """The answer is beyond the kernel's precision or its limit on work."""


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise Rejected(otherwise)


@contextmanager
def work_limit(units: float = WORK_LIMIT) -> Iterator[None]:
    """Bound the work of a block, the same way on any machine. A unit is about a microsecond."""
    token = _work_left.set(units)
    try:
        yield
    finally:
        _work_left.reset(token)


@contextmanager
def part_of_work(units: float = WORK_LIMIT) -> Iterator[None]:
    """A block may use this much of the work that is left."""
    before = _work_left.get()
    allowed = min(units, before)
    _work_left.set(allowed)
    try:
        yield
    finally:
        _work_left.set(before - (allowed - _work_left.get()))


def work_for(document: object) -> float:
    """Long evidence may take long to check, but a short file cannot keep its reader waiting."""
    return WORK_FOR_A_KILOBYTE * max(1, _length(document) / 1000) ** 2


def _length(value: object) -> int:
    """About the number of characters that it takes in a file."""
    if isinstance(value, dict):
        return _length([*value, *value.values()])
    if isinstance(value, list):
        return 1 + sum(map(_length, value))
    return 1 + (len(value) if isinstance(value, str) else 1)


def work_left() -> float:
    return _work_left.get()


def spend(units: int) -> None:
    """Callers estimate microseconds from bit lengths. A poor estimate can never accept anything."""
    left = _work_left.get() - units
    if left < 0:
        raise Undecided(
            f"the check needs more work than the kernel's limit: {WORK_FOR_A_KILOBYTE:,} steps for "
            f"a file of up to 1 kB, and {WORK_LIMIT:,} for any one part of a longer file"
        )
    _work_left.set(left)


def spend_on_product(x: Fraction | int, y: Fraction | int) -> None:
    """A product, a quotient or a greatest common divisor takes quadratic time."""
    spend(2 + bits(x) * bits(y) // 400_000 + (bits(x) + bits(y)) // 1000)


def bits(number: Fraction | int) -> int:
    return number.numerator.bit_length() + number.denominator.bit_length()


def show(value: object) -> str:
    """A short form of a name or a number, safe to put in a sentence."""
    if isinstance(value, Fraction | int) and not isinstance(value, bool):
        return str(value) if bits(value) < 200 else f"a number of {bits(value):,} bits"
    if isinstance(value, str):
        return repr(value if len(value) <= 60 else value[:57] + "...")
    return f"a value of type {type(value).__name__}"


def read_table(value: object, place: str) -> dict[str, object]:
    """An object with any keys."""
    if not isinstance(value, dict) or not all(isinstance(key, str) for key in value):
        raise Malformed(place, f"expected an object, got {show(value)}")
    return value


def read_object(
    value: object, place: str, required: Iterable[str], optional: Iterable[str] = ()
) -> dict[str, object]:
    """An object with all the required keys, and no keys but those and the optional ones."""
    table, needed = read_table(value, place), tuple(required)
    known = {*needed, *optional}
    for key in table:
        if key not in known:
            raise Malformed(place, f"unknown key {show(key)}")
    for key in needed:
        if key not in table:
            raise Malformed(place, f"the key {show(key)} is missing")
    return table


def read_list(value: object, place: str, length: int | None = None) -> list[object]:
    if not isinstance(value, list):
        raise Malformed(place, f"expected a list, got {show(value)}")
    if length is not None and len(value) != length:
        raise Malformed(place, f"expected {length} entries, got {len(value)}")
    return value


def read_text(value: object, place: str) -> str:
    if not isinstance(value, str):
        raise Malformed(place, f"expected a string, got {show(value)}")
    return value


def read_format(value: object, place: str, kinds: Iterable[str]) -> str:
    """The kind that a tag such as "wcg-trace/1" names."""
    tag = read_text(value, place)
    newest = {f"wcg-{kind}": NEWEST_VERSIONS.get(kind, 1) for kind in kinds}
    name, _, version = tag.partition("/")
    if name not in newest or not re.fullmatch("[1-9][0-9]{0,99}", version):
        known = " or ".join(f"{name}/{n}" for name, n in newest.items())
        raise Malformed(place, f"expected {known}, got {show(tag)}")
    if int(version) > newest[name]:
        cause = f"{show(tag)} is newer than {name}/{newest[name]}, which this version reads"
        raise Malformed(place, cause)
    return name.removeprefix("wcg-")


def whole_from_digits(digits: str) -> int:
    """Like int(), which refuses more than 4,300 digits."""
    if len(digits) <= 600:
        return int(digits)
    half = len(digits) // 2
    return int(whole_from_digits(digits[:-half]) * 10**half + whole_from_digits(digits[-half:]))


def read_ratio(value: object, place: str, digits: int = RESULT_DIGITS) -> tuple[int, int]:
    """A numerator and a positive denominator, not reduced: that is slow for huge numbers."""
    if isinstance(value, Fraction | int) and not isinstance(value, bool):
        if max(abs(value.numerator), value.denominator).bit_length() > digits * 10 // 3:
            raise Malformed(place, f"the number has more than {digits:,} digits")
        return value.numerator, value.denominator
    match = _NUMBER.fullmatch(str(value).strip()) if isinstance(value, str | Decimal) else None
    if match is None:
        raise Malformed(place, f'expected an exact number such as 3 or "3/2", got {show(value)}')
    sign, whole, below, decimals, exponent = match.groups("")
    if max(len(whole + decimals), len(below)) > digits:
        raise Malformed(place, f"the number has more than {digits:,} digits")
    if len(exponent) > 20 or abs(int(exponent or 0)) > MAX_EXPONENT:
        raise Malformed(place, f"the exponent is beyond ±{MAX_EXPONENT:,}")
    shift = int(exponent or 0) - len(decimals)
    numerator = whole_from_digits(whole + decimals) * 10 ** max(shift, 0)
    denominator = whole_from_digits(below or "1") * 10 ** max(-shift, 0)
    if denominator == 0:
        raise Malformed(place, "the denominator is zero")
    return -numerator if sign == "-" else numerator, denominator


def read_number(value: object, place: str, digits: int = INPUT_DIGITS) -> Fraction:
    return Fraction(*read_ratio(value, place, digits))


def read_numbers(value: object, place: str) -> tuple[Fraction, ...]:
    return tuple(read_number(x, f"{place}[{i}]") for i, x in enumerate(read_list(value, place)))


def read_whole(value: object, place: str) -> int:
    number = read_number(value, place)
    if number.denominator != 1:
        raise Malformed(place, f"expected a whole number, got {show(number)}")
    return number.numerator
