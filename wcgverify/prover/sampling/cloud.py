"""Many points in the ranges of a context, in floating point. They steer, and prove nothing."""

from functools import cache, lru_cache
from math import factorial
from typing import NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from wcgverify.kernel.document import spend
from wcgverify.kernel.proof.formulas import Quotient
from wcgverify.kernel.proof.polynomials import Atom, Monomial, Poly
from wcgverify.kernel.proof.ranges import WHOLE, Box, End, Range, range_of
from wcgverify.kernel.proof.recurrences import Multiset, order_of
from wcgverify.prover.terms.atoms import OF_MULTISETS, is_order

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

COUNT = 1500
TOP_ORDER = 40
"""Factorials and Ψ̂ have no value beyond it, and such a point then tells nothing."""
_ORDER_STEPS = (0, 0, 0, 1, 1, 2, 3, 4, 6, 9, 14, 20)
"""How far a degree lies above its least value. Claims are tight at the least, or fail far out."""
_SIZES = (0, 0, 1, 1, 2, 3, 30, 3000)
_AT_AN_END = 0.22
"""The share of the points at each end of a range."""
_DECADES = 2.5
"""The others lie within this many powers of ten of the middle, or of the lower end plus 1."""
_NEARLY = 1e-3
"""How close the points come to an open end."""
_SIGNIFICANT, _NOISE = 1e-9, 1e-13
"""As shares of the sum of a polynomial's absolute terms: surely not zero, and surely zero."""


class Values(NamedTuple):
    """A polynomial at each point, and the size against which its rounding is judged."""

    value: Floats
    size: Floats

    def fails(self, strict: bool) -> Mask:
        """Where it is clearly not ≥ 0, or not > 0. Never where it has overflowed."""
        if strict:
            return (self.value <= _NOISE * self.size) & np.isfinite(self.size)
        return self.value < -_SIGNIFICANT * self.size


class Cloud:
    """Symbolic atoms, and those of a multiset, get their true values. All others are free."""

    def __init__(self, box: Box, multisets: tuple[tuple[str, Range], ...]) -> None:
        self._box, self._multisets = box, dict(multisets)
        self._atom, self._monomial = cache(self._new_atom), cache(self._new_monomial)
        self._elements, self._sums = cache(self._new_elements), cache(self._new_sums)
        self._poly = lru_cache(maxsize=512)(self._new_poly)
        self.inside = np.ones(COUNT, dtype=np.bool_)
        """The points that lie in all ranges: one range may leave another no room."""
        with np.errstate(all="ignore"):
            for x, ends in box:
                for end, sign in zip(ends, (1, -1), strict=True):
                    self.inside &= ~self((end.below * x - end.above) * sign).fails(end.open)

    def __call__(self, p: Poly) -> Values:
        spend(20 + 10 * p.size)
        return self._poly(p)

    def _new_poly(self, p: Poly) -> Values:
        if not p.terms:
            return Values(np.zeros(COUNT), np.zeros(COUNT))
        coefficients = np.array([_as_float(c.numerator, c.denominator) for c in p.terms.values()])
        with np.errstate(all="ignore"):
            terms = np.array([self._monomial(m) for m in p.terms]) * coefficients[:, None]
            return Values(terms.sum(axis=0), np.abs(terms).sum(axis=0))

    def _new_monomial(self, m: Monomial) -> Floats:
        return self._monomial(m[:-1]) * self._atom(m[-1]) if m else np.ones(COUNT)

    def _ratio(self, x: Quotient | End) -> Floats:
        return self._poly(x.above).value / self._poly(x.below).value

    def _new_atom(self, x: Atom) -> Floats:
        if x.word in ("power", "root"):
            n = self._poly(x.args[1]).value
            return np.abs(self._ratio(x.args[0])) ** (n if x.word == "power" else 1 / n)
        if x.word == "factorial":
            return self._at_order(_factorials()[:, None], x.args[0])
        if x.word == "psi" and self._multisets.keys() >= set(x.args[1].names):
            return self._at_order(_factorials()[:, None] * self._sums(x.args[1]), x.args[0])
        if x.word in OF_MULTISETS and (name := x.args[-1]) in self._multisets:
            if x.word == "size":
                return np.array(sum(copies for copies, _ in self._elements(name)))
            return np.array(self._sums(Multiset((name,)))[min(order_of(x), TOP_ORDER)])
        return self._within(range_of(x, self._box), x, whole=x.word in WHOLE)

    def _at_order(self, table: Floats, order: Poly) -> Floats:
        n = self._poly(order).value
        is_listed = (n >= 0) & (n <= TOP_ORDER)
        rows = np.where(is_listed, n, 0).astype(int)
        return np.where(is_listed, table[rows, np.arange(COUNT) % table.shape[1]], np.nan)

    def _new_sums(self, M: Multiset) -> Floats:
        """Row n adds up the monomials of degree n, by Newton's identities."""
        spend(TOP_ORDER * 100)
        members = [member for name in M.names for member in self._elements(name)]
        members += [(np.ones(COUNT), self._ratio(x)) for x in M.elements]
        power_sums, sums = np.zeros((2, TOP_ORDER + 1, COUNT))
        for copies, x in members:
            power_sums[1:] += copies * np.cumprod(np.broadcast_to(x, (TOP_ORDER, COUNT)), axis=0)
        sums[0] = 1
        for n in range(1, TOP_ORDER + 1):
            sums[n] = np.einsum("ij,ij->j", power_sums[n:0:-1], sums[:n]) / n
        return np.array(sums)

    def _new_elements(self, name: str) -> list[tuple[Floats, Floats]]:
        """Three values, each with its number of copies: a crowd costs no more than a few."""
        size, ends = _random(name).choice(_SIZES, COUNT), self._multisets[name]
        return [((size + i) // 3 * 1.0, self._within(ends, f"{name} {i}")) for i in range(3)]

    def _within(self, ends: Range, name: str, whole: bool = False) -> Floats:
        random, (low, high) = _random(name), map(self._ratio, ends)
        spread, place = 10 ** random.uniform(-_DECADES, _DECADES, COUNT), random.random(COUNT)
        spread[place < _AT_AN_END] = _NEARLY if ends.low.open else 0
        if not ends.high.below.terms:
            value = low + (random.choice(_ORDER_STEPS, COUNT) if is_order(name) else spread)
        else:
            value = low + (high - low) * spread / (1 + spread)
            top = high - (high - low) * _NEARLY if ends.high.open else high
            value = np.where(place > 1 - _AT_AN_END, top, value)
        return np.ceil(value) if whole else np.array(value)


def _as_float(above: int, below: int) -> float:
    try:
        return above / below
    except OverflowError:
        return np.nan


def _random(name: str) -> np.random.Generator:
    return np.random.default_rng(crc32(name.encode()))


@cache
def _factorials() -> Floats:
    return np.array([float(factorial(n)) for n in range(TOP_ORDER + 1)])


cloud = lru_cache(maxsize=12)(Cloud)
