"""The potentials that `potential` certifies, as lemmas that bound `best_factor`."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache

from wcgverify.kernel.potential import check_potential
from wcgverify.kernel.proof import existence_claim
from wcgverify.kernel.proof.axioms import Theorem
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.polynomials import Atom
from wcgverify.kernel.syntax import read_claim
from wcgverify.prover.citing.plans import Branch
from wcgverify.prover.core.library import made_up, made_up_theorems
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Tactic

MAX_DEGREE = 6
"""Beyond it, building a potential for each degree takes longer than a proof should."""


def suits(branch: Branch) -> bool:
    degree = branch.start.degree
    is_low = isinstance(degree, int) and degree <= MAX_DEGREE
    return branch.automatic and is_low and "best_factor" in branch.start.atoms


def attempts(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    citation = {"cite": _potential(branch.start.degree, _max_weight(branch.start))}
    yield branch.plan(prover, lambda: branch.citing([citation]))


def _max_weight(context: Context) -> Fraction | None:
    W = Atom("W")
    lines = (p.powers_of(W) for p in context.facts if p.atoms == {W})
    bounds = [
        Fraction(rest.constant, -slope.constant)
        for rest, slope, *higher in lines
        if not higher and slope.constant < 0
    ]
    return max(min(bounds), Fraction(1)) if bounds else None


@cache
def _potential(degree: int, max_weight: Fraction | None) -> str:
    from wcgverify.bounds.potentials import build_potential  # It loads HiGHS.

    document = build_potential(degree, max_weight)
    name = f"potential-{degree}" + (f"-{max_weight}" if max_weight else "")
    made_up[name] = {"name": name, "potential": document}
    claim = existence_claim(check_potential(document))
    made_up_theorems[name] = Theorem(read_claim(claim, "potential"))
    return name
