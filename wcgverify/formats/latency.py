"""Latencies as users write them: a list of coefficients, or a polynomial in x."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from gmpy2 import mpq

from wcgverify.claims import work
from wcgverify.claims.reals import PastLimit, Undefined, exact, power
from wcgverify.claims.syntax import Node, Source, parse
from wcgverify.model.errors import InputError, TooLarge, quote
from wcgverify.model.game import MAX_DEGREE
from wcgverify.model.numbers import MAX_DIGITS, brief, rational, trimmed

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_MOST_BITS = 8 * MAX_DIGITS
_WORK_PER_CHARACTER = 100_000
"""At the prices of `claims.work`. It goes by the text, since a file may hold many latencies."""
_ROOT_BITS = 53  # Of a root in a coefficient, which is refused unless it is exact.


def read_polynomial(value: object, place: str) -> Sequence[mpq]:
    """Coefficients, lowest degree first, without trailing zeros."""
    if isinstance(value, str):
        plain = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda m: "^" + m[0].translate(_SUPERSCRIPTS), value)
        source = Source(plain, place)
        return _Expansion(source).of(parse(source, juxtaposition=True))
    if isinstance(value, list | tuple):
        return trimmed([rational(a, f"{place}, coefficient of x^{k}") for k, a in enumerate(value)])
    return trimmed([rational(value, place)])


def read_latency(value: object, place: str) -> tuple[mpq, ...]:
    """A polynomial under Condition 2, or no coefficients at all for a free link."""
    if isinstance(value, list | tuple) and not value:
        raise InputError(f"{place}: the list of coefficients is empty; write 0 for a free link")
    coefficients = read_polynomial(value, place)
    if len(coefficients) - 1 > MAX_DEGREE:
        degree = len(coefficients) - 1
        raise TooLarge(f"{place}: the degree {degree} is past the limit of {MAX_DEGREE}")
    for k, a in enumerate(coefficients):
        if a < 0:
            raise InputError(
                f"{place}: the coefficient of x^{k} is negative ({brief(a)}), "
                "which breaks Condition 2"
            )
    return tuple(coefficients)


class _Expansion:
    """From one text to its coefficients."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._work_left = _WORK_PER_CHARACTER * len(source.text)

    def of(self, node: Node) -> Sequence[mpq]:
        if node.value is not None:
            return trimmed([node.value])
        if node.op == "word":
            if node.name != "x":
                cause = f"unknown word {quote(node.name)}; a latency is a polynomial in x"
                raise self._source.error(node.start, cause)
            return [mpq(0), mpq(1)]
        if node.op not in ("+", "-", "*", "/", "^", "neg"):
            raise self._source.error(node.start, "a latency is a polynomial in x")
        parts = [self.of(arg) for arg in node.args]
        try:
            return _bounded(self._combined(node.op, parts))
        except Undefined as error:
            raise self._source.error(node.args[-1].start, str(error)) from None

    def _combined(self, op: str, parts: list[Sequence[mpq]]) -> Sequence[mpq]:
        if op == "neg":
            return [-a for a in parts[0]]
        left, right = parts
        if op in "+-":
            pairs = zip_longest(left, right, fillvalue=mpq(0))
            return trimmed([self._sum(a, b if op == "+" else -b) for a, b in pairs])
        if op == "*":
            return self._product(left, right)
        if len(right) > 1:
            raise Undefined("x may not stand in a divisor or an exponent")
        number = right[0] if right else mpq(0)
        if op == "^":
            return self._power(left, number)
        if not number:
            raise Undefined("division by zero")
        return self._product(left, [1 / number])

    def _power(self, base: Sequence[mpq], exponent: mpq) -> Sequence[mpq]:
        if len(base) <= 1:
            constant = power(base[0] if base else mpq(0), exponent, _ROOT_BITS)
            return trimmed([exact(constant, "a coefficient")])
        if exponent.denominator != 1 or exponent < 0:
            raise Undefined(f"a power of x must be a whole number ≥ 0, found {brief(exponent)}")
        if exponent * (len(base) - 1) > MAX_DEGREE:
            raise Undefined(f"the degree is past the limit of {MAX_DEGREE}")
        raised: Sequence[mpq] = [mpq(1)]
        for _ in range(int(exponent)):
            raised = _bounded(self._product(raised, base))
        return raised

    def _product(self, left: Sequence[mpq], right: Sequence[mpq]) -> Sequence[mpq]:
        product = [mpq(0)] * (len(left) + len(right))
        for i, a in enumerate(left):
            for j, b in enumerate(right if a else ()):
                self._pay(a, b)
                product[i + j] = self._sum(product[i + j], a * b)
        return trimmed(product)

    def _sum(self, a: mpq, b: mpq) -> mpq:
        self._pay(a, b)
        return a + b

    def _pay(self, a: mpq, b: mpq) -> None:
        """For one operation on these two."""
        self._work_left -= work.of_operation(a, b)
        if self._work_left < 0:
            raise PastLimit(
                f"expanding this is past the limit of {_WORK_PER_CHARACTER:,} units of work for "
                "each character; list the coefficients instead"
            )


def _bounded(coefficients: Sequence[mpq]) -> Sequence[mpq]:
    if len(coefficients) - 1 > MAX_DEGREE:
        raise Undefined(f"the degree is past the limit of {MAX_DEGREE}")
    if any(
        a.numerator.bit_length() + a.denominator.bit_length() > _MOST_BITS for a in coefficients
    ):
        raise Undefined(f"a coefficient has more than {MAX_DIGITS:,} digits")
    return coefficients
