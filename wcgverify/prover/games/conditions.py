"""An inequality with the condition of a filter in it, shown where that is true and where not.

For example, if(x >= c, c, 0) ≤ x for x ≥ 0: on the one side c ≤ x, and on the other 0 ≤ x.
"""

from wcgverify.kernel.proof.citations import EITHER
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import Atom
from wcgverify.prover.citing.citations import Citations
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Proof, by


def suits(goal: Goal) -> bool:
    return bool(_open_conditions(goal))


def by_truth(goal: Goal, prover: Prover) -> Proof:
    def refute(opposite: Goal) -> Proof:
        cited = ({"cite": EITHER, "where": {"of": str(x)}} for x in _open_conditions(goal))
        return Citations(opposite.context, cited).prove_inside(prover)

    return by(goal, "contradiction", refute)


def _open_conditions(goal: Goal) -> list[Atom]:
    indicators = sorted(x for x in goal.poly.atoms if x.word == "if")
    return [x for x in indicators if f"{EITHER} of={x}.1" not in goal.context.choices]
