"""Showing one inequality: resource by resource, for multisets of any size, or on ranges."""

from collections.abc import Iterator
from functools import partial
from math import factorial, inf

from wcgverify.kernel.proof.algebra import bound, is_evident
from wcgverify.kernel.proof.citations import GAMELESS
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.multisets import atoms_of
from wcgverify.kernel.proof.polynomials import ONE, ZERO, Atom, Poly
from wcgverify.kernel.proof.ranges import evident, range_of
from wcgverify.kernel.proof.recurrences import is_unit, order_of
from wcgverify.kernel.proof.shares import MAXIMA, coefficient_in
from wcgverify.prover.core.tactics import (
    Proof,
    Stuck,
    Tactic,
    Term,
    by,
    by_products,
    first,
    known,
    leaf,
    taking_turns,
)
from wcgverify.prover.estimates.chains import by_estimates
from wcgverify.prover.estimates.power_sums import by_power_sum, power_sums
from wcgverify.prover.inequalities.overlap import by_head_counts, by_overlap
from wcgverify.prover.linear.program import by_linear_program
from wcgverify.prover.polynomials.subdivision import by_load_gap, by_subdivision
from wcgverify.prover.sampling.samples import counterexample
from wcgverify.prover.terms.atoms import innermost_of, is_symbolic, variable_roots

MAX_ELEMENTS = 3
"""How many elements may be taken out of multisets, by `peel` and `induction` together."""
MAX_LISTED = 4
"""Up to this N, the users of a resource are listed."""
_MAX_SEATS = 3
_N = Atom("N")


def show(goal: Goal, elements: int = MAX_ELEMENTS) -> Proof:
    if is_evident(goal):
        return Proof("evident")
    sums = {x for x in goal.poly.atoms if coefficient_in(x)}
    if words := sums or {x for x in goal.poly.atoms if x.word in MAXIMA}:
        return _by_resources(goal, words)
    if (series := power_sums(goal.poly)) and goal.context.over != "numbers":
        return by_power_sum(goal, series[0], partial(show, elements=elements))
    has_facts = goal.context.over == "numbers" and len(goal.context.facts) > 1
    if is_symbolic(goal.poly) or variable_roots(goal.poly) or has_facts:
        return by_estimates(goal, partial(_plainly, elements=elements))
    return _plainly(goal, elements)


def _plainly(goal: Goal, elements: int) -> Proof:
    if is_evident(goal):
        return Proof("evident")
    names = [name for name in goal.context.multisets if atoms_of(goal.poly, name)]
    if all(map(is_unit, names)):
        return by_subdivision(goal)
    if _is_lost(goal):
        raise Stuck(goal)
    tactics = list(_multiset_tactics(goal, names[0], elements))
    return taking_turns(goal, tactics)


def _is_lost(goal: Goal) -> bool:
    is_sampled = not _is_counted(goal) and not power_sums(goal.poly)
    return not is_evident(goal) and is_sampled and counterexample(goal) is not None


def _is_counted(goal: Goal) -> bool:
    """Whether facts that samples do not know may limit the number of elements."""
    context = goal.context
    if context.over in GAMELESS:
        is_sized = any(x.word in ("size", "load") for x, _ in context.box)
        return is_sized and len(context.multisets) > 2
    return "N" in innermost_of(goal.poly) or bool(range_of(_N, context.box).high.below.terms)


def _by_resources(goal: Goal, words: set[Atom]) -> Proof:
    """The part without words is shown on its own. Either part may be the strict one."""
    rest = goal.poly.collect(words).get((), ZERO)
    if not rest.terms:
        return _every_share(goal)
    terms: list[Term] = [[(rest, show)], [(goal.poly - rest, _every_share)]]
    orders = [terms, terms[::-1]] if goal.strict else [terms]
    return first(goal, [partial(by_products, terms=order) for order in orders])


