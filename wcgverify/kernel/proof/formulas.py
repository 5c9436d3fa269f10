"""Polynomial inequalities joined by "and" and "or", and quotients of polynomials."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from math import prod
from typing import NamedTuple

from wcgverify.kernel.document import spend
from wcgverify.kernel.proof.polynomials import ONE, Atom, Number, Poly
from wcgverify.kernel.proof.ranges import evident


class Fact(NamedTuple):
    """poly > 0 if strict, and otherwise poly ≥ 0."""

    poly: Poly
    strict: bool


class Choice(NamedTuple):
    """One of the options holds."""

    options: tuple["Formula", ...]


Formula = tuple[Fact | Choice, ...]
"""All of these hold."""
ALWAYS: Formula = ()
NEVER: Formula = (Choice(()),)


def all_of(*formulas: Formula) -> Formula:
    spend(sum(map(len, formulas)))
    return NEVER if NEVER in formulas else tuple(dict.fromkeys(x for f in formulas for x in f))


def any_of(*formulas: Formula) -> Formula:
    options: list[Formula] = []
    for f in formulas:
        options += f[0].options if len(f) == 1 and isinstance(f[0], Choice) else [f]
    spend(sum(map(len, options)))
    options = list(dict.fromkeys(options))
    return (
        ALWAYS if ALWAYS in options else options[0] if len(options) == 1 else (Choice((*options,)),)
    )


def fact(p: Poly, strict: bool = False) -> Formula:
    if p.atoms:
        return (Fact(p.primitive, strict),)
    return ALWAYS if evident(p, strict) else NEVER


def zero(p: Poly) -> Formula:
    return all_of(fact(p), fact(-p))


def guard(p: Poly, strict: bool = False) -> Formula:
    """Like `fact`, but settled at once if the usual ranges settle it."""
    return ALWAYS if evident(p, strict) else NEVER if evident(-p, not strict) else fact(p, strict)


@lru_cache(maxsize=20_000)
def settled(formula: Formula) -> Formula:
    """The formula without the facts and options that the usual ranges settle."""
    parts = (
        guard(*x) if isinstance(x, Fact) else any_of(*map(settled, x.options)) for x in formula
    )
    return all_of(*parts)


def is_absurd(formula: Formula) -> bool:
    """Whether the usual ranges show that it cannot hold."""
    return any(
        evident(-x.poly, not x.strict) if isinstance(x, Fact) else all(map(is_absurd, x.options))
        for x in formula
    )


@dataclass(frozen=True)
class Quotient:
    """A polynomial over a product of positive ones. It has the sign of its numerator."""

    above: Poly
    factors: tuple[Poly, ...] = ()

    @staticmethod
    def of(x: Poly | Atom | Number) -> "Quotient":
        return Quotient(Poly.of(x))

    @property
    def below(self) -> Poly:
        return prod(self.factors, start=ONE)

    def __add__(self, other: "Quotient") -> "Quotient":
        common = Counter(self.factors) | Counter(other.factors)
        missing = [prod((common - Counter(x.factors)).elements(), start=ONE) for x in (self, other)]
        above = Poly.dot(zip((self.above, other.above), missing, strict=True))
        return Quotient(above, tuple(common.elements()))

    def __neg__(self) -> "Quotient":
        return Quotient(-self.above, self.factors)

    def __sub__(self, other: "Quotient") -> "Quotient":
        return self + -other

    def __mul__(self, other: "Quotient") -> "Quotient":
        return Quotient(self.above * other.above, self.factors + other.factors)

    def __pow__(self, n: int) -> "Quotient":
        spend(20 * len(self.factors) * n)
        return Quotient(self.above**n, self.factors * n)

    def __str__(self) -> str:
        return f"({self.above})/({self.below})" if self.factors else str(self.above)
