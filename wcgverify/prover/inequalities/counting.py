"""What the ranges say about the number of players, and about their weights."""

from wcgverify.kernel.proof.algebra import is_evident
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ONE, Atom
from wcgverify.kernel.proof.ranges import evident, range_of
from wcgverify.kernel.syntax import GAMELESS
from wcgverify.prover.estimates.power_sums import power_sums
from wcgverify.prover.sampling.samples import counterexample
from wcgverify.prover.terms.atoms import chosen_multisets, innermost_of

_N = Atom("N")


def has_unit_weights(goal: Goal) -> bool:
    return evident(ONE - Atom("W"), False, goal.context.box)


def most_players(goal: Goal) -> int | None:
    most = range_of(_N, goal.context.box).high
    return int(most.above.constant) if most.below == ONE and not most.above.atoms else None


def is_counted(goal: Goal) -> bool:
    """Whether facts that samples do not know may limit the number of elements."""
    context = goal.context
    if context.over in GAMELESS:
        is_sized = any(x.word in ("size", "load") for x, _ in context.box)
        return is_sized and bool(chosen_multisets(context))
    return "N" in innermost_of(goal.poly) or bool(range_of(_N, context.box).high.below.terms)


def is_lost(goal: Goal) -> bool:
    """Whether a sample shows that the goal is false, so that no method need be tried."""
    is_sampled = not is_counted(goal) and not power_sums(goal.poly)
    return not is_evident(goal) and is_sampled and counterexample(goal) is not None
