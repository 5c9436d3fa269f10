"""The potentials that `potential` certifies, as lemmas that bound `best_factor`."""

from fractions import Fraction
from functools import cache

from wcgverify.kernel.potential import check_potential
from wcgverify.kernel.proof import existence_claim
from wcgverify.kernel.proof.axioms import Theorem
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.polynomials import Atom
from wcgverify.kernel.syntax import read_claim
from wcgverify.prover.core.library import Citation, made_up, theorems

MAX_DEGREE = 6
"""Beyond it, building a potential for each degree takes longer than a proof should."""


def potential_citation(context: Context) -> Citation | None:
    degree, W = context.degree, Atom("W")
    if not isinstance(degree, int) or degree > MAX_DEGREE or "best_factor" not in context.atoms:
        return None
    lines = (p.powers_of(W) for p in context.facts if p.atoms == {W})
    bounds = [
        Fraction(rest.constant, -slope.constant)
        for rest, slope, *higher in lines
        if not higher and slope.constant < 0
    ]
    return {"cite": _potential(degree, max(min(bounds), Fraction(1)) if bounds else None)}


@cache
def _potential(degree: int, max_weight: Fraction | None) -> str:
    from wcgverify.bounds.potentials import build_potential  # It loads HiGHS.

    document = build_potential(degree, max_weight)
    name = f"potential-{degree}" + (f"-{max_weight}" if max_weight else "")
    made_up[name] = {"name": name, "potential": document}
    claim = existence_claim(check_potential(document))
    theorems()[name] = Theorem(read_claim(claim, "potential"))
    return name
