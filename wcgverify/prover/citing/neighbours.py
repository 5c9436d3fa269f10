"""Two whole factors that differ by 1, such as (x − z)(x − z − 1), have a product ≥ 0."""

from collections.abc import Iterator
from itertools import permutations

from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ONE, Poly
from wcgverify.prover.citing.citations import Citations
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Proof, Stuck, by
from wcgverify.prover.terms.factoring import factorisation
from wcgverify.prover.terms.text import value_text
from wcgverify.prover.terms.trees import positive_and_negative

_LEMMA = "whole-neighbours"
_MOST_TERMS = 30


def suits(goal: Goal) -> bool:
    """In one atom, cuts do as well."""
    p = goal.poly
    is_whole = all(x.word == "natural" for x in p.atoms)
    is_small = len(p.atoms) > 1 and len(p.terms) <= _MOST_TERMS
    return is_whole and is_small and _LEMMA in goal.context.theorems and any(_upper_factors(p))


def by_neighbours(goal: Goal, prover: Prover) -> Proof:
    upper = next(_upper_factors(goal.poly))
    m, n = map(value_text, positive_and_negative(upper))

    def refute(opposite: Goal) -> Proof:
        citations = Citations(opposite.context, [{"cite": _LEMMA, "where": {"m": m, "n": n}}])
        if citations.context is opposite.context:
            raise Stuck(goal)
        return citations.prove_inside(prover, direct=False)

    return by(goal, "contradiction", refute)


def _upper_factors(p: Poly) -> Iterator[Poly]:
    """Of each pair of neighbours."""
    odd = [f for f, times in factorisation(p)[1] if times % 2]
    return (f for f, g in permutations([*odd, *(-f for f in odd)], 2) if f - g == ONE)
