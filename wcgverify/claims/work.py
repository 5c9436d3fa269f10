"""The price of exact arithmetic. One evaluation of a claim may spend `MAX_WORK`, and no more.

A unit is about a tenth of a microsecond. Work is counted and not timed, so a refusal repeats, and
it is paid before it is done. A large number also pays for its memory, which bounds that too.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from math import isqrt

from gmpy2 import mpq

from wcgverify.claims.reals import MAX_ORDER, MAX_POWER_BITS, Enclosure, PastLimit, Real
from wcgverify.claims.syntax import Node

MAX_WORK = 40_000_000
TOO_MUCH_WORK = (
    f"the terms are too many or the numbers too long: past the limit of {MAX_WORK:,} units of work"
)
MAX_EXCESS = 100_000_000
"""That all the evaluations of an audit may spend together, beyond their allowances."""
SMALL_BYTES = 2 * mpq(0).__sizeof__() + 160
"""Two rationals that take no more memory than this are free: see `_FREE_BITS`."""

_FREE_BITS = 2_048  # Of both operands. More than any two that fit into `SMALL_BYTES`.
_LIMB_BITS, _BITS_PER_UNIT_OF_MEMORY = 64, 128
_PER_NODE, _PER_WORD, _PER_SLOW_FORM = 2, 5, 16
_SLOW_FORMS = ("^", "set", "compare", "over")
_PER_ENCLOSURE, _PER_ROUNDING = 30, 200
_PRODUCTS_OF_ENDS = 4  # In a product of enclosures.
_PRODUCTS_PER_GCD, _GCDS_PER_LOGARITHM = 10, 8
_HIGHEST_DIRECT_ROOT = 100  # MPFR takes higher roots through a logarithm.


@dataclass
class Series:
    """Evaluations that nobody counts or times, as in an audit. Any number of usual ones is free."""

    allowance: Callable[[], int]
    """Of each evaluation."""
    most: int
    """That they may spend together, beyond their allowances."""
    excess: int = 0

    def charge(self, spent: int, work: int) -> None:
        """For the next piece of work of an evaluation that has spent so much."""
        beyond = min(work, spent + work - self.allowance())
        if beyond <= 0:
            return
        if self.excess + beyond > self.most:
            raise PastLimit(
                "the evaluations so far are too costly for a game of this size: together they "
                f"are past the limit of {self.most:,} units of work"
            )
        self.excess += beyond


current_series: ContextVar[Series | None] = ContextVar("series", default=None)


@contextmanager
def series(evaluations: Series) -> Iterator[None]:
    token = current_series.set(evaluations)
    try:
        yield
    finally:
        current_series.reset(token)


def size(x: Real) -> int:
    """In bits."""
    if isinstance(x, Enclosure):
        return max(size(x.lower), size(x.upper))
    return x.numerator.bit_length() + x.denominator.bit_length()


def time(longer: int, shorter: int) -> int:
    """Of an operation on rationals of so many bits. Its gcd of n and m limbs takes about n·√m."""
    return longer // _LIMB_BITS * (1 + isqrt(shorter // _LIMB_BITS)) // 4


def memory(bits: int) -> int:
    return bits // _BITS_PER_UNIT_OF_MEMORY


def of_term(body: Node) -> int:
    """One term of a sum, while its numbers are small."""
    price = 0
    for node in body.walk():
        price += _PER_NODE
        if node.op in _SLOW_FORMS:
            price += _PER_SLOW_FORM
        elif node.op == "word" and node.args:
            price += _PER_WORD
    return price + _PER_NODE


def of_operation(x: Real, y: Real) -> int:
    """One of `+ - * /`, or a comparison."""
    first, second = size(x), size(y)
    price = 0
    if first + second > _FREE_BITS:
        price = time(max(first, second), min(first, second)) + memory(first + second)
    if isinstance(x, Enclosure) or isinstance(y, Enclosure):
        return _PER_ENCLOSURE + _PRODUCTS_OF_ENDS * price
    return price


def of_ordering(values: Sequence[Real]) -> int:
    """Finding the least or the greatest."""
    return len(values) * (_PER_WORD + of_product(max(map(size, values), default=0)))


def of_adding(values: Sequence[Real]) -> int:
    """At worst, their denominators have no common factor."""
    sizes = list(map(size, values))
    return len(sizes) * (_PER_NODE + time(sum(sizes), max(sizes, default=0))) + memory(sum(sizes))


def of_union(elements: Sequence[mpq]) -> int:
    """Listing them, and adding them for its load. Equal denominators add nothing to its length."""
    longest = max(map(size, elements), default=0)
    bits = longest + _common_denominator(elements)
    return len(elements) * (_PER_NODE + time(bits, longest)) + memory(bits)


def _common_denominator(elements: Sequence[mpq]) -> int:
    """Its bits, at most."""
    return sum([x.bit_length() - 1 for x in {x.denominator for x in elements}])


def of_polynomial(degree: int, x: Real) -> int:
    """Its value at x, by Horner's rule."""
    bits = size(x)
    price = degree * (_PER_WORD + time(degree * bits, degree * bits // 2)) + memory(degree * bits)
    if isinstance(x, Enclosure):
        return degree * _PER_ENCLOSURE + _PRODUCTS_OF_ENDS * price
    return price


def of_product(bits: int) -> int:
    """A result of so many bits that takes no gcd, such as a power or a factorial."""
    return time(bits, bits) // _PRODUCTS_PER_GCD + memory(bits)


def of_root(x: Real, order: int, precision: int) -> int:
    raised = precision * min(order, _HIGHEST_DIRECT_ROOT)
    return of_logarithm(x, precision) + time(raised, precision)


def of_logarithm(x: Real, precision: int) -> int:
    return _PER_ROUNDING + of_product(size(x)) + _GCDS_PER_LOGARITHM * time(precision, precision)


def of_power(base: Real, exponent: Real, precision: int) -> int:
    """A power past its own limits is priced low enough for them to be named."""
    ratio = exponent.lower if isinstance(exponent, Enclosure) else exponent
    bits, price = max(0, size(base) - size(mpq(1))), 0
    if ratio.denominator != 1:
        order = min(int(ratio.denominator), MAX_ORDER)
        bits, price = bits // order + 2 * precision, of_root(base, order, precision)
    bits = min(bits * abs(int(ratio.numerator)), 2 * MAX_POWER_BITS)
    if isinstance(base, Enclosure) or ratio.denominator != 1:
        return price + _PER_ENCLOSURE + _PRODUCTS_OF_ENDS * of_product(bits)
    return of_product(bits)


def of_psi(order: int, elements: Sequence[mpq]) -> int:
    """Its recurrence takes a product and a sum for each element and each order."""
    below = _common_denominator(elements)
    above = max([x.numerator.bit_length() for x in elements], default=0)
    bits = order * (above + 2 * below)
    each = 2 * _PER_NODE + time(bits, above + order * below) // 2
    return order * len(elements) * each + (order + len(elements)) * memory(bits)


def of_growing(table: Sequence[mpq], elements: Sequence[mpq]) -> int:
    """Carrying the recurrence of psi on, from its table, through further elements."""
    bits = size(table[-1]) + len(table) * sum(map(size, elements))
    return len(table) * (len(elements) * (2 * _PER_NODE + time(bits, bits) // 2) + memory(bits))
