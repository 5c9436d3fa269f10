"""A contradiction among facts that are linear in sums over resources."""

from collections.abc import Collection, Iterator
from functools import partial
from itertools import chain, combinations, product

from wcgverify.kernel.document import Rejected, Undecided
from wcgverify.kernel.proof.binders import free
from wcgverify.kernel.proof.formulas import Quotient
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import ZERO, Poly
from wcgverify.kernel.proof.ranges import evident
from wcgverify.kernel.proof.resources import resource_cases
from wcgverify.kernel.syntax import GAMELESS
from wcgverify.prover.citing.plans import Branch
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Combination, Proof, Tactic, against, first
from wcgverify.prover.games.multipliers import by_multipliers
from wcgverify.prover.inequalities.counting import has_unit_weights
from wcgverify.prover.linear.columns import by_unknowns
from wcgverify.prover.linear.combinations import cancelled, weighted_sum
from wcgverify.prover.linear.projection import projections
from wcgverify.prover.terms.factoring import common_factor


def suits(branch: Branch) -> bool:
    return branch.automatic and branch.start.over not in GAMELESS


def suits_a_line(branch: Branch) -> bool:
    return suits(branch) and branch.task.is_line


def attempts(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    compare = partial(by_comparison, prover=prover, sources=branch.start.facts)
    yield branch.plan(prover, branch.citing_axioms, finish=compare)


def by_comparison(goal: Goal, prover: Prover, sources: Collection[Poly]) -> Proof:
    """One fact is absurd on each resource, or a sum of two that partly cancel, or of many."""
    facts = projections(goal.context, sources)
    sums = (total for pair in combinations(facts, 2) for total in _sums(goal, *pair))
    simple = (partial(against, combination=x, opposite=prover.show) for x in chain(facts, sums))
    groups = _groups(goal.context, facts)
    weighted = (partial(by_multipliers, prover=prover, combinations=x) for x in groups)
    return first(goal, chain(simple, weighted))


def _sums(goal: Goal, one: Combination, other: Combination) -> Iterator[Combination]:
    yield from cancelled(one, other, goal.context.box)
    for a, b in _cancelling(goal, one[0].poly, other[0].poly):
        yield weighted_sum(a, one, b, other, goal.context.box)


def _groups(context: Context, facts: list[Combination]) -> Iterator[list[Combination]]:
    """A resource can be followed through two profiles only, so facts go by what they name.

    Each name multiplies the cases, so the fewest come first.
    """
    names = [_names(context, fact.poly) for fact, _ in facts]
    for union in sorted(dict.fromkeys(x | y for x, y in product(names, repeat=2)), key=len):
        yield [fact for fact, own in zip(facts, names, strict=True) if own <= union]


def _names(context: Context, p: Poly) -> frozenset[str]:
    return frozenset(x for x in free(p) if context.variables.get(x) in ("p", "s"))


def _cancelling(goal: Goal, p: Poly, q: Poly) -> list[tuple[Poly, Poly]]:
    """A potential is tight on constant latencies, if anywhere, so they give its scale."""
    try:
        shares = _constant_shares(goal, [p, q])
    except Undecided:
        raise
    except Rejected:
        return []
    ratios = dict.fromkeys((y.above * x.below, -x.above * y.below) for x, y in shares)
    reduced = (common_factor([a, b])[1] for a, b in ratios if a.terms and b.terms)
    signed = dict.fromkeys((a * sign, b * sign) for a, b in reduced for sign in (1, -1))
    return [pair for pair in signed if all(_is_weight(m, goal.context) for m in pair)]


def _is_weight(p: Poly, context: Context) -> bool:
    """Positive, and not about this resource's users."""
    return p.atoms <= context.atoms.keys() and evident(p, True, context.box)


def _constant_shares(goal: Goal, polys: list[Poly]) -> list[list[Quotient]]:
    """For each way to use a resource of latency 1, the share of each polynomial."""
    words = Poly({m: 1 for p in polys for m in by_unknowns(p)})
    resources = resource_cases(Goal(goal.context, words, False), has_unit_weights(goal))[2]
    return [
        [
            sum((Quotient(c) * x.share(word) for (word,), c in parts), Quotient(ZERO))
            for parts in (by_unknowns(p).items() for p in polys)
        ]
        for x in resources
        if x.k == ZERO
    ]
