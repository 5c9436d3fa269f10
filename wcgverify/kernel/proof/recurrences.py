"""Powers, factorials and Ψ̂ of an order that may be a variable: a whole number ≥ 0.

Each is unfolded by its defining recurrence while the order has a positive constant term, and what
is left is an atom. Nothing else is known of that atom but its sign.
"""

import math
from fractions import Fraction
from functools import lru_cache, reduce
from typing import NamedTuple

from wcgverify.kernel.costs import with_element
from wcgverify.kernel.proof.formulas import Quotient
from wcgverify.kernel.proof.polynomials import ONE, Atom, Poly
from wcgverify.kernel.proof.ranges import evident


def _unfolds(n: Poly) -> bool:
    return n.constant > 0 and evident(n - 1, False)


def power(x: Quotient, n: Poly) -> Quotient:
    """x^n for x ≥ 0: x^0 = 1, even for x = 0, and x^(n+1) = x·x^n."""
    if x == Quotient(ONE):
        return x
    if not n.atoms:
        return x ** int(n.constant)
    return x * power(x, n - 1) if _unfolds(n) else Quotient.of(Atom("power", x, n))


def factorial(n: Poly) -> Quotient:
    """0! = 1 and (n+1)! = (n+1)·n!."""
    if not n.atoms:
        return Quotient.of(math.factorial(int(n.constant)))
    return Quotient(n) * factorial(n - 1) if _unfolds(n) else Quotient.of(Atom("factorial", n))


class Multiset(NamedTuple):
    """The union of some multiset variables and some elements."""

    names: tuple[str, ...] = ()
    elements: tuple[Quotient, ...] = ()

    def __str__(self) -> str:
        return "+".join([*self.names, *(f"{{{x}}}" for x in self.elements)]) or "{}"

    def union(*parts: "Multiset") -> "Multiset":
        return Multiset(*(sum(field, ()) for field in zip(*parts, strict=True)))

    def size(self) -> Quotient:
        sizes = (Quotient.of(Atom("size", name)) for name in self.names)
        return sum(sizes, Quotient.of(len(self.elements)))

    def sums(self, n: int) -> list[Quotient]:
        """For each j up to n, the sum of all monomials of degree j in the elements."""
        none = Quotient.of(0)
        sums = [Quotient.of(1)] + [none] * n
        for name in self.names:
            own = [Quotient(_sum_of_degree(j, name)) for j in range(n + 1)]
            sums = [sum((sums[i] * own[j - i] for i in range(j + 1)), none) for j in range(n + 1)]
        return reduce(with_element, self.elements, sums)

    def power_sum(self, n: int) -> Quotient:
        """The sum of the n-th powers of the elements, by Newton's identities."""
        sums, powers = self.sums(n), [self.size()]
        for j in range(1, n + 1):
            lower = (-powers[i] * sums[j - i] for i in range(1, j))
            powers.append(sum(lower, Quotient.of(j) * sums[j]))
        return powers[n]


ONES = "U"
"""The letter of the multisets whose elements are all 1. Only `resource_cases` gives it out.

It is part of the name because atoms, caches and proof files tell multisets apart by name alone.
"""


def is_unit(name: str) -> bool:
    return name.startswith(ONES)


def _sum_of_degree(j: int, name: str) -> Poly:
    """Of ones, that is the number of monomials: C(size+j−1, j)."""
    if is_unit(name) or not j:
        size = Poly.of(Atom("size", name))
        return math.prod(((size + i) * Fraction(1, i + 1) for i in range(j)), start=ONE)
    return Poly.of(monomial_sum(j, name))


@lru_cache(maxsize=20_000)
def psi(n: Poly, M: Multiset) -> Quotient:
    """Ψ̂_(n+1)({}) = 0 and Ψ̂_(n+1)(M+{b}) = Ψ̂_(n+1)(M) + (n+1)·b·Ψ̂_n(M+{b})."""
    if not n.atoms:
        return factorial(n) * M.sums(int(n.constant))[-1]
    if Multiset() == M and evident(n, True):
        return Quotient.of(0)
    M = Multiset(tuple(sorted(M.names)), tuple(sorted(M.elements, key=str)))
    if M.elements and _unfolds(n):
        smaller, b = Multiset(M.names, M.elements[:-1]), M.elements[-1]
        return psi(n, smaller) + Quotient(n) * b * psi(n - 1, M)
    return Quotient.of(Atom("psi", n, M))


def monomial_sum(j: int, name: str) -> Atom:
    return Atom("load", name) if j == 1 else Atom("monomials", j, name)


def order_of(x: Atom) -> int:
    """The j of `monomial_sum`."""
    return 1 if x.word == "load" else int(str(x.args[0]))
