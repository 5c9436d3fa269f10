"""An inequality that is linear in a declared real holds if it does at the ends of its range.

For example, for q ≥ 5/3, q·A − B is (5/3·A − B) + (q − 5/3)·A, and neither part mentions q.
"""

from functools import partial

from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import Atom, Poly
from wcgverify.kernel.proof.ranges import End, range_of
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Proof, Summand, by_products, first, leaf
from wcgverify.prover.polynomials.subdivision import as_poly
from wcgverify.prover.terms.atoms import REALS, is_symbolic


def suits(goal: Goal) -> bool:
    """Over `numbers`, a power is better left whole for the estimates."""
    is_plain = goal.context.over != "numbers" or not is_symbolic(goal.poly)
    return is_plain and bool(_linear_reals(goal))


def at_the_ends(goal: Goal, prover: Prover) -> Proof:
    x, p, show = _linear_reals(goal)[-1], goal.poly, prover.show
    low, high = map(as_poly, range_of(x, goal.context.box))
    assert low is not None
    above_low, at_low = Poly.of(x) - low, p.substitute({x: low})
    terms: list[Summand]
    if high is None:
        terms = [[(at_low, show)], [(above_low, leaf), (p.powers_of(x)[1], show)]]
    else:
        at_high = p.substitute({x: high})
        terms = [[(high - x, leaf), (at_low, show)], [(above_low, leaf), (at_high, show)]]
    orders = [terms, terms[::-1]] if goal.strict else [terms]
    return first(goal, (partial(by_products, terms=order) for order in orders))


def _linear_reals(goal: Goal) -> list[Atom]:
    """Those whose ranges end in numbers, and the roots that lie between two."""
    ranges = {x: range_of(x, goal.context.box) for x in goal.poly.atoms}
    roots = [x for x in ranges if x.word == "root" and ranges[x].high.below.terms]
    reals = [x for x in ranges if x.word in REALS]
    linear = (x for x in (*reals, *roots) if len(goal.poly.powers_of(x)) == 2)
    return sorted(x for x in linear if all(map(_is_plain, ranges[x])))


def _is_plain(end: End) -> bool:
    return not end.above.atoms and not end.below.atoms
