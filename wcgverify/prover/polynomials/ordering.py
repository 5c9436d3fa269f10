"""Putting unbounded atoms in order, and showing the inequality in each order.

Where 0 ≤ x ≤ y ≤ z, the kernel's sign test expands in the differences x, y − x and z − y. That
settles most inequalities that are tight where their atoms are equal, such as 3xyz ≤ x³ + y³ + z³.
"""

from collections.abc import Iterator
from functools import partial

from wcgverify.kernel.proof.algebra import is_evident
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import Atom, Poly
from wcgverify.kernel.proof.ranges import range_of
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Proof, Tactic, by, leaf
from wcgverify.prover.polynomials.subdivision import by_subdivision
from wcgverify.prover.sampling.samples import counterexample
from wcgverify.prover.terms.atoms import DECLARED

MAX_ATOMS = 5
"""There are 120 orders of five."""


def suits(goal: Goal) -> bool:
    return 2 <= len(_unbounded(goal)) <= MAX_ATOMS and counterexample(goal) is None


def attempts(goal: Goal, prover: Prover) -> Iterator[Tactic]:
    least, *others = _unbounded(goal)
    for finish in (leaf, by_subdivision):
        yield partial(_placing, ordered=(least,), waiting=tuple(others), place=0, finish=finish)


def _unbounded(goal: Goal) -> list[Atom]:
    atoms = sorted((x for x in goal.poly.atoms if x.word in DECLARED), key=lambda x: x.rank)
    return [x for x in atoms if not range_of(x, goal.context.box).high.below.terms]


def _placing(
    goal: Goal, ordered: tuple[Atom, ...], waiting: tuple[Atom, ...], place: int, finish: Tactic
) -> Proof:
    """The first atom that waits lies above the first `place` of those that are in order."""
    if is_evident(goal) or not waiting:
        return finish(goal)
    x, *rest = waiting
    inserted = (*ordered[:place], x, *ordered[place:])
    here = partial(_placing, ordered=inserted, waiting=tuple(rest), place=0, finish=finish)
    if place == len(ordered):
        return here(goal)
    above = partial(_placing, ordered=ordered, waiting=waiting, place=place + 1, finish=finish)
    return by(goal, "cut", here, above, atom=x, at=Poly.of(ordered[place]))
