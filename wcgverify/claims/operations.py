"""The exact operators, multisets and domains. Like words, they pay for what they do."""

from collections.abc import Callable, Sequence
from typing import Any

from gmpy2 import mpq

from wcgverify.claims import reals, work
from wcgverify.claims.case import MAX_TERMS, TOO_MANY_TERMS, Reading
from wcgverify.claims.reals import PastLimit, Real, Undefined
from wcgverify.claims.vocabulary import DOMAINS
from wcgverify.model.numbers import brief
from wcgverify.model.psi import Multiset


def power(reading: Reading, base: Real, exponent: Real) -> Real:
    reading.spend(work.of_power(base, exponent, reading.bits))
    return reals.power(base, exponent, reading.bits)


def negative(reading: Reading, x: Real) -> Real:
    reading.spend(work.memory(work.size(x)))
    return -x


def element(value: Real) -> mpq:
    x = reals.exact(value, "an element of a multiset")
    if x < 0:
        raise Undefined(f"a multiset holds no negative numbers, found {brief(x)}")
    return x


def multiset(reading: Reading, *values: Real) -> Multiset:
    """Its load is paid for at once."""
    reading.spend(work.of_adding(values))
    return Multiset(tuple(map(element, values)))


def union(reading: Reading, first: Multiset, second: Multiset) -> Multiset:
    price = work.of_union(first.elements + second.elements)
    if first.table:
        price += work.of_growing(first.table, second.elements)
    reading.spend(price)
    return first + second


def end_of_range(end: Real) -> int:
    return reals.integer(end, "an end of a range")


def _range(reading: Reading, first: Real, last: Real) -> list[mpq]:
    m, n = end_of_range(first), end_of_range(last)
    if n - m >= MAX_TERMS:
        raise PastLimit(TOO_MANY_TERMS)
    reading.spend(max(0, n - m + 1) * work.memory(m.bit_length()))
    return list(map(mpq, range(m, n + 1)))


ELEMENTS: dict[str, Callable[..., Sequence[Any]]] = {
    **{name: domain.value for name, domain in DOMAINS.items()},
    "..": _range,
    "multiset": lambda _, m: m.elements,
}
"""Of each domain, from a `Reading` and its arguments."""
