"""An inequality as a lemma over `numbers`, where induction is at hand."""

from collections.abc import Iterable, Iterator, Mapping

from wcgverify.kernel.proof.formulas import Fact, Quotient
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ONE, Atom, Poly
from wcgverify.kernel.proof.ranges import evident, range_of
from wcgverify.kernel.proof.recurrences import Multiset
from wcgverify.kernel.syntax import Node
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Proof, Stuck, Tactic
from wcgverify.prover.estimates.bounds import by_instance
from wcgverify.prover.estimates.instances import Binding, Instance, instance
from wcgverify.prover.sampling.points import Points
from wcgverify.prover.terms.atoms import innermost_of, order_in, symbolic_atoms
from wcgverify.prover.terms.trees import (
    Names,
    NoText,
    Value,
    Writer,
    compared,
    joined,
    number,
    word,
)

_WHOLES, _REALS = "imn", "xyzwstr"
"""The names in a lemma. One that needs more is unlikely to be proved."""
_DOMAINS = {Poly: "naturals", Quotient: "reals", Multiset: "multisets"}


def by_new_lemma(goal: Goal, prover: Prover, points: Points, show: Tactic) -> Proof:
    try:
        names, binding = _variables(goal.poly)
        given = [Writer(names).comparison(*fact) for fact in _hypotheses(goal, points, names)]
        given += _least_elements(goal, names)
        source = lemma_instance(goal, prover, names, binding, given)
    except NoText:
        raise Stuck(goal) from None
    return by_instance(goal, source, points, show)


def lemma_instance(
    goal: Goal,
    prover: Prover,
    names: Names,
    binding: Mapping[str, Value],
    given: Iterable[Node] = (),
) -> Instance | None:
    """Prove the goal, with `names` for its atoms, as a lemma. Then cite that at `binding`."""
    statement = Writer(names).comparison(goal.poly.primitive, goal.strict)
    domains = {x: _DOMAINS[type(value)] for x, value in sorted(binding.items())}
    signs = [compared(word(x), ">=", number(0)) for x in domains if domains[x] == "reals"]
    name = prover.new_lemma(prover, domains, joined("and", [*signs, *given]), statement)
    return instance(goal.context, name, dict(binding)) if name else None


def _variables(p: Poly) -> tuple[dict[str, str | Poly], Binding]:
    """What stands for each atom and multiset in the lemma, and the way back.

    A whole variable starts at the least order in which it occurs, so that all others unfold.
    """
    orders = [order_in(x) for x in sorted(symbolic_atoms(p))]
    wholes = sorted({x for order in orders for x in order.atoms}, key=lambda x: x.rank)
    multisets = sorted({M for x in p.atoms if x.word == "psi" for M in x.args[1].names})
    multisets += sorted({x.args[-1] for x in p.atoms if x.word == "monomials"} - {*multisets})
    reals = sorted(
        (x for x in innermost_of(p) if x not in wholes and not set(multisets) & {*x.args[-1:]}),
        key=lambda x: x.rank,
    )
    if len(wholes) > len(_WHOLES) or len(multisets) > 2 or len(reals) > len(_REALS):
        raise NoText
    names: dict[str, str | Poly] = {}
    binding: Binding = {}
    for x, n in zip(wholes[::-1], _WHOLES[::-1], strict=False):
        shift = min([0, *(order.constant for order in orders if order.atoms == {x})])
        names[x], binding[n] = Poly.of(Atom(n)) - shift, Poly.of(x) + shift
    for x, letter in zip(reals, _REALS, strict=False):
        names[x], binding[letter] = Poly.of(Atom(letter)), Quotient.of(x)
    for old, new in zip(multisets, ("M", "M2"), strict=False):
        names[old], binding[new] = new, Multiset((old,))
    return names, binding


def _hypotheses(goal: Goal, points: Points, names: Names) -> Iterator[Fact]:
    """The ends of the ranges, and the plain facts, that speak of the goal's atoms alone."""
    atoms, box = innermost_of(goal.poly), goal.context.box
    atoms |= {Atom("size", M) for M in goal.context.multisets if M in names}
    for x in sorted(atoms, key=lambda x: x.rank):
        low, high = range_of(x, box)
        while not low.above.atoms | low.below.atoms <= atoms and len(low.above.terms) == 1:
            (y,) = low.above.atoms or low.below.atoms
            low = range_of(y, box).low
        for end, sign in (low, 1), (high, -1):
            p = (end.below * x - end.above) * sign
            is_trivial = sign > 0 and not end.above.terms and not end.open
            if x in p.atoms and p.atoms <= atoms and not is_trivial and evident(p, end.open, box):
                yield Fact(p.primitive, end.open)
    for fact in points.premises:
        if fact.poly.atoms <= atoms and not evident(*fact, box):
            yield fact


def _least_elements(goal: Goal, names: Names) -> Iterator[Node]:
    """A positive number that no element is below, put so that the empty multiset has it too."""
    for M in sorted(goal.context.multisets.keys() & names):
        low = range_of(Atom("least", M), goal.context.box).low
        if low.below == ONE and not low.above.atoms and low.above.terms:
            is_filled = evident(Poly.of(Atom("size", M)), True, goal.context.box)
            padded = Multiset((M,), () if is_filled else (Quotient(low.above),))
            writer = Writer(names)
            yield compared(word("least", writer.value(padded)), ">=", writer.value(low.above))
