"""Turning hypotheses on parameters into ranges, where the kernel's sign test can use them."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil, floor

from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import Atom, Poly
from wcgverify.kernel.proof.ranges import WHOLE, Box, End, evident, last_atom, range_of
from wcgverify.prover.core.tactics import (
    Proof,
    Summand,
    Tactic,
    by,
    by_products,
    having,
    known,
    leaf,
)
from wcgverify.prover.terms.atoms import PARAMETERS
from wcgverify.prover.terms.factoring import linear_root

_SIMPLE = PARAMETERS | {"b", "a_min", "least", "greatest"}
_COUNTS = WHOLE | {"load"}


def narrowing(goal: Goal, p: Poly) -> Callable[[Tactic, Tactic], Proof] | None:
    """The step that narrows a range by the fact p, if there is one.

    It takes the tactic to go on with, and one that will come back to p.
    """
    box, strict, x = goal.context.box, goal.context.facts[p], last_atom(p)
    is_simple = x.word in _SIMPLE | _COUNTS and all(y.word in _SIMPLE for y in p.atoms - {x})
    if not is_simple and (x.word != "root" or x.args[1].atoms):
        return None
    rest, slope, *higher = p.powers_of(x)
    sign = next((s for s in (1, -1) if evident(slope * s, True, box)), 0)
    if higher or not sign or evident(p, strict, box):
        return None
    if x.word in WHOLE and p.atoms == {x}:
        root = Fraction(-rest.constant, slope.constant)
        at = floor(root) if (sign > 0) == strict else ceil(root) - 1
        return lambda then, _: by(goal, "cut", then, atom=x, at=Poly.of(at))
    same, other = range_of(x, box)[::sign]
    if (crossing := _crossing(_at(p, x, same), box)) is not None:
        return lambda _, again: by(goal, "cut", again, atom=crossing[0], at=crossing[1])

    def bounded(then: Tactic) -> Tactic:
        return lambda g: by(g, "bound", known, then, atom=x, by=p, strict=strict)

    # The other end must meet the fact too, and that may narrow the range of an earlier atom.
    q, is_strict = _at(p, x, other), strict or other.open
    if not other.below.terms or evident(q, is_strict, box):
        return lambda then, _: bounded(then)(goal)
    room = (other.above - other.below * x) * sign
    terms: list[Summand] = [[(p, known), (other.below, leaf)], [(room, leaf), (slope * sign, leaf)]]

    def why(g: Goal) -> Proof:
        return by_products(g, terms if strict else terms[::-1])

    return lambda then, _: having(goal, q, is_strict, why, bounded(then))


def _at(p: Poly, x: Atom, end: End) -> Poly:
    rest, slope = p.powers_of(x)
    return rest * end.below + slope * end.above


def _crossing(gap: Poly, box: Box) -> tuple[Atom, Poly] | None:
    """Where the new end passes the old one, if neither is always the tighter."""
    if evident(gap, False, box) or evident(-gap, False, box):
        return None
    root = linear_root(gap, y := last_atom(gap))
    return None if root is None else (y, root)
