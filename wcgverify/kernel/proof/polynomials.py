"""Polynomials with rational coefficients in atoms: named real numbers, none of them negative."""

import re
from collections.abc import Container, Iterable, Mapping
from fractions import Fraction
from itertools import groupby
from math import comb, gcd, lcm, prod
from typing import Any

from wcgverify.kernel.document import Undecided, bits, read_number, read_table, require, show, spend

MAX_TERMS = 500_000

# An atom's bounds may mention only atoms that come earlier in this order.
_ORDER: tuple[str, ...] = ("d", "k", "j", "i", "m", "n", "natural", "W", "N", "E", "A", "eps")
_ORDER += ("weight", "a_min", "b", "real", "minus", "least", "greatest", "element")


class Atom(str):
    """A word with its arguments, such as cost(u,S). Equal names stand for equal numbers."""

    word: str
    args: tuple[Any, ...]
    rank: tuple[int, str]

    def __new__(cls, word: str, *args: object) -> "Atom":
        name = f"{word}({','.join(map(str, args))})".replace(" ", "") if args else word
        require(len(name) <= 100_000, "a term is too long")
        atom = super().__new__(cls, name)
        atom.word, atom.args = word, args
        atom.rank = (_ORDER.index(word) if word in _ORDER else len(_ORDER), name)
        return atom


Monomial = tuple[Atom, ...]
"""Sorted, with each atom as often as its exponent says."""
Number = int | Fraction


class Poly:
    """Never changed once it is made."""

    __slots__ = ("_hash", "_primitive", "atoms", "size", "terms")

    def __init__(self, terms: Mapping[Monomial, Number]) -> None:
        self.terms = terms = {monomial: c for monomial, c in terms.items() if c}
        self.atoms: frozenset[Atom] = frozenset().union(*terms)
        # The work of handling each term once.
        self.size = len(terms) + sum(map(len, terms)) // 16 + sum(map(bits, terms.values())) // 500
        self._hash: int | None = None
        self._primitive: Poly | None = None

    @staticmethod
    def of(x: "Poly | Atom | Number") -> "Poly":
        if isinstance(x, Poly):
            return x
        if isinstance(x, Atom):
            return Poly({(x,): 1})
        return ONE if x == 1 else Poly({(): x.numerator if x.denominator == 1 else x})

    @staticmethod
    def dot(pairs: Iterable[tuple["Poly", "Poly"]]) -> "Poly":
        """A sum of products."""
        total: dict[Monomial, Number] = {}
        factors = list(pairs)
        spend(10 + sum([p.size * q.size for p, q in factors]))
        for p, q in factors:
            for m, a in p.terms.items():
                for n, b in q.terms.items():
                    monomial = tuple(sorted(m + n)) if m and n else m or n
                    total[monomial] = total.get(monomial, 0) + a * b
                _require_few(len(total))
        return Poly(total)

    def __add__(self, other: "Poly | Atom | Number") -> "Poly":
        return Poly.dot([(self, ONE), (Poly.of(other), ONE)])

    def __sub__(self, other: "Poly | Atom | Number") -> "Poly":
        return Poly.dot([(self, ONE), (Poly.of(other), _MINUS_ONE)])

    def __neg__(self) -> "Poly":
        return Poly({monomial: -c for monomial, c in self.terms.items()})

    def __mul__(self, other: "Poly | Atom | Number") -> "Poly":
        other = Poly.of(other)
        return other if self is ONE else self if other is ONE else Poly.dot([(self, other)])

    def __pow__(self, n: int) -> "Poly":
        degree, atoms = n * max(map(len, self.terms), default=0), len(self.atoms)
        _require_few(min(comb(n + max(len(self.terms) - 1, 0), n), comb(degree + atoms, atoms)))
        return prod((self for _ in range(n)), start=ONE)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Poly) and self.terms == other.terms

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash(frozenset(self.terms.items()))
        return self._hash

    @property
    def constant(self) -> Number:
        return self.terms.get((), 0)

    @property
    def primitive(self) -> "Poly":
        """The positive multiple whose coefficients are whole and coprime."""
        if self._primitive is None:
            length = max(map(bits, self.terms.values()), default=0)
            spend(10 + 2 * self.size + len(self.terms) * (length**2 // 400_000))
            below = lcm(*[c.denominator for c in self.terms.values()])
            above = gcd(*[c.numerator for c in self.terms.values()])
            self._primitive = Poly({m: c * below // above for m, c in self.terms.items()})
            self._primitive._primitive = self._primitive
        return self._primitive

    def collect(self, atoms: Container[Atom]) -> dict[Monomial, "Poly"]:
        """The coefficient of each monomial in the given atoms."""
        spend(10 + 3 * self.size)
        groups: dict[Monomial, dict[Monomial, Number]] = {}
        for monomial, c in self.terms.items():
            inside = tuple([x for x in monomial if x in atoms])
            groups.setdefault(inside, {})[tuple([x for x in monomial if x not in atoms])] = c
        return {monomial: Poly(terms) for monomial, terms in groups.items()}

    def powers_of(self, x: Atom) -> list["Poly"]:
        """The coefficients of 1, x, x², and so on."""
        parts = {len(monomial): c for monomial, c in self.collect((x,)).items()}
        return [parts.get(j, ZERO) for j in range(max(parts, default=0) + 1)]

    def substitute(self, values: Mapping[Atom, "Poly"]) -> "Poly":
        parts = self.collect(values).items()
        return Poly.dot((c, prod((values[x] for x in m), start=ONE)) for m, c in parts)

    def write(self) -> dict[str, str]:
        """As in a proof file: {"W^2 eps": "3", "1": "-1"} is 3·W²·eps − 1."""
        require(all(bits(c) < 2000 for c in self.terms.values()), "a coefficient is too long")
        return {_write(monomial): str(c) for monomial, c in sorted(self.terms.items())}

    def __str__(self) -> str:
        terms = (m if c == "1" else c if m == "1" else f"{c} {m}" for m, c in self.write().items())
        return "+".join(terms).replace(" ", "*").replace("+-", "-") or "0"


ZERO, ONE, _MINUS_ONE = Poly({}), Poly({(): 1}), Poly({(): -1})


def _require_few(terms: int) -> None:
    if terms > MAX_TERMS:
        raise Undecided(f"a polynomial is past the limit of {MAX_TERMS:,} terms")


def _write(monomial: Monomial) -> str:
    powers = [(x, len(list(copies))) for x, copies in groupby(monomial)]
    return " ".join(f"{x}^{n}" if n > 1 else x for x, n in powers) or "1"


def read_atom(name: object, known: Mapping[str, Atom]) -> Atom:
    require(isinstance(name, str) and name in known, f"{show(name)} is not among the atoms here")
    return known[str(name)]


def read_poly(value: object, place: str, known: Mapping[str, Atom]) -> Poly:
    terms = []
    for text, c in read_table(value, place).items():
        monomial: list[Atom] = []
        for factor in text.split() if text != "1" else ():
            power = re.fullmatch(r"(.*)\^([0-9]{1,3})", factor)
            name, n = (power[1], int(power[2])) if power else (factor, 1)
            spend(n)
            monomial += [read_atom(name, known)] * n
        terms.append((Poly({tuple(sorted(monomial)): 1}), Poly.of(read_number(c, place))))
    return Poly.dot(terms)
