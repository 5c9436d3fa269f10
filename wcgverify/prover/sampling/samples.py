"""Points in the ranges of a context. They steer the search, and prove nothing."""

from collections import Counter
from collections.abc import Iterator
from functools import cache, lru_cache
from math import comb, factorial, prod
from operator import mul
from random import Random

from gmpy2 import mpq

from wcgverify.kernel.costs import with_element
from wcgverify.kernel.document import spend
from wcgverify.kernel.proof.formulas import Quotient
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import Atom, Monomial, Poly
from wcgverify.kernel.proof.ranges import WHOLE, Box, Range, range_of
from wcgverify.kernel.proof.recurrences import Multiset, order_of
from wcgverify.prover.terms.atoms import OF_MULTISETS, PARAMETERS, SYMBOLIC, is_order, order_in

COUNT = 32
_SIZES = (0, 1, 2, 1, 3, 12, 3 * 10**6)
_NEAR, _FAR = mpq(1, 1009), mpq(1013)
_FAR_ORDER = mpq(16)
"""How far above its least value a degree goes. Powers of higher ones are slow to evaluate."""
_MAX_ORDER = 1100
_CORNERS = (mpq(0), None)


class OutOfRange(Exception):
    """The ranges leave no room for the values chosen so far."""


class Sample:
    """Values for atoms, chosen when they are first needed.

    The atoms of the `multisets` get the values of a real multiset. All others are independent.
    A generic sample stays away from the ends and from simple numbers.
    """

    def __init__(
        self, box: Box, number: int, multisets: tuple[tuple[str, Range], ...], generic: bool
    ) -> None:
        self._box, self._number, self._generic = box, number, generic
        self._multisets = dict(multisets)
        self.value, self._elements = cache(self._value), cache(self._new_elements)
        self._monomial = cache(lambda monomial: prod(map(self.value, monomial)))

    def __call__(self, p: Poly) -> mpq:
        spend(2 * p.size)
        total, monomial = mpq(0), self._monomial
        for m, c in _exact_terms(p):
            total += c * monomial(m)
        return total

    def _value(self, x: Atom) -> mpq:
        if x.word in SYMBOLIC:
            return self._by_definition(x)
        ends = range_of(x, self._box)
        if x.word not in OF_MULTISETS or x.args[-1] not in self._multisets:
            return self._within(ends, x, whole=x.word in WHOLE)
        copies = self._elements(str(x.args[-1]))
        if x.word == "size":
            return mpq(copies.total())
        return _monomial_sum(order_of(x), copies)

    def _by_definition(self, x: Atom) -> mpq:
        order = self(order_in(x))
        if order.denominator != 1 or not 0 <= order <= _MAX_ORDER:
            raise OutOfRange
        n = int(order)
        spend(n)
        if x.word == "power":
            base = self._quotient(x.args[0])
            if base < 0:
                raise OutOfRange
            return base**n
        if x.word == "factorial":
            return mpq(factorial(n))
        M: Multiset = x.args[1]
        if not self._multisets.keys() >= set(M.names):
            return self._within(range_of(x, self._box), x)
        spend(8 * n)
        copies = sum(map(self._elements, M.names), Counter(map(self._quotient, M.elements)))
        return factorial(n) * _monomial_sum(n, copies)

    def _quotient(self, x: Quotient) -> mpq:
        if (below := self(x.below)) <= 0:
            raise OutOfRange
        return self(x.above) / below

    def _new_elements(self, name: str) -> Counter[mpq]:
        """At most three different elements, so that a crowd costs no more than a few."""
        turn, place = divmod(self._number, len(_SIZES))
        size, copies = _SIZES[(place + turn * len(name)) % len(_SIZES)], Counter[mpq]()
        for i in range(min(size, 3)):
            copies[self._within(self._multisets[name], f"{name} {i}")] += max(1, size // 3)
        for word, value in ("size", mpq(size)), ("load", _monomial_sum(1, copies)):
            for end, sign in zip(range_of(Atom(word, name), self._box), (1, -1), strict=True):
                room = sign * (value * self(end.below) - self(end.above))
                if room < 0 or (room == 0 and end.open):
                    raise OutOfRange
        return copies

    def _within(self, ends: Range, name: str, whole: bool = False) -> mpq:
        (a, c), (b, e) = ((self(end.above), self(end.below)) for end in ends)
        if c <= 0 or e < 0 or a * e > b * c or (a * e == b * c and any(end.open for end in ends)):
            raise OutOfRange
        t = _position(name, self._number, self._generic)
        if t is None:
            t = _FAR if ends.high.open else None
        elif t == 0 and ends.low.open:
            t = _NEAR
        if is_order(name) and t is not None and not e:
            t = min(t, _FAR_ORDER)
        value = b / e if t is None else (a / c + t * b / e) / (1 + t) if e else a / c + t
        return mpq(-int(-value // 1)) if whole and -(-value // 1) * e <= b else value


@lru_cache(maxsize=4096)
def _exact_terms(p: Poly) -> list[tuple[Monomial, mpq]]:
    return [(m, mpq(c.numerator, c.denominator)) for m, c in p.terms.items()]


def _monomial_sum(order: int, copies: Counter[mpq]) -> mpq:
    sums = [mpq(1)] + [mpq(0)] * order
    for x, n in copies.items():
        if n == 1:
            sums = with_element(sums, x)
            continue
        own = [comb(n + j - 1, j) * x**j for j in range(order + 1)]
        sums = [sum(map(mul, sums, own[j::-1]), mpq(0)) for j in range(order + 1)]
    return sums[order]


@lru_cache(maxsize=4096)
def _position(name: str, number: int, generic: bool) -> mpq | None:
    """From 0, the lower end, to None, the upper. The first samples put all atoms alike."""
    random = Random(f"{name} {number}")
    jitter = mpq(random.randrange(50, 150), 101)
    if generic:
        scales = (mpq(1, 20), mpq(20), mpq(1))
        return jitter * (scales[number] if number < len(scales) else random.choice(scales))
    if number < len(_CORNERS):
        return _CORNERS[number]
    return random.choice((*_CORNERS, *_CORNERS, jitter / 8, jitter, jitter * 3, jitter * 20))


@lru_cache(maxsize=256)
def samples(
    box: Box,
    multisets: tuple[tuple[str, Range], ...] = (),
    generic: bool = False,
    count: int = COUNT,
) -> list[Sample]:
    return [Sample(box, number, multisets, generic) for number in range(count)]


def is_faithful(x: Atom, context: Context) -> bool:
    """Whether the atom can really take each value that a sample gives it."""
    if x.word in OF_MULTISETS:
        return x.args[-1] in context.multisets
    return x.word in PARAMETERS or x.word == "b"


def counterexample(goal: Goal, real_multisets: bool = True) -> Sample | None:
    """A point at which the goal fails. It ignores the facts, so it refutes nothing."""
    return next(counterexamples(goal, real_multisets), None)


def counterexamples(goal: Goal, real_multisets: bool = True) -> Iterator[Sample]:
    multisets = tuple(goal.context.multisets.items()) if real_multisets else ()
    for sample in samples(goal.context.box, multisets):
        try:
            value = sample(goal.poly)
        except OutOfRange:
            continue
        if value < 0 or (value == 0 and goal.strict):
            yield sample
