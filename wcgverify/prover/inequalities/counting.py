"""What the ranges say about the number of players, and about their weights."""

from itertools import product
from math import prod

from wcgverify.kernel.proof.algebra import is_evident
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ONE, ZERO, Atom
from wcgverify.kernel.proof.ranges import End, Range, evident, range_of
from wcgverify.kernel.syntax import GAMELESS
from wcgverify.prover.estimates.power_sums import power_sums
from wcgverify.prover.sampling.samples import counterexample
from wcgverify.prover.terms.atoms import chosen_multisets, innermost_of

_N = Atom("N")
_ANY_COUNT = Range(End(ZERO))
_FEW = 4
_MOST_SIZES = 3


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
    if is_evident(goal) or not is_sampled:
        return False
    return counterexample(goal) is not None or _fails_for_few(goal)


def _fails_for_few(goal: Goal) -> bool:
    """Bounds on whole loads are tight at a few users, where samples seldom fall."""
    sizes = sorted(goal.poly.atoms)
    is_free = all(x.word == "size" and range_of(x, goal.context.box) == _ANY_COUNT for x in sizes)
    if not is_free or len(sizes) > _MOST_SIZES:
        return False
    points = (dict(zip(sizes, n, strict=True)) for n in product(range(_FEW), repeat=len(sizes)))
    terms = goal.poly.terms.items()
    return any(sum(c * prod(point[x] for x in m) for m, c in terms) < 0 for point in points)
