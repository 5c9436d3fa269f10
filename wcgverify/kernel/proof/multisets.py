"""The rules for a multiset of any size."""

from dataclasses import replace
from functools import lru_cache

from wcgverify.kernel.document import require, show
from wcgverify.kernel.proof.formulas import Quotient, all_of, zero
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import ONE, Atom, Monomial, Poly
from wcgverify.kernel.proof.ranges import Range, evident
from wcgverify.kernel.proof.recurrences import Multiset, order_of


def atoms_of(p: Poly, name: str) -> list[Atom]:
    return [x for x in p.atoms if x.word in ("size", "load", "monomials") and x.args[-1] == name]


def counts(name: str) -> list[Poly]:
    return [Poly.of(Atom(word, name)) for word in ("size", "load")]


def with_multiset(p: Poly, name: str, M: Multiset) -> Poly:
    """p with M in place of the named multiset."""
    return p.substitute({x: _value(x, M) for x in atoms_of(p, name)})


@lru_cache(maxsize=4096)
def _value(x: Atom, M: Multiset) -> Poly:
    return (M.size() if x.word == "size" else M.sums(order_of(x))[-1]).above


def with_atoms(context: Context, *polys: Poly) -> Context:
    return replace(context, atoms=context.atoms | {x: x for p in polys for x in p.atoms})


def _elements(goal: Goal, multiset: str) -> Range:
    require(multiset in goal.context.multisets, f"there is no multiset named {show(multiset)}")
    return goal.context.multisets[multiset]


def _one_more(goal: Goal, multiset: str) -> tuple[Context, Multiset]:
    """A new multiset and a new element, in the same range as the elements of the given one."""
    context, name = goal.context.with_multiset(*_elements(goal, multiset))
    element = Atom("element", name)
    context = with_atoms(context, *counts(name)).with_range(element, context.multisets[name])
    return context, Multiset((name,), (Quotient.of(element),))


def peel(goal: Goal, multiset: str) -> list[Goal]:
    """The multiset is empty, or it is another with one more element."""
    goals = []
    for context, M in ((goal.context, Multiset()), _one_more(goal, multiset)):
        links = all_of(*(zero(p - with_multiset(p, multiset, M)) for p in counts(multiset)))
        p = with_multiset(goal.poly, multiset, M)
        goals.append(Goal(with_atoms(context.assume("peel", links), p), p, goal.strict))
    return goals


def induction(goal: Goal, multiset: str) -> list[Goal]:
    """The goal holds of the empty multiset, and no new element lowers its polynomial."""
    context, M = _one_more(goal, multiset)
    empty, before, after = (
        with_multiset(goal.poly, multiset, X) for X in (Multiset(), Multiset(M.names), M)
    )
    step = Goal(with_atoms(context, before, after), after - before, False)
    return [Goal(goal.context, empty, goal.strict), step]


def symmetric_basis(goal: Goal, multiset: str, shift: Poly) -> list[Goal]:
    """Induction to the end, on each coefficient in y of what an element shift + y adds."""
    low, box = _elements(goal, multiset).low, goal.context.box
    require(not shift.atoms and evident(low.above - shift, False, box), "the shift is too large")
    sums: dict[tuple[int, ...], list[tuple[Poly, Poly]]] = {(): []}
    for monomial, c in goal.poly.collect(atoms_of(goal.poly, multiset)).items():
        for exponents, n in _expansion(monomial, multiset, shift).items():
            sums.setdefault(exponents, []).append((c, n))
    empty, *others = (Poly.dot(sums[exponents]).primitive for exponents in sorted(sums))
    rest = [Goal(goal.context, p, False) for p in dict.fromkeys(others)]
    return [Goal(goal.context, empty, goal.strict), *rest]


@lru_cache(maxsize=20_000)
def _expansion(monomial: Monomial, name: str, shift: Poly) -> dict[tuple[int, ...], Poly]:
    """The monomial's coefficients in the monomial symmetric basis of the elements less `shift`.

    Add an element shift + y, take the coefficient of y^j in the increase, and expand that in turn.
    The order of the elements does not matter, so only falling exponents j are kept.
    """
    if not monomial:
        return {(): ONE}
    p, y = Poly({monomial: 1}), Atom("auxiliary")
    increase = with_multiset(p, name, Multiset((name,), (Quotient(shift + y),))) - p
    sums: dict[tuple[int, ...], list[tuple[Poly, Poly]]] = {}
    for j, part in enumerate(increase.powers_of(y)):
        for smaller, c in part.terms.items():
            for exponents, n in _expansion(smaller, name, shift).items():
                if not exponents or exponents[0] <= j:
                    sums.setdefault((j, *exponents), []).append((Poly.of(c), n))
    return {exponents: Poly.dot(pairs) for exponents, pairs in sums.items()}
