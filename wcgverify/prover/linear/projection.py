"""What the facts say of sums over resources alone, once every other unknown is eliminated.

From factor(S) > 2, the unhappiest player and its best response, that is cost(u,S) > 2*cost(u,T).
Such consequences can then be compared resource by resource.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from fractions import Fraction
from functools import partial
from itertools import islice, product

from gmpy2 import iroot

from wcgverify.kernel.document import spend
from wcgverify.kernel.proof.formulas import Fact
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import ZERO, Atom, Monomial, Poly
from wcgverify.kernel.proof.ranges import Box, evident
from wcgverify.kernel.proof.shares import coefficient_in
from wcgverify.prover.core.tactics import Combination, Proof, Summand, by, by_products, known, leaf
from wcgverify.prover.linear.columns import by_unknowns, has_unknowns
from wcgverify.prover.linear.combinations import weighted_sum

MAX_ELIMINATIONS = 40
"""For each fact that is projected."""
_MAX_DEGREE = 2
"""In the unknowns, as in price_of_anarchy*optimum."""
_ROOT_DENOMINATOR = 10**6


def projections(context: Context, sources: Collection[Poly]) -> list[Combination]:
    """The facts that are linear in sums already, and what each of the sources leads to."""
    facts: list[Combination] = [
        (Fact(p, strict), known) for p, strict in context.facts.items() if has_unknowns(p)
    ]
    bounds = [*_enclosures(context), *(c for c in facts if not _is_about_roots(c[0].poly))]
    found = dict(c for c in facts if _is_linear_in_sums(c[0].poly))
    for source in (c for c in bounds if c[0].poly in sources):
        for fact, why in islice(_eliminations(source, bounds, context.box), MAX_ELIMINATIONS):
            if _is_linear_in_sums(fact.poly):
                found.setdefault(fact, why)
    return [c for c in found.items() if not evident(*c[0], context.box)]


def _is_linear_in_sums(p: Poly) -> bool:
    return all(map(_is_sum, by_unknowns(p)))


def _is_sum(monomial: Monomial) -> bool:
    return len(monomial) == 1 and coefficient_in(monomial[0]) is not None


def _eliminations(
    source: Combination, bounds: list[Combination], box: Box
) -> Iterator[Combination]:
    """Fourier–Motzkin, breadth first: one unwanted term of each consequence meets each bound."""
    queue, seen = [source], {source[0].poly, ZERO}
    for combination in queue:
        unwanted = [m for m in by_unknowns(combination[0].poly) if m and not _is_sum(m)]
        for monomial, other in product(sorted(unwanted, key=len)[-1:], bounds):
            for new in _eliminated(combination, monomial, other, box):
                p = new[0].poly
                if p not in seen and max(map(len, by_unknowns(p))) <= _MAX_DEGREE:
                    seen.add(p)
                    queue.append(new)
                    yield new


def _eliminated(
    one: Combination, monomial: Monomial, other: Combination, box: Box
) -> Iterator[Combination]:
    """Against each term of the other that has the opposite sign, and a factor in common."""
    mine, c = Counter(monomial), by_unknowns(one[0].poly)[monomial]
    for term, opposite in by_unknowns(other[0].poly).items():
        spend(1)
        theirs = Counter(term)
        for sign in (1, -1) if term and (mine <= theirs or theirs <= mine) else ():
            a = opposite * -sign * Poly({tuple((theirs - mine).elements()): 1})
            b = c * sign * Poly({tuple((mine - theirs).elements()): 1})
            if evident(a, False, box) and evident(b, False, box):
                yield weighted_sum(a, one, b, other, box)


def _is_about_roots(p: Poly) -> bool:
    return all(x.word == "root" for x in p.atoms)


def _enclosures(context: Context) -> Iterator[Combination]:
    """Fractions on both sides of each root of a number."""
    for x in (x for x in context.atoms.values() if x.word == "root"):
        value, order = x.args
        if value.above.atoms or value.factors or order.atoms:
            continue
        radicand, n = Fraction(value.above.constant), int(order.constant)
        below = int(iroot(int(radicand * _ROOT_DENOMINATOR**n), n)[0])
        for sign, end in (1, below), (-1, below + 1):
            bound = Fraction(end, _ROOT_DENOMINATOR)
            why = partial(_by_powers, x=x, bound=bound, n=n, radicand=radicand, sign=sign)
            yield Fact((Poly.of(x) - bound) * sign, False), why


def _by_powers(
    goal: Goal, x: Atom, bound: Fraction, n: int, radicand: Fraction, sign: int
) -> Proof:
    """On the wrong side of the bound, the root's power would be on the wrong side as well."""
    root = Poly.of(x)
    slope = sum((root**i * bound ** (n - 1 - i) for i in range(n)), ZERO)
    terms: list[Summand] = [
        [(Poly.of((radicand - bound**n) * sign), leaf)],
        [((-root + bound) * sign, known), (slope, leaf)],
        [((root**n - radicand) * sign, known)],
    ]
    return by(goal, "contradiction", partial(by_products, terms=terms))
