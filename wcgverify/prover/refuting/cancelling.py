"""Cancelling a factor of both sides, as a chain of inequalities often has one.

From c·a > c·b and c ≥ 0 follows a > b. For c·a ≥ c·b the factor has to be positive.
"""

from collections.abc import Iterator
from functools import partial
from math import prod

from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ONE, Poly
from wcgverify.kernel.proof.ranges import evident
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import (
    Proof,
    Summand,
    Tactic,
    by,
    by_products,
    having,
    known,
    leaf,
)
from wcgverify.prover.refuting.search import Situation
from wcgverify.prover.terms.factoring import factorisation


def suits(here: Situation) -> bool:
    return here.search.denominators is not None and not here.search.is_frugal


def attempts(here: Situation, prover: Prover) -> Iterator[Tactic]:
    context = here.context
    for p in (p for p in here.search.claimed if p not in here.search.done and len(p.terms) > 1):
        strict, (constant, factors) = context.facts[p], factorisation(p)
        signed = [(f, n) for f, n in factors if evident(f, not strict, context.box)]
        common = prod((f**n for f, n in signed), start=ONE)
        rest = prod((f**n for f, n in factors if (f, n) not in signed), start=Poly.of(constant))
        if signed and rest.atoms and rest.primitive not in context.facts:
            why = partial(_without, p=p, common=common, rest=rest)
            yield partial(having, q=rest, strict=strict, why=why, then=here.search.after(p))
            return


def _without(goal: Goal, p: Poly, common: Poly, rest: Poly) -> Proof:
    terms: list[Summand] = [[(p, known)], [(-rest, known), (common, leaf)]]
    return by(
        goal, "contradiction", partial(by_products, terms=terms if goal.strict else terms[::-1])
    )
