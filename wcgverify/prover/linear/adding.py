"""Adding up facts as a reader would: with numbers for multipliers, whatever the atoms are.

From a/p ≤ b and b ≤ c/q follows a/p ≤ c/q. The kernel has cleared the denominators, so each fact is
first multiplied by those that it lacks. If that fails, facts are also multiplied by monomials and
by each other, as x ≤ y gives x·z ≤ y·z.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement

from gmpy2 import mpq

from wcgverify.kernel.document import spend
from wcgverify.kernel.proof.algebra import is_evident, is_known
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import Monomial, Poly
from wcgverify.prover.core.tactics import Proof, Stuck, Summand, by_products, first, known, leaf
from wcgverify.prover.linear.columns import Column, ends_of, is_positive, multiples
from wcgverify.prover.linear.simplex import Ray, solve

MAX_COLUMNS = 250
_MAX_TERMS = 400
"""Of a fact that has been multiplied by the denominators of the others."""
_MAX_PAIRED = 6

Denominators = Mapping[Poly, Sequence[Poly]]
"""For the polynomial of a fact, the positive factors by which it was multiplied."""


def by_adding(goal: Goal, denominators: Denominators) -> Proof:
    return _by_columns(goal, _plain(goal.context, denominators))


def by_multiplying(goal: Goal, denominators: Denominators, own: Collection[Poly]) -> Proof:
    """`own` are the facts that come from the claim."""
    context = goal.context
    plain = _plain(context, denominators)
    facts = [column for column in plain if len(column.factors) == 1]
    mine = [column for column in facts if column.factors[0] in own][-_MAX_PAIRED:]
    found = dict.fromkeys(plain)
    top = max((len(m) for column in facts for m in column.poly.terms), default=0)
    queue = list(dict.fromkeys(m for column in mine[::-1] for m in _terms(column, 1)))
    negative = [(column, _terms(column, -1)) for column in facts]
    for target in queue:
        if len(found) >= MAX_COLUMNS:
            break
        spend(len(facts) // 4)
        for column, terms in negative:
            for new in multiples(column, terms, target, context):
                if len(found) < MAX_COLUMNS and max(map(len, new.poly.terms)) <= top + 1:
                    found[new] = None
                    queue += [m for m in _terms(new, 1) if m not in queue]
    pairs = combinations_with_replacement(mine, 2)
    paired = [Column(f.factors + g.factors, f.strict and g.strict) for f, g in pairs]
    found |= dict.fromkeys(x for x in paired if max(map(len, x.poly.terms)) <= top + 1)
    if len(found) == len(plain):
        raise Stuck(goal)
    return _by_columns(goal, list(found))


def _terms(column: Column, sign: int) -> list[Monomial]:
    return [monomial for monomial, c in column.poly.terms.items() if c * sign > 0]


def _plain(context: Context, denominators: Denominators) -> list[Column]:
    """The facts and the ends of the ranges, also over a common denominator."""
    columns = [Column((p,), strict) for p, strict in context.facts.items()]
    atoms = sorted({x for p in context.facts for x in p.atoms})
    columns += [column for x in atoms for column in ends_of(x, context)]
    own = {p: Counter(_positive(denominators.get(p, ()), context)) for p in context.facts}
    common: Counter[Poly] = Counter()
    for factors in own.values():
        common |= factors
    return [*columns, *(_scaled(columns, own, common) if common else ())]


def _positive(factors: Sequence[Poly], context: Context) -> Iterator[Poly]:
    goals = (Goal(context, factor.primitive, True) for factor in factors)
    return (goal.poly for goal in goals if is_evident(goal) or is_known(goal))


def _scaled(
    columns: list[Column], own: Mapping[Poly, Counter[Poly]], common: Counter[Poly]
) -> Iterator[Column]:
    for column in columns:
        (p,) = column.factors
        missing = tuple((common - own.get(p, Counter())).elements())
        size = p.size
        for factor in missing:
            size *= len(factor.terms)
        if missing and size <= _MAX_TERMS * len(missing):
            yield Column((p, *missing), column.strict)


def _by_columns(goal: Goal, columns: list[Column]) -> Proof:
    numbers = []
    for column in columns:
        spend(column.poly.size)
        numbers.append({m: mpq(c.numerator, c.denominator) for m, c in column.poly.terms.items()})
    positive = {m for column in numbers for m in column if is_positive(m, goal.context)}
    ray = solve(numbers, [column.strict for column in columns], positive)
    if not isinstance(ray, Ray):
        raise Stuck(goal, "no sum of the facts is absurd")
    weighted = [
        (Poly.of(Fraction(int(weight.numerator), int(weight.denominator))), columns[j])
        for j, weight in sorted(ray.weights.items(), key=lambda item: not columns[item[0]].strict)
    ]
    terms: list[Summand] = [
        [(weight, leaf), *((factor, _fact) for factor in column.factors)]
        for weight, column in weighted
    ]
    rest = -Poly.dot((weight, column.poly) for weight, column in weighted)
    remainder: list[Summand] = [[(rest, leaf)]] if rest.terms else []
    is_led = weighted[0][1].strict
    return by_products(goal, terms + remainder if is_led else remainder + terms)


def _fact(goal: Goal) -> Proof:
    return first(goal, [known, leaf])
