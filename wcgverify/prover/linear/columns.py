"""The inequalities that a linear program may add up: facts, ranges, and their products."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations_with_replacement, islice, product
from math import prod

from wcgverify.kernel.document import spend
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.polynomials import ONE, Atom, Monomial, Poly
from wcgverify.kernel.proof.ranges import evident, range_of
from wcgverify.prover.terms.atoms import is_parameter

COLUMNS = 500
"""How many products a program may take. High degrees get more."""
_MAX_DIVISORS = 512


@lru_cache(maxsize=20_000)
def by_unknowns(p: Poly) -> dict[Monomial, Poly]:
    return p.collect({x for x in p.atoms if not is_parameter(x)})


def has_unknowns(p: Poly) -> bool:
    return not all(map(is_parameter, p.atoms))


@dataclass(frozen=True)
class Column:
    """A product of factors that are each known or evident."""

    factors: tuple[Poly, ...]
    strict: bool

    @cached_property
    def poly(self) -> Poly:
        return self.factors[0] if len(self.factors) == 1 else prod(self.factors, start=ONE)

    @cached_property
    def parts(self) -> dict[Monomial, Poly]:
        return by_unknowns(self.poly)

    def monomials(self, sign: int) -> list[Monomial]:
        """Those whose coefficient may have the given sign."""
        return [m for m, c in self.parts.items() if not evident(-c if sign > 0 else c, False)]


def is_positive(monomial: Monomial, context: Context) -> bool:
    return all(evident(Poly.of(x), True, context.box) for x in monomial)


def plain_columns(context: Context) -> list[Column]:
    facts = [Column((p,), strict) for p, strict in context.facts.items() if has_unknowns(p)]
    atoms = sorted({x for column in facts for x in column.poly.atoms if not is_parameter(x)})
    ends = [column for x in atoms for column in ends_of(x, context)]
    return [*facts, *ends, *_bounds_in_products(facts, context)]


def _bounds_in_products(facts: list[Column], context: Context) -> Iterator[Column]:
    """A fact such as factor(S) ≤ 1 bounds each product factor(S)·x that another fact has."""
    products = list(dict.fromkeys(m for column in facts for m in column.parts if len(m) == 2))
    for column in facts if products else ():
        if len(unknowns := [m for m in column.parts if m]) == 1 and len(column.parts) == 2:
            for target in products:
                yield from multiples(column, unknowns, target, context)


def ends_of(x: Atom, context: Context) -> Iterator[Column]:
    low, high = range_of(x, context.box)
    if low.above.terms:
        yield Column((low.below * x - low.above,), low.open)
    if high.below.terms:
        yield Column((high.above - high.below * x,), high.open)


def with_products(plain: list[Column], own: Iterable[Poly], context: Context) -> list[Column]:
    """Add multiples by monomials, as long as they cancel a positive term that is already there."""
    mine = [column for column in plain if column.factors[0] in own][-6:]
    present = list(dict.fromkeys(m for column in plain for m in column.parts))
    top = max(map(len, present), default=0)
    if top < 2:
        return plain
    pairs = combinations_with_replacement(mine, 2)
    seeds = [Column(f.factors + g.factors, f.strict and g.strict) for f, g in pairs]
    seeds += [c for m in present for f in mine for c in multiples(f, f.parts, m, context)]
    found = dict.fromkeys(plain + [c for c in seeds if max(map(len, c.parts)) <= top + 2])
    negative = [(column, column.monomials(-1)) for column in plain]
    queue = list(dict.fromkeys(m for column in [*mine, *found] for m in column.monomials(1)))
    degree = context.degree if isinstance(context.degree, int) else 0
    seen, room = set(queue), max(COLUMNS, degree**3)
    for m in queue:
        if len(found) >= room:
            break
        spend(len(negative) // 4)
        for new in (c for f, terms in negative for c in multiples(f, terms, m, context)):
            if len(found) < room and max(map(len, new.parts)) <= top + 2:
                found[new] = None
                queue += (fresh := [n for n in new.monomials(1) if n not in seen])
                seen.update(fresh)
    return list(found)


def multiples(
    column: Column, terms: Iterable[Monomial], target: Monomial, context: Context
) -> Iterator[Column]:
    """The multiples of the column in which one of the terms becomes the target."""
    quotients = _quotients(target)
    for rest in [quotients[term] for term in terms if term in quotients]:
        spend(5)
        strict = column.strict and is_positive(rest, context)
        yield Column((*column.factors, Poly({rest: 1})), strict)


@lru_cache(maxsize=20_000)
def _quotients(monomial: Monomial) -> dict[Monomial, Monomial]:
    """By each of its divisors, but itself."""
    counts = Counter(monomial)
    found = {}
    for powers in islice(product(*(range(n + 1) for n in counts.values())), _MAX_DIVISORS):
        divisor = Counter(dict(zip(counts, powers, strict=True)))
        if rest := tuple((counts - divisor).elements()):
            found[tuple(divisor.elements())] = rest
    return found
