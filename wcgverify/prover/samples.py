"""Points in the ranges of a context. They steer the search, and prove nothing."""

from collections import Counter
from functools import cache, lru_cache
from math import comb, prod
from operator import mul
from random import Random

from gmpy2 import mpq

from wcgverify.kernel.document import spend
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import Atom, Poly
from wcgverify.kernel.proof.ranges import WHOLE, Box, Range, range_of
from wcgverify.kernel.proof.translation import order_of

COUNT = 32
_SIZES = (0, 1, 2, 1, 3, 12, 3 * 10**6)
_NEAR, _FAR = mpq(1, 1009), mpq(1013)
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
        terms = (mpq(c.numerator, c.denominator) * self._monomial(m) for m, c in p.terms.items())
        return sum(terms, mpq(0))

    def _value(self, x: Atom) -> mpq:
        ends = range_of(x, self._box)
        if x.word not in ("size", "load", "monomials") or x.args[-1] not in self._multisets:
            return self._within(ends, x, whole=x.word in WHOLE)
        copies = self._elements(str(x.args[-1]))
        if x.word == "size":
            return mpq(copies.total())
        return _monomial_sum(order_of(x), copies)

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
        value = b / e if t is None else (a / c + t * b / e) / (1 + t) if e else a / c + t
        return mpq(-int(-value // 1)) if whole and -(-value // 1) * e <= b else value


def _monomial_sum(order: int, copies: Counter[mpq]) -> mpq:
    sums = [mpq(1)] + [mpq(0)] * order
    for x, n in copies.items():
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
    box: Box, multisets: tuple[tuple[str, Range], ...] = (), generic: bool = False
) -> list[Sample]:
    return [Sample(box, number, multisets, generic) for number in range(COUNT)]


def counterexample(goal: Goal, real_multisets: bool = True) -> Sample | None:
    """A point at which the goal fails. It ignores the facts, so it refutes nothing."""
    multisets = tuple(goal.context.multisets.items()) if real_multisets else ()
    for sample in samples(goal.context.box, multisets):
        try:
            value = sample(goal.poly)
        except OutOfRange:
            continue
        if value < 0 or (value == 0 and goal.strict):
            return sample
    return None
