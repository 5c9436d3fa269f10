"""An inequality between sums over resources, shown on one resource and one monomial at a time.

Such a sum is linear in the coefficients of the latencies, which are ≥ 0. So it is enough to take
one resource with the latency x^j, and each way for the named players to use it. There,
total(S) ≥ cost(u,S) becomes (w + L)^(j+1) ≥ w·(w + L)^j, where L is the load of the other users.
"""

from functools import partial
from math import inf

from wcgverify.kernel.proof.algebra import is_evident
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ZERO, Atom, Poly
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import (
    Proof,
    Stuck,
    Summand,
    Tactic,
    by,
    by_products,
    first,
    known,
    leaf,
    taking_turns,
    within,
)
from wcgverify.prover.estimates.power_sums import power_sums
from wcgverify.prover.inequalities.counting import (
    has_unit_weights,
    is_counted,
    is_lost,
    most_players,
)
from wcgverify.prover.inequalities.multisets import by_exclusion
from wcgverify.prover.inequalities.overlap import by_head_counts, by_overlap
from wcgverify.prover.polynomials.subdivision import by_subdivision
from wcgverify.prover.terms.atoms import chosen_multisets, is_symbolic, resource_words

MAX_LISTED = 4
"""Up to this N, the users of a resource are listed."""
_MAX_SEATS = 3
"""A strict goal needs a resource on which it is strict. So many are tried for that."""
_HEAD_START = 150_000
"""Most shares need no lemma, and finding its instances takes about this much work."""
_N = Atom("N")


def suits(goal: Goal) -> bool:
    return bool(resource_words(goal.poly))


def by_resources(goal: Goal, prover: Prover) -> Proof:
    """The part without words is shown on its own. Either part may be the strict one."""
    rest = goal.poly.collect(resource_words(goal.poly)).get((), ZERO)
    every_share = partial(_every_share, prover=prover)
    if not rest.terms:
        return every_share(goal)
    terms: list[Summand] = [[(rest, prover.show)], [(goal.poly - rest, every_share)]]
    orders = [terms, terms[::-1]] if goal.strict else [terms]
    return first(goal, [partial(by_products, terms=order) for order in orders])


def _every_share(goal: Goal, prover: Prover) -> Proof:
    proofs: dict[tuple[Poly, bool], Proof] = {}
    hopeless = is_lost if all(lemma.is_sound for lemma in prover.lemmas) else None

    def once(g: Goal) -> Proof:
        if (g.poly, g.strict) not in proofs:
            proofs[g.poly, g.strict] = by_share(g, prover)
        return proofs[g.poly, g.strict]

    def at(seat: int) -> Tactic:
        rule = "unit-resources" if has_unit_weights(goal) else "resources"
        return lambda g: by(g, rule, once, hopeless=hopeless, strict_seat=seat)

    return first(goal, map(at, range(_MAX_SEATS if goal.strict else 1)))


def by_share(goal: Goal, prover: Prover) -> Proof:
    if not prover.lemmas or is_evident(goal):
        return _share(goal, prover)
    ways: list[Tactic] = [partial(_share, prover=prover), lambda g: prover.cited_lemma(g, prover)]
    return first(goal, [partial(within, _HEAD_START, ways[0]), partial(taking_turns, tactics=ways)])


def _share(goal: Goal, prover: Prover) -> Proof:
    """Where N matters, it bounds the load and the number of the resource's other users."""
    show = prover.show
    is_plain = not (is_evident(goal) or is_symbolic(goal.poly) or power_sums(goal.poly))
    if is_plain and len(chosen_multisets(goal.context)) > 2:
        ways: list[Tactic] = [partial(by_overlap, prover=prover)]
        if has_unit_weights(goal) and most_players(goal) is not None:
            ways.append(by_head_counts)
        return first(goal, ways)
    if not is_plain or not is_counted(goal):
        return show(goal)
    others = [*goal.context.multisets][-1]
    size, load = Atom("size", others), Atom("load", others)
    fewest, lightest = (next(p for p in goal.context.facts if x in p.atoms) for x in (size, load))

    def by_load(g: Goal) -> Proof:
        return by(g, "bound", known, show, atom=load, by=lightest, strict=False)

    def by_size(g: Goal) -> Proof:
        """The goal holds at the least N, and grows with N."""
        least, powers = Poly.of(_N) - fewest, g.poly.powers_of(_N)
        pairs = ((j, i) for j in range(len(powers)) for i in range(j))
        slope = Poly.dot((powers[j], Poly.of(_N) ** i * least ** (j - 1 - i)) for j, i in pairs)
        at_least = g.poly.substitute({_N: least})
        return by_products(g, [[(at_least, show)], [(fewest, known), (slope, show)]])

    ways = [by_load, by_size, show]
    if (most_players(goal) or inf) <= MAX_LISTED:
        ways.insert(0, partial(_by_listing, prover=prover))
    return taking_turns(goal, ways)


def _by_listing(goal: Goal, prover: Prover) -> Proof:
    """Name the other users one by one, until N leaves room for no more."""
    if len(chosen_multisets(goal.context)) > MAX_LISTED + 1:
        raise Stuck(goal)
    more: list[Tactic] = [
        leaf,
        partial(by_exclusion, prover=prover),
        partial(_by_listing, prover=prover),
    ]
    name = [*goal.context.multisets][-1]
    return by(goal, "peel", by_subdivision, lambda g: first(g, more), multiset=name)
