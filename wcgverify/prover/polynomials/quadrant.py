"""An inequality in two unbounded atoms, such as the loads of one resource in two profiles.

It is tight, if anywhere, along a ray. So one atom is cut at multiples of the other. If they are
whole, small values of the other are taken one by one: there the inequality may need that.
"""

from fractions import Fraction
from functools import partial

from wcgverify.kernel.proof.algebra import is_evident
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ZERO, Atom, Poly
from wcgverify.kernel.proof.ranges import WHOLE, range_of
from wcgverify.prover.core.tactics import Proof, Stuck, Tactic, by, first
from wcgverify.prover.terms.factoring import linear_root, square_part

MAX_HALVINGS = 14
LARGEST_ALONE = 1 << 12
"""No whole value beyond this is taken on its own."""


def spans_quadrant(goal: Goal) -> bool:
    ends = [range_of(x, goal.context.box) for x in goal.poly.atoms]
    is_free = all(not high.below.terms and not low.above.atoms for low, high in ends)
    is_homogeneous = len(set(map(len, goal.poly.terms))) == 1
    is_whole = all(x.word in WHOLE for x in goal.poly.atoms)
    return len(ends) == 2 and is_free and (is_whole or is_homogeneous)


def by_rays(goal: Goal) -> Proof:
    outer, inner = sorted(goal.poly.atoms, key=lambda x: x.rank)
    by_ratio = partial(_between_rays, outer=outer, inner=inner, low=Fraction(0), high=None)
    if outer.word not in WHOLE:
        return by_ratio(goal)

    def within(g: Goal, low: int, high: int | None) -> Proof:
        if is_evident(g):
            return Proof("evident")
        if low == high:
            return _on_line(g, inner, 0, None)
        if low > LARGEST_ALONE:
            return by_ratio(g)
        middle = 2 * low if high is None else (low + high) // 2
        halves = partial(within, low=low, high=middle), partial(within, low=middle + 1, high=high)
        apart: Tactic = lambda h: by(h, "cut", *halves, atom=outer, at=Poly.of(middle))  # noqa: E731
        return first(g, [by_ratio, apart] if low else [apart])

    return within(goal, 0, None)


def _on_line(goal: Goal, x: Atom, low: int, high: int | None) -> Proof:
    if is_evident(goal):
        return Proof("evident")
    if low == high or low > LARGEST_ALONE**2:
        raise Stuck(goal)
    middle = 2 * low if high is None else (low + high) // 2
    below = partial(_on_line, x=x, low=low, high=middle)
    above = partial(_on_line, x=x, low=middle + 1, high=high)
    return by(goal, "cut", below, above, atom=x, at=Poly.of(middle))


def _between_rays(
    goal: Goal, outer: Atom, inner: Atom, low: Fraction, high: Fraction | None, depth: int = 0
) -> Proof:
    if is_evident(goal):
        return Proof("evident")
    if depth > MAX_HALVINGS:
        raise Stuck(goal)
    middle = (2 * low or Fraction(1)) if high is None else (low + high) / 2
    middle = (not depth and _tight_ray(goal.poly, outer, inner)) or middle
    deeper = partial(_between_rays, outer=outer, inner=inner, depth=depth + 1)
    halves = partial(deeper, low=low, high=middle), partial(deeper, low=middle, high=high)
    return by(goal, "cut", *halves, atom=inner, at=Poly.of(outer) * middle)


def _tight_ray(p: Poly, outer: Atom, inner: Atom) -> Fraction:
    """The ratio at which the leading terms have a double root, or 0. Halving might never hit it."""
    top = max(map(len, p.terms))
    parts = square_part(Poly({m: c for m, c in p.terms.items() if len(m) == top}))
    root = (parts and linear_root(parts[0], inner)) or ZERO
    return max(Fraction(root.terms.get((outer,), 0)), Fraction(0))
