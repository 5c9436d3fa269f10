"""Inequalities about multisets of any size.

A polynomial in the sums of a multiset is symmetric in its elements. If it has coefficients ≥ 0 in
the basis of monomial symmetric functions, it is ≥ 0 at every size: 2·load(M)² − psi(2,M) is twice
the sum of the products of two different elements. Otherwise induction adds one element at a time.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import factorial

from wcgverify.kernel.proof.algebra import bound
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.multisets import atoms_of
from wcgverify.kernel.proof.polynomials import ONE, ZERO, Atom, Poly
from wcgverify.kernel.proof.ranges import range_of
from wcgverify.kernel.proof.recurrences import is_unit, order_of
from wcgverify.kernel.syntax import GAMELESS
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import (
    Proof,
    Stuck,
    Tactic,
    by,
    first,
    leaf,
)
from wcgverify.prover.inequalities.counting import (
    is_counted,
    is_lost,
)
from wcgverify.prover.linear.program import by_linear_program
from wcgverify.prover.polynomials.subdivision import by_load_gap, by_subdivision


def is_about_numbers(goal: Goal) -> bool:
    """A multiset of ones is no more than its size."""
    return all(map(is_unit, _multisets_in(goal)))


def may_hold(goal: Goal) -> bool:
    return not is_about_numbers(goal) and not is_lost(goal)


def has_psi(goal: Goal) -> bool:
    return any(x.word == "monomials" for x in goal.poly.atoms) and may_hold(goal)


def has_loads_only(goal: Goal) -> bool:
    return all(x.word != "monomials" for x in goal.poly.atoms) and may_hold(goal)


def by_ranges(goal: Goal, prover: Prover) -> Iterator[Tactic]:
    yield by_subdivision


def by_loads(goal: Goal, prover: Prover) -> Iterator[Tactic]:
    yield _by_loads


def between_powers(goal: Goal, prover: Prover) -> Iterator[Tactic]:
    yield _between_powers


def by_basis(goal: Goal, prover: Prover) -> Iterator[Tactic]:
    name = _multisets_in(goal)[0]
    for shift in _shifts(goal, name):
        yield partial(_by_basis, name=name, shift=shift, then=prover.show_by_algebra)


def by_induction(goal: Goal, prover: Prover) -> Iterator[Tactic]:
    name, fewer = _multisets_in(goal)[0], replace(prover, elements=prover.elements - 1)
    if prover.elements:
        yield lambda g: by(g, "induction", fewer.show_by_algebra, hopeless=is_lost, multiset=name)


def by_peeling(goal: Goal, prover: Prover) -> Iterator[Tactic]:
    """The multiset is empty, or it is one element and a rest."""
    name, fewer = _multisets_in(goal)[0], replace(prover, elements=prover.elements - 1)
    ways: list[Tactic] = [fewer.show_by_algebra, partial(by_exclusion, prover=prover)]
    if prover.elements:
        yield lambda g: by(g, "peel", partial(first, tactics=ways), multiset=name)


def _multisets_in(goal: Goal) -> list[str]:
    return [name for name in goal.context.multisets if atoms_of(goal.poly, name)]


def _by_loads(goal: Goal) -> Proof:
    """Treat loads as any numbers, and then as numbers that are 0 or at least 1."""
    loads = [Atom("load", x) for x in goal.context.multisets if f"{x}.1" in goal.context.choices]
    apart = (partial(by_load_gap, load=load, then=by_subdivision) for load in loads)
    return first(goal, [by_subdivision, *apart])


def _between_powers(goal: Goal) -> Proof:
    """Give each Ψ̂ the range that the load and the next lower order leave it (Lemmas 1a, 1b)."""
    bounds: list[tuple[Atom, Poly]] = []
    for name in goal.context.multisets:
        load, i = Poly.of(lower := Atom("load", name)), 1
        for x in sorted(x for x in atoms_of(goal.poly, name) if x.word == "monomials"):
            j = order_of(x)
            if j > i:
                most = load ** (j - i) * lower
                bounds += [(x, most - x), (x, -most * factorial(i) + Poly.of(x) * factorial(j))]
                lower, i = x, j
    narrowed = goal
    for x, p in bounds:
        narrowed = bound(narrowed, x, p, False)[1]
    then = _by_loads(narrowed)

    def within(remaining: list[tuple[Atom, Poly]], g: Goal) -> Proof:
        if not remaining:
            return then
        (x, p), name = remaining[0], str(remaining[0][0].args[1])
        why = partial(_by_basis, name=name, shift=ZERO, then=leaf)
        return by(g, "bound", why, partial(within, remaining[1:]), atom=x, by=p, strict=False)

    return within(bounds, goal)


def _by_basis(goal: Goal, name: str, shift: Poly, then: Tactic) -> Proof:
    return by(goal, "symmetric-basis", then, hopeless=is_lost, multiset=name, shift=shift)


def _shifts(goal: Goal, name: str) -> list[Poly]:
    """Zero, and the least that an element can be."""
    low = goal.context.multisets[name].low
    for x in low.above.atoms:
        low = range_of(x, goal.context.box).low
    is_number = low.above.constant > 0 and not low.above.atoms and low.below == ONE
    return [ZERO, low.above] if is_number else [ZERO]


def by_exclusion(goal: Goal, prover: Prover) -> Proof:
    """The hypotheses exclude this number of elements."""
    if goal.context.over not in GAMELESS and not is_counted(goal):
        raise Stuck(goal)
    return by(goal, "contradiction", partial(by_linear_program, prover=prover))
