"""Showing one inequality: resource by resource, for multisets of any size, or on ranges."""

from collections.abc import Iterator
from functools import partial

from wcgverify.kernel.proof.algebra import is_evident
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.multisets import atoms_of
from wcgverify.kernel.proof.polynomials import ONE, ZERO, Atom, Poly
from wcgverify.kernel.proof.ranges import range_of
from wcgverify.kernel.proof.resources import MAXIMA, SUMS
from wcgverify.proofs.linear import by_linear_program
from wcgverify.proofs.samples import counterexample
from wcgverify.proofs.subdivision import by_subdivision
from wcgverify.proofs.tactics import Proof, Stuck, Tactic, Term, by, by_products, first, known, leaf

MAX_ELEMENTS = 3
"""How many elements may be taken out of multisets, by `peel` and `induction` together."""
_MAX_SEATS = 3


def show(goal: Goal, elements: int = MAX_ELEMENTS) -> Proof:
    if is_evident(goal):
        return Proof("evident")
    for family in (SUMS, MAXIMA):
        if words := {x for x in goal.poly.atoms if x.word in family}:
            return _by_resources(goal, words)
    names = [name for name in goal.context.multisets if atoms_of(goal.poly, name)]
    if not names:
        return by_subdivision(goal)
    if _is_lost(goal):
        raise Stuck(goal)
    return first(goal, _multiset_tactics(goal, names[0], elements))


def _is_lost(goal: Goal) -> bool:
    # Samples do not know that a peeled multiset is tied to the size of the one it came from.
    context = goal.context
    is_tied = len(context.multisets) > 2 and any(x.word in ("size", "load") for x, _ in context.box)
    if is_evident(goal) or (is_tied and context.over == "multiset"):
        return False
    return counterexample(goal) is not None


def _by_resources(goal: Goal, words: set[Atom]) -> Proof:
    """The part without words is shown on its own. Either part may be the strict one."""
    rest = goal.poly.collect(words).get((), ZERO)
    if not rest.terms:
        return _every_share(goal)
    terms: list[Term] = [[(rest, show)], [(goal.poly - rest, _every_share)]]
    orders = [terms, terms[::-1]] if goal.strict else [terms]
    return first(goal, [partial(by_products, terms=order) for order in orders])


def _every_share(goal: Goal) -> Proof:
    def at(seat: int) -> Tactic:
        return lambda g: by(g, "resources", _share, hopeless=_is_lost_share, strict_seat=seat)

    return first(goal, map(at, range(_MAX_SEATS if goal.strict else 1)))


def _is_lost_share(goal: Goal) -> bool:
    return "N" not in goal.poly.atoms and _is_lost(goal)


def _share(goal: Goal) -> Proof:
    """If the goal mentions N, the load of the others is first bounded by their number."""
    if "N" not in goal.poly.atoms or is_evident(goal):
        return show(goal)
    load = Atom("load", [*goal.context.multisets][-1])
    limit = next(p for p in goal.context.facts if load in p.atoms)
    return first(
        goal, [show, lambda g: by(g, "bound", known, show, atom=load, by=limit, strict=False)]
    )


def _multiset_tactics(goal: Goal, name: str, elements: int) -> Iterator[Tactic]:
    """From the cheapest to the dearest."""
    context, same = goal.context, partial(show, elements=elements)
    if atoms_of(goal.poly, name) == [Atom("load", name)]:
        yield by_subdivision
        if f"{name}.1" in context.choices:
            yield lambda g: by(g, "split", *_load_cases(name), choice=f"{name}.1")
    for shift in _shifts(goal, name):
        yield partial(_by_basis, name=name, shift=shift, then=same)
    if elements:
        fewer = partial(show, elements=elements - 1)
        yield lambda g: by(g, "induction", fewer, hopeless=_is_lost, multiset=name)
        yield lambda g: by(g, "peel", lambda h: first(h, [fewer, _impossible]), multiset=name)


def _by_basis(goal: Goal, name: str, shift: Poly, then: Tactic) -> Proof:
    return by(goal, "symmetric-basis", then, hopeless=_is_lost, multiset=name, shift=shift)


def _shifts(goal: Goal, name: str) -> list[Poly]:
    """Zero, and the least that an element can be."""
    low = goal.context.multisets[name].low
    for x in low.above.atoms:
        low = range_of(x, goal.context.box).low
    is_number = low.above.constant > 0 and not low.above.atoms and low.below == ONE
    return [ZERO, low.above] if is_number else [ZERO]


def _load_cases(name: str) -> list[Tactic]:
    """The others' load is 0, or at least 1."""
    load = Atom("load", name)

    def given(p: Poly) -> Tactic:
        return lambda g: by(g, "bound", leaf, by_subdivision, atom=load, by=p, strict=False)

    return [given(-Poly.of(load)), given(Poly.of(load) - 1)]


def _impossible(goal: Goal) -> Proof:
    """The hypotheses exclude this number of elements."""
    if goal.context.over != "multiset":
        raise Stuck(goal)
    return by(goal, "contradiction", by_linear_program)
