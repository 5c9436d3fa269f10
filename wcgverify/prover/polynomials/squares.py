"""Completing the square in an atom that occurs up to its second power.

If a > 0, then 4a·(a·x² + b·x + c) = (2a·x + b)² + (4ac − b²), so it is enough to show the last
part, which has one atom fewer. That settles every quadratic form that is nowhere negative, such as
x² + y² + z² − xy − yz − zx.
"""

from collections.abc import Iterator
from functools import partial

from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import Atom, Poly
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Proof, Summand, Tactic, by, by_products, known
from wcgverify.prover.sampling.samples import counterexample
from wcgverify.prover.terms.atoms import has_declared_number


def suits(goal: Goal) -> bool:
    return has_declared_number(goal.poly) and counterexample(goal) is None


def attempts(goal: Goal, prover: Prover) -> Iterator[Tactic]:
    quadratic = (x for x in goal.poly.atoms if len(goal.poly.powers_of(x)) == 3)
    for x in sorted(quadratic, key=lambda x: (goal.poly.powers_of(x)[2].size, x)):
        c, b, a = goal.poly.powers_of(x)
        needs = Goal(goal.context, a, True), goal._replace(poly=a * c * 4 - b * b)
        if not any(map(counterexample, needs)):
            yield partial(_completed, x=x, show=prover.show_by_algebra)
            return


def _completed(goal: Goal, x: Atom, show: Tactic) -> Proof:
    c, b, a = goal.poly.powers_of(x)
    root = a * 2 * Poly.of(x) + b
    square: Summand = [(root * root, lambda g: by(g, "square", of=root))]
    rest: Summand = [(a * c * 4 - b * b, show)]
    if not a.atoms:
        return by_products(goal, [rest, square])
    opposite: Summand = [(-goal.poly, known), (a * 4, show)]
    # If the goal is strict, so is the rest. If not, its opposite is.
    terms = [rest, opposite, square] if goal.strict else [opposite, rest, square]
    return by(goal, "contradiction", partial(by_products, terms=terms))
