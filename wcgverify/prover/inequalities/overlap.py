"""One resource in two unrelated profiles: its users in one alone, in the other, and in both."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from math import factorial

from wcgverify.kernel.proof.algebra import is_evident
from wcgverify.kernel.proof.formulas import Fact, Quotient
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.multisets import atoms_of
from wcgverify.kernel.proof.polynomials import ZERO, Atom, Poly
from wcgverify.kernel.proof.ranges import evident
from wcgverify.kernel.proof.recurrences import is_unit, order_of
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import (
    Proof,
    Stuck,
    Summand,
    Tactic,
    against,
    by,
    by_products,
    first,
    known,
    leaf,
    within,
)
from wcgverify.prover.estimates.bounds import by_instance
from wcgverify.prover.estimates.generalising import lemma_instance
from wcgverify.prover.sampling.points import Points
from wcgverify.prover.sampling.samples import counterexample
from wcgverify.prover.terms.trees import Names

_PLAIN_WORK = 100_000
"""For the three loads as they are. Cuts in three atoms end soon, or hardly at all."""


def by_overlap(goal: Goal, prover: Prover) -> Proof:
    """Reduce the goal to two loads: first each multiset to its load, then the common users away."""
    if is_evident(goal):
        return leaf(goal)
    names, plain = [*goal.context.multisets][-3:], prover.show
    for name in names:
        if any(x.word == "monomials" for x in atoms_of(goal.poly, name)):
            then = partial(by_overlap, prover=prover)
            return first(goal, _by_extreme_users(goal.poly, name, then))
    alone, other, both = (Atom("size" if is_unit(name) else "load", name) for name in names)
    if both not in goal.poly.atoms or not goal.poly.atoms <= {alone, other, both}:
        return plain(goal)
    disjoint = goal.poly.substitute({both: ZERO})
    loads = {x: Poly.of(x) + both for x in (alone, other)}
    whole = disjoint.substitute(loads)

    def by_lemma(g: Goal) -> Proof:
        is_whole = is_unit(names[0])
        letters = dict(zip((alone, other), "mn" if is_whole else "xy", strict=True))
        binding = {letters[x]: load if is_whole else Quotient(load) for x, load in loads.items()}
        lemma = g._replace(poly=disjoint)
        renamed: Names = {x: Poly.of(Atom(y)) for x, y in letters.items()}
        source = lemma_instance(lemma, prover, renamed, binding)
        return by_instance(g, source, Points.of(g.context), leaf)

    cited: list[Tactic] = [lambda g: prover.cited_lemma(g, prover)] if prover.lemmas else []
    by_whole = partial(first, tactics=[*cited, by_lemma])
    terms: list[Summand] = [[(whole, by_whole)], [(goal.poly - whole, plain)]]
    return first(goal, [partial(by_products, terms=terms), partial(within, _PLAIN_WORK, plain)])


def by_head_counts(goal: Goal) -> Proof:
    """With unit weights and few players: each way to share them among the three multisets."""
    counts = [Atom("size", name) for name in [*goal.context.multisets][-3:]]
    room = next(p for p in goal.context.facts if p.atoms.issuperset(counts))

    def listed(g: Goal, i: int, least: int) -> Proof:
        if evident(-room, True, g.context.box):
            too_many = partial(against, combination=(Fact(room, False), known), opposite=leaf)
            return by(g, "contradiction", too_many)
        if is_evident(g) or i == len(counts):
            return leaf(g)
        exactly, more = partial(listed, i=i + 1, least=0), partial(listed, i=i, least=least + 1)
        return by(g, "cut", exactly, more, atom=counts[i], at=Poly.of(least))

    return listed(goal, 0, 0)


def _by_extreme_users(p: Poly, name: str, then: Tactic) -> Iterator[Tactic]:
    """The goal is hardest if one user bears the whole load, or if each bears next to nothing."""
    load, sums = Poly.of(Atom("load", name)), [x for x in atoms_of(p, name) if x.word != "size"]

    def by_elements(goal: Goal) -> Proof:
        if counterexample(goal):
            raise Stuck(goal)
        return by(goal, "symmetric-basis", leaf, multiset=name, shift=ZERO)

    for is_crowd in (False, True):
        values = {
            x: load ** order_of(x) * Fraction(1, factorial(order_of(x)) if is_crowd else 1)
            for x in sums
        }
        extreme = p.substitute(values)
        terms: list[Summand] = [[(p - extreme, by_elements)], [(extreme, then)]]
        yield partial(_by_strict_last, terms=terms)


def _by_strict_last(goal: Goal, terms: list[Summand]) -> Proof:
    return by_products(goal, terms[::-1] if goal.strict else terms)
