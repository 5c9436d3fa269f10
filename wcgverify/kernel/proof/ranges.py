"""The range of each atom, and the signs that are evident from the ranges."""

from functools import lru_cache
from typing import NamedTuple

from wcgverify.kernel.proof.polynomials import ONE, ZERO, Atom, Poly
from wcgverify.kernel.syntax import HATTED

WHOLE = {"N", "E", "size", "steps", "profiles", "equilibria", "worst_steps1", "worst_steps2"}
WHOLE |= {"d", "k", "j", "i", "m", "n", "natural", "#whole", "#positive", "floor", "ceil"}
WHOLE |= {"if", "index"}
_FROM_ONE = {
    "#positive",
    "d",
    "k",
    "j",
    "W",
    "N",
    "E",
    "A",
    "profiles",
    "factor",
    "hfactor",
    "best_factor",
}
_FROM_ONE |= {"best_potential_factor", "price_of_anarchy", "price_of_stability"}
_POSITIVE = {"a_min", "optimum", "max_coefficient_sum", *HATTED, *(f"h{word}" for word in HATTED)}
_POSITIVE |= {"factorial", "minus"}


class End(NamedTuple):
    """The end above/below of an interval. `below` is positive, but for infinity, which is 1/0."""

    above: Poly
    below: Poly = ONE
    open: bool = False


class Range(NamedTuple):
    low: End
    high: End = End(ONE, ZERO, open=True)


Box = frozenset[tuple[Atom, Range]]
"""The ranges that replace the usual ones."""


@lru_cache(maxsize=4096)
def range_of(x: Atom, box: Box) -> Range:
    for atom, replacement in box:
        if atom == x:
            return replacement
    if x.word == "eps":
        return Range(End(ZERO, open=True), End(ONE, open=True))
    if x.word == "weight":
        return Range(End(ONE), End(Poly.of(Atom("W"))))
    if x.word == "index":
        return Range(End(ONE), End(Poly.of(Atom("N"))))
    if x.word == "if":
        return Range(End(ZERO), End(ONE))
    if x.word == "greatest":
        return Range(End(Poly.of(Atom("least", *x.args))))
    if x.word == "power":
        return Range(End(ZERO, open=evident(x.args[0].above, True)))
    return Range(End(ONE) if x.word in _FROM_ONE else End(ZERO, open=x.word in _POSITIVE))


def last_atom(p: Poly) -> Atom:
    return max(p.atoms, key=lambda x: x.rank)


def bernstein(p: Poly, x: Atom, ends: Range) -> list[Poly]:
    """The coefficients of s^(n−i)·t^i in p·(cs+et)^n, where x = (as+bt)/(cs+et) is in [a/c, b/e].

    Some s, t ≥ 0 give x. They are both positive, except that t = 0 at the lower end and s = 0 at
    the upper. On [a, ∞) these are the coefficients of p shifted by a.
    """
    parts = p.powers_of(x)
    return [Poly.dot(zip(parts, row, strict=True)) for row in _basis(ends, len(parts) - 1)]


@lru_cache(maxsize=4096)
def _basis(ends: Range, n: int) -> list[list[Poly]]:
    t, (low, high) = Atom("auxiliary"), ends
    above, below = low.above + high.above * t, low.below + high.below * t
    powers = [(above**j * below ** (n - j)).collect((t,)) for j in range(n + 1)]
    return [[power.get((t,) * i, ZERO) for power in powers] for i in range(n + 1)]


@lru_cache(maxsize=100_000)
def evident(p: Poly, strict: bool, box: Box = frozenset()) -> bool:
    """Whether p ≥ 0, or p > 0 if strict, follows by taking coefficients, atom after atom."""
    if all(c > 0 for c in p.terms.values()) and (p.constant or not strict):
        return True
    if not p.atoms:
        return False
    ends = range_of(x := last_atom(p), box)
    parts = [part.primitive for part in bernstein(p, x, ends)]
    if not all(evident(part, False, box) for part in parts):
        return False
    closed = [part for part, end in zip((parts[0], parts[-1]), ends, strict=True) if not end.open]
    if closed:
        return all(evident(part, strict, box) for part in closed)
    return any(evident(part, strict, box) for part in parts)