def _every_share(goal: Goal) -> Proof:
    proofs: dict[tuple[Poly, bool], Proof] = {}

    def once(g: Goal) -> Proof:
        if (g.poly, g.strict) not in proofs:
            proofs[g.poly, g.strict] = _share(g)
        return proofs[g.poly, g.strict]

    def at(seat: int) -> Tactic:
        rule = "unit-resources" if has_unit_weights(goal) else "resources"
        return lambda g: by(g, rule, once, hopeless=_is_lost, strict_seat=seat)

    return first(goal, map(at, range(_MAX_SEATS if goal.strict else 1)))


def has_unit_weights(goal: Goal) -> bool:
    return evident(ONE - Atom("W"), False, goal.context.box)


def _share(goal: Goal) -> Proof:
    """Where N matters, it bounds the load and the number of the resource's other users."""
    is_plain = not (is_evident(goal) or is_symbolic(goal.poly) or power_sums(goal.poly))
    if is_plain and len(goal.context.multisets) > 2:
        is_few = has_unit_weights(goal) and most_players(goal) is not None
        return first(goal, [partial(by_overlap, plain=show), *[by_head_counts] * is_few])
    if not is_plain or not _is_counted(goal):
        return show(goal)
    others = [*goal.context.multisets][-1]
    size, load = Atom("size", others), Atom("load", others)
    fewest, lightest = (next(p for p in goal.context.facts if x in p.atoms) for x in (size, load))

    def by_load(g: Goal) -> Proof:
        return by(g, "bound", known, show, atom=load, by=lightest, strict=False)

    def by_size(g: Goal) -> Proof:
        """The goal holds at the least N, and grows with N."""
        least, powers = Poly.of(_N) - fewest, g.poly.powers_of(_N)
        pairs = ((j, i) for j in range(len(powers)) for i in range(j))
        slope = Poly.dot((powers[j], Poly.of(_N) ** i * least ** (j - 1 - i)) for j, i in pairs)
        at_least = g.poly.substitute({_N: least})
        return by_products(g, [[(at_least, show)], [(fewest, known), (slope, show)]])

    is_few = (most_players(goal) or inf) <= MAX_LISTED
    return taking_turns(goal, [_by_listing] * is_few + [by_load, by_size, show])


def most_players(goal: Goal) -> int | None:
    most = range_of(_N, goal.context.box).high
    return int(most.above.constant) if most.below == ONE and not most.above.atoms else None


def _by_listing(goal: Goal) -> Proof:
    """Name the other users one by one, until N leaves room for no more."""
    if len(goal.context.multisets) > MAX_LISTED + 1:
        raise Stuck(goal)
    more: list[Tactic] = [leaf, _impossible, _by_listing]
    name = [*goal.context.multisets][-1]
    return by(goal, "peel", by_subdivision, lambda g: first(g, more), multiset=name)


def _multiset_tactics(goal: Goal, name: str, elements: int) -> Iterator[Tactic]:
    """From the cheapest to the dearest."""
    same = partial(_plainly, elements=elements)
    is_plain = all(x.word != "monomials" for x in goal.poly.atoms)
    if is_plain:
        yield _by_loads
    for shift in _shifts(goal, name):
        yield partial(_by_basis, name=name, shift=shift, then=same)
    if not is_plain:
        yield _between_powers
    if elements:
        fewer = partial(_plainly, elements=elements - 1)
        yield lambda g: by(g, "induction", fewer, hopeless=_is_lost, multiset=name)
        yield lambda g: by(g, "peel", lambda h: first(h, [fewer, _impossible]), multiset=name)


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
    return by(goal, "symmetric-basis", then, hopeless=_is_lost, multiset=name, shift=shift)


def _shifts(goal: Goal, name: str) -> list[Poly]:
    """Zero, and the least that an element can be."""
    low = goal.context.multisets[name].low
    for x in low.above.atoms:
        low = range_of(x, goal.context.box).low
    is_number = low.above.constant > 0 and not low.above.atoms and low.below == ONE
    return [ZERO, low.above] if is_number else [ZERO]


def _impossible(goal: Goal) -> Proof:
    """The hypotheses exclude this number of elements."""
    if goal.context.over not in GAMELESS and not _is_counted(goal):
        raise Stuck(goal)
    return by(goal, "contradiction", by_linear_program)
