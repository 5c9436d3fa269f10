"""Pólya's multiplier: a power of a positive sum that leaves no negative coefficient.

If s > 0 and sᵐ·p ≥ 0, then p ≥ 0. For example, (1 + x)·(1 − x + x²) = 1 + x³. Here s is 1 plus the
sum of the atoms. By Pólya's theorem some m will do if p and its part of highest degree are positive
wherever no atom is negative, the latter apart from the origin. The nearer p comes to 0, the larger
m must be. If p is homogeneous the 1 is of no use, so s is the sum alone, which must be positive.
"""

from functools import partial

from wcgverify.kernel.proof.algebra import is_evident
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import Poly
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Proof, Stuck, Summand, by, by_products, known, leaf
from wcgverify.prover.sampling.samples import counterexample
from wcgverify.prover.terms.atoms import DECLARED

MIN_ATOMS = 3
"""Fewer are left to cutting ranges."""
MAX_TERMS = 2000
"""Of the product, which is written into the proof."""


def suits(goal: Goal) -> bool:
    atoms = goal.poly.atoms
    return (
        len(atoms) >= MIN_ATOMS
        and all(x.word in DECLARED for x in atoms)
        and is_evident(Goal(goal.context, _base(goal.poly), True))
        and counterexample(goal) is None
    )


def by_multiplier(goal: Goal, prover: Prover) -> Proof:
    """The opposite of the goal, times sᵐ, contradicts the evident sign of sᵐ·p."""
    base, product = _base(goal.poly), goal.poly
    opposite: Summand = [(-goal.poly, known)]
    while len((product := product * base).terms) <= MAX_TERMS:
        opposite.append((base, leaf))
        if is_evident(goal._replace(poly=product)):
            evident: Summand = [(product, leaf)]
            # The first term must be strict. If the goal is not, its opposite is.
            terms = [evident, opposite] if goal.strict else [opposite, evident]
            return by(goal, "contradiction", partial(by_products, terms=terms))
    raise Stuck(goal)


def _base(p: Poly) -> Poly:
    total = Poly({(x,): 1 for x in sorted(p.atoms)})
    is_homogeneous = len({len(monomial) for monomial in p.terms}) == 1
    return total if is_homogeneous else total + 1
