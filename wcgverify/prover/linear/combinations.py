"""Consequences of the claim's failure that may each be absurd on its own."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import combinations, product

from wcgverify.kernel.proof.formulas import Fact
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import ZERO, Atom, Poly
from wcgverify.kernel.proof.ranges import Box, evident
from wcgverify.kernel.proof.shares import coefficient_in
from wcgverify.prover.core.tactics import Combination, Proof, Summand, by_products, known, leaf
from wcgverify.prover.linear.columns import by_unknowns


def cancellations(context: Context, mine: list[Combination]) -> Iterator[Combination]:
    """The claim's facts with one unknown cancelled against another fact, then two, and so on."""
    queue, seen = list(mine), {fact for fact, _ in mine}
    for combination in queue:
        for q, strict in context.facts.items():
            for new in cancelled(combination, (Fact(q, strict), known), context.box):
                if new[0] not in seen and new[0].poly != ZERO:
                    seen.add(new[0])
                    queue.append(new)
                    yield new


def cancelled(combination: Combination, other: Combination, box: Box) -> Iterator[Combination]:
    """The sums of the two in which one unknown cancels."""
    theirs = by_unknowns(other[0].poly)
    for monomial, c in by_unknowns(combination[0].poly).items():
        for sign in (1, -1) if monomial and monomial in theirs else ():
            a, b = theirs[monomial] * -sign, c * sign
            if evident(a, True, box) and evident(b, False, box):
                yield weighted_sum(a, combination, b, other, box)


def matched_sums(context: Context, mine: list[Combination]) -> Iterator[Combination]:
    """Sums of two of the claim's facts, scaled so that a word of each has the same coefficient.

    Different words can cancel on a resource, as `total` and `cost` do.
    """

    def sizes(p: Poly) -> list[Poly]:
        words = {x for x in p.atoms if coefficient_in(x)}
        whole, apart = p.collect(words), p.collect({*words, Atom("eps")})
        parts = (c for m, c in (*whole.items(), *apart.items()) if words.intersection(m))
        signed = (c * sign for c in parts for sign in (1, -1))
        return list(dict.fromkeys(c for c in signed if evident(c, True, context.box)))

    for one, other in combinations(mine, 2):
        for a, b in product(sizes(other[0].poly), sizes(one[0].poly)):
            yield weighted_sum(a, one, b, other, context.box)


def weighted_sum(a: Poly, one: Combination, b: Poly, other: Combination, box: Box) -> Combination:
    """Both weights must evidently be ≥ 0."""
    by_one = one[0].strict and evident(a, True, box)
    by_other = not by_one and other[0].strict and evident(b, True, box)
    parts = [_times(a, one), _times(b, other)][:: -1 if by_other else 1]
    total = a * one[0].poly + b * other[0].poly
    return Fact(total.primitive, by_one or by_other), _Sum(total, [*parts[0], *parts[1]])


@dataclass(frozen=True, eq=False)
class _Sum:
    """A tactic. Sums of sums stay flat, so that a reader gets one table."""

    total: Poly
    terms: list[Summand]

    def __call__(self, goal: Goal) -> Proof:
        return by_products(goal, self.terms)


def _times(weight: Poly, combination: Combination) -> list[Summand]:
    (p, _), why = combination
    if not isinstance(why, _Sum):
        return [[(weight, leaf), (p, why)]]
    monomial = next(iter(p.terms))
    weight *= Fraction(p.terms[monomial]) / why.total.terms[monomial]
    return [[(weight, leaf), *term] for term in why.terms]


def in_roots(context: Context, mine: list[Combination]) -> Iterator[Combination]:
    """The claim's facts, with each Ψ̂ replaced by the power of a root that bounds it."""
    bounds = dict(_root_bounds(context))
    for (p, strict), why in mine:
        terms: list[Summand] = [[(p, why)]]
        for (x, sign), bound in bounds.items():
            # The terms of this sign grow as x moves to its bound, by a multiple of the distance.
            powers = Poly({m: c * sign for m, c in p.terms.items() if c * sign > 0}).powers_of(x)
            pairs = ((j, i) for j in range(len(powers)) for i in range(j))
            slope = Poly.dot((powers[j], bound**i * Poly.of(x) ** (j - 1 - i)) for j, i in pairs)
            if slope.terms:
                distance = (bound - x) * sign
                terms.append([(distance, known), (slope, leaf)])
                p += distance * slope
        if terms[1:] and not any(x.word in ("load", "monomials") for x in p.atoms):
            yield Fact(p.primitive, strict), partial(by_products, terms=terms)


def _root_bounds(context: Context) -> Iterator[tuple[tuple[Atom, int], Poly]]:
    """From each fact that compares a Ψ̂ with a power of a root: (Ψ̂, 1 if it is below), the power."""
    for p in context.facts:
        roots = [x for x in p.atoms if x.word == "root"]
        sums = [x for x in p.atoms if x.word in ("load", "monomials")]
        if len(p.terms) == len(p.atoms) == 2 and roots and sums and (sums[0],) in p.terms:
            c = p.terms[sums[0],]
            yield (sums[0], 1 if c < 0 else -1), Poly.of(sums[0]) - p * (1 / Fraction(c))
