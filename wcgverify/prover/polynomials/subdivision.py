"""Showing an inequality on the ranges of its atoms, by cutting them and by taking out squares."""

from fractions import Fraction
from functools import partial

from wcgverify.kernel.proof.algebra import is_evident
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ONE, Atom, Poly
from wcgverify.kernel.proof.ranges import WHOLE, End, bernstein, last_atom, range_of
from wcgverify.kernel.syntax import GAMELESS
from wcgverify.prover.core.tactics import Proof, Stuck, Tactic, by, by_products, leaf, taking_turns
from wcgverify.prover.polynomials.quadrant import by_rays, spans_quadrant
from wcgverify.prover.sampling.samples import counterexample
from wcgverify.prover.terms.factoring import linear_root, square_part

MAX_DEPTH = 24
_FAR = Poly.of(Atom("W")) * 2**MAX_DEPTH
_SIZES = ("weight", "element", "b", "load", "root", "W")


def by_subdivision(goal: Goal) -> Proof:
    if is_evident(goal):
        return Proof("evident")
    if spans_quadrant(goal) and not _is_lost(goal):
        return taking_turns(goal, [_by_cuts, by_rays])
    weights = [x for x in goal.poly.atoms if x.word in ("weight", "element")]
    weights.sort(key=lambda x: x.rank)
    if len(weights) != 2 or goal.context.over in GAMELESS or _is_lost(goal):
        return _by_cuts(goal)
    return taking_turns(goal, [partial(_by_ratio, u=weights[0], v=weights[1]), _by_cuts])


def _by_ratio(goal: Goal, u: Atom, v: Atom) -> Proof:
    """Widen the range of one weight to all multiples of the other, and cut at such multiples.

    Halving [1, W] never settles what depends on their ratio, since both may be far below W.
    """

    def from_zero(g: Goal) -> Proof:
        return by(g, "bound", leaf, _by_cuts, atom=v, by=Poly.of(v), strict=False)

    return by(goal, "bound", leaf, from_zero, atom=v, by=_FAR * u - v, strict=False)


def _ratio_to(high: Poly) -> Poly | None:
    """The other weight, if this is the upper end that `_by_ratio` sets."""
    return next((Poly.of(u) for u in high.atoms if high == _FAR * u), None)


def _by_cuts(goal: Goal, depth: int = MAX_DEPTH) -> Proof:
    if is_evident(goal):
        return Proof("evident")
    if depth == 0 or not goal.poly.atoms or counterexample(goal, real_multisets=False):
        raise Stuck(goal)
    deeper = partial(_by_cuts, depth=depth - 1)
    if depth == MAX_DEPTH and not goal.strict and (parts := square_part(goal.poly)):
        q, rest = parts
        return by_products(goal, [[(q * q, lambda g: by(g, "square", of=q)), (rest, deeper)]])
    x, p = _culprit(goal)
    return by(goal, "cut", deeper, hopeless=_is_lost, atom=x, at=_cut_point(goal, x, p))


def _is_lost(goal: Goal) -> bool:
    return counterexample(goal, real_multisets=False) is not None


def _culprit(goal: Goal) -> tuple[Atom, Poly]:
    """The atom whose coefficients lose a sign that the polynomial before them seems to have."""
    x = last_atom(goal.poly)
    parts = bernstein(goal.poly, x, range_of(x, goal.context.box))
    unsettled = [g for p in parts if not is_evident(g := Goal(goal.context, p, False))]
    if not unsettled and goal.strict:
        ends = (Goal(goal.context, p, True) for p in (parts[0], parts[-1]))
        unsettled = [g for g in ends if not is_evident(g) and not _is_lost(g)]
    if not unsettled or any(not g.poly.atoms or _is_lost(g) for g in unsettled):
        return x, goal.poly
    return _culprit(unsettled[0])


def by_cut(goal: Goal, atom: Atom, at: Poly, then: Tactic) -> Proof:
    return by(goal, "cut", then, atom=atom, at=at)


def by_load_gap(goal: Goal, load: Atom, then: Tactic) -> Proof:
    """The load of a resource's other users is 0, or at least 1."""

    def given(p: Poly) -> Tactic:
        return lambda g: by(g, "bound", leaf, then, atom=load, by=p, strict=False)

    cases = (given(-Poly.of(load)), given(Poly.of(load) - 1))
    return by(goal, "split", *cases, choice=f"{load.args[0]}.1")


def as_poly(end: End) -> Poly | None:
    """None for infinity, and for a quotient by an atom."""
    if end.below.atoms or not end.below.terms:
        return None
    return end.above * (1 / Fraction(end.below.constant))


def _cut_point(goal: Goal, x: Atom, p: Poly) -> Poly:
    """A double root inside the range; else the middle; else, towards infinity, twice as far."""
    ends = range_of(x, goal.context.box)
    low, high = map(as_poly, ends)
    if low is None or (high is None and ends.high.below.terms):
        raise Stuck(goal)
    if (parts := square_part(p)) and (root := linear_root(parts[0], x)):
        gaps = [root - low] if high is None else [root - low, high - root]
        if all(gap.terms and is_evident(Goal(goal.context, gap, False)) for gap in gaps):
            return root
    if high and (other := _ratio_to(high)):
        return low * 2 if low.terms else other
    at = (low + high) * Fraction(1, 2) if high else low + (low if low.atoms else _scale(x, p) + low)
    return Poly.of(at.constant // 1) if x.word in WHOLE and not at.atoms else at


def _scale(x: Atom, p: Poly) -> Poly:
    """A load is large or small next to a weight or another load, not next to 1."""
    others = [y for y in p.atoms if y != x and y.word in _SIZES]
    return Poly.of(max(others, key=lambda y: y.rank)) if others else ONE
