"""Rounding a fact about whole numbers.

For example, y > x gives y ≥ x + 1, and 2y ≥ 2x + 1 gives the same. Both are instances of the lemma
that a natural number above 0 is at least 1.
"""

from collections.abc import Iterator
from functools import partial
from math import gcd

from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import Poly
from wcgverify.kernel.proof.ranges import WHOLE, evident
from wcgverify.prover.citing.citations import Citations
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Proof, Tactic, by, having
from wcgverify.prover.refuting.search import Situation
from wcgverify.prover.terms.text import value_text

_LEMMA = "whole-step"


def suits(here: Situation) -> bool:
    return here.search.direct and _LEMMA in here.context.theorems and bool(_stronger(here))


def attempts(here: Situation, prover: Prover) -> Iterator[Tactic]:
    p = _stronger(here)[0]

    def refute(opposite: Goal) -> Proof:
        citation = {"cite": _LEMMA, "where": {"n": value_text(p + 1)}}
        return Citations(opposite.context, [citation]).prove_inside(prover, direct=False)

    def why(goal: Goal) -> Proof:
        return by(goal, "contradiction", refute)

    yield partial(having, q=p, strict=False, why=why, then=here.search)


def _stronger(here: Situation) -> list[Poly]:
    rounded = (_rounded(*fact) for fact, _ in here.own_facts if _is_worth_rounding(fact.poly))
    return [p for p in rounded if _is_new(p, here.context)]


def _is_worth_rounding(p: Poly) -> bool:
    """It is linear or has a floor or ceiling. A fact in one atom narrows its range instead."""
    words = {x.word for x in p.atoms}
    is_linear = all(len(monomial) <= 1 for monomial in p.terms)
    is_whole = words <= WHOLE - {"if"} and len(p.atoms) > 1
    return is_whole and (is_linear or bool(words & {"floor", "ceil"}))


def _rounded(p: Poly, strict: bool) -> Poly:
    """The strongest q ≥ 0 that follows. The coefficients of a fact are whole."""
    divisor = gcd(*(int(c) for monomial, c in p.terms.items() if monomial))
    return Poly({monomial: c // divisor for monomial, c in (p - int(strict)).terms.items()})


def _is_new(p: Poly, context: Context) -> bool:
    return p not in context.facts and not evident(p, False, context.box)
